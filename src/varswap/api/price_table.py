"""Price a table of parameter sets, a block of rows at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from varswap.api.price_batches import Advance
from varswap.files import cells
from varswap.files.cells import Floats
from varswap.files.names import distinct_names
from varswap.files.readers import read_table
from varswap.loaders.price_tables.columns import INPUTS
from varswap.loaders.price_tables.inputs import Inputs
from varswap.loaders.price_tables.sets import Sets
from varswap.parameters.payoffs import PAYOFF_RESULTS, PAYOFFS

RESULTS = (
    "discrete_strike",
    "continuous_strike",
    "gap",
    "discrete_volatility_percent",
    "continuous_volatility_percent",
)


def price_table(frame: pd.DataFrame) -> pd.DataFrame:
    """A copy of the frame, with the strikes of each row's variance swap in five more columns.

    The columns read are `model`, its parameters, `maturity` and `n`, and any jumps, `payoff` and
    terms, under the names and units that `varswap price` accepts. With `payoff`, each row's price
    is in one of `fair_variance`, `fair_volatility`, `fair_moment` and `premium`. A column that has
    a result's name gets the prefix `input_`.
    """
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"frame must be a pandas DataFrame, not {type(frame).__name__}")
    inputs = Inputs(read_table(frame, INPUTS), {})
    added = _result_names(inputs)
    results = np.hstack(
        [_price(Sets(inputs, block), added, lambda _: None) for block in inputs.blocks()]
    )
    names = zip(inputs.header, distinct_names(inputs.header, added), strict=True)
    kept = frame.rename(columns={old: new for old, new in names if old in added})
    return kept.assign(**dict(zip(added, results, strict=True)))


def priced_blocks(inputs: Inputs, advance: Advance, *, as_typed: bool) -> Iterator[pd.DataFrame]:
    """`price_table` for a file: in blocks, and with the inputs as they were understood.

    With `as_typed` they stay text, and only what a program would misread is rewritten.
    """
    added = _result_names(inputs)
    header = [*distinct_names(inputs.header, added), *added]
    for block in inputs.blocks():
        sets = Sets(inputs, block)
        results = _price(sets, added, advance)
        columns: list[Any] = [column for _, column in block.items()]
        for name, index in inputs.columns.items():
            if name != "terms":
                array = _retyped(sets, name, block[index]) if as_typed else _understood(sets, name)
                columns[index] = pd.arrays.ArrowExtensionArray(array)
        named = dict(zip(header, [*columns, *results], strict=True))
        yield pd.DataFrame(named, block.index, copy=False)


def _result_names(inputs: Inputs) -> tuple[str, ...]:
    return (*RESULTS, *PAYOFF_RESULTS) if inputs.has_payoffs else RESULTS


def _price(sets: Sets, names: tuple[str, ...], advance: Advance) -> Floats:
    """A row for each of the names."""
    results = np.full((len(names), sets.size), np.nan)
    for at, batch in sets.batches:
        results[: len(RESULTS), at] = batch.variance_swaps()
    for at, batch in sets.batches:
        payoff = PAYOFFS[batch.payoff]
        if payoff.price:
            results[names.index(payoff.result), at] = batch.prices(payoff.price, advance)
            continue
        if payoff.result in names:
            results[names.index(payoff.result), at] = results[0, at]
        advance(len(batch.rows))
    return results


def _understood(sets: Sets, name: str) -> cells.Arrow:
    if groups := {"model": sets.models, "payoff": sets.payoffs}.get(name):
        return pa.array(list(groups)).take(np.argmax(list(groups.values()), axis=0))
    shown = sets.shown[name]
    # Every block has the same types, and with payoffs any block may hold an infinite n.
    is_count = name == "n" and not sets.has_payoffs and shown.max() < 2**63
    return pa.array(shown.astype(np.int64) if is_count else shown, from_pandas=True)


def _retyped(sets: Sets, name: str, column: cells.Column) -> cells.Arrow:
    text, is_misleading = cells.as_text(column), sets.is_misleading[name]
    if not is_misleading.any():
        return text
    return pc.if_else(is_misleading, _understood(sets, name).cast(cells.TEXT), text)
