#import "layout.typ": *
#import "results.typ": *

= Beyond the paper <extensions>

The paper closes with four open problems: jumps, the 3/2 model, gamma swaps, and payoffs that are not
linear in realised variance. We give an example of each. None of these results is in the paper.
`make extensions` builds fuller tables, from the parameters in `config/extensions.yaml`.

*Jumps and the 3/2 model.* Independent jumps in the price add their mean square to both strikes, and
shift the drift in @gap, so the strikes remain in closed form. In the 3/2 model, where
$s(v) = gamma v^(3 slash 2)$, we compute the strike by quadrature; a closed form remains open.
@other-models has examples.

#figure(
  ruled_table(
    ([Model], $T$, $n$, Kd, Kc, [Gap]),
    rows("other-models"),
    align: words_then_numbers(1),
    gap: 7pt,
  ),
  caption: [Computed strikes in variance points. The 3/2 model has parameters of its own.],
) <other-models>

*Gamma swaps.* A gamma swap weights each squared return by $S_(t_i) slash S_0$. Its strike comes from
a small matrix exponential. In the first row of @other-models, with
$n = #value("contract-periods")$, it is #value("gamma-swap-strike") variance points, against
#value("variance-swap-strike") for the variance swap.

*Payoffs that are not linear.* We compute the Laplace transform of realised variance numerically, and
from it the prices of volatility swaps and options, without Monte Carlo error.
#if has("volatility-swap-strike") [
  In the same case the volatility swap's strike is #value("volatility-swap-strike"), where
  $sqrt(Kd)$ is #value("root-of-variance-strike").
]
This lets us test the convex-order conjecture on calls, whereas the paper tests it only on the linear
payoff. We raise $rho$ to #value("convex-order-correlation"), and compare a call on realised variance
with the same call on quadratic variation.
#if has("convex-order-violated-strike") [
  The highest strike tried at which the conjecture fails is
  $#value("convex-order-violated-strike") times Kc$, where the first call is cheaper by #value("convex-order-violated-by") variance points.
] else [
  At no strike that we tried does the conjecture fail.
]
#if has("convex-order-kept-strike") [
  At a strike of $#value("convex-order-kept-strike") times Kc$ it holds: the first call is dearer by
  #value("convex-order-kept-by") points.
  #if has("convex-order-violated-strike") [
    So the paper's warning, that quadratic variation may overvalue options, applies to some strikes
    and not to others.
  ]
]
