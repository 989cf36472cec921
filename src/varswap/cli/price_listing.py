"""Priced rows as a table for people to read."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any

from varswap.api.price_batches import RESULTS
from varswap.files.records import Record
from varswap.models.catalog import BATES, MODELS
from varswap.parameters.payoffs import PAYOFF_RESULTS, PAYOFFS

if TYPE_CHECKING:
    from varswap.files.writers import Blocks
    from varswap.loaders.price_tables.table import PriceTable

_ROWS_SHOWN = 50
_STRIKES = (
    *("discrete\nvariance", "\nvol. %"),
    *("continuous\nvariance", "\nvol. %", "gap\nvariance"),
)
_STRIKES_NOTE = "Variances are per year; vol. % is 100 √variance."
_PAYOFFS_NOTE = "Variances are per year; a volatility of 0.2 is 20%; a premium is discounted."


def list_record(record: Record, file: IO[bytes]) -> None:
    columns = {name: position for position, name in enumerate(record)}
    _write_listing([list(record.values())], columns, file, count=1, units_in_a_year=1.0)


def list_blocks(blocks: "Blocks", file: IO[bytes], sets: "PriceTable") -> None:
    units_in_a_year = sets.table.divisor("maturity")
    rows: list[Sequence[Any]] = []
    count = 0
    for block in blocks:
        rows += block.head(_ROWS_SHOWN - len(rows)).itertuples(index=False, name=None)
        count += len(block)
    _write_listing(rows, sets.columns, file, count=count, units_in_a_year=units_in_a_year)


def _write_listing(
    rows: Sequence[Sequence[Any]],
    columns: Mapping[str, int],
    file: IO[bytes],
    *,
    count: int,
    units_in_a_year: float,
) -> None:
    """`rows` are the first of `count`, and `columns` has the position of each input in them."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    has_payoffs = "payoff" in columns
    table = Table("model", "T\nyears", "n", box=None, pad_edge=False, collapse_padding=True)
    for heading in ("payoff", "terms", "result", "value") if has_payoffs else _STRIKES:
        table.add_column(heading, justify="left" if has_payoffs else "right")
    for row in rows:
        given = {name: row[index] for name, index in columns.items()}
        model = given["model"] + ("+jumps" if _has_jumps(given) else "")
        n = f"{given['n']:.0f}" if has_payoffs else str(given["n"])
        years = given["maturity"] / units_in_a_year
        results = _payoff(given, row) if has_payoffs else _strikes(row)
        table.add_row(model, f"{years:.4g}", n, *map(Text, results))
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
    is_added = given["model"] != BATES and "intensity" not in MODELS[given["model"]].domains
    return is_added and _is_number(given.get("intensity")) and given["intensity"] > 0


def _is_number(cell: object) -> bool:
    return isinstance(cell, float) and not math.isnan(cell)
