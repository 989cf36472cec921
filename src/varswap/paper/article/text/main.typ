// The article. Each section is a file; results.typ says how a section quotes a result.
#import "layout.typ": article

#show: article.with(
  title: "A Replication of “Prices and Asymptotics for Discrete Variance Swaps”",
  author: "The varswap developers",
)

#include "abstract.typ"
#include "introduction.typ"
#include "models.typ"
#include "methods.typ"
#include "exhibits.typ"
#include "cross_checks.typ"
#include "discrepancies.typ"
#include "conclusion.typ"
#include "other_models.typ"
#include "rough.typ"
#include "options.typ"
#include "availability.typ"
#include "references.typ"
