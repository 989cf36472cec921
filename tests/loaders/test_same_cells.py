"""A cell means the same in a price table, a book, closes and a chain."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, to_excel

import varswap as vs
from varswap.api.price_table import priced_blocks
from varswap.files.options import ReadOptions
from varswap.loaders.closes import read_fixings
from varswap.loaders.price_tables.columns import read_price_table

AFTERNOON = datetime(2024, 3, 4, 15)  # In New York.
STEPS = [90, 100, 110]


@dataclass
class Loader:
    """A plain table, the results that come of it, and its column for each kind of cell."""

    table: pd.DataFrame
    results: Callable
    evenly_spaced: str
    repeated: str
    optional: str
    rate: str | None = None
    time: str | None = None
    flag: str | None = None


def strikes(path):
    blocks = priced_blocks(
        read_price_table(path, {}, ReadOptions()), lambda _: None, as_typed=False
    )
    return pd.concat(blocks)["discrete_strike"].tolist()


def values(path):
    return vs.value_book(path)["value"].tolist()


def closes(path):
    return read_fixings(path, ReadOptions()).closes("B", ("America/New_York",)).by_date


def quotes(path):
    market = vs.read_market(path, calendar="XNYS")
    return market.as_of, market.expiries.to_csv(), market.quotes.to_csv()


HESTON = {"model": "heston", "v0": 0.04, "kappa": 2, "theta": 0.04, "gamma": 0.5, "rho": -0.7}
SETS = {**HESTON, "r": 0.035, "sigma": None, "maturity": 1, "n": STEPS}
BOOK = {"side": "short", "start": AFTERNOON, "end": "2024-06-21", "calendar": "XNYS"}
BOOK |= {"strike": STEPS, "vega_notional": 100.5, "implied_volatility": 25, "r": 0.035, "cap": None}
DAYS = [AFTERNOON + timedelta(days) for days in range(3)]
CLOSES = {"ticker": "B", "date": DAYS, "last": [90.5, 100.25, 110.5], "settle": None}
CHAIN = {"quote_datetime": AFTERNOON, "expiry": "2024-06-21", "strike": STEPS, "forward": 100.5}
CHAIN |= {"iv": 0.25, "rate": 0.035, "am_settlement": 1, "american": None}

LOADERS = {
    "price table": Loader(pd.DataFrame(SETS), strikes, "n", "r", "sigma", rate="r"),
    "book": Loader(pd.DataFrame(BOOK), values, "strike", "side", "cap", rate="r", time="start"),
    "closes": Loader(pd.DataFrame(CLOSES), closes, "date", "ticker", "settle", time="date"),
    "chain": Loader(
        pd.DataFrame(CHAIN),
        quotes,
        evenly_spaced="strike",
        repeated="rate",
        optional="american",
        rate="rate",
        time="quote_datetime",
        flag="am_settlement",
    ),
}


def as_csv(table, path, **style):
    table.to_csv(path, index=False, **style)


def times_as(pattern, hours_ahead=0):
    def write(loader, path):
        times = loader.table[loader.time] + timedelta(hours=hours_ahead)
        as_csv(loader.table.assign(**{loader.time: times.dt.strftime(pattern)}), path)

    return write


def rate_in(unit):
    def write(loader, path):
        table = loader.table.assign(**{loader.rate: 3.5})
        as_csv(table.rename(columns={loader.rate: f"{loader.rate} {unit}"}), path)

    return write


def filled(kind, cell):
    return lambda loader, path: as_csv(loader.table.assign(**{getattr(loader, kind): cell}), path)


def decimal_commas(loader, path):
    as_csv(loader.table, path, sep=";", decimal=",")


def merged_cells(loader, path):
    """pandas merges the repeated cells of an index with two levels."""
    with path.open("wb") as file:
        loader.table.set_index([loader.repeated, loader.evenly_spaced]).to_excel(file)


def parquet_index(loader, path):
    """pandas stores a range as three numbers, and not as a column."""
    name = loader.evenly_spaced
    steps = range(20240304, 20240307) if name == "date" else range(90, 111, 10)
    loader.table.drop(columns=name).set_axis(pd.RangeIndex(steps, name=name)).to_parquet(path)


def serials_from_1904(loader, path):
    serials = [to_excel(time, CALENDAR_MAC_1904) for time in loader.table[loader.time]]
    table = loader.table.assign(**{loader.time: serials})
    workbook = openpyxl.Workbook()
    workbook.epoch = CALENDAR_MAC_1904
    for row in [list(table), *table.to_numpy().tolist()]:
        workbook.active.append(row)
    workbook.save(path)


# Each way to write the table, with the kind of cell that the loader must have for it.
SPELLINGS = {
    "3:00 p.m.": ("time", times_as("%Y-%m-%d 3:00 p.m.")),
    "CET": ("time", times_as("%d %b %Y %H:%M CET", hours_ahead=6)),
    "an offset": ("time", times_as("%Y-%m-%dT%H:%M:%S+01:00", hours_ahead=6)),
    "1904": ("time", serials_from_1904),
    "(pct)": ("rate", rate_in("(pct)")),
    "(%)": ("rate", rate_in("(%)")),
    "3.5%": ("rate", filled("rate", "3.5%")),
    "n/a": ("optional", filled("optional", "n/a")),
    "#N/A N/A": ("optional", filled("optional", "#N/A N/A")),
    "a full stop": ("optional", filled("optional", ".")),
    "1.0": ("flag", filled("flag", "1.0")),
    "TRUE": ("flag", filled("flag", "TRUE")),
    "decimal commas": ("repeated", decimal_commas),
    "merged cells": ("repeated", merged_cells),
    "a Parquet index": ("evenly_spaced", parquet_index),
}
CASES = [
    pytest.param(loader, write, id=f"{name}, {spelling}")
    for name, loader in LOADERS.items()
    for spelling, (kind, write) in SPELLINGS.items()
    if getattr(loader, kind)
]


@pytest.mark.parametrize(("loader", "write"), CASES)
def test_every_loader_reads_the_same_cells_alike(tmp_path, loader, write):
    plain, other = tmp_path / "plain.csv", tmp_path / "other"
    as_csv(loader.table, plain)
    write(loader, other)
    assert loader.results(other) == loader.results(plain)
