#import "layout.typ": *
#import "results.typ": *

// By claim: what the paper prints, and what it should be.
#let corrections = (
  "3-unused-symbols": (
    [It defines $a = r - rho kappa theta slash gamma$ and $b = rho kappa slash gamma - 1 slash 2$.],
    [Its formula uses neither. They belong to the proof in Appendix B.],
  ),
  "6-heston-c1": (
    [The last term of $a_1^H$ is $c_1$.],
    [It is $c_1^H$, which the next line defines.],
  ),
  "D-continuous": (
    [The continuous strike is $V_0 (e^(mu T) - 1) slash mu$.],
    [It is $V_0 (e^(mu T) - 1) slash (mu T)$, as in Proposition 4.1.],
  ),
  "E-conditional-mean": (
    $EE[V_u | V_s] = EE[(V_s - theta) e^(-kappa (u - s)) + theta]$,
    $EE[V_u | V_s] = (V_s - theta) e^(-kappa (u - s)) + theta$,
  ),
  "E-step-1-2": (
    [$EE[V_s V_u^2] = EE[V_s M^2 + Sigma]$, where $M$ and $Sigma$ stand for the mean and variance of
      $V_u$ given $V_s$.],
    [$EE[V_s V_u^2] = EE[V_s (M^2 + Sigma)]$. The next line is right.],
  ),
  "2-f-three-halves": (
    [$f(v) = integral_0^v m(z) slash s(z) dif z$, in any model.],
    [In the 3/2 model this diverges at zero. Any positive lower limit serves.],
  ),
  "5-variance-process": (
    [$Y = V^2$ has the drift $gamma^2 + 2 kappa theta sqrt(Y) - 2 kappa Y$.],
    [The drift is $gamma^2 + 2 kappa theta V - 2 kappa Y$, and the Gaussian $V$ can be negative.],
  ),
)
#if has("figure-4-critical-correlation") {
  corrections.insert("7-figure-4-roots-hull-white", (
    [One Hull-White curve has $rho_0 = #value("figure-4-critical-correlation-printed")$.],
    [With the inferred parameters, $rho_0 = #value("figure-4-critical-correlation")$.],
  ))
}

// Any other slip is reported in the words of the claims table.
#let row_of(slip) = (
  slip.place,
  slip.severity,
  ..corrections.at(slip.id, default: (slip.statement, slip.evidence).map(with_symbols)),
)

#if has("slips") [
  *Smaller slips.* There remain #value("slips") (@slips). None affects a result.

  #figure(
    ruled_table(
      ([Place], [Kind], [The paper], [Correction]),
      records("slips").map(row_of),
      columns: (25mm, auto, 1fr, 1fr),
      size: 8.5pt,
      gap: 4pt,
    ),
    caption: [The smaller slips, in our words and notation. The kinds are model-labelled.],
  ) <slips>
]
