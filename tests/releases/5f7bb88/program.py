"""A user's program, written against release 5f7bb88. It calls every name that the release added."""

import dataclasses
import math
import warnings

import pandas as pd

import varswap as vs

DIFFUSION = {"v0": 0.0625, "kappa": 3.1, "theta": 0.048, "gamma": 0.72, "rho": -0.55, "r": 0.025}
HESTON = vs.Heston(**DIFFUSION)
SVJJ = vs.SVJJ(**DIFFUSION, intensity=0.6, mean=-0.06, std=0.09, variance_mean=0.03, coupling=-0.3)
LEVELS = ["maturity", "forward", "rate", "replicated_bid", "replicated_mid", "replicated_ask"]
CORRECTED = ["daily_strike", "weekly_strike", "monthly_strike"]


def columns(frame):
    return frame.astype(object).where(frame.notna(), None).to_dict("list")


def closed_forms():
    return {
        "svjj": [vs.discrete_strike(SVJJ, 0.75, 9), vs.continuous_strike(SVJJ, 0.75)],
        "calls": vs.option_price(HESTON, 0.75, [0.8, 1.2]),
        "put": vs.option_price(SVJJ, maturity=0.75, strike=95, spot=100, kind="put"),
    }


def payoffs():
    return {
        "volatility": vs.volatility_swap_strike(HESTON, 0.75, [9, math.inf]),
        "calls": vs.variance_call(HESTON, 0.75, 9, [0.04, 0.08]),
        "put": vs.variance_put(HESTON, maturity=0.75, n=9, strike=0.05),
        "capped": vs.capped_strike(HESTON, 0.75, 9, cap=1.5),
        "corridors": vs.corridor_strike(HESTON, 0.75, 9, lower=[0, 0.9], upper=[0.9, math.inf]),
    }


def table():
    priced = vs.price_table(pd.read_csv("jumps.csv", index_col="desk"))
    return columns(priced.reset_index())


def quotes(market):
    from_frame = vs.read_market(pd.read_parquet("chain_yfinance.parquet"), "2024-06-14", 0.04)
    return {
        "as_of": market.as_of,
        "has_notes": len(market.notes) > 0,
        "expiries": columns(market.expiries),
        "first_quotes": columns(market.quotes.head(3)),
        "curve": columns(vs.variance_curve(market)[LEVELS]),
        "curve_on_a_model": columns(vs.variance_curve(market, model=HESTON)[CORRECTED]),
        "from_frame": columns(vs.variance_curve(from_frame)[LEVELS]),
        "indices": [vs.volatility_index(market), vs.volatility_index(market, days=60)],
    }


def fitted(market):
    fit = vs.calibrate("heston", market)
    return {
        "name": fit.name,
        "parameters": fit.parameters,
        "strike": vs.continuous_strike(fit.model, 0.25),
        "is_close": fit.rmse < 0.05,
        "quotes": dict.fromkeys(fit.quotes),
    }


def trades(market):
    closes = pd.read_csv("closes.csv")
    reading = {"symbol": "AAA", "column": "px", "date_column": "day"}
    from_row = vs.value_trade(pd.read_csv("book.csv").iloc[0], closes, **reading)
    marked = vs.value_trade("unmarked.yaml", closes, market=market, model=HESTON, **reading)
    return {"from_row": dataclasses.asdict(from_row), "marked": dataclasses.asdict(marked)}


def results():
    """Run in a copy of inputs/."""
    with warnings.catch_warnings(action="ignore"):  # A new warning about a chain is no break.
        market = vs.read_market("chain_datashop.csv", underlying="SPX")
        on_the_chain = {"market": quotes(market) | trades(market), "fitted": fitted(market)}
    return {"closed_forms": closed_forms(), "payoffs": payoffs(), "table": table()} | on_the_chain
