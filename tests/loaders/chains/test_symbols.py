from datetime import date

import numpy as np
import pandas as pd
import pytest

import varswap as vs

DAY, EXPIRY = "2024-03-04", date(2025, 3, 4)
SPOT, RATE, VOLATILITY = 100, 0.05, 0.3
STRIKES = np.arange(40, 201, 5)
FORMS = {
    "occ": "{root}{day:%y%m%d}{side}{strike:05}000",
    "padded": "{root:<6}{day:%y%m%d}{side}{strike:05}000",
    "broker": "{root}_{day:%m%d%y}{side}{strike}",
    "coin": "{root}-{day.day}{day:%b%y}-{strike}-{side}",
    "settled coin": "{root}-{day:%d%b%y}-{strike}-{side}-USDT",
    "numeric coin": "{root}-USD-{day:%y%m%d}-{strike}-{side}",
}


def tree_prices(sign, is_american, steps=400):
    """A binomial tree's prices of one-year calls (sign 1) or puts (sign -1)."""
    up, growth = np.exp(VOLATILITY / steps**0.5), np.exp(RATE / steps)
    chance = (growth - 1 / up) / (up - 1 / up)

    def payoffs(step):
        spots = SPOT * up ** np.arange(-step, step + 1, 2)
        return np.maximum(sign * (spots[:, None] - STRIKES), 0)

    values = payoffs(steps)
    for step in reversed(range(steps)):
        values = (chance * values[1:] + (1 - chance) * values[:-1]) / growth
        if is_american:
            values = np.maximum(values, payoffs(step))
    return values[0]


def chain(root, form="occ", is_american=False):
    rows = [
        (FORMS[form].format(root=root, day=EXPIRY, side=side, strike=strike), strike, side, price)
        for side, sign in (("C", 1), ("P", -1))
        for strike, price in zip(STRIKES, tree_prices(sign, is_american), strict=True)
    ]
    table = pd.DataFrame(rows, columns=["Contract Name", "strike", "type", "bid"])
    return table.assign(bid=table["bid"] * 0.999, ask=table["bid"] * 1.001, expiry=EXPIRY)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("heading", ["Contract Name", "ticker", "root", ""])
def test_symbols_give_the_terms_under_any_heading(form, heading):
    whole = chain("BTC" if "coin" in form else "XSP", form)
    bare = whole[["Contract Name", "bid", "ask"]].rename(columns={"Contract Name": heading})
    quotes = vs.read_market(bare, f"{DAY} 16:00").quotes
    expected = vs.read_market(whole.drop(columns="Contract Name"), DAY).quotes
    assert list(quotes["strike"]) == list(expected["strike"])
    np.testing.assert_allclose(quotes["maturity"], 1, atol=0.002)


@pytest.mark.parametrize("form", ["occ", "broker"])
def test_a_well_known_stock_is_refused_before_the_date_is_asked_for(form):
    with pytest.raises(vs.InputError, match="AAPL are American"):
        vs.read_market(chain("AAPL", form))


def test_an_unknown_root_is_refused_only_if_its_prices_show_early_exercise():
    with pytest.raises(vs.InputError, match=r"XYZ are American.*stray from parity"):
        vs.read_market(chain("XYZ", is_american=True), DAY)
    with pytest.warns(vs.DataWarning, match="if XYZ is a stock"):
        vs.read_market(chain("XYZ"), DAY)


def test_symbols_beside_maturities_give_only_their_root():
    def with_maturity(root):
        return chain(root).drop(columns="expiry").assign(maturity=0.999)

    assert set(vs.read_market(with_maturity("XSP")).quotes["maturity"]) == {0.999}
    with pytest.raises(vs.InputError, match="SPY are American"):
        vs.read_market(with_maturity("SPY"))
