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
    #if has("figures-as-captioned") [Another] else [We reproduce]
    #value("figures-inferred-count")
    #if has("figures-as-captioned") [#figures_verb("inferred", "matches", "match")] with parameters
    that we inferred from the curves.
    #let ranking = records("ranking").map(entry => entry.number)
    #if ranking.len() > 1 [
      With the stated ones, the misses range from #stated_miss(ranking.last()) in
      Figure~#ranking.last() to #stated_miss(ranking.first()) in Figure~#ranking.first().
    ]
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
  Beyond the replication, the paper's law that the two strikes differ, to first order, in proportion
  to the sampling interval holds in #value("models-of-first-order") of #value("models-compared") models that we
  compare#if has("models-of-another-order") [, and not in #value("models-of-another-order")].
  One command rebuilds every result, and this article with them.

  *Keywords:* replication, variance swap, discrete sampling, stochastic volatility.
]
