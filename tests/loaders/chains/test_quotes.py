"""Every kind of quote gives back the volatility that priced it."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import varswap as vs

FORWARD, RATE, VOLATILITY = 5000, 0.04, 0.2


def options(maturity=0.25, forward=FORWARD, step=25):
    """A row for each option, with Black's price under `value`."""
    strike = np.arange(3000, 7501, step, dtype=float)
    spread = VOLATILITY * np.sqrt(maturity)
    d1 = np.log(forward / strike) / spread + spread / 2
    halves = []
    for kind, sign in (("call", 1), ("put", -1)):
        value = sign * (forward * norm.cdf(sign * d1) - strike * norm.cdf(sign * (d1 - spread)))
        columns = {"maturity": maturity, "strike": strike, "type": kind}
        halves.append(pd.DataFrame(columns | {"value": value * np.exp(-RATE * maturity)}))
    return pd.concat(halves, ignore_index=True)


def quoted(table):
    half_spread = np.minimum(0.05, table["value"] / 100)
    return table.assign(bid=table["value"] - half_spread, ask=table["value"] + half_spread)


def out_of_the_money(table, forward=FORWARD):
    return table[(table["type"] == "call") == (table["strike"] >= forward)]


def paired(table, name, values):
    wide = table.assign(x=values).pivot(index=["maturity", "strike"], columns="type", values="x")
    return wide.add_suffix(f" {name}").reset_index()


def band(market):
    curve = vs.variance_curve(market)
    return curve[["replicated_bid", "replicated_mid", "replicated_ask"]].iloc[0].tolist()


def mids(market):
    return vs.variance_curve(market)["replicated_mid"].tolist()


@pytest.mark.parametrize("heading", ["Settlement Price", "close", "mid", "price"])
def test_one_price_has_no_band(heading):
    table = options()
    for shaped in table.rename(columns={"value": heading}), paired(table, heading, table["value"]):
        market = vs.read_market(shaped)
        assert band(market) == pytest.approx([20] * 3, abs=0.01)
        assert market.rate == pytest.approx(RATE)
        assert any("no band" in note for note in market.notes)


@pytest.mark.parametrize("filler", [0, None, 4990.0])
def test_a_column_without_options_prices_is_passed_over(filler):
    table = options().rename(columns={"value": "close"}).assign(settle=filler, bid=0, ask=0)
    assert mids(vs.read_market(table)) == pytest.approx([20], abs=0.01)


def test_settlements_outrank_last_trades_unless_those_are_named():
    table = options().rename(columns={"value": "settle"})
    table.insert(0, "last", options(forward=5100)["value"])
    assert vs.read_market(table).expiries["forward"][0] == pytest.approx(FORWARD)
    with pytest.warns(vs.DataWarning, match="last trades"):
        market = vs.read_market(table, fields={"price": "last"})
    assert market.expiries["forward"][0] == pytest.approx(5100)


def test_a_named_price_is_read_in_both_halves():
    table = quoted(options()).assign(settle=options(forward=5100)["value"])
    calls, puts = (
        table.loc[table["type"] == kind, ["bid", "ask", "settle"]] for kind in ("call", "put")
    )
    terms = table.loc[calls.index, ["maturity", "strike"]]
    mirrored = pd.concat([calls, terms, puts.set_axis(calls.index)], axis="columns")
    market = vs.read_market(mirrored, fields={"price": "settle"})
    assert market.expiries["forward"][0] == pytest.approx(5100)


def test_minimum_prices_do_not_lift_the_wings():
    table = options(maturity=0.02)
    table["settle"] = np.maximum(table["value"].round(1), 0.1)
    assert mids(vs.read_market(table)) == pytest.approx([20], abs=0.05)


def test_many_stale_prices_are_warned_of():
    table = options()
    is_stale = np.random.default_rng(1).random(len(table)) < 0.2
    table["close"] = table["value"].mask(is_stale, options(forward=5200)["value"])
    with pytest.warns(vs.DataWarning, match="may be stale"):
        market = vs.read_market(table)
    assert market.expiries["forward"][0] == pytest.approx(FORWARD, abs=1)


@pytest.mark.parametrize("unit", [1, 100])
@pytest.mark.parametrize("headings", [("bid_iv", "ask_iv"), ("Bid", "Ask")])
@pytest.mark.parametrize("dropped", [[], ["type"]])
def test_bid_and_ask_volatilities_give_a_band(headings, unit, dropped):
    table = out_of_the_money(options()).drop(columns=dropped).assign(forward=FORWARD)
    table[list(headings)] = 0.19 * unit, 0.21 * unit
    assert band(vs.read_market(table)) == pytest.approx([19, 20, 21], abs=0.01)


def test_of_two_volatilities_that_out_of_the_money_is_read():
    table = options().assign(iv=0.5)
    table.loc[:1, "iv"] = 31.4, -99.99  # What vendors write where their solver fails.
    table.loc[out_of_the_money(table).index, "iv"] = VOLATILITY
    for shaped in table, paired(table, "iv", table["iv"]):
        market = vs.read_market(shaped, forward=FORWARD)
        assert list(market.quotes) == ["maturity", "strike", "implied_volatility"]
        assert mids(market) == pytest.approx([20], abs=0.01)


def test_quotes_that_may_be_prices_or_volatilities_are_refused():
    bids = np.array([26, 24, 22, 20, 19, 18])
    table = pd.DataFrame({"maturity": 1, "strike": range(85, 115, 5), "bid": bids, "ask": bids + 1})
    with pytest.raises(vs.InputError, match=r"prices or volatilities.*bid_volatility"):
        vs.read_market(table, forward=100)
    fields = {"bid_volatility": "bid", "ask_volatility": "ask"}
    assert vs.read_market(table, forward=100, fields=fields).quotes["bid_volatility"][0] == 0.26


@pytest.mark.parametrize("dropped", [[], ["type"]])
@pytest.mark.parametrize("side", ["call", "put", "out of the money"])
def test_one_side_needs_a_forward(side, dropped):
    table = quoted(options())
    table = table[table["type"] == side] if side in ("call", "put") else out_of_the_money(table)
    table = table.drop(columns=dropped)
    with pytest.raises(vs.InputError, match=r"no forward; give forward="):
        vs.read_market(table)
    market = vs.read_market(table, rate=RATE, forward=FORWARD)
    assert mids(market) == pytest.approx([20], abs=0.02)
    assert vs.volatility_index(market, days=365 / 4) == pytest.approx(20, abs=0.05)


@pytest.mark.parametrize(("forward", "rate"), [(FORWARD, None), (4999, RATE), (5002, RATE)])
def test_calls_alone_must_confirm_the_forward_and_the_rate(forward, rate):
    with pytest.warns(vs.DataWarning, match="do not confirm the forward"):
        vs.read_market(quoted(options()).query("type == 'call'"), rate=rate, forward=forward)


def test_one_forward_grows_at_the_rate_where_parity_gives_none():
    later = FORWARD * np.exp(RATE / 4)
    tables = out_of_the_money(options()), out_of_the_money(options(0.5, later), later)
    table = quoted(pd.concat([*tables, options(0.75, 4900)], ignore_index=True))
    with pytest.warns(vs.DataWarning, match="1 of 3 expiries have no forward"):
        market = vs.read_market(table, rate=RATE, forward=FORWARD)
    assert market.expiries["forward"].tolist() == pytest.approx([FORWARD, later, 4900])


def test_a_spot_is_no_forward():
    with pytest.raises(vs.InputError, match=r"spot price is not one.*forward="):
        vs.read_market(options().assign(iv=0.2, spot=4950))


def test_premiums_in_coins_are_refused_but_their_volatilities_are_read():
    table = quoted(options())
    table[["bid", "ask"]] /= FORWARD
    with pytest.raises(vs.InputError, match="premiums are quoted in the underlying"):
        vs.read_market(table)
    table = table.assign(mark_iv=20, underlying_price=FORWARD + table.index % 3 - 1)
    with pytest.raises(vs.InputError, match="premiums") as refusal:
        vs.read_market(table)
    market = vs.read_market(table, fields=refusal.value.problem.options[0].value)
    assert mids(market) == pytest.approx([20], abs=0.01)


def test_premiums_for_a_whole_contract_are_refused():
    table = quoted(options())
    with pytest.raises(vs.InputError, match="unit of the strikes"):
        vs.read_market(table.assign(price=100 * table["value"]).drop(columns=["bid", "ask"]))


@pytest.mark.parametrize("is_in_table", [False, True])
def test_an_implausible_rate_is_warned_of(is_in_table):
    table = options().assign(iv=0.2, forward=FORWARD, rate=-0.62 if is_in_table else 0.01)
    with pytest.warns(vs.DataWarning, match="a rate of -62%"):
        vs.read_market(table, rate=None if is_in_table else -0.62)


def test_a_spread_that_is_dearer_than_its_width_is_stale():
    table = quoted(options())
    is_dearest_put = (table["type"] == "put") & (table["strike"] == 7500)
    table.loc[is_dearest_put, ["bid", "ask"]] += 100
    quotes = vs.read_market(table).quotes.set_index("strike")
    assert quotes.index[quotes["put_bid"].isna()].tolist() == [7500]


@pytest.mark.filterwarnings("ignore::varswap.ConvergenceWarning")
@pytest.mark.parametrize("kind", ["price", "band", "calls"])
def test_each_kind_is_fitted_and_has_an_index(kind):
    table = options(step=50).assign(forward=FORWARD)
    table = {
        "price": table.rename(columns={"value": "settle"}),
        "band": table.assign(bid_iv=0.19, ask_iv=0.21),
        "calls": quoted(table).query("type == 'call'"),
    }[kind]
    market = vs.read_market(table, rate=RATE)
    assert vs.volatility_index(market, days=365 / 4) == pytest.approx(20, abs=0.05)
    assert vs.calibrate("heston", market).rmse < 0.05


@pytest.mark.parametrize("multiple", [1, 1000])
def test_a_given_forward_shows_whether_strikes_are_in_thousandths(multiple):
    table = quoted(out_of_the_money(options())).query("abs(strike - 5000) > 1000")
    table = table.assign(strike=multiple * table["strike"])
    headings = {"strike": "strike_price", "bid": "best_bid", "ask": "best_offer"}
    for side in "type", "cp_flag":
        market = vs.read_market(table.rename(columns=headings | {"type": side}), forward=FORWARD)
        assert market.quotes["strike"].min() == 3000


def test_options_in_the_money_do_not_stand_in_for_a_wing_that_has_its_own():
    table = quoted(out_of_the_money(options(), forward=4900)).assign(forward=FORWARD, rate=RATE)
    table.loc[table["strike"].between(4900, 4999), "ask"] += 10
    assert band(vs.read_market(table)) == band(vs.read_market(out_of_the_money(table)))


def test_bids_without_an_ask_do_not_count_against_parity():
    table = quoted(options())
    table.loc[table["value"] > 300, ["bid", "ask"]] = 13, 0
    assert vs.read_market(table).expiries["forward"][0] == pytest.approx(FORWARD)


def test_token_bids_do_not_outvote_a_tight_pair():
    table = quoted(options()).query("4900 <= strike <= 5000")
    table.loc[(table["type"] == "call") & (table["strike"] < 5000), "bid"] = 0.1
    assert vs.read_market(table, rate=RATE).expiries["forward"][0] == pytest.approx(FORWARD)


def test_a_high_rate_from_parity_is_warned_of():
    table = options()
    table["value"] *= np.exp(-0.19 / 4)
    with pytest.warns(vs.DataWarning, match="parity implies a rate of 23%.*rate="):
        vs.read_market(quoted(table))


def test_vol_is_a_volatility_where_there_is_no_other_quote():
    table = options().assign(forward=FORWARD)
    assert mids(vs.read_market(table.assign(Vol=20))) == pytest.approx([20], abs=0.01)
    wide = paired(table, "Vol", 0.2)
    assert mids(vs.read_market(wide, forward=FORWARD)) == pytest.approx([20], abs=0.01)
    with pytest.raises(vs.InputError, match=r"no column holds bid.*'implied_volatility'"):
        vs.read_market(table.assign(Vol=table.index))
