# Bernard and Cui, Table 1; similar to the parameters of Broadie and Jain.
label: Set 1
model: heston
v0: 0.010201
kappa: 6.21
theta: 0.019
gamma: 0.31
rho: -0.7
r: 0.0319
maturity: 1
