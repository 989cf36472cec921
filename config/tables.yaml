table_1:
  cases:
    Set 1: {parameters: set_1}
    Set 2: {parameters: set_2}
    # The V0 of the published figures, 0.1011², which also gives the printed mu.
    Set 1 as plotted: {parameters: set_1, overrides: {v0: 0.01022121}}

broadie_jain:
  parameters: set_1
  samplings: {annual: 1, quarterly: 4, monthly: 12, weekly: 52, daily: 252}
  simulation: {paths: 16384, seed: 1}

zhu_lian:
  parameters: zhu_lian
  table_n: [4, 12, 26, 52, 252]
  curve_n: {start: 1, stop: 52, step: 1}
  relative_gaps:
    daily: {n: 252}
    weekly: {n: 52}
    weekly with theta=0.01: {n: 52, overrides: {theta: 0.01}}
  sensitivity_n: 252
  sensitivity_bump: 1%
  simulation: {paths: 16384, seed: 2}
