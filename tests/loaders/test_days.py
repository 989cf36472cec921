"""Each close belongs to its own day, or a warning says that it may not."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import varswap as vs

DAYS = pd.bdate_range("2024-03-04", "2024-03-15")  # New York's clocks change on the 10th.
PRICES = 100 * np.exp(np.random.default_rng(1).normal(0, 0.01, 10).cumsum())
TRADE = {"start": "2024-03-11", "end": "2024-03-14", "strike": 20, "vega_notional": 1000}
REALIZED = approx(252e4 * np.mean(np.diff(np.log(PRICES[5:9])) ** 2))

pytestmark = pytest.mark.filterwarnings("error")


def realized(calendar, stamps):
    valuation = vs.value_trade(TRADE | {"calendar": calendar}, pd.Series(PRICES, stamps))
    return valuation.realized_variance


@pytest.mark.parametrize(
    ("calendar", "clock", "zone"),
    [
        ("XTKS", "23:59:59", "UTC"),
        ("XASX", "23:59:59.999", "UTC"),
        ("XNYS", "23:59:59", "America/New_York"),
        ("XASX/XNYS", "16:00:00", "America/New_York"),
        ("XNYS/XASX", "16:00:00", "Australia/Sydney"),
        ("XASX/XNYS", "10:00:00", "Australia/Sydney"),
    ],
)
def test_stamps_in_utc(calendar, clock, zone):
    stamps = (DAYS + pd.Timedelta(clock)).tz_localize(zone).tz_convert("UTC")
    assert realized(calendar, stamps) == REALIZED


def test_stamps_as_sas_writes_them():
    assert realized("XNYS", DAYS.strftime("%d%b%Y:16:00:00").str.upper()) == REALIZED


def test_midnights_that_lost_their_zone_are_doubted():
    with pytest.warns(UserWarning, match="on Sundays, but none on Fridays.*a day early"):
        realized("XTKS", DAYS.tz_localize("Asia/Tokyo").tz_convert(None))


def test_closes_on_saturdays_are_doubted():
    trade = TRADE | {"calendar": "XNYS", "start": "2024-03-12"}
    with pytest.warns(UserWarning, match="on Saturdays, but none on Mondays.*a day late"):
        vs.value_trade(trade, pd.Series(PRICES, DAYS + pd.Timedelta(days=1)))
