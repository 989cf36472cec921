# Our own results on the paper's open problems. None of these numbers is from the paper.
parameters: set_1
simulation: {paths: 50000, seed: 3}
n: [4, 52]

jumps:
  lognormal: {name: lognormal, intensity: 0.11, mean: -0.14, std: 0.15}
  mixed_exponential:
    name: mixed_exponential
    intensity: 3
    up_probability: 0.4
    up_rates: [20, 50]
    up_weights: [1.2, -0.2]
    down_rates: [15]

gamma_swap_rho: [-0.7, 0, 0.7]

three_halves:
  model: {name: three_halves, v0: 0.06, kappa: 22.84, theta: 0.218, gamma: 8.56, rho: -0.99}
  maturity: 0.5
  n: [1, 6, 26, 126]

payoffs: {call_strike: 1.25, put_strike: 0.75, cap: 2.5} # Multiples of the fair strike.

convex_order:
  rho: {start: -0.9, stop: 0.9, step: 0.3}
  strikes: [0, 0.25, 0.5, 1] # Multiples of Kc.

convexity: # Of a volatility swap, without jumps and with each law above.
  n: [1, 2, 4, 12, 26, 52, 126, 252]

rough_heston: # Each Hurst exponent makes this Heston model rough.
  model: {name: heston, v0: 0.03, kappa: 0.8, theta: 0.05, gamma: 0.4, rho: -0.7, r: 0.02}
  maturity: 1
  hurst: [0.1, 0.2, 0.35]
  n: [1, 4, 12, 52, 252, 1008, 10080]

models: # Every model is given this one's V₀, its Kc, and its noise in the variance at time 0.
  model: {name: heston, v0: 0.04, kappa: 2, theta: 0.04, gamma: 0.3, rho: -0.7, r: 0.03}
  maturity: 1
  n: 252
  hurst: 0.1 # Of rough Heston.
  jumps: {intensity: 0.1, mean: -0.12, std: 0.16} # Of Bates and SVJJ.
  variance_mean: 0.04 # Of SVJJ.
