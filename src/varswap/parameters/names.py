"""The other names that parameters go by."""

import re

from varswap.files.names import folded

SYNONYMS = {
    "κ": "kappa",
    "θ": "theta",
    "γ": "gamma",
    "μ": "mu",
    "σ": "sigma",
    "ρ": "rho",
    "correlation": "rho",
    "v_0": "v0",
    "t": "maturity",
    "rate": "r",
    "interest_rate": "r",
    "risk_free_rate": "r",
    "dividend_yield": "q",
    "div_yield": "q",
}
# Names that are not read, since they do not say which law the jumps have.
LIKE_JUMPS = re.compile(r"(lambda|λ)_?j?|(mu|sigma|μ|σ)_?j(ump)?|(model[._])?jump.*")
_SAYS_VARIANCE = re.compile(r"(?i)var(?!ia[bt]|(iance)?[\W_]*swap)|²|\^2|squared")


def canonical(name: str) -> str:
    """`V₀` → `v0`, `Κ` → `kappa`, `Interest Rate` → `r`."""
    return SYNONYMS.get(folded(name), folded(name))


def says_variance(heading: str) -> bool:
    return bool(_SAYS_VARIANCE.search(heading))
