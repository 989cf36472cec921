#import "layout.typ": *
#import "results.typ": *

#let figures = records("figures")
#let of_figure(entry, name) = value("figure-" + entry.number + "-" + name)

#let verdict_of(entry) = (
  as-captioned: [Matches as captioned],
  inferred: [Matches only with inferred parameters],
  failed: [*Does not match*],
).at(entry.verdict)

// One of the paper's figures. The caption's verdict follows the comparison.
#let published_figure(entry) = {
  let points = [the #of_figure(entry, "points") digitised points]
  let miss = [#of_figure(entry, "miss") steps]
  let verdict = if entry.verdict == "failed" [
    *It does not match:* our curves miss #points by up to #miss.
  ] else if entry.verdict == "inferred" [
    The paper states #parameter_list(entry.stated). We infer
    #parameter_list(entry.plotted), and only then are #points within #miss of our curves.
  ] else [
    It matches: #points are within #miss of our curves.
  ]
  let caption = [
    #entry.title. Computed from #entry.parameter-set: #parameter_list(entry.parameters).
    #if entry.models == "schobel_zhu" [Schöbel-Zhu takes the square roots of $V_0$ and $theta$.]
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
    ([Exhibit], [Values compared], [Largest miss, in steps], [Verdict]),
    figures.map(entry => (
      [Figure #entry.number],
      of_figure(entry, "points"),
      of_figure(entry, "miss"),
      verdict_of(entry),
    ))
      + rows("verdicts").map(((name, count, verdict)) => (name, count, [], verdict)),
    columns: (auto, 19mm, 24mm, auto),
    align: (left + bottom, right + bottom, right + bottom, left + bottom),
  ),
  caption: [
    Every exhibit, and its verdict. The figures are compared with digitised points, and the tables
    with printed values. The counts for Zhu and Lian's Table 3.1 and for Broadie and Jain include
    comparisons with other methods (@cross-checks).
  ],
) <verdicts>

#if has("figures-inferred") [
  == Figures that need other parameters

  @inferred sets what the paper states beside what reproduces its curves. With the stated values the
  curves miss by more than the tolerance, so a reader who follows the captions will not get the
  published figures.
  #if has("figure-8-variance-ratio") [
    Figure 8 needs #value("figure-8-variance-ratio") times the stated initial variance. We suspect that
    the square root which turns a variance into a volatility was taken twice.
  ]
  #if has("set-1-mu") [
    Table 1 is affected too: its stated inputs for Set 1 give $mu = #value("set-1-mu")$, where
    #value("set-1-mu-printed") is printed.
  ]

  #figure(
    ruled_table(
      ([Figure], [Stated (printed)], [Miss, in steps], [Inferred], [Miss, in steps]),
      figures
        .filter(entry => entry.verdict == "inferred")
        .map(entry => (
          entry.number,
          parameter_list(entry.stated),
          of_figure(entry, "stated-miss"),
          parameter_list(entry.plotted),
          of_figure(entry, "miss"),
        )),
      columns: (auto, auto, 17mm, auto, 17mm),
      align: (left + bottom, left + bottom, right + bottom, left + bottom, right + bottom),
    ),
    caption: [
      The parameters that differ, and the largest miss with each. Where $n$ differs between
      panels, their titles give it.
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
#place.flush()
