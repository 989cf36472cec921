title: Discrete and continuous strikes against the volatility of variance and the initial variance
parameters: set_2
overrides: {periods_per_year: 12}
x: {name: gamma, start: 0.02, stop: 1.82, step: 0.04}
curves: {name: v0, values: [0.072, 0.09, 0.108]}
quantities: [continuous, discrete]
panels:
  heston: {model: heston}
  hull_white: {model: hull_white}

# The published curves use Figure 5's values of V0, not those that they are labelled with.
as_plotted:
  curves: {values: [0.045, 0.09, 0.135]}
