"""Recognise keys and column names however they are spelt."""

import re
import unicodedata

_SYNONYMS = {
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


def canonical(name: str) -> str:
    """`V₀` → `v0`, `Κ` → `kappa`, `Vega Notional` → `vega_notional`."""
    folded = unicodedata.normalize("NFKC", name).casefold().replace("\u200b", "").strip()
    joined = re.sub(r"[\s_-]+", "_", folded)
    return _SYNONYMS.get(joined, joined)


def without_unit(heading: str) -> tuple[str, str]:
    """`r (%)` → `r` and `%`; `Maturity [years]` → `Maturity` and `years`."""
    heading = " ".join(heading.split()).removeprefix("#").strip("<>*")  # Stooq's and Yahoo's.
    match = re.fullmatch(r"(.+?) ?(?:[(\[](.*)[)\]]|(%))", heading)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading, "")
