"""A user's program, written against release 8603bbe. It calls every name that the release added."""

import dataclasses
import warnings

import pandas as pd

import varswap as vs
from varswap.paper.project import project_root

ROUGH = vs.RoughHeston(v0=0.0625, kappa=0.9, theta=0.048, gamma=0.35, rho=-0.55, hurst=0.15, r=0.02)
CLOSES = {"closes.symbol": "Valor", "date": "Dia", "close": "Cierre"}
PUTS = {"calendar": "XNYS", "expiry": "2024-08-14", "forward": 4020.11, "rate": 0.04}
STRIKES = ["returns", "contract_strike", "replicated_mid", "daily_strike", "one_period_excess"]


def columns(frame):
    return frame.astype(object).where(frame.notna(), None).to_dict("list")


def rough():
    return {
        "strikes": [vs.discrete_strike(ROUGH, 0.75, 9), vs.continuous_strike(ROUGH, 0.75)],
        "gap": vs.discretization_gap(ROUGH, 0.5, 126),
        "table": columns(vs.price_table(pd.read_csv("rough.csv"), fields={"gamma": "xi"})),
    }


def book():
    return columns(vs.value_book("book.csv", "closes.csv", fields={"strike": "K"} | CLOSES))


def quotes(market):
    headings = {"expiry": "Vence", "strike": "Ejercicio", "bid": "Compra", "ask": "Venta"}
    own = vs.read_market("chain_own_headings.csv", "2024-06-14", calendar="XETR", fields=headings)
    puts = vs.read_market("chain_puts.csv", as_of="2024-06-14", **PUTS)
    marked = vs.value_trade(
        "seasoned.yaml", closes="closes.csv", symbol="AAA", fields=CLOSES, market=market
    )
    return {
        "curves": [columns(vs.variance_curve(each)[STRIKES]) for each in (market, own, puts)],
        "marked": {"fair_strike": marked.fair_strike, "value": marked.value},
    }


def types(market):
    valuation = vs.value_trade("new.yaml", model=ROUGH)
    return {
        "are_instances": [
            isinstance(ROUGH, vs.Model),
            isinstance(market, vs.Market),
            isinstance(valuation, vs.Valuation),
        ],
        "estimate": vs.Estimate(0.04, 0.001).standard_error,
        "fit": dict.fromkeys(field.name for field in dataclasses.fields(vs.Fit)),
        "are_subclasses": [
            issubclass(vs.InputError, ValueError),
            issubclass(vs.DataWarning, UserWarning),
            issubclass(vs.ConvergenceWarning, UserWarning),
        ],
    }


def place_of_an_error():
    try:
        vs.price_table(pd.read_csv("rough.csv").assign(rho=-7), fields={"gamma": "xi"})
    except vs.InputError as error:
        return {"source": error.source, "row": error.row, "field": error.field}
    return None


def results():
    """Run in a copy of inputs/."""
    with warnings.catch_warnings(action="ignore"):  # A new warning is no break.
        market = vs.read_market("chain.csv")
        return {
            "rough": rough(),
            "book": book(),
            "market": quotes(market),
            "portfolio": columns(vs.replicating_portfolio(market).head(3)),
            "types": types(market),
            "error": place_of_an_error(),
            "finds_the_snakefile": (project_root() / "Snakefile").is_file(),
        }
