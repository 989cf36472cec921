# Only sources that we have read, in the versions that we read.
bernard-cui:
  type: article
  title: Prices and Asymptotics for Discrete Variance Swaps
  author: ["Bernard, Carole", "Cui, Zhenyu"]
  date: 2013
  parent: {type: periodical, title: "arXiv:1305.7092"}
bernard-cui-draft:
  type: article
  title: Prices and Asymptotics for Discrete Variance Swaps
  author: ["Bernard, Carole", "Cui, Zhenyu"]
  date: 2013
  parent: {type: periodical, title: "SSRN 2115881, draft of 30 May"}
zhu-lian:
  type: article
  title: A Closed-Form Exact Solution for Pricing Variance Swaps with Stochastic Volatility
  author: [Zhu, Lian]
  date: 2009
  parent: {type: periodical, title: "Authors' manuscript"}
zhu-lian-conference:
  type: article
  title: Pricing Variance Swaps with Stochastic Volatility
  author: [Zhu, Lian]
  date: 2009
  parent: {type: periodical, title: "World Congress on Engineering, vol. II"}
pyfeng:
  type: article
  title: PyFENG, version 0.5.0
  parent: {type: periodical, title: "Python package, github.com/PyFE/PyFENG"}
