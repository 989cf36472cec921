"""Payoffs on realised variance against stored values, exact laws, curves and simulation."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import (
    HULL_WHITE,
    MIXED,
    ROOT,
    SCHOBEL_ZHU,
    SET_1,
    THREE_HALVES,
    assert_within_error,
    log_uniform,
    name_of,
    stored_payoffs,
)  # fmt: skip
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, linalg, stats

import varswap as vs
from varswap.models.general import as_general
from varswap.numerics.matrices import expm_stiff

MARKET = vs.Heston(v0=0.02, kappa=1, theta=0.06, gamma=1.2, rho=-0.75)
PAYOFFS = {
    "volatility": vs.volatility_swap_strike,
    "call": vs.variance_call,
    "capped": vs.capped_strike,
}


@pytest.mark.parametrize("payoff", PAYOFFS)
def test_stored_values(payoff):
    for arguments, value in stored_payoffs(payoff):
        assert PAYOFFS[payoff](*arguments) == pytest.approx(value, rel=1e-4)


def test_a_short_put_far_out_of_the_money():
    put = vs.variance_put(replace(MARKET, v0=0.005), 5 / 252, 5, 0.0005)
    assert put == pytest.approx(4.6053e-5, rel=1e-4)


@pytest.mark.parametrize("n", [1, 5, 252])
def test_constant_volatility_gives_a_chi_square(n):
    model = vs.Heston(v0=0.09, kappa=0, theta=0, gamma=0, rho=0, r=0.08, q=0.01)
    law = stats.ncx2(n, (0.07 - 0.045) ** 2 * 2 / 0.09, scale=0.09 / n)
    put = math.exp(-0.16) * integrate.quad(law.cdf, 0, 0.085)[0]
    assert vs.variance_put(model, 2, n, 0.085) == pytest.approx(put, rel=1e-4)
    root = integrate.quad(lambda x: law.sf(x * x), 0, 3, points=[0.3])[0]
    assert vs.volatility_swap_strike(model, 2, n) == pytest.approx(root, rel=1e-4)
    strike = vs.capped_strike(model, 2, n, cap=1.2)
    assert integrate.quad(law.sf, 0, 1.44 * strike)[0] == pytest.approx(strike, rel=1e-4)


def test_continuous_sampling_meets_drimus():
    points = pd.read_csv(ROOT / "tests/data/drimus_2012.csv").fillna({"rho": 0})
    names = ["v0", "kappa", "theta", "gamma", "rho"]
    for (kind, maturity, *values), curve in points.groupby(["model", "maturity", *names]):
        model = getattr(vs, kind)(**dict(zip(names, values, strict=True)))
        strikes = curve["volatility_strike"].to_numpy() ** 2
        calls = vs.variance_call(model, maturity, math.inf, strikes)
        forward = vs.continuous_strike(model, maturity)
        for side in (-1, 1):  # Black's price rises with the volatility.
            spread = (curve.iloc[:, -1].to_numpy() + side * 0.002) * math.sqrt(maturity)
            d = np.log(forward / strikes) / spread + spread / 2
            black = forward * stats.norm.cdf(d) - strikes * stats.norm.cdf(d - spread)
            assert np.all(side * (black - calls) > 0)
    assert len(points) == 34


def test_quantlibs_put():
    v0, kappa, theta, gamma, strike = 1.5, 2, 0.01, 0.1, 0.7
    model = vs.Heston(v0=v0, kappa=kappa, theta=theta, gamma=gamma, rho=-0.5)
    put = vs.variance_put(model, 1, math.inf, strike)

    def bromwich(y):  # The transform of ∫V is the price of a Cox-Ingersoll-Ross bond.
        s = 10 + 1j * y
        h = np.sqrt(kappa**2 + 2 * gamma**2 * s)
        scale = (h + kappa + (h - kappa) * np.exp(-h)) / (2 * h)
        level = 2 * kappa * theta / gamma**2 * ((kappa - h) / 2 - np.log(scale))
        return (np.exp(s * strike + level - s * v0 * -np.expm1(-h) / (h * scale)) / s**2).real

    assert put == pytest.approx(integrate.quad(bromwich, 0, 500, limit=200)[0] / math.pi, rel=1e-5)
    # Printed in QuantLib's varianceoption.cpp. It is itself 8.8e-5 above the exact value.
    assert put == pytest.approx(0.0466796, abs=1e-4)


@pytest.mark.parametrize(
    "model",
    [MARKET, HULL_WHITE, SCHOBEL_ZHU, THREE_HALVES, vs.with_jumps(SET_1, MIXED)],
    ids=name_of,
)
def test_each_model_against_simulation(model):
    terms, strike = (model, 0.5, 6), vs.discrete_strike(model, 0.5, 6)
    assert_within_error(vs.simulate_volatility_strike(*terms), vs.volatility_swap_strike(*terms))
    assert_within_error(vs.simulate_variance_put(*terms, strike), vs.variance_put(*terms, strike))
    assert_within_error(vs.simulate_capped_strike(*terms, 1.5), vs.capped_strike(*terms, 1.5))


def test_a_users_model_needs_only_its_coefficients():
    # Hull-White again, with ln V as the state.
    model = vs.GeneralModel(
        m=lambda y: math.exp(y / 2), mu=lambda _: 0.3 - 0.32, sigma=lambda _: 0.8,
        v0=math.log(0.04), rho=-0.6, r=0.03, q=0.01, lower=-math.inf,
    )  # fmt: skip
    for own, named in ((model, HULL_WHITE), (as_general(MARKET), MARKET)):
        expected = vs.volatility_swap_strike(named, 1, 12)
        assert vs.volatility_swap_strike(own, 1, 12) == pytest.approx(expected, rel=1e-4)


def test_jumps_under_continuous_sampling():
    # With no diffusion and jumps of one size, realised variance counts the jumps.
    still = vs.Heston(v0=0.01, kappa=0, theta=0, gamma=0, rho=0)
    model = vs.with_jumps(still, vs.LognormalJumps(intensity=2, mean=-0.1, std=0))
    root = stats.poisson(2).expect(lambda count: np.sqrt(0.01 + 0.01 * count))
    assert vs.volatility_swap_strike(model, 1, math.inf) == pytest.approx(root, rel=1e-4)


markets = st.builds(
    vs.Heston,
    v0=log_uniform(0.003, 0.3),
    kappa=log_uniform(0.3, 10),
    theta=log_uniform(0.01, 0.15),
    gamma=log_uniform(0.2, 2.5),
    rho=st.integers(-85, 20).map(lambda percent: percent / 100),
    r=st.just(0.03),
)


@settings(max_examples=8)
@given(markets, st.sampled_from([(5 / 252, 5), (0.25, 13), (1, 12), (2, 24)]))
def test_properties_on_sets_such_as_markets_give(model, schedule):
    terms = model, *schedule
    mean = vs.discrete_strike(*terms)
    strikes = mean * np.array([0, 0.7, 1, 1.3])
    calls, puts = vs.variance_call(*terms, strikes), vs.variance_put(*terms, strikes)
    assert calls - puts == pytest.approx(math.exp(-0.03 * schedule[0]) * (mean - strikes))
    assert np.all(np.diff(calls) < 0) and np.all(np.diff(puts) > 0)
    root = vs.volatility_swap_strike(*terms)
    assert root < math.sqrt(mean)
    assert_within_error(vs.simulate_volatility_strike(*terms, paths=10_000), root)


def test_arguments_broadcast():
    model, strikes = replace(MARKET, rho=[[-0.5], [0.2]]), [0.02, 0.05, -0.0]
    result = vs.variance_call(model, 1, [[12], [math.inf]], strikes)
    alone = vs.variance_call(replace(MARKET, rho=0.2), 1, math.inf, 0.05)
    assert result.shape == (2, 3) and result[1, 1] == pytest.approx(alone, rel=1e-4)
    assert type(alone) is float


def test_a_certain_variance_has_no_time_value():
    model = replace(SET_1, gamma=0, r=0)
    mean = vs.continuous_strike(model, 1)
    assert vs.variance_call(model, 1, math.inf, [0.01, 0.03]) == pytest.approx([mean - 0.01, 0])
    assert vs.volatility_swap_strike(model, 1, math.inf) == pytest.approx(math.sqrt(mean))


def test_refusals():
    wild = replace(HULL_WHITE, sigma=6)
    with pytest.raises(ValueError, match=r"do not agree.*use simulate_volatility_strike"):
        vs.volatility_swap_strike(wild, 5, math.inf)
    with pytest.raises(ValueError, match="n must be a whole number"):
        vs.volatility_swap_strike(SET_1, 1, 2.5)
    with pytest.raises(ValueError, match="cap must be"):
        vs.capped_strike(SET_1, 1, 12, cap=1)


@pytest.mark.parametrize("norm", [1e-3, 1, 1e4])
def test_the_stiff_exponential_agrees_with_scipys(norm):
    rng = np.random.default_rng(0)
    rates = rng.uniform(size=(12, 12))
    killing = np.diag(rates.sum(axis=1) + np.geomspace(1e-6, 1e-3, 12) * (1 + 1j))
    matrix = norm * (rates - killing)
    assert expm_stiff(matrix) == pytest.approx(linalg.expm(matrix), abs=1e-10)
