import pandas as pd
import pytest
from pytest import approx

import varswap as vs

HESTON = {"v0": 0.05, "kappa": 2, "theta": 0.05, "gamma": 0.4, "rho": -0.6, "r": 0}
JUMPS = {"intensity": 0.3, "mean": -0.1, "std": 0.2}
SWAP = {"model": "Bates", **HESTON, "maturity": 1, "n": 252}
TRADE = {"start": "2024-02-12", "end": "2024-06-21", "calendar": "XNYS", "strike": 20}
TRADE |= {"vega_notional": 1000, "day_count": "BUS/252"}
STRIKE = 0.05 + 0.3 * (0.1**2 + 0.2**2)


def test_flags_and_tables(varswap):
    def price(terms, *more):
        return varswap("price", *(f"--{key}={value}" for key, value in terms.items()), *more)

    (row,) = price(SWAP | JUMPS).rows
    assert float(row["continuous_strike"]) == approx(STRIKE)
    assert "\nbates " in price(SWAP | JUMPS, "--format", "table").out
    assert "bates needs intensity, mean and std" in price(SWAP).error
    priced = vs.price_table(pd.DataFrame([SWAP | JUMPS, SWAP | {"model": "heston"}]))
    assert list(priced["continuous_strike"]) == approx([STRIKE, 0.05])


@pytest.mark.parametrize("rows", [[SWAP], [SWAP | JUMPS, SWAP], [SWAP | {"intensity": 1}]])
def test_a_row_without_its_jumps_is_refused(rows):
    with pytest.raises(vs.InputError, match="bates needs intensity, mean and std"):
        vs.price_table(pd.DataFrame(rows))


def test_trades_and_books():
    model = vs.with_jumps(vs.Heston(**HESTON), vs.LognormalJumps(**JUMPS))
    expected = approx(vs.value_trade(TRADE, model=model).value)
    for jumps in (JUMPS, {"jumps": JUMPS}):
        assert (
            vs.value_trade(TRADE | {"model": {"name": "bates"} | HESTON | jumps}).value == expected
        )
    row = TRADE | {"model": "bates"} | HESTON
    book = pd.DataFrame([row | JUMPS, row | {f"jumps.{key}": x for key, x in JUMPS.items()}])
    assert list(vs.value_book(book)["value"]) == [expected, expected]
    with pytest.raises(vs.InputError, match="bates needs lognormal jumps"):
        vs.value_book(pd.DataFrame([row]))
