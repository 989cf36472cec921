#import "layout.typ": *
#import "results.typ": *

= Beyond the replication: does the law hold in other models? <extensions>

The paper's law is that the gap falls as $a_1 slash n$, and changes sign at a correlation $rho_0$. It
is proved for three diffusions, and the paper leaves jumps and the 3/2 model open. The computations
in this part are ours, and the verdict above does not rest on them.

The authors went on to treat some of this themselves. By its abstract, their sequel with McLeish
@sequel settles when $Kd$ converges to $Kc$, in the 3/2 model too; gives exact conditions for
$Kd > Kc$; and discusses the convex-order conjecture. We have read only that abstract. So we claim no
novelty for @gap, for the diffusions below, or for @options.

== Models at a like level of variance

@models-table puts the question to #value("models-compared") models. Besides the paper's three, it has
the 3/2, GARCH and Jacobi diffusions, in which $s(v)$ is proportional to $v^(3 slash 2)$, to $v$ and
to $sqrt((v - "low") ("high" - v))$. Double Heston has a second factor of variance, $w$. Bates's model
adds lognormal jumps to Heston's price, and SVJJ adds jumps to the variance too. Rough Heston is the
subject of @rough.

To compare like with like, we give each model the correlation of one Heston model, and at time zero
its variance and its volatility of variance, jumps apart. Rough Heston has no volatility of variance
at an instant, so it takes Heston's $gamma$. We then solve for $theta$, or for Hull-White's $mu$, so
that $Kc$ is the same in all. No number in the table is simulated.

The gap falls as $1 slash n$ in #value("models-of-first-order") of the models.
#if has("models-least-gap") [
  Among them it ranges from #value("models-least-gap") to #value("models-largest-gap") variance points.
  #if fact("models-all-change-sign") [
    Each has a $rho_0$ between zero and one, so in each a high enough correlation puts $Kd$ below $Kc$.
  ]
]
#if has("models-of-another-order") [
  The measured order differs from one only for #value("models-of-another-order").
]

#figure(
  ruled_table(
    ([Model], [Gap], [Order], $a_1$, $rho_0$, [Parameters]),
    rows("models").map(row => (..row.slice(0, -1), text(size: 8pt, parameter_list(row.last())))),
    columns: (auto, auto, auto, auto, auto, 1fr),
    align: (left, right, right, right, right, left),
    gap: 4pt,
  ),
  placement: auto,
  caption: [
    Computed gaps at $n = #value("models-periods")$, and $a_1$, in variance points. Each model is made
    like Heston's with #parameter_list(value("models-parameters")). The order is the power of
    $1 slash n$ at which the gap falls as $n$ goes between #value("models-order-between"). The intensity, mean
    and std are those of jumps in $ln S$; the variance mean is that of jumps in $V$, and the coupling
    ties the two sizes. Double Heston's $rho_0$ moves only the first factor's correlation.
  ],
) <models-table>
