#import "results.typ": *

#pad(x: 9mm)[
  #set text(size: 9.6pt)
  *Abstract.* Bernard and Cui derive the fair strike of a discretely sampled variance swap in the
  Heston, Hull-White and Schöbel-Zhu models, and show that correlation can put it below the strike
  of the continuously sampled swap. We implement their results anew, without their code, and compare
  them with their printed numbers and with #value("digitised-points") points digitised from their
  eight figures.
  #if has("figures-as-captioned") [
    We reproduce #value("figures-as-captioned-count") of the figures as captioned.
  ]
  #if has("figures-inferred") [
    We reproduce #if has("figures-as-captioned") [another] #value("figures-inferred-count") only with
    parameters that differ from those stated, which we inferred from the
    curves#if has("figure-8-variance-ratio") [\; one needs #value("figure-8-variance-ratio") times
      the stated initial variance].
  ]
  #if has("figures-failed") [We fail to reproduce #value("figures-failed").]
  #if a_table_fails [Some of the tabulated values fail their comparison.]
  We also list #value("statements") statements that the paper makes, and test those that can be
  tested, most of them symbolically.
  #if has("mistakes") [Apart from small slips, we find #value("mistakes").]
  #if something_new_fails [
    With the inputs of this build, the replication is not successful.
  ] else [
    The closed forms, the expansions and the main conclusion all stand.
  ]
  #if not fact("broadie-jain-is-had") [
    One cross-check, against a table of Broadie and Jain, remains open because we do not have it.
  ]
  One command rebuilds every result, and this article with them.

  *Keywords:* replication, variance swap, discrete sampling, stochastic volatility.
]
