"""A study in words and columns, for a terminal of 100 characters."""

import textwrap
from typing import NamedTuple

import pandas as pd

from varswap.files.names import printable
from varswap.pipeline.market.specs import Fit
from varswap.pipeline.market.study import SAMPLINGS, Study

_WIDTH = 100


class _Column(NamedTuple):
    values: pd.Series
    style: str

    def as_text(self) -> list[str]:
        return ["" if pd.isna(value) else format(value, self.style) for value in self.values]


def listing(study: Study) -> str:
    notes = [f"- {note}" for note in study.notes]
    parts = [
        _wrapped([study.title, *notes]),
        _grid(study),
        _wrapped(meanings(study)),
        _wrapped(findings(study)),
    ]
    return "\n\n".join("\n".join(lines) for lines in parts)


def columns(study: Study) -> dict[str, dict[str, list[str]]]:
    """The curve as text, by group and heading. What the chain cannot give is left out."""
    curve, groups = study.curve, {}
    if study.has_contracts:
        groups["contract"] = {
            "N": _Column(curve["returns"], ".0f"),
            "strike": _Column(curve["contract_strike"], "#.4g"),
        }
    replicated = groups["replicated"] = {"mid": _Column(curve["replicated_mid"], "#.4g")}
    if study.has_spread:
        replicated["spread"] = _Column(curve["replicated_ask"] - curve["replicated_bid"], ".2f")
    replicated["wings"] = _Column(curve["wing_allowance"], ".2f")
    if study.named_fit:
        groups["model"] = {
            "jumps": _Column(curve["jump_correction"], "+z.3f"),
            "daily": _Column(curve["daily_correction"], "+z.3f"),
        }
    sampled = groups["sampled"] = {}
    for name in SAMPLINGS:
        sampled[name] = _Column(curve[f"{name}_strike"], "#.4g")
        if name == "daily" and not study.named_fit:
            sampled["+/-"] = _Column(curve["daily_allowance"], ".2f")
    return {
        group: {heading: column.as_text() for heading, column in members.items()}
        for group, members in groups.items()
    }


def meanings(study: Study) -> list[str]:
    """The legend of `columns`."""
    if study.has_contracts:
        lines = [
            "Contract: the fair strike of a swap on the N daily returns to the expiry, "
            "annualised by 252/N.",
            "The other columns are annualised by days/365. All but N are in volatility points.",
        ]
    else:
        lines = ["In volatility points. A contract's own strike needs dates, to count its returns."]
    spread = " The spread is its ask less its bid." if study.has_spread else ""
    lines += [
        f"Replicated: the log contract, from the options alone.{spread}",
        "Wings: how much the strikes that are not quoted may add.",
    ]
    if study.named_fit:
        return [
            *lines,
            "Model: what jumps add to the mid, and what daily sampling adds (the paper's effect).",
            "Sampled: the fair strike, with the effects of jumps and sampling from the model.",
        ]
    return [
        *lines,
        "Sampled: the fair strike, with the effect of sampling read from the options.",
        "+/-: how far the daily effect may be off. It rests on the short expiries' farthest bids.",
    ]


def findings(study: Study) -> list[str]:
    index = "none" if study.index is None else f"{study.index:.2f}"
    lines = [f"30-day index, by Cboe's method: {index}", slope(study)]
    if study.fit:
        numbers = (f"{name}={value:.4g}" for name, value in study.fit.parameters.items())
        unused = "" if study.fit.is_named else ". No strike above uses it."
        lines += [quality(study.fit) + unused, ", ".join(numbers)]
    return lines


def slope(study: Study) -> str:
    value = "none" if study.excess_slope is None else f"{study.excess_slope:.2f}"
    return (
        f"Log-log slope of the one-period excess at short maturities: {value} "
        "(Proposition 6.2 gives 1)"
    )


def quality(fit: Fit) -> str:
    return f"{fit.title}, fitted to {fit.quotes:,} quotes: RMSE {fit.rmse:.3f} volatility points"


def _grid(study: Study) -> list[str]:
    width = max(map(len, ["expiry", *study.expiries]))
    names = [name.ljust(width) for name in ("", "expiry", *study.expiries)]
    lines = names
    for group, members in columns(study).items():
        aligned = [_aligned([heading, *cells]) for heading, cells in members.items()]
        rows = [" ".join(row) for row in zip(*aligned, strict=True)]
        block = _aligned([_ruled(group, len(rows[0])), *rows])
        lines = [f"{line} {more}" for line, more in zip(lines, block, strict=True)]
    for row, message in enumerate(study.curve["message"], start=2):
        if message:
            lines[row] = f"{names[row]} none: {message}"
    return [line.rstrip() for line in lines]


def _ruled(group: str, width: int) -> str:
    """A group's heading, between dashes if there is room for them."""
    return f" {group} ".center(width, "-") if width >= len(group) + 4 else group


def _aligned(cells: list[str]) -> list[str]:
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def _wrapped(texts: list[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return [line for text in texts for line in wrapper.wrap(printable(text))]
