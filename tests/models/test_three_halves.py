import math
from dataclasses import replace

import mpmath
import numpy as np
import pytest
from cases import THREE_HALVES, from_zero, log_uniform, maturities, periods, shared
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import varswap as vs
from varswap.models.general import as_general

mp = mpmath.MPContext()
mp.dps = 60
models = st.builds(
    vs.ThreeHalves, kappa=from_zero(100), theta=from_zero(1), gamma=from_zero(20), **shared
)


def one_period_strike(model, time):
    """Carr and Sun's transform, differentiated in multiple precision."""
    v0, kappa, theta, gamma, rho, r, q = map(mp.mpf, model.values)
    z = 2 * kappa * theta / (gamma**2 * v0 * mp.expm1(kappa * theta * time))

    def transform(u):
        p = 0.5 + (kappa - rho * gamma * u) / gamma**2
        a = mp.sqrt(p**2 + (u - u**2) / gamma**2) - p
        b = 2 * a + 2 * p + 1
        return (
            mp.exp(u * (r - q) * time) * mp.gamma(b - a) / mp.gamma(b) * z**a * mp.hyp1f1(a, b, -z)
        )

    return float(mp.diff(transform, 0, 2, h=mp.mpf(1e-15)) / time)


def test_stored_value():
    assert_allclose(vs.discrete_strike(THREE_HALVES, 0.5, 6), 0.0848380534519, rtol=1e-11)


@settings(max_examples=60)
@given(
    st.builds(
        vs.ThreeHalves,
        kappa=log_uniform(1e-3, 100),
        theta=log_uniform(1e-3, 1),
        gamma=log_uniform(0.7, 20),
        **shared,
    ),
    maturities,
)
def test_one_period_against_the_transform(model, maturity):
    exact = one_period_strike(model, maturity)
    assert_allclose(vs.discrete_strike(model, maturity, 1), exact, rtol=1e-8)


@pytest.mark.parametrize("gamma", [0, 0.01, 1, 4])
def test_many_periods_against_the_backward_equations(gamma):
    model = vs.ThreeHalves(v0=0.06, kappa=10, theta=0.1, gamma=gamma, rho=0.5, r=0.05, q=0.01)
    result = vs.numerical_strikes(as_general(model), 3, 36)
    assert_allclose(vs.discrete_strike(model, 3, 36), result.discrete, rtol=1e-7)
    assert_allclose(vs.discretization_gap(model, 3, 36), result.gap, rtol=1e-5)


@settings(max_examples=60)
@given(models, maturities, periods)
def test_the_periods_add_up_to_the_whole(model, maturity, n):
    # Only the cross term depends on r, and it holds the sum of the periods' expected variances.
    times = np.linspace(0, maturity, min(n, 5) + 1)
    up, down = (vs.expected_squared_returns(replace(model, r=r, q=0), times) for r in (1, -1))
    continuous = vs.continuous_strike(model, maturity)
    assert_allclose((down - up) / (2 * times[1] * maturity), continuous, rtol=1e-7)
    assert 0 < vs.discrete_strike(model, maturity, n) < math.inf


def test_constant_variance_and_broadcasting():
    model = vs.ThreeHalves(v0=[0.04, 0.09], kappa=0, theta=0.5, gamma=0, rho=0.3, r=0.05)
    by_hand = [0.04 + 0.5 * 0.03**2, 0.09 + 0.5 * 0.005**2]
    assert_allclose(vs.discrete_strike(model, 2, 4), by_hand, rtol=1e-10)
