from dataclasses import replace

import numpy as np
import pytest
import reference
from cases import LOGNORMAL, MIXED, SET_1, THREE_HALVES, THREE_MODELS, name_of
from numpy.testing import assert_allclose

import varswap as vs

mp = reference.mp


def density(jumps, x):
    if isinstance(jumps, vs.LognormalJumps):
        return mp.npdf(x, jumps.mean, jumps.std)
    up = jumps.up_probability, jumps.up_weights, jumps.up_rates
    down = 1 - jumps.up_probability, jumps.down_weights, jumps.down_rates
    chance, weights, rates = up if x > 0 else down
    return chance * sum(w * k * mp.exp(-k * abs(x)) for w, k in zip(weights, rates, strict=True))


def yearly(jumps, function):
    with mp.workdps(20):
        integral = mp.quad(lambda x: function(x) * density(jumps, x), [-9, -1, 0, 1, 9])
    return jumps.intensity * integral


def test_stored_value():
    strike = vs.discrete_strike(vs.with_jumps(SET_1, LOGNORMAL), 1, 12)
    assert_allclose(strike, 0.0223898597793, rtol=3e-12)


@pytest.mark.parametrize("jumps", [LOGNORMAL, MIXED], ids=name_of)
@pytest.mark.parametrize("model", THREE_MODELS, ids=name_of)
def test_against_the_integrated_density(model, jumps):
    drift, variance = yearly(jumps, lambda x: x - mp.expm1(x)), yearly(jumps, lambda x: x * x)
    limit = reference.continuous(model, 2)
    cross = 2 * drift * (model.r - model.q - limit / 2) + drift**2
    gap = reference.discrete(model, 2, 8) - limit + cross * 2 / 8

    jumpy = vs.with_jumps(model, jumps)
    assert_allclose(vs.continuous_strike(jumpy, 2), float(limit + variance), rtol=1e-13)
    assert_allclose(vs.discretization_gap(jumpy, 2, 8), float(gap), rtol=1e-12)
    total = vs.expected_squared_returns(jumpy, np.linspace(0, 2, 9))
    assert_allclose(
        [vs.discrete_strike(jumpy, 2, 8), total / 2], float(limit + variance + gap), 1e-13
    )


@pytest.mark.parametrize("model", [SET_1, THREE_HALVES], ids=name_of)
def test_no_jumps_change_nothing_and_jumps_add_up(model):
    none, double = vs.discrete_strike(vs.with_jumps(model, replace(MIXED, intensity=[0, 6])), 1, 4)
    assert_allclose(none, vs.discrete_strike(model, 1, 4), rtol=1e-15)
    twice = vs.with_jumps(vs.with_jumps(model, MIXED), MIXED)
    assert_allclose(vs.discrete_strike(twice, 1, 4), double, rtol=1e-15)


def test_the_critical_rate_is_still_the_minimum():
    best = vs.critical_rate(vs.with_jumps(SET_1, MIXED), 1)
    around = vs.with_jumps(replace(SET_1, r=best + np.array([-0.01, 0.01])), MIXED)
    assert_allclose(*vs.discrete_strike(around, 1, 1), rtol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(MIXED, up_rates=[1, 50]), "up_rates must be above 1"),
        (lambda: replace(MIXED, up_weights=[0.5, 0.4]), "up_weights must sum to 1"),
        (lambda: replace(MIXED, up_weights=[2, -1]), "density negative"),
        (lambda: replace(MIXED, up_weights=[-0.01, 1.01]), "density negative"),
        (lambda: replace(MIXED, down_rates=[1, 2]), "one weight for each rate"),
        (lambda: replace(LOGNORMAL, std=-1), "std must be"),
        (lambda: vs.with_jumps(SET_1, replace(LOGNORMAL, std=50)), "too large"),
        (lambda: vs.with_jumps(SET_1, 0.1), "jumps must be"),
        (lambda: vs.simple_return_strike(vs.with_jumps(THREE_HALVES, MIXED), 1, 1), "with jumps"),
        (lambda: vs.expansion_in_vol_of_vol(vs.with_jumps(SET_1, MIXED), 1, 4), "with jumps"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
