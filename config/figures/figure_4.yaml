title: The discretization gap against the correlation and the risk-free rate
parameters: set_1
overrides: {n: 250}
x: {name: rho, start: -0.99, stop: 0.99, step: 0.01}
curves: {name: r, values: [0%, 3.2%, 6%]}
quantities: [gap]
panels:
  heston: {model: heston}
  hull_white: {model: hull_white}

# The published curves use V0 = 0.1011², the unrounded rate, and n = 50 for Hull-White.
as_plotted:
  overrides: {v0: 0.01022121}
  curves: {values: [0%, 3.19%, 6%]}
  panels:
    hull_white: {overrides: {n: 50}}
