// Typst's styles of bibliography have no place to say how much of a source was read.
#let reference(words) = figure(words, kind: "reference", supplement: none, numbering: "[1]")
#show figure.where(kind: "reference"): it => grid(
  columns: (7mm, 1fr),
  align: left,
  it.counter.display(it.numbering),
  it.body,
)
#show figure: set block(spacing: 0.65em)

#heading(numbering: none)[References]

#set text(size: 8.5pt)
#set par(justify: false)
Each entry says what we read. Details of a version that we did not read come from others' citations.

#reference[
  C. Bernard and Z. Cui, “Prices and asymptotics for discrete variance swaps”, _Applied Mathematical
  Finance_ 21(2), 140–173, 2014, doi:10.1080/1350486X.2013.820524. Read as the preprint
  arXiv:1305.7092; the journal version was not read.
] <bernard-cui>
#reference[
  C. Bernard and Z. Cui, the same title, SSRN 2115881, draft of 30 May 2013. Its figures were digitised.
] <bernard-cui-draft>
#reference[
  C. Bernard, Z. Cui and D. McLeish, “Convergence of the discrete variance swap in time-homogeneous
  diffusion models”, _Quantitative Finance Letters_, doi:10.1080/21649502.2014.920513;
  arXiv:1310.0099, 2013. Only the abstract was read.
] <sequel>
#reference[
  M. Broadie and A. Jain, “The effect of jumps and discrete sampling on volatility and variance swaps”,
  _International Journal of Theoretical and Applied Finance_ 11(8), 761–797, 2008,
  doi:10.1142/S0219024908005032. Not read.
] <broadie-jain>
#reference[
  O. El Euch and M. Rosenbaum, “The characteristic function of rough Heston models”, _Mathematical
  Finance_ 29(1), 3–38, 2019; arXiv:1609.02108. Not read; cited as the origin of the model.
] <el-euch-rosenbaum>
#reference[
  M. Keller-Ressel and C. Griessler, “Convex order of discrete, continuous and predictable quadratic
  variation & applications to options on variance”, arXiv:1103.2310, 2012. Only the abstract was read.
] <keller-ressel-griessler>
#reference[PyFENG, a Python package, version 0.5.0, github.com/PyFE/PyFENG.] <pyfeng>
#reference[
  S.-P. Zhu and G.-H. Lian, “A closed-form exact solution for pricing variance swaps with stochastic
  volatility”, _Mathematical Finance_ 21(2), 2011. Read as the authors' manuscript of July 2009; the
  journal version was not read.
] <zhu-lian>
#reference[
  S.-P. Zhu and G.-H. Lian, “Pricing variance swaps with stochastic volatility”, _World Congress on
  Engineering_, volume II, 2009. Read.
] <zhu-lian-conference>
