#import "layout.typ": *
#import "results.typ": *

= Methods <methods>

Every result here is of one of three kinds. A _printed_ number was read in a source. A _digitised_
number was taken from a published figure by a script. A _computed_ number is ours, and so is any
result that carries no label. Published values are only compared against: no pricing code reads them.
We did not have the authors' Matlab code.

*Computing the strikes.* The printed formulas divide differences of exponentials by $kappa^3$, $mu$
or $mu + sigma^2$. These singularities can be removed, but near them the formulas lose every digit in
double precision, and the paper's Set 2 has $mu = 0$. We therefore write the strikes as divided
differences of the exponential function, which do not cancel. We compute the gap directly, since it
is far smaller than either strike.

*Checking the computation.* We test these strikes against three routes that share no algebra with
them. The first exponentiates each model's generator in high-precision arithmetic, and knows no
closed form. The second solves the backward equations of @general on a grid. The third is Monte Carlo
simulation with fixed seeds, which agrees if it is within four standard errors.

*Comparing with the figures.* The published figures are vector drawings, so the vertices of each
curve can be read from the PDF file and mapped to its axes. Those vertices lie on a grid. We call one
unit of that grid, along the vertical axis, a _step_. @verdicts gives its size in variance points. A figure matches if every one of its points is
within #value("tolerance") steps of our curve, a distance that is hardly visible in print. But the
axes are much magnified, so a miss of many steps can still be a small one. We therefore give each miss
as a share of the plotted strike or, since a gap passes through zero, of the range of the gaps in its
panel. A printed
number matches if ours rounds to it, or if ours is exactly zero and the printed one is zero to a root
finder's tolerance. When a figure did not match as captioned, we looked for the parameters that
reproduce it. Those are our inference, not the authors' word, and we report both comparisons.

*Testing the statements.* We list the paper's formulas, the steps of its proofs and its remarks on
the figures, and give each its own test. A formula is transcribed as printed, and compared with one
that computer algebra derives from the model's generator. Where that is not possible we use
high-precision arithmetic at seeded random points, or our curves. The verdicts are computed. How much
a failure matters is a judgement, and it is _model-labelled_: a language model assigned the label,
and no person has reviewed it. The word has nothing to do with the pricing models.
