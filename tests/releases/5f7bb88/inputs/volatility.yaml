type: volatility
start: 2024-06-10
end: 2024-07-10
calendar: XNYS
strike: 22
vega_notional: 30000
day_count: BUS/252
model: {name: heston, v0: 0.0625, kappa: 3.1, theta: 0.048, gamma: 0.72, rho: -0.55, r: 0.02}
