#import "layout.typ": *
#import "results.typ": *

#let figures = records("figures")
#let of_figure(entry, name) = value("figure-" + entry.number + "-" + name)

#let verdict_of(entry) = (
  as-captioned: [Matches as captioned],
  inferred: [Matches with inferred parameters],
  failed: [*Does not match*],
).at(entry.verdict)

// One of the paper's figures. The caption's verdict follows the comparison.
#let published_figure(entry) = {
  let points = [the #of_figure(entry, "points") digitised points]
  let miss = [#of_figure(entry, "share") of #entry.share-of]
  let verdict = if entry.verdict == "failed" [
    *It does not match:* our curves miss #points by up to #miss.
  ] else if entry.verdict == "inferred" [
    The paper states #parameter_list(entry.stated), which misses by up to #stated_miss(entry.number).
    We infer #parameter_list(entry.plotted), and then miss #points by at most
    #of_figure(entry, "share").
  ] else [
    It matches: our curves miss #points by at most #miss.
  ]
  let caption = [
    #entry.title.
    #if entry.verdict == "inferred" [Computed with] else [Computed from #entry.parameter-set:]
    #parameter_list(entry.parameters).
    #if entry.models == "schobel_zhu" [In this model $V_0$ and $theta$ are volatilities.]
    #if entry.number == "2" and has("figure-2-maturity") [The maturity is our inference.]
    #verdict
  ]
  let picture = image("figure_" + entry.number + ".pdf", width: 94%, alt: entry.title)
  [#figure(picture, caption: caption, placement: top)#label("figure-" + entry.number)]
}

= The exhibits <exhibits>

@verdicts gives the verdict on every exhibit.
#if has("figures-as-captioned") [
  #value("figures-as-captioned") #figures_verb("as-captioned", "matches", "match") as captioned.
]
#if has("figures-inferred") [
  #value("figures-inferred") #figures_verb("inferred", "matches", "match") only with parameters that
  we inferred.
]
#if has("figures-failed") [
  #value("figures-failed") #figures_verb("failed", "does", "do") not match.
] else [
  With #if has("figures-inferred") [those] else [the stated] parameters, none of the
  #value("digitised-points") digitised points is further than #value("largest-miss") steps from our
  curves.
]
#if has("figure-2-maturity") [
  The caption of Figure 2 states no maturity, and we inferred $T = #value("figure-2-maturity")$.
]

#figure(
  ruled_table(
    ([Exhibit], [Values compared], [Largest miss, in steps], [One step, in variance points], [Verdict]),
    figures.map(entry => (
      [Figure #entry.number],
      of_figure(entry, "points"),
      of_figure(entry, "miss"),
      entry.step,
      verdict_of(entry),
    ))
      + rows("verdicts").map(((name, count, verdict)) => (name, count, [], [], verdict)),
    columns: (auto, 17mm, 15mm, 31mm, 1fr),
    align: (left, right, right, right, left),
    size: 8.5pt,
    gap: 4pt,
  ),
  caption: [
    Every exhibit, and its verdict. The figures are compared with digitised points, and the tables
    with printed values. Each panel has a step of its own. The count for Broadie and Jain is of
    comparisons with other methods (@cross-checks).
  ],
) <verdicts>

#if has("figures-inferred") [
  == Figures that need other parameters

  @inferred sets what the paper states beside what reproduces its curves. The cases are far from
  equal, and we rank them by how far the stated parameters miss.

  #let ranking = records("ranking").map(entry => figure_record(entry.number))
  #enum(..ranking.map(entry => [
    *Figure #entry.number* misses by up to #stated_miss(entry.number).
    #if entry.number == "4" and has("figure-4-hull-white-periods") [
      Its Hull-White panel fits $n = #value("figure-4-hull-white-periods")$, where the caption
      states #value("figure-4-stated-periods"). In its Heston panel $n$ is as stated.
    ]
    #if entry.number == "8" and has("figure-8-variance-ratio") [
      It needs #value("figure-8-variance-ratio") times the stated initial variance. We suspect that the
      square root which turns a variance into a volatility was taken twice.
    ]
    #if entry.number == "6" [Its curves fit other values of $V_0$ than their labels give.]
    #if entry.number == "1" and has("figure-1-volatility") [
      Its curves fit $V_0 = #value("figure-1-volatility")^2$, where Table 1 has
      $#value("figure-1-stated-volatility")^2$, which looks like a rounding.
      #if has("set-1-mu") [
        Likewise, the stated inputs of Set 1 give $mu = #value("set-1-mu")$, where
        #value("set-1-mu-printed") is printed.
      ]
    ]
  ]))

  #figure(
    ruled_table(
      ([Figure], [Miss as a share of], [Stated (printed)], [Miss], [Inferred], [Miss]),
      ranking.map(entry => (
        entry.number,
        entry.share-of,
        parameter_list(entry.stated),
        of_figure(entry, "stated-share"),
        parameter_list(entry.plotted),
        of_figure(entry, "share"),
      )),
      columns: (auto, auto, 1fr, auto, 1fr, auto),
      align: (left, left, left, right, left, right),
      size: 8.5pt,
      gap: 4pt,
    ),
    caption: [
      The parameters that differ, and the largest miss with each. $V_0$ is a variance, except in the
      Schöbel-Zhu model of Figure 8, where it is a volatility.
    ],
  ) <inferred>
]

== What the figures show

In each figure the lines are computed, and the dots are the digitised points of the published one.
Where the dots are dense, they run together into a grey band.
Figures @figure-1[] and @figure-7[] follow $Kd$ towards $Kc$ as sampling becomes more frequent, for several
correlations. By @gap the curves are evenly spaced in $rho$, and a high enough correlation makes
$Kd$ approach its limit from below. @figure-2 varies $gamma$ instead, and
@figure-3 sets $Kd$ beside its first-order expansion $Kc + a_1 slash n$.

Figures @figure-4[] and @figure-8[] plot the gap against $rho$ for several interest rates. Each line crosses zero
near its $rho_0$, unless that exceeds one. Figures @figure-5[] and @figure-6[] hold the sampling monthly, and vary
the maturity and $gamma$. To reproduce Figure 5, the closed forms must be evaluated at $n = 12 T$
without rounding, so its shortest contracts have less than one period.

#for entry in figures { published_figure(entry) }
