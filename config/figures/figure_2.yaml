title: Sensitivity to the number of sampling periods and to the volatility of variance
parameters: unusual # The caption states no maturity; we inferred T = 1 from the curves.
x: {name: n, start: 2, stop: 30, step: 1}
curves: {name: gamma, values: [0.5, 1.5, 2]}
quantities: [continuous, discrete]
panels:
  heston: {model: heston}
  hull_white: {model: hull_white}
