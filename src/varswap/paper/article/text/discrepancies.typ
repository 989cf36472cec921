#import "layout.typ": *
#import "results.typ": *

// The mistakes that have an account of their own: by claim, a value that it needs, and its text.
// A text is a function so that it quotes its values only when they exist.
#let accounts = (
  "3-simple-returns-finite": ("counterexample", () => [
    *Proposition 3.2 does not ensure a finite strike.* It assumes $2 kappa theta >= gamma^2$ and
    $gamma^2 T < 1$. Take #parameter_list(value("counterexample")) and $n = 1$. Both conditions
    hold, with
    $gamma^2 T = #value("counterexample-condition")$, and yet $EE[S_T^2]$ is infinite. The formula is
    right wherever it is finite, and the condition can be mended. We have
    $EE[S_(t_i)^2 slash S_(t_(i-1))^2] = exp(A + B V_0)$, where $B$ starts at zero and, going back in
    time, solves

    $ B' = cases(
      1 + (2 rho gamma - kappa) B + gamma^2 B^2 slash 2 & quad "within the period,",
      -kappa B + gamma^2 B^2 slash 2 & quad "before it.",
    ) $

    For any $c >= max(rho, 0)$, both speeds are below
    $1 + 2 c gamma B + gamma^2 B^2 slash 2$. So $B$ stays finite while

    $ gamma T <= tau = integral_0^oo (dif x) / (1 + 2 c x + x^2 slash 2)
      = cases(
        sqrt(2) ln(1 + sqrt(2)) & quad "if" c = 1\,,
        pi slash sqrt(2) & quad "if" c = 0.
      ) $

    The bound is approached with $n = 1$ and $kappa$ near zero. Hence the paper's condition is enough
    for all parameters just when $T <= tau^2$. That is #value("longest-safe-maturity") years in
    general, and #value("longest-safe-maturity-for-equities") years if $rho <= 0$, as for equities.
  ]),
  "6-hull-white-above": ("hull-white-gap", () => [
    *The Hull-White gap can be negative at a zero interest rate.* A sentence after Proposition 6.4
    says that $Kd > Kc$ when $r = 0$. For large $n$ that fails once $rho > rho_0$. On the paper's own
    curve for $r = 0$ in @figure-4, $rho_0$ is #value("hull-white-critical-correlation"), and the gap
    at $rho = #value("hull-white-correlation")$ is #value("hull-white-gap") variance points. The
    sentence is an aside, and Remark 6.2 has the right condition.
  ]),
  "7-figure-5-quadratic": ("figure-5-variance", () => [
    *The gap in Figure 5 does not vanish.* The paper's section 7.1 reads that figure as showing $Kd$ tending to
    $Kc$ at about a quadratic rate as $T -> 0$. But Proposition 6.2 gives, for Heston,

    $ Kd - Kc = ((V_0 - 2 r)^2 - 2 rho gamma V_0) / 4 dot T / n + O(T^2) quad "for fixed" n, $

    and Proposition 6.5 has the same form for Hull-White. So at fixed $n$ the gap is linear in $T$, not
    quadratic. Moreover @figure-5 does not fix $n$. It samples monthly, which fixes $T slash n$, and
    then the gap does not vanish at all. With $V_0 = #value("figure-5-variance")$, the Heston gap is
    #value("figure-5-heston-gap-longest") variance points at $T = #value("figure-5-longest")$ and
    #value("figure-5-heston-gap-shortest") at $T = #value("figure-5-shortest")$. The Hull-White gap goes
    from #value("figure-5-hull-white-gap-longest") to #value("figure-5-hull-white-gap-shortest"). The
    curves are right; only the sentence about them is wrong.
  ]),
  "7-set-2-critical-rate": ("set-2-critical-rate", () => [
    *The critical rate of Set 2 is misreported.* A footnote in the paper's section 7.1 prints
    $r^* = #value("set-2-critical-rate-printed")$, but $Kc slash 2$ is #value("set-2-critical-rate").
    The footnote's conclusion survives, since $r = #value("set-2-rate")$ is still above $r^*$.
  ]),
)

// Any other failure is reported in the words of the claims table.
#let account_of(mistake) = {
  let (needed, account) = accounts.at(mistake.id, default: ("", none))
  if has(needed) { account() } else [
    *#mistake.place: a statement fails.*
    #with_symbols[The statement: #mistake.statement The evidence: #mistake.evidence]
  ]
}

= Discrepancies <discrepancies>

Of the #value("statements") statements that we list from the paper, #value("statements-holding")
hold, #value("statements-with-other-parameters") hold only with the inferred parameters, and
#value("statements-failing") fail as printed. We could not check #value("statements-not-checked"),
most of which concern papers that we have not read. The file `tables/claims.csv` gives the method and
the evidence for each.
#if has("mistakes") [
  We count a mistake once, even if the paper repeats it. Those that could mislead a reader are
  #value("mistakes") (model-labelled).
]

#for mistake in records("mistakes") {
  account_of(mistake)
  parbreak()
}

#include "slips.typ"
