start: 2024-06-10
end: 2024-08-16
payment: 2024-08-20
calendar: XNYS
holidays: [2024-07-05]
extra_days: [2024-07-13]
symbol: BBB
dividends: {2024-06-12: 0.4}
side: short
strike: 27
variance_notional: 2,500
day_count: ACT/365F
model: {name: svjj, v0: 0.05, kappa: 3.1, theta: 0.04, gamma: 0.5, rho: -0.55, r: 2%,
  intensity: 0.6, mean: -0.06, std: 0.09, variance_mean: 0.03, coupling: -0.3}
