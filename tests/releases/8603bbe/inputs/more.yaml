parameter_sets:
  my set: {model: hull_white, v0: 0.0625, mu: -0.15, sigma: 0.65, rho: -0.35, r: 3%, maturity: 1/2}
figures:
  my_gap:
    title: The gap
    parameters: my set
    x: {name: n, start: 1, stop: 9, step: 1}
    curves: {name: rho, values: [-0.9, 0], include_own: true}
    quantities: [gap]
    panels: {own: {}}
