#import "layout.typ": *
#import "results.typ": *

= The models <models>

#block(sticky: true)[Under the risk-neutral measure, the price and a state $V$ follow]

$ (dif S_t) / S_t = r dif t + m(V_t) dif W_t^((1)), quad quad
  dif V_t = b(V_t) dif t + s(V_t) dif W_t^((2)), $ <general>

where the two Brownian motions have correlation $rho$. The three models are

$ & "Heston:" & quad m(v) & = sqrt(v), & quad b(v) & = kappa (theta - v), & quad s(v) & = gamma sqrt(v); \
  & "Hull-White:" & m(v) & = sqrt(v), & b(v) & = mu v, & s(v) & = sigma v; \
  & "Schöbel-Zhu:" & m(v) & = v, & b(v) & = kappa (theta - v), & s(v) & = gamma. $

In the first two $V$ is the variance, and in the third it is the volatility.

One identity explains most of what the figures show. Over period $i$, let
$I_i = integral m^2 (V_t) dif t$ and $N_i = integral m(V_t) dif W_t^((2))$. The log return is
$r Delta - I_i slash 2 + rho N_i$, plus a term that has mean zero given the path of $V$. Squaring it
and taking means gives

$ Kd - Kc = 1 / T sum_(i=1)^n EE[(r Delta - I_i / 2)^2] - rho / T sum_(i=1)^n EE[I_i N_i]. $ <gap>

The first sum comes from the drift of the log price, and is never negative. The second measures how
far the variance of a period moves with its own shocks. Neither depends on $rho$. So the gap is
exactly linear in $rho$, and only correlation can make it negative. At $rho = 0$ we have $Kd >= Kc$
for every $r$, although Proposition 2.2 claims this only for $r = 0$. We do not claim @gap as new:
the authors' sequel @sequel announces exact conditions for $Kd > Kc$, and we have read only its abstract.

Letting $n$ grow in @gap gives the paper's first-order coefficient, in a form that serves all three
models:

$ a_1 = integral_0^T EE[(r - (m^2 (V_t)) / 2)^2] dif t
  - rho integral_0^T EE[m^2 (V_t) thin m'(V_t) thin s(V_t)] dif t. $ <first-order>

The critical correlation $rho_0$ is the ratio of the two integrals. In the Heston model the second is
$gamma T Kc slash 2$, where $Kc = theta + (V_0 - theta) (1 - e^(-kappa T)) slash (kappa T)$.

The paper uses two sets of Heston parameters (@parameters). It derives the Hull-White $mu$ and
$sigma$ from them, so that the two models have the same $Kc$ and the same variance of $V_T$. For
Schöbel-Zhu it takes the square roots of Heston's $V_0$ and $theta$, and keeps the other values.

#figure(
  ruled_table(
    ([], [], $T$, $r$, $V_0$, $rho$, $gamma$, $theta$, $kappa$, $mu$, $sigma$, $r^*$),
    rows("table-1"),
    align: words_then_numbers(2),
    size: 8.4pt,
    gap: 3.6pt,
  ),
  caption: [
    The paper's Table 1, with the critical rates $r^*$ of its footnote. The columns from $T$ to
    $kappa$ are inputs, from which we compute the last three. Here and below, † marks a printed value
    that differs from ours and that we list as a known
    discrepancy#if a_table_fails [, and ‡ marks one that fails its comparison].
  ],
) <parameters>
