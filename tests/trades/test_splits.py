"""Warnings about splits in the closes, and about a close on a corridor's barrier."""

import numpy as np
import pandas as pd
import pytest
from arch.data import nasdaq, sp500

import varswap as vs

pytestmark = pytest.mark.filterwarnings("error")

CLOSES = sp500.load()["Close"]["2013-01-02":"2013-03-06"]
TERMS = {"calendar": "XNYS", "strike": 12, "vega_notional": 1000}
TRADE = TERMS | {"start": "2013-01-02", "end": "2013-03-06"}
DAY = "2013-02-05"  # The index rose by 1%.


def split(ratio):
    return CLOSES.where(CLOSES.index < DAY, CLOSES / ratio)


@pytest.mark.parametrize("sampling", ["daily", "weekly"])
@pytest.mark.parametrize(
    ("ratio", "words"), [(1.98, "2 for 1"), (1.5, "3 for 2"), (2 / 3, "2 for 3"), (0.53, "1 for 2")]
)
def test_a_move_near_a_split_ratio(ratio, words, sampling):
    with pytest.warns(vs.DataWarning, match=f"on {DAY}, which is near the ratio of {words}.*split"):
        vs.value_trade(TRADE | {"sampling": sampling}, split(ratio))


def test_a_split_that_halves_the_close_has_one_warning():
    with pytest.warns(vs.DataWarning, match="halves or doubles") as caught:
        vs.value_trade(TRADE, split(2.05))
    assert len(caught) == 1


@pytest.mark.parametrize(
    "changes",
    [{"start": DAY}, {"end": "2013-02-04"}, {"dividends": {DAY: 500}}],
    ids=["before the start", "after the end", "a listed dividend"],
)
def test_a_move_that_is_in_no_return_needs_no_warning(changes):
    assert vs.value_trade(TRADE | changes, split(1.5)).realized_volatility < 15


@pytest.mark.parametrize(
    "headings",
    [
        ["Close", "Adj. Open", "Adj. Close"],
        ["X.Close", "Y.Adjusted", "X.Adjusted"],
        ["close", "adjVolume", "adjClose"],
    ],
)
def test_an_adjusted_close_tells_of_a_small_split(headings):
    frame = pd.DataFrame(dict(zip(headings, [split(1.25), split(1.25), CLOSES], strict=True)))
    with pytest.warns(vs.DataWarning, match=rf"-19.2% on {DAY}, but the adjusted close by \+1.0%"):
        vs.value_trade(TRADE, frame)


def test_an_adjusted_close_confirms_a_crash():
    frame = pd.DataFrame({"Close": split(1.5), "Adj Close": 0.9 * split(1.5)})
    assert vs.value_trade(TRADE, frame).realized_volatility > 90


@pytest.mark.parametrize("index", [sp500, nasdaq])
def test_the_crashes_of_an_index_are_no_splits(index):
    trade = TERMS | {"start": "2000-01-03", "end": "2011-12-30", "expected_n": 3018}
    assert vs.value_trade(trade, index.load()["Close"]).status == "finished"


@pytest.mark.parametrize("scale", [1, 3, 6])
def test_a_fall_as_large_as_that_of_1987_is_no_split(scale):
    moves = scale * np.log(CLOSES).diff().fillna(0)
    moves[DAY] = np.log(1 - 0.226)
    assert vs.value_trade(TRADE, 100 * np.exp(moves.cumsum())).status == "finished"


def test_a_close_on_the_lower_barrier_is_left_out_with_a_warning():
    def realized(lower, **barriers):
        trade = TRADE | {"type": "corridor", "lower": lower} | barriers
        return vs.value_trade(trade, CLOSES).realized_variance

    with pytest.warns(vs.DataWarning, match=f"the close equals lower, .* on {DAY}, .*FpML"):
        assert realized(CLOSES[DAY]) == realized(CLOSES[DAY] + 1e-6) < realized(CLOSES[DAY] - 1e-6)
    assert realized(CLOSES.iloc[-1]) == 0  # No return starts from the last close.
    assert realized(1400, upper=CLOSES[DAY]) == realized(1400, upper=CLOSES[DAY] + 1e-6)
