# The paper's analysis, as it is applied to any parameter set in results/NAME.
periods_per_year: {annual: 1, quarterly: 4, monthly: 12, weekly: 52, daily: 252}

figures:
  periods_and_correlation:
    title: Sensitivity to the number of sampling periods and to the correlation
    x: {name: n, start: 1, stop: 35, step: 1}
    curves: {name: rho, values: [-0.7, 0, 0.7], include_own: true}
    quantities: [continuous, discrete]
    panels: {own_model: {}}
  periods_and_vol_of_vol:
    title: Sensitivity to the number of sampling periods and to the noise in the volatility
    x: {name: n, start: 2, stop: 30, step: 1}
    curves: {name: vol_of_vol, values: [0.5, 1, 1.5], relative: true}
    quantities: [continuous, discrete]
    panels: {own_model: {}}
  expansion:
    title: The discrete strike and its first-order expansion
    x: {name: n, start: 50, stop: 500, step: 1}
    curves: {name: rho, values: [-0.3, 0, 0.3], include_own: true}
    quantities: [discrete, expansion, continuous]
    panels:
      high_n: {}
      low_n:
        x: {name: n, start: 2, stop: 20, step: 1}
  correlation_and_rate:
    title: The discretization gap against the correlation and the risk-free rate
    overrides: {periods_per_year: 252}
    x: {name: rho, start: -1, stop: 1, step: 0.02}
    curves: {name: r, values: [0%, 3%, 6%], include_own: true}
    quantities: [gap]
    panels: {own_model: {}}
  maturity:
    title: Discrete and continuous strikes against the maturity and the initial state
    overrides: {periods_per_year: 12}
    x: {name: maturity, start: 0.04, stop: 3, step: 0.04}
    curves: {name: v0, values: [0.5, 1, 1.5], relative: true}
    quantities: [continuous, discrete]
    panels: {own_model: {}}
  vol_of_vol:
    title: Discrete and continuous strikes against the noise in the volatility
    overrides: {periods_per_year: 12}
    x: {name: vol_of_vol, start: 0, stop: 2, step: 0.05, relative: true}
    curves: {name: v0, values: [0.5, 1, 1.5], relative: true}
    quantities: [continuous, discrete]
    panels: {own_model: {}}
