import math
from dataclasses import replace

import numpy as np
import pytest
from cases import HULL_WHITE, SCHOBEL_ZHU, SET_1, SET_2, ZHU_LIAN
from numpy.testing import assert_allclose

import varswap as vs
from varswap.models.general import as_general


@pytest.mark.parametrize("n", [1, 12, 10**6])
@pytest.mark.parametrize(
    ("model", "maturity"),
    [
        (SET_1, 1),
        (SET_2, 5),
        (ZHU_LIAN, 1 / 12),
        (vs.match_hull_white(SET_1, 1), 1),
        (vs.match_hull_white(SET_2, 5), 5),
        (SCHOBEL_ZHU, 1),
        (vs.SchobelZhu(v0=0.3, kappa=2, theta=0.3, gamma=1, rho=-0.3, r=0.05, q=0.02), 5),
        (replace(SET_1, gamma=0), 5),
        (replace(SET_2, kappa=0), 5),
    ],
)
def test_the_closed_forms_lie_within_the_stated_error(model, maturity, n):
    result = vs.numerical_strikes(as_general(model), maturity, n)
    assert result.error < 1e-6 * result.discrete
    assert abs(result.discrete - vs.discrete_strike(model, maturity, n)) < result.error
    assert abs(result.continuous - vs.continuous_strike(model, maturity)) < result.error
    assert_allclose(result.gap, vs.discretization_gap(model, maturity, n), rtol=1e-5)


def test_a_change_of_state_changes_nothing():
    # Hull-White, in terms of half the logarithm of its variance.
    model = vs.GeneralModel(
        m=math.exp,
        mu=lambda _: (0.3 - 0.8**2 / 2) / 2,
        sigma=lambda _: 0.4,
        v0=math.log(0.2),
        rho=-0.6,
        r=0.03,
        q=0.01,
        lower=-math.inf,
    )
    assert_allclose(
        vs.discrete_strike(model, 2, 4), vs.discrete_strike(HULL_WHITE, 2, 4), rtol=1e-6
    )


def test_two_finite_bounds():
    bounded = replace(
        as_general(SET_1),
        sigma=lambda v: math.sqrt((v - 0.001) * (0.1 - v)),
        lower=0.001,
        upper=0.1,
    )
    assert_allclose(vs.continuous_strike(bounded, 1), vs.continuous_strike(SET_1, 1), rtol=1e-7)


def test_arrays_dates_and_jumps():
    model = replace(SET_1, rho=np.array([-0.7, 0.7]))
    jumps, times = vs.LognormalJumps(intensity=1, mean=-0.1, std=0.1), [0.25, 0.3, 0.5, 1]
    numerical, exact = (vs.with_jumps(m, jumps) for m in (as_general(model), model))
    for price in (
        lambda m: vs.expected_squared_returns(m, times),
        lambda m: vs.discrete_strike(m, 1, [[1], [12]]),
    ):
        assert_allclose(price(numerical), price(exact), rtol=1e-8)


def test_poor_accuracy_is_reported_or_refused():
    wild = replace(HULL_WHITE, sigma=2.5)
    result = vs.numerical_strikes(as_general(wild), 2, 1)
    assert result.error > abs(result.discrete - vs.discrete_strike(wild, 2, 1)) > 1e-6
    with pytest.raises(ValueError, match="does not converge"):
        vs.discrete_strike(as_general(wild), 2, 1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lower": 0}, "V can cross lower = 0"),
        ({"m": math.sqrt}, "m has no finite value at v = -"),
        ({"upper": 0.1}, "v0 must lie strictly between"),
        ({"mu": 0.3}, "mu must be a function"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ValueError, match=message):
        vs.discrete_strike(replace(as_general(SCHOBEL_ZHU), **changes), 1, 12)


@pytest.mark.parametrize(
    ("kappa", "volatility", "maturity"), [(1, 2, 5), (1, 3, 5), (0.2, 1.5, 10)]
)
def test_a_mean_that_lies_far_out_in_the_tail(kappa, volatility, maturity):
    model = vs.GeneralModel(
        m=math.sqrt,
        mu=lambda v: kappa * (0.04 - v),
        sigma=lambda v: volatility * v,
        v0=0.05,
        rho=-0.5,
    )
    exact = 0.04 - 0.01 * math.expm1(-kappa * maturity) / (kappa * maturity)
    assert vs.continuous_strike(model, maturity) == pytest.approx(exact, rel=1e-6)
