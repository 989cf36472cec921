#import "layout.typ": *
#import "results.typ": *

= Conclusion of the replication <conclusion>

#if something_new_fails [
  With the inputs of this build, the replication is not successful.
  #if has("figures-failed") [Our curves miss the published ones in #value("figures-failed").]
  #if a_table_fails [Some tabulated values fail their comparison (@verdicts).]
  #if has("failures-not-weighed") [
    We have not weighed #value("failures-not-weighed") of the failures in @discrepancies, so we cannot
    say that the paper's conclusions stand.
  ]
] else [
  The paper's main results replicate. Its closed forms and expansions are right, and correlation can
  indeed put the discrete strike below the continuous one.
  #if has("mistakes") [The mistakes of @discrepancies change none of this.]
]
#if has("figures-inferred") [
  To redraw #value("figures-inferred") exactly, a reader needs the parameters in @inferred.
  #if records("ranking").len() > 1 [
    That matters most for Figure #records("ranking").first().number, and least for
    Figure #records("ranking").last().number.
  ]
]

Our findings have limits. We read the preprint, and the journal version may correct any of them. The
inferred parameters reproduce the curves, but we have not asked the authors whether they used them.
A test at random points is evidence and not a proof, and our transcription of a formula may itself be
wrong.

#if rows("warnings").len() > 0 [
  The computations for this build gave these warnings.
  #list(..rows("warnings").flatten())
]
