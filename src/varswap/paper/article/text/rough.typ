#import "layout.typ": *
#import "results.typ": *

== Rough volatility, where the gap does not fall as $1 slash n$ <rough>

#block(sticky: true)[We did not find the results of this section in print,
but our search was short. In the rough Heston model of El Euch and Rosenbaum @el-euch-rosenbaum, each
shock to the variance fades as a power of its age. With a Hurst exponent $0 < H <= 1 slash 2$ and $alpha = H + 1 slash 2$,]
$ V_t = V_0 + integral_0^t (t - s)^(alpha - 1) / Gamma(alpha)
  (kappa (theta - V_s) dif s + gamma sqrt(V_s) dif W_s^((2))). $ <volterra>
At $H = 1 slash 2$ this is Heston's model. Otherwise $V$ is not a diffusion, so the paper's
propositions do not apply. But @gap still holds, and it needs only two moments of each period.

*The exact gap.* @volterra is linear in $V$, and Laplace transforms solve it. Let
$E_alpha (z) = sum_k z^k slash Gamma(alpha k + 1)$ be the Mittag-Leffler function. The mean of $V_t$ is
$xi(t) = theta + (V_0 - theta) E_alpha (-kappa t^alpha)$, and
$ integral_0^t V_s dif s = integral_0^t xi(s) dif s + integral_0^t G(t - s) sqrt(V_s) dif W_s^((2)),
  wide G(t) = gamma / kappa (1 - E_alpha (-kappa t^alpha)), $
with $G(t) = 0$ for $t < 0$. For the period from $t$ to $t + Delta$, Itô's isometry gives
$ "Var" I &= integral_0^(t + Delta) (G(t + Delta - s) - G(t - s))^2 xi(s) dif s, \
  EE[I N] &= integral_t^(t + Delta) G(t + Delta - s) xi(s) dif s. $ <rough-moments>
We compute these by quadrature. As a test, we replace the power in @volterra by a sum of exponentials.
That model is a diffusion in several factors, and its generator gives the same strikes.

*The leading term.* For small $t$, $G(t)$ is close to $gamma t^alpha slash Gamma(alpha + 1)$. So
$EE[I N]$ is close to $gamma xi(t) Delta^(alpha + 1) slash Gamma(alpha + 2)$, while $EE[I^2]$ is of
order $Delta^2$. Summing over the periods in @gap gives, for $H < 1 slash 2$,
$ Kd - Kc = - (rho gamma Kc) / Gamma(H + 5 slash 2) (T / n)^(H + 1 slash 2) + O(1 / n). $ <rough-gap>
At $H = 1 slash 2$ both terms are of one order, and together they make the paper's $a_1 slash n$.
Under rough volatility the first prevails, and the gap falls more slowly. With daily sampling and
$H = #value("rough-hurst")$, it is #value("rough-times-heston") times Heston's with the same parameters
(@rough-table).

At $rho = 0$ the first term vanishes, and the paper's law returns: the gap falls as $1 slash n$, and its
coefficient is the first integral of @first-order. The gap is still linear in $rho$. But the
correlation $rho_0$ at which it changes sign no longer has a positive limit: it falls as
$n^(H - 1 slash 2)$. So any positive correlation puts $Kd$ below $Kc$, once sampling is frequent enough.

#figure(
  ruled_table(
    ([Model], Kc, [Gap], [Leading term], [Gap over Heston's], $rho_0$),
    rows("rough"),
    align: words_then_numbers(1),
    gap: 7pt,
  ),
  caption: [
    Computed gaps of daily sampling, in variance points, with
    #parameter_list(value("rough-parameters")). The leading term is that of @rough-gap, or
    $a_1 slash n$ for Heston.
  ],
) <rough-table>
