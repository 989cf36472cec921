#import "layout.typ": *
#import "results.typ": *

= The two cross-checks <cross-checks>

== Zhu and Lian

Zhu and Lian @zhu-lian price a swap on squared simple returns, $S_(t_i) slash S_(t_(i-1)) - 1$, in
the Heston model. Proposition 3.2 gives another formula for that strike, and Remark 3.1 says that it
reproduces all of their Table 3.1 but one value. That table gives results of their formula and of
their simulation, and we take the two in turn (@zhu-lian-table).

*Their formula.* We match #value("zhu-lian-matched") of its #value("zhu-lian-values") values.
#if fact("zhu-lian-table-3-1-fails") [*This cross-check fails.*]
#if has("quarterly-strike") [
  At $n = 4$ they print #value("quarterly-strike-zhu-lian"), Bernard and Cui print
  #value("quarterly-strike-bernard-cui"), and we compute #value("quarterly-strike"). So Bernard and
  Cui are right. Zhu and Lian's value is #value("quarterly-standard-errors") standard errors from our
  simulation, and we cannot explain it.
]
#if fact("zhu-lian-curves-fails") [
  Our strikes fail to match the curves that we digitised from their Figure 3.1 and from their
  conference paper @zhu-lian-conference.
] else [
  Our strikes match the curve that we digitised from their own Figure 3.1, and the curve for log
  returns in their conference paper @zhu-lian-conference.
]

#if has("their-simulation-miss") [
  *Their simulation.* At $n = 4$ it sides with their printed formula value. Sampling error does not
  explain that: with their #value("simulation-paths-zhu-lian") paths, it is
  #value("their-simulation-miss") standard errors from the exact strike. They use an Euler scheme
  with $|V|$ under the square roots, and do not state its step. @zhu-lian-causes tries that scheme
  and other causes. A cause fits if it is within four standard errors of all their values, which is
  true of #value("causes-that-fit") of the rows.
  #if has("euler-steps") [
    The Euler scheme with #value("euler-steps") steps in each period fits best, so its bias could
    account for their column. That is not proof. We chose the step by trial, and at $n = 5$ it has a
    bias of #value("euler-bias"), where their Table 3.2 reports an error below 0.1%. Nor can a time
    step explain why their formula has nearly the same error.
  ] else if not fact("a-cause-fits") [
    So the difference is unexplained.
  ]
]

#let given = records("zhu-lian-parameters").first()
#figure(
  ruled_table(
    (
      $n$,
      [Exact \ (computed)],
      [Simulation \ (computed)],
      [Their formula \ (printed)],
      [Their simulation \ (printed)],
      [Bernard and Cui \ (printed)],
    ),
    rows("zhu-lian"),
    align: words_then_numbers(1),
  ),
  caption: [
    Zhu and Lian's Table 3.1: Heston strikes on simple returns, in variance points, with
    $V_0 = #given.v0$, $kappa = #given.kappa$, $theta = #given.theta$, $gamma = #given.gamma$,
    $rho = #given.rho$, $r = #given.r$ and $T = #given.maturity$. Our simulation is given with its
    standard error.
  ],
) <zhu-lian-table>

#if has("their-simulation-miss") [
  #figure(
    ruled_table(
      ([Cause], $n = 4$, $n = 12$, $n = 26$, $n = 52$, [Largest miss]),
      rows("zhu-lian-causes"),
      align: words_then_numbers(1),
    ),
    caption: [
      What Zhu and Lian's simulation would give on average with each cause, computed without
      sampling error. The miss is from their printed simulation in @zhu-lian-table, in its
      standard errors.
    ],
  ) <zhu-lian-causes>
]

== Broadie and Jain

The paper says that its Heston formula agrees with column SV of Table 5 in Broadie and Jain's _The
Effect of Jumps and Discrete Sampling on Volatility and Variance Swaps_.
#if fact("broadie-jain-is-had") [
  @broadie-jain-table gives the printed values that were supplied for this build, in their own units.
] else [
  We could not obtain that table, so this claim is *not checked*.
]
We can test the formula against their method, a sum over the periods that Appendix B restates, which
we evaluate by quadrature. We also compare it with simulation and with PyFENG @pyfeng, a library by
other authors.
#if fact("broadie-jain-table-5-fails") [
  *At least one of these comparisons fails* (@broadie-jain-table).
] else [
  The methods agree (@broadie-jain-table).
]

#figure(
  ruled_table(
    (
      $n$,
      [Closed form \ (computed)],
      [Sum over periods \ (computed)],
      [PyFENG \ (computed)],
      [Simulation \ (computed)],
      ..if fact("broadie-jain-is-had") { ([Broadie and Jain \ (printed)],) },
    ),
    rows("broadie-jain"),
    align: words_then_numbers(1),
  ),
  caption: [
    Heston strikes on log returns, in variance points, for the set that the paper calls similar to
    Broadie and Jain's. As in @strikes, the sum of squared returns is divided by $n Delta$. We believe
    that Broadie and Jain divide it by $(n - 1) Delta$.
  ],
) <broadie-jain-table>
