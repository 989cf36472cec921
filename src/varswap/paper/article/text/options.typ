#import "layout.typ": *
#import "results.typ": *

== What the sign of the gap says about options <options>

Wherever $Kd < Kc$, the convex-order conjecture fails for the linear payoff, which is the only one
that the paper tests. To see how far that reaches, we compare a call on realised variance with the
same call on quadratic variation, by inverting their Laplace transforms. The model is Heston's, with
#parameter_list(value("convex-order-parameters")).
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
The repository's folder `extensions/` has fuller tables, and prices of the gamma swaps and volatility
swaps that the paper also leaves open.
