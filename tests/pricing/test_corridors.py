"""Corridor swaps against stored values, a normal law and simulated paths."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cases import HULL_WHITE, LOGNORMAL, MIXED, SET_1, SET_2, stored_payoffs
from scipy.stats import norm

import varswap as vs
from varswap.pricing.corridors import corridor_squared_returns
from varswap.simulation.paths import Paths


def test_stored_values():
    for arguments, value in stored_payoffs("corridor"):
        assert vs.corridor_strike(*arguments) == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize("small", [0, 1e-9])
def test_constant_volatility_has_a_closed_form(small):
    model = vs.Heston(v0=0.09, kappa=small, theta=0, gamma=small, rho=-0.5, r=0.08, q=0.01)
    times, drift = np.arange(1, 24) / 12, 0.025
    law = norm(drift * times, 0.3 * np.sqrt(times))
    inside = 1 + (law.cdf(math.log(1.3)) - law.cdf(math.log(0.95))).sum()
    expected = (0.09 + drift**2 / 12) * inside / 24
    assert vs.corridor_strike(model, 2, 24, 0.95, 1.3) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("model", [SET_2, vs.with_jumps(SET_1, LOGNORMAL), replace(SET_2, rho=-1)])
def test_a_corridor_and_its_complement_make_the_variance_swap(model):
    parts = vs.corridor_strike(model, 1, 12, [0, 0.8, 1], [0.8, 1, math.inf])
    assert np.all(parts > 0)
    assert parts.sum() == pytest.approx(vs.discrete_strike(model, 1, 12), rel=1e-12)


def test_the_upper_barrier_belongs_to_the_corridor_and_the_lower_does_not():
    result = vs.corridor_strike(SET_1, 1, 1, [0.9, 1], [1, 1.1])
    assert result == pytest.approx([vs.discrete_strike(SET_1, 1, 1), 0])


def test_jumps_and_a_forward_start_against_simulation():
    model, times = vs.with_jumps(replace(SET_2, q=0.02), MIXED), np.array([0, 0.2, 0.3, 0.5, 1])
    paths, rng, size = Paths(model, times), np.random.default_rng(0), 200_000
    returns = np.array([paths.log_return(rng, period) for period in paths.periods(rng, size)])
    closes = np.exp(returns.cumsum(axis=0))[:-1]
    paid = (returns[1:] ** 2 * ((closes > 0.85) & (closes <= 1.05))).sum(axis=0)
    exact = corridor_squared_returns(model, times[1:], 0.85, 1.05)
    assert abs(paid.mean() - exact) < 4 * paid.std() / math.sqrt(size)


def test_refusals():
    with pytest.raises(ValueError, match=r"not supported for HullWhite.*see Heston"):
        vs.corridor_strike(HULL_WHITE, 1, 12, 0.9, 1.1)
    with pytest.raises(ValueError, match="lower must not be above upper"):
        vs.corridor_strike(SET_1, 1, 12, 1.1, 0.9)
    with pytest.raises(ValueError, match="too sharp"):
        vs.corridor_strike(replace(SET_1, v0=0, theta=0), 1, 3, 0.9, 1.1)
