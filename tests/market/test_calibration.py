"""Fits recover the model that made the quotes."""

from dataclasses import replace

import numpy as np
import pytest
from cases import LOGNORMAL, SCHOBEL_ZHU
from chains import INDEX, market_of
from scipy.stats import norm

import varswap as vs
from varswap.market.black import implied_spread
from varswap.market.smiles import smiles


def as_volatilities(market):
    table = smiles(market).rename(columns={"mid": "implied_volatility"})
    return replace(market, quotes=table[["maturity", "strike", "implied_volatility"]])


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("heston", INDEX),
        ("Heston", replace(INDEX, v0=0.3, kappa=0.4, theta=0.02, gamma=1.5, rho=0.3)),
        ("bates", vs.with_jumps(INDEX, LOGNORMAL)),
        ("Schöbel-Zhu", SCHOBEL_ZHU),
    ],
)
def test_the_parameters_are_recovered(name, model):
    fit = vs.calibrate(name, market_of(model))
    assert fit.model.values == pytest.approx(model.values, rel=1e-4, abs=1e-9)
    assert fit.rmse < 1e-5 and "RMSE" in repr(fit)


def test_every_volatility_is_fitted_and_the_fit_is_reported():
    market = as_volatilities(market_of(INDEX, deviations=(-4, 2), count=12))
    market.quotes["implied_volatility"] += np.resize([0.002, -0.002], len(market.quotes))
    fit = vs.calibrate("heston", market)
    assert len(fit.quotes) == 48 and 0.18 < fit.rmse < 0.2
    assert ((fit.quotes["model"] - fit.quotes["market"]) ** 2).mean() == pytest.approx(fit.rmse**2)
    assert vs.calibrate("heston", market).parameters == fit.parameters


def test_only_liquid_prices_are_fitted():
    market = market_of(INDEX, maturities=[2 / 365, 0.25, 1, 5], deviations=(-8, 3), count=200)
    quotes = vs.calibrate("heston", market).quotes
    assert quotes.groupby("maturity").size().to_dict() == {0.25: 25, 1: 25}


def test_a_parameter_on_its_bound_is_warned_of():
    market = market_of(replace(INDEX, kappa=0))
    with pytest.warns(vs.ConvergenceWarning) as caught:
        vs.calibrate("heston", market)
    assert any("kappa = 0.01 is on its bound" in str(warning.message) for warning in caught)


def test_refusals():
    with pytest.raises(ValueError, match="one of heston, bates, schobel_zhu"):
        vs.calibrate("sabr", market_of(INDEX))
    with pytest.raises(ValueError, match="5 parameters, but only 3 quotes"):
        vs.calibrate("heston", market_of(INDEX, [1], (-1, 0.5), 3))
    with pytest.raises(ValueError, match="must come from read_market"):
        vs.calibrate("heston", "chain.csv")


def test_implied_volatilities_invert_blacks_formula_far_into_the_wings():
    spread, x = np.meshgrid([1e-3, 0.05, 0.5, 3], [0, 0.1, 2, 6])
    k = x * spread
    call = norm.cdf(-x + spread / 2) - np.exp(k) * norm.cdf(-x - spread / 2)
    assert implied_spread(k, call * np.exp(-k / 2)) == pytest.approx(spread, rel=1e-9)
    assert np.isnan(implied_spread(np.zeros(3), np.array([0, 1, np.nan]))).all()
