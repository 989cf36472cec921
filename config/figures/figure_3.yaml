title: The discrete strike and its first-order expansion
parameters: set_2
x: {name: n, start: 50, stop: 500, step: 1}
curves: {name: rho, values: [-0.3, 0, 0.3]}
quantities: [discrete, expansion, continuous]
panels:
  heston_high_n: {model: heston}
  hull_white_high_n: {model: hull_white}
  heston_low_n:
    model: heston
    x: {name: n, start: 2, stop: 20, step: 1}
  hull_white_low_n:
    model: hull_white
    x: {name: n, start: 2, stop: 20, step: 1}
