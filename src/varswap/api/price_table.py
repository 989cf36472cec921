"""Price a table of parameter sets, a block of rows at a time."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from varswap.api.price_batches import Advance, price_sets, result_names
from varswap.errors import InputError
from varswap.files import cells
from varswap.files.names import distinct_names
from varswap.files.options import ReadOptions
from varswap.loaders.price_tables.columns import read_price_table
from varswap.loaders.price_tables.sets import Sets
from varswap.loaders.price_tables.table import PriceTable


def price_table(frame: pd.DataFrame, *, fields: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Price each row of a table of parameter sets, as `varswap price` does.

    Parameters
    ----------
    frame : pandas.DataFrame
        One parameter set in each row. The columns are `model` (such as "heston"), that model's
        parameters, `maturity` in years, and `n`, the number of returns. The rates `r` and `q` are
        decimals per year, and 0 where they are absent. A heading may state a unit, as in "r (%)".
        The columns `intensity`, `mean` and `std` add lognormal jumps. A column `payoff`, with
        terms such as `strike`, prices another contract too.
    fields : mapping of str to str, optional
        The heading of each input whose column has another name, as in ``{"gamma": "xi"}``.

    Returns
    -------
    pandas.DataFrame
        A copy of `frame`, with five more columns for the row's variance swap. `discrete_strike`,
        `continuous_strike` and their difference `gap` are variances per year (0.04), and
        `discrete_volatility_percent` and `continuous_volatility_percent` are volatilities in
        percent (20). With payoffs, each row's price is in one of `fair_variance`,
        `fair_volatility`, `fair_moment` and `premium`. A column of `frame` that has a result's
        name gets the prefix `input_`.

    Raises
    ------
    InputError
        If a column is missing or a cell cannot be used. Its `row` is the row's label.

    Warns
    -----
    DataWarning
        If a value suggests a wrong unit, or if columns named like jumps or payoffs do not make
        complete ones. Such columns are kept, but not used.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> heston = {"model": "heston", "v0": 0.04, "kappa": 2, "theta": 0.04, "xi": 0.5, "rho": -0.7}
    >>> sets = pd.DataFrame({**heston, "r (%)": 3, "maturity": 1, "n": [12, 252]})
    >>> priced = vs.price_table(sets, fields={"gamma": "xi"})
    >>> priced["discrete_strike"].round(5).tolist()
    [0.0406, 0.04003]
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"frame must be a pandas DataFrame, not {type(frame).__name__}")
    table = read_price_table(frame, {}, ReadOptions(fields={} if fields is None else fields))
    added = result_names(table.columns)
    results = np.hstack(
        [price_sets(Sets(inputs), added, lambda _: None) for inputs in table.blocks()]
    )
    names = zip(table.header, distinct_names(table.header, added), strict=True)
    kept = frame.rename(columns={old: new for old, new in names if old in added})
    return kept.assign(**dict(zip(added, results, strict=True)))


def priced_blocks(table: PriceTable, advance: Advance, *, as_typed: bool) -> Iterator[pd.DataFrame]:
    """`price_table` for a file: in blocks, and with the inputs as they were understood.

    With `as_typed` they stay text, and only what a program would misread is rewritten.
    """
    added = result_names(table.columns)
    header = [*distinct_names(table.header, added), *added]
    for inputs in table.blocks():
        rows, sets = inputs.rows, Sets(inputs)
        results = price_sets(sets, added, advance)
        columns: list[Any] = [column for _, column in rows.cells.items()]
        columns += [pd.Series(text, rows.cells.index) for text in table.constants.values()]
        for name, index in table.columns.items():
            if name != "terms":
                array = (
                    _retyped(sets, name, columns[index]) if as_typed else _understood(sets, name)
                )
                columns[index] = pd.arrays.ArrowExtensionArray(array)
        named = dict(zip(header, [*columns, *results], strict=True))
        yield pd.DataFrame(named, rows.cells.index, copy=False)


def _understood(sets: Sets, name: str) -> cells.Arrow:
    return pa.array(sets.understood(name), from_pandas=True)


def _retyped(sets: Sets, name: str, column: cells.Column) -> cells.Arrow:
    """An input's column as text, in which only what a program would misread is rewritten."""
    text, is_misleading = cells.as_text(column), sets.is_misleading[name]
    if not is_misleading.any():
        return text
    return pc.if_else(is_misleading, _understood(sets, name).cast(cells.TEXT), text)
