title: The discretization gap against the correlation and the risk-free rate
parameters: set_1 # Schöbel-Zhu takes the square roots of its v0 and theta
overrides: {n: 250}
x: {name: rho, start: -0.99, stop: 0.99, step: 0.01}
curves: {name: r, values: [0%, 3.2%, 6%]}
quantities: [gap]
panels:
  schobel_zhu: {model: schobel_zhu}

# The published curves use V0 = √0.1011, one square root too many, and the unrounded rate.
as_plotted:
  overrides: {v0: 0.1011}
  curves: {values: [0%, 3.19%, 6%]}
