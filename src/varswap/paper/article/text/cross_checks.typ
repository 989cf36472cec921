#import "layout.typ": *
#import "results.typ": *

= The two cross-checks <cross-checks>

== Zhu and Lian

Zhu and Lian @zhu-lian price a swap on squared simple returns, $S_(t_i) slash S_(t_(i-1)) - 1$, in
the Heston model. Proposition 3.2 gives another formula for that strike, and Remark 3.1 says that it
reproduces all of their Table 3.1 but one value. We match #value("zhu-lian-matched") of their
#value("zhu-lian-values") formula values (@zhu-lian-table).
#if fact("zhu-lian-table-3-1-fails") [*This cross-check fails.*]
#if has("quarterly-strike") [
  At $n = 4$ they print #value("quarterly-strike-zhu-lian"), Bernard and Cui print
  #value("quarterly-strike-bernard-cui"), and we compute #value("quarterly-strike"). So Bernard and
  Cui are right. Zhu and Lian's value is #value("quarterly-standard-errors") standard errors from our
  simulation.
]
#if fact("zhu-lian-curves-fails") [
  Our strikes fail to match the curves that we digitised from their Figure 3.1 and from their
  conference paper @zhu-lian-conference.
] else [
  Our strikes match the curve that we digitised from their own Figure 3.1, and the curve for log
  returns in their conference paper @zhu-lian-conference.
]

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
    Zhu and Lian's Table 3.1: Heston strikes on simple returns, in variance points. Our simulation is
    given with its standard error. Theirs has sampling error too, so it need not match in every digit.
  ],
) <zhu-lian-table>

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
      [Broadie and Jain \ (printed)],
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
