"""Priced rows as a table for people to read."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import IO, Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from varswap.api.price_table import RESULTS
from varswap.files.writers import Blocks
from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.catalog import MODELS
from varswap.parameters.payoffs import PAYOFF_RESULTS, PAYOFFS

_ROWS_SHOWN = 50
_STRIKES = (
    *("discrete\nvariance", "\nvol. %"),
    *("continuous\nvariance", "\nvol. %", "gap\nvariance"),
)
_STRIKES_NOTE = "Variances are per year; vol. % is 100 √variance."
_PAYOFFS_NOTE = "Variances are per year; a volatility of 0.2 is 20%; a premium is discounted."


def write_listing(blocks: Blocks, file: IO[bytes], inputs: Inputs) -> None:
    has_payoffs = "payoff" in inputs
    units_in_a_year = inputs.table.divisor("maturity")
    table = Table("model", "T\nyears", "n", box=None, pad_edge=False, collapse_padding=True)
    for heading in ("payoff", "terms", "result", "value") if has_payoffs else _STRIKES:
        table.add_column(heading, justify="left" if has_payoffs else "right")
    count = 0
    for block in blocks:
        for row in block.head(max(0, _ROWS_SHOWN - count)).itertuples(index=False, name=None):
            given = {name: row[index] for name, index in inputs.columns.items()}
            model = given["model"] + ("+jumps" if _has_jumps(given) else "")
            n = f"{given['n']:.0f}" if has_payoffs else str(given["n"])
            years = given["maturity"] / units_in_a_year
            results = _payoff(given, row) if has_payoffs else _strikes(row)
            table.add_row(model, f"{years:.4g}", n, *map(Text, results))
        count += len(block)
    console = Console(file=(text := io.StringIO()), width=120)
    console.print(table)
    console.print(_PAYOFFS_NOTE if has_payoffs else _STRIKES_NOTE, highlight=False)
    if count > _ROWS_SHOWN:
        console.print(f"The first {_ROWS_SHOWN} of {count:,} rows; -o FILE writes them all.")
    file.write(text.getvalue().encode())


def _strikes(row: Sequence[Any]) -> list[str]:
    discrete, continuous, gap, discrete_percent, continuous_percent = row[-len(RESULTS) :]
    return [
        *(f"{discrete:.8f}", f"{discrete_percent:.4f}"),
        *(f"{continuous:.8f}", f"{continuous_percent:.4f}", f"{gap:.3e}"),
    ]


def _payoff(given: Mapping[str, Any], row: Sequence[Any]) -> list[str]:
    payoff = PAYOFFS[given["payoff"]]
    value = row[PAYOFF_RESULTS.index(payoff.result) - len(PAYOFF_RESULTS)]
    terms = [f"{name}={given[name]:g}" for name in payoff.terms if _is_number(given.get(name))]
    listed = given.get("terms") if payoff.terms else None
    if not terms and (isinstance(listed, str) or _is_number(listed)):
        terms = str(listed).split()
    return [given["payoff"], " ".join(terms), payoff.result.replace("_", " "), f"{value:.6g}"]


def _has_jumps(given: Mapping[str, Any]) -> bool:
    is_added = "intensity" not in MODELS[given["model"]].domains
    return is_added and _is_number(given.get("intensity")) and given["intensity"] > 0


def _is_number(cell: object) -> bool:
    return isinstance(cell, float) and not math.isnan(cell)
