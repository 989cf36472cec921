"""The names of result files, which the rules and the commands share."""

import re
from collections.abc import Iterable

STYLE = "config/style.mplstyle"
MARKET_TABLES = [
    "curve.csv",
    "curve.md",
    "curve.tex",
    "smiles.csv",
    "portfolio.csv",
    "market.json",
    "parameters.yaml",
]
MARKET_FIGURES = [
    f"{name}.{kind}" for name in ("smiles", "term_structure", "excess") for kind in ("pdf", "png")
]


def one_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"
