= Data, code, and how to rebuild

No market data are used. The paper's text is that of arXiv:1305.7092. Its figures were digitised from
the SSRN draft of 30 May 2013 @bernard-cui-draft, a copy of which is in the PyFENG repository at commit
`f72d432e`. Given
that PDF file, `make digitise PDF=...` extracts the points again and compares them with ours. One
panel needs a caveat. The rounded axis labels of Figure 7 at $T = 1 slash 12$ fit two scales, and we
take the one that agrees with the closed form of $K_c$. So the shapes of those curves are independent
evidence, but their common level is not. The folder `published/` holds every printed and digitised
value, with its source.

The code is the Python package `varswap`, under the MIT licence. In a copy of its repository, `make`
installs the locked dependencies and runs a Snakemake workflow, which builds the figures, the tables
and this article from the parameters in `config/`. The command `make article` builds the article alone, and
`make test` rebuilds everything in an empty folder and compares it with the committed files. Every
result in this text is filled in by that workflow, and the wording of each verdict follows its
comparison. These values are LaTeX macros in `tables/numbers.tex`.
