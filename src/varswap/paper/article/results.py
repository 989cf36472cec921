"""All that the article's text may quote, and how numbers are written in it."""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal

from varswap.paper.tally import listed

_SMALL_COUNTS = (
    "no",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
)
_POINTS = 1e4  # Variance points in a unit of variance.
MACRO_COMMENTS = (
    "The results behind article/replication.pdf. Built by `make article`.",
    "Put \\input{numbers} in the preamble, then write \\varswapDigitisedPoints{} in the text.",
    "Strikes and gaps are in variance points (variance times 10,000), and misses in steps.",
    "A name that ends in Share is a miss over the plotted strike, or over a plotted gap's range.",
    "A name that ends in Printed, ZhuLian or BernardCui is a printed value; the rest are ours.",
)


@dataclass
class Results:
    """The text reads this as JSON, so nothing in it is ever taken for markup.

    A value that does not apply is left out, and so is the sentence that would quote it.
    """

    values: dict[str, str] = field(default_factory=dict)  # Each is a LaTeX macro too.
    facts: dict[str, bool] = field(default_factory=dict)  # These choose between wordings.
    tables: dict[str, list[list[str]]] = field(default_factory=dict)
    records: dict[str, list[dict[str, str]]] = field(default_factory=dict)


def with_minus(text: str) -> str:
    """A number's sign as a true minus."""
    return re.sub(r"(?<![A-Za-df-z\d])-(?=\d)", "−", text)


def number(value: float, style: str = "g") -> str:
    return with_minus(format(value, style))


def points(variance: float, decimals: int = 2) -> str:
    return number(variance * _POINTS, f".{decimals}f")


def significant_points(variance: float) -> str:
    """To two significant digits, and never with an exponent."""
    return format(Decimal(f"{variance * _POINTS:.2g}"), "f")


def steps(miss: float) -> str:
    """A miss is infinite where we did not compute a published point."""
    if math.isinf(miss):
        return "∞"
    return f"{miss:.2f}" if miss < 10 else f"{miss:,.0f}"


def spelled(count: int) -> str:
    return _SMALL_COUNTS[count] if count < len(_SMALL_COUNTS) else f"{count:,}"


def figures_named(numbers: list[int]) -> str:
    """As in "Figures 1, 4 and 6"."""
    return f"{'Figure' if len(numbers) == 1 else 'Figures'} {listed(numbers)}"
