title: Discrete and continuous strikes against the maturity and the initial variance
parameters: set_2
overrides: {periods_per_year: 12} # n = 12T, unrounded, as in the paper
x: {name: maturity, start: 0.02, stop: 2.82, step: 0.04}
curves: {name: v0, values: [0.045, 0.09, 0.135]}
quantities: [continuous, discrete]
y_limits: [0.04, 0.14]
panels:
  heston: {model: heston}
  hull_white: {model: hull_white}
