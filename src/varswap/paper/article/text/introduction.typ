#import "layout.typ": *

= The contract, and what the paper claims

A variance swap pays, at its maturity $T$, the realised variance of an asset's price $S$ less a
strike that is fixed at the start. The price is observed at the dates $t_i = i Delta$, where
$Delta = T slash n$. The fair strike, which makes the swap worth nothing at the start, is the
risk-neutral mean of realised variance. As the number of periods $n$ grows, realised variance tends
to $chevron.l ln S chevron.r_T slash T$, the quadratic variation of $ln S$ per year. So there are two strikes, the _discrete_ and
the _continuous_:

$ Kd (n) = 1 / T sum_(i=1)^n EE[(ln S_(t_i) / S_(t_(i-1)))^2], quad quad
  Kc = 1 / T EE[chevron.l ln S chevron.r_T]. $ <strikes>

Contracts are settled on the first, while most theory concerns the second, because it is simpler.
We call $Kd - Kc$ the _gap_. It is the error of whoever prices a real contract with the continuous
formula. Strikes are variances per year, and we often give them in _variance points_, which are
units of $10^(-4)$: a volatility of 20% is 400 points.

Bernard and Cui @bernard-cui study this gap under stochastic volatility. Their article, which we
call "the paper", makes four main claims.

+ In a general diffusion model, $Kd$ depends only on a few moments of the volatility process
  (Proposition 2.1). It is quadratic in the interest rate $r$, and least at $r^* = Kc slash 2$.
+ In the Heston and Hull-White models, $Kd$ has a closed form with no sum over the periods
  (Propositions 3.1 and 4.1). It can be computed exactly in the Schöbel-Zhu model too
  (Proposition 5.1).
+ In each model $Kd = Kc + a_1 slash n + O(n^(-2))$, with $a_1$ explicit. There are also expansions
  for a short maturity and in the volatility of variance (its section 6).
+ The coefficient $a_1$ is linear in the correlation $rho$ between the price and its volatility,
  and changes sign at a critical value $rho_0$. So $Kd$ can be _below_ $Kc$. This contradicts the
  convex-order conjecture, which the paper takes from Keller-Ressel and Griessler
  @keller-ressel-griessler: that every convex
  payoff is worth at least as much on realised variance as on quadratic variation.

The paper illustrates these claims with one table and eight figures, and checks its Heston formulas
against tables by Broadie and Jain @broadie-jain and by Zhu and Lian @zhu-lian.
We set out to rebuild each of these exhibits,
and to test each statement. Our Table 1 and Figures 1 to 8 carry the paper's numbers, and every
proposition, remark and appendix that we name is the paper's. The replication ends with
@conclusion. @extensions then asks whether the paper's law holds in other models.
