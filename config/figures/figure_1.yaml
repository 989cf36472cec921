title: Sensitivity to the number of sampling periods and to the correlation
parameters: set_1
x: {name: n, start: 1, stop: 35, step: 1}
curves: {name: rho, values: [-0.7, 0, 0.7]}
quantities: [continuous, discrete]
panels:
  heston_1y: {model: heston}
  hull_white_1y: {model: hull_white}
  heston_1m:
    model: heston
    overrides: {maturity: 1/12}
    x: {name: n, start: 1, stop: 15, step: 1}
  hull_white_1m:
    model: hull_white
    overrides: {maturity: 1/12}
    x: {name: n, start: 1, stop: 15, step: 1}

# The published curves use V0 = 0.1011², where Table 1 has 0.101².
as_plotted:
  overrides: {v0: 0.01022121}
