"""What a reader sees above a column. CSV files keep the column's key instead."""

from typing import NamedTuple

_WORDS = {
    **{"n": "n", "r": "r", "maturity": "T", "v0": "V₀", "rho": "ρ", "gamma": "γ"},
    **{"theta": "θ", "kappa": "κ", "mu": "μ", "sigma": "σ"},
    "id": "ID",
}


class Heading(NamedTuple):
    text: str
    group: str = ""  # Shared with the neighbouring columns, and set above them.

    def __str__(self) -> str:
        return f"{self.group}: {self.text}" if self.group else self.text


def heading_of(key: str) -> Heading:
    """A parameter's symbol, or else the key's words."""
    return Heading(_WORDS.get(key) or key.replace("_", " ").capitalize())


def grouped(group: str, **texts: str) -> dict[str, Heading]:
    """The headings of neighbouring columns, by their keys."""
    return {key: Heading(text, group) for key, text in texts.items()}
