# Zhu and Lian, Table 3.1, as quoted in Remark 3.1 of Bernard and Cui.
label: Zhu and Lian
model: heston
v0: 0.04
kappa: 11.35
theta: 0.022
gamma: 0.618
rho: -0.64
r: 0.1
maturity: 1
