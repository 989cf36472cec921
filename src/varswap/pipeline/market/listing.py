"""A study in words and columns, for a terminal of 100 characters."""

import textwrap

import pandas as pd

from varswap.errors import Option, Spelling
from varswap.pipeline.market.specs import Fit
from varswap.pipeline.market.study import SAMPLINGS, Study, printable

_WIDTH = 100
_BAND = {side: (f"replicated_{side}", "#.4g") for side in ("bid", "mid", "ask")}
_REPLICATED = _BAND | {"wings": ("wing_share", ".1%")}
# Under each group's heading: a column's own heading, its name in the curve, and its format.
_WITHOUT_MODEL = {
    "": {
        "years": ("maturity", ".4f"),
        "forward": ("forward", "#.6g"),
        "rate": ("rate", ".2%"),
        "options": ("strikes", "d"),
    },
    "replicated": _REPLICATED,
}
_WITH_MODEL = {
    "": {"forward": ("forward", "#.6g")},
    "replicated": _REPLICATED,
    "model": {"jumps": ("jump_correction", "+z.3f")},
    "sampling effect": {name: (f"{name}_correction", "+z.3f") for name in SAMPLINGS},
    "fair strike": {name: (f"{name}_strike", "#.4g") for name in SAMPLINGS},
}


def listing(study: Study, spell: Spelling) -> str:
    legend = meanings(study)
    if not study.fit:
        option = spell(Option("model", "heston"))
        legend.append(f"{option} adds the strikes for daily, weekly and monthly sampling.")
    notes = [f"- {note}" for note in study.notes]
    parts = [
        _wrapped([study.title, *notes], indent="  "),
        _grid(study),
        _wrapped(legend),
        _wrapped(findings(study), indent="  "),
    ]
    return "\n\n".join("\n".join(lines) for lines in parts)


def columns(study: Study) -> dict[str, dict[str, list[str]]]:
    """The curve as text, by group and heading."""
    return {
        group: {
            heading: ["" if pd.isna(cell) else format(cell, style) for cell in study.curve[name]]
            for heading, (name, style) in members.items()
        }
        for group, members in (_WITH_MODEL if study.fit else _WITHOUT_MODEL).items()
    }


def meanings(study: Study) -> list[str]:
    level = (
        "Computed, in volatility points. Replicated: the log contract, from the options alone. "
        "Wings: the share of its variance that rests on no quote."
    )
    if not study.fit:
        return [level]
    parts = "Fair strike = replicated mid + jumps + sampling effect (the paper's)."
    return [level, f"{parts} The model gives only these two corrections, never the level."]


def findings(study: Study) -> list[str]:
    index = "none" if study.index is None else f"{study.index:.2f}"
    lines = [f"30-day index, by Cboe's method: {index}"]
    if study.fit:
        numbers = (f"{name}={value:.4g}" for name, value in study.fit.parameters.items())
        lines += [quality(study.fit), ", ".join(numbers)]
    return lines


def quality(fit: Fit) -> str:
    return f"{fit.title}, fitted to {fit.quotes:,} quotes: RMSE {fit.rmse:.3f} volatility points"


def _grid(study: Study) -> list[str]:
    width = max(map(len, ["expiry", *study.expiries]))
    lines = [name.ljust(width) for name in ("", "expiry", *study.expiries)]
    for group, members in columns(study).items():
        aligned = [_aligned([heading, *cells]) for heading, cells in members.items()]
        rows = [" ".join(row) for row in zip(*aligned, strict=True)]
        heading = f" {group} ".center(len(rows[0]), "-") if group and len(members) > 1 else ""
        block = [heading.ljust(len(rows[0])), *rows]
        if group == "replicated":
            start = len(lines[0]) + 1
        lines = [f"{line} {more}" for line, more in zip(lines, block, strict=True)]
    for row, message in enumerate(study.curve["message"], start=2):
        if message:
            lines[row] = f"{lines[row][:start]}none: {message}"
    return [line.rstrip() for line in lines]


def _aligned(cells: list[str]) -> list[str]:
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def _wrapped(texts: list[str], indent: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return [line for text in texts for line in wrapper.wrap(printable(text))]
