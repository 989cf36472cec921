# Bernard and Cui, Table 1. Feller's condition does not hold.
label: Set 2
model: heston
v0: 0.09
kappa: 2
theta: 0.09
gamma: 1
rho: -0.3
r: 0.05
maturity: 5
