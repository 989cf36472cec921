title: Sensitivity to the number of sampling periods and to the correlation
parameters: set_1 # Schöbel-Zhu takes the square roots of its v0 and theta
x: {name: n, start: 1, stop: 35, step: 1}
curves: {name: rho, values: [-0.7, 0, 0.7]}
quantities: [continuous, discrete]
panels:
  schobel_zhu_1y: {model: schobel_zhu}
  schobel_zhu_1m:
    model: schobel_zhu
    overrides: {maturity: 1/12}
    x: {name: n, start: 1, stop: 15, step: 1}
