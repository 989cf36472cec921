# Bernard and Cui, the caption of Figure 2, which varies gamma. It states no maturity; 1 fits.
label: unusual parameters
model: heston
v0: 0.8
kappa: 0.1
theta: 0.019
gamma: 0.5
rho: 0.6
r: 0.0319
maturity: 1
