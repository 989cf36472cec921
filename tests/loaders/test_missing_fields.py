import pandas as pd
import pytest

from varswap.errors import InputError
from varswap.files.options import ReadOptions
from varswap.loaders.price_tables.columns import read_price_table
from varswap.loaders.trades.book import read_book


def test_a_price_table_is_told_all_that_it_and_its_models_lack():
    table = pd.DataFrame({"model": ["heston"], "v0": 0.04, "kappa": 2, "theta": 0.04, "r": 0})
    with pytest.raises(InputError, match="needs maturity, and no column holds n, gamma, rho eith"):
        read_price_table(table, {}, ReadOptions())
    with pytest.raises(InputError, match="needs maturity, and no column holds gamma either"):
        read_price_table(table, {"n": "12", "rho": "0"}, ReadOptions())


def test_a_book_is_told_all_that_it_lacks():
    book = pd.DataFrame({"start": ["2024-01-02"], "strike": 20})
    with pytest.raises(InputError, match="holds end, calendar, vega_notional or variance_notional"):
        read_book(book, ReadOptions())
