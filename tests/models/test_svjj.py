from dataclasses import asdict, replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from cases import (
    LOGNORMAL,
    SET_1,
    assert_within_error,
    from_zero,
    log_uniform,
    maturities,
    reverting,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import _geometric_sum, mp
from scipy.integrate import solve_ivp

import varswap as vs
from varswap.numerics import elementwise

JUMPS = {"intensity": 0.5, "mean": -0.08, "std": 0.05, "variance_mean": 0.05, "coupling": -0.4}
MODEL = vs.SVJJ(**asdict(SET_1), **JUMPS)
WILD = replace(MODEL, kappa=1, gamma=0.8, intensity=4, variance_mean=0.2, coupling=-1, q=0.02)
svjjs = st.builds(
    vs.SVJJ,
    **reverting,
    intensity=log_uniform(0.01, 10),
    mean=st.integers(-30, 30).map(lambda percent: percent / 100),
    std=from_zero(0.3),
    variance_mean=from_zero(0.3),
    coupling=st.integers(-30, 30).map(lambda tenths: tenths / 10),
)
BASIS = [(2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)]


def generator(model, tilt):
    """On exp(tilt·x) xⁱ vʲ, by differentiating its action on exp(ux + wv) numerically."""
    _, kappa, theta, gamma, rho, rate, mean, std, size, coupling, r, q = map(mp.mpf, model.values)

    def jump(u, w):
        return mp.exp(u * mean + u * u * std**2 / 2) / (1 - size * (coupling * u + w)) - 1

    def constant(u, w):
        return u * (r - q) + kappa * theta * w + rate * (jump(u, w) - u * jump(1, 0))

    def slope(u, w):
        return (u * u - u) / 2 + (rho * gamma * u - kappa) * w + gamma**2 * w * w / 2

    matrix = mp.zeros(len(BASIS))
    for a, b in BASIS:
        for power, symbol in enumerate((constant, slope)):
            derivative = mp.diff(symbol, (tilt, 0), (a, b))
            for column, (i, j) in enumerate(BASIS):
                if a <= i and b <= j and (key := (i - a, j - b + power)) in BASIS:
                    ways = mp.binomial(i, a) * mp.binomial(j, b)
                    matrix[BASIS.index(key), column] += ways * derivative
    start = mp.matrix([[mp.mpf(model.v0) ** j * (i == 0) for i, j in BASIS]])
    return matrix, mp.diag([int(i == 0) for i, _ in BASIS]), start


def strike(model, maturity, n, tilt=0):
    matrix, restart, start = generator(model, tilt)
    period = restart * mp.expm(matrix * mp.mpf(maturity) / n)
    return (start * _geometric_sum(period, n)[0] * period)[0] / maturity


def test_the_stored_strikes():
    # From the model's transform, in multiple precision.
    stored = [0.0287827954067, 0.0277141625735, 0.0274312593712]
    assert_allclose(vs.discrete_strike(MODEL, 1, [1, 12, 252]), stored, rtol=3e-12)


@settings(max_examples=15)
@given(svjjs, maturities, st.sampled_from([1, 2, 12, 252, 10**6]))
def test_strikes_against_the_generator(model, maturity, n):
    discrete, limit = strike(model, maturity, n), strike(model, maturity, 2**100)
    assert_allclose(vs.discrete_strike(model, maturity, n), float(discrete), rtol=1e-12)
    assert_allclose(vs.continuous_strike(model, maturity), float(limit), rtol=1e-12)
    assert_allclose(vs.discretization_gap(model, maturity, n), float(discrete - limit), rtol=1e-9)
    years = min(maturity, 2)
    weighted = float(strike(model, years, n, tilt=1))
    assert_allclose(vs.gamma_swap_strike(model, years, n), weighted, rtol=1e-10)


@pytest.mark.parametrize("model", [WILD, replace(WILD, kappa=0, gamma=0)])
def test_any_dates_and_the_mean_return(model):
    times, (matrix, restart, start) = [0.25, 0.3, 0.5, 2], generator(model, 0)
    periods = (
        start * mp.expm(matrix * a) * restart * mp.expm(matrix * (mp.mpf(b) - a))
        for a, b in pairwise(times)
    )
    exact = float(sum(row[0] for row in periods))
    assert_allclose(vs.expected_squared_returns(model, times), exact, rtol=1e-12)
    growth = float((start * mp.expm(matrix * 2))[BASIS.index((1, 0))]) / 2
    assert_allclose(model.r - model.q - model.volatility_drag(2.0), growth, rtol=1e-12)


@settings(max_examples=40)
@given(svjjs, log_uniform(1 / 365, 5), st.sampled_from([0, 0.25, 0.5]))
def test_the_transform_against_its_differential_equations(model, time, real):
    v0, kappa, theta, gamma, rho, rate, mean, std, size, coupling, _, _ = model.values
    u = real + 1j * np.array([0, 1e-6, 0.3, -2, 9, 40])

    def jump(u, w):
        return np.exp(u * mean + u * u * std**2 / 2) / (1 - size * (coupling * u + w)) - 1

    def slopes(_, both):
        b = both[: len(u)]
        riccati = (u * u - u) / 2 + (rho * gamma * u - kappa) * b + gamma**2 * b * b / 2
        return np.append(riccati, kappa * theta * b + rate * (jump(u, b) - u * jump(1, 0)))

    start = np.zeros(2 * len(u), complex)
    end = solve_ivp(slopes, (0, time), start, "DOP853", rtol=3e-14, atol=1e-15).y[:, -1]
    exact = end[len(u) :] + v0 * end[: len(u)]
    assert_allclose(model.log_transform(u, time), exact, rtol=1e-12, atol=1e-12)


def test_without_jumps_in_variance_it_is_heston_with_jumps():
    model = replace(MODEL, variance_mean=0, **asdict(LOGNORMAL))
    ours, theirs = vs.with_jumps(model, LOGNORMAL), replace(LOGNORMAL, intensity=0.22)
    for price in (vs.discrete_strike, vs.discretization_gap, vs.gamma_swap_strike):
        assert_allclose(price(ours, 2, 5), price(vs.with_jumps(SET_1, theirs), 2, 5), rtol=1e-12)


def test_arrays_broadcast_compiled_or_not(monkeypatch):
    model, n = replace(WILD, kappa=[0, 1e-12, 3], coupling=[[-1], [2]]), 2.5
    single = [
        [vs.discrete_strike(replace(WILD, kappa=k, coupling=c), 1, n, fractional_n=True)]
        for c in (-1, 2)
        for k in model.kappa
    ]
    for least in (elementwise.COMPILE_FROM, 0):
        monkeypatch.setattr(elementwise, "COMPILE_FROM", least)
        result = vs.discrete_strike(model, 1, n, fractional_n=True)
        assert_allclose(result, np.reshape(single, (2, 3)), rtol=1e-13)


@pytest.mark.parametrize("n", [1, 26])
@pytest.mark.parametrize("model", [MODEL, WILD, vs.with_jumps(WILD, LOGNORMAL)])
def test_simulation(model, n):
    result = vs.simulate_strikes(model, 0.5, n, paths=40_000)
    assert_within_error(result.continuous, vs.continuous_strike(model, 0.5))
    assert_within_error(result.gap, vs.discretization_gap(model, 0.5, n))


def test_a_table_names_it():
    frame = pd.DataFrame([{"model": "svjj", **asdict(MODEL), "maturity": 1, "n": 12}])
    assert_allclose(vs.price_table(frame)["discrete_strike"], 0.0277141625735, rtol=3e-12)


@pytest.mark.parametrize("coupling", [20, [0, 21]])
def test_a_price_without_a_mean_is_refused(coupling):
    with pytest.raises(ValueError, match="coupling times variance_mean must be below 1"):
        replace(MODEL, coupling=coupling)


@pytest.mark.parametrize(
    "price",
    [
        vs.volatility_swap_strike,
        vs.simple_return_strike,
        lambda model, maturity, n: vs.corridor_strike(model, maturity, n, 0.9, 1.1),
        vs.expansion_in_vol_of_vol,
    ],
)
def test_what_holds_only_for_heston_is_refused(price):
    for model in (MODEL, vs.with_jumps(MODEL, LOGNORMAL)):
        with pytest.raises(ValueError, match="not supported for SVJJ"):
            price(model, 1, 12)
