import math
from dataclasses import replace

import numpy as np
import pytest
from cases import HULL_WHITE, SET_2, ZHU_LIAN
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import varswap as vs


def by_integration(model, maturity, n, power):
    """Integrates the Riccati equations numerically; a blow-up makes the strike infinite."""

    def advance(state, u, time):
        def slope(_, y):
            linear = model.rho * model.gamma * u - model.kappa
            return [
                u * (model.r - model.q) + model.kappa * model.theta * y[1],
                u * (u - 1) / 2 + linear * y[1] + model.gamma**2 * y[1] ** 2 / 2,
            ]

        def escape(_, y):
            return y[1] - 1e8

        escape.terminal = True
        path = solve_ivp(slope, (0, time), state, "DOP853", rtol=1e-13, atol=1e-16, events=escape)
        if path.status:
            raise OverflowError
        return path.y[:, -1]

    total = 0
    try:
        for u in range(1, power + 1):
            state = advance([0, 0], u, maturity / n)
            for index in range(n):
                state = advance(state, 0, maturity / n) if index else state
                moment = math.expm1(state[0] + state[1] * model.v0)
                total += (-1) ** (power - u) * math.comb(power, u) * moment
    except OverflowError:
        return math.inf
    return total / maturity


EXPLOSIVE = vs.Heston(v0=0.04, kappa=0.25, theta=0.5, gamma=0.5, rho=0.9)
CASES = {
    "ordinary": replace(ZHU_LIAN, q=0.03),
    "Feller violated": SET_2,
    "no reversion": replace(ZHU_LIAN, kappa=0),
    "little reversion": replace(ZHU_LIAN, kappa=1e-9),
    "no noise": replace(ZHU_LIAN, gamma=0),
    "little noise": replace(ZHU_LIAN, gamma=1e-9),
    "neither": replace(ZHU_LIAN, kappa=0, gamma=0),
    "no variance": replace(ZHU_LIAN, v0=0, theta=0),
    "complex d": EXPLOSIVE,
    "d = 0": vs.Heston(v0=0.04, kappa=2**0.5 / 2, theta=0.04, gamma=0.5, rho=0),
    "negative kappa - 2 rho gamma": vs.Heston(v0=0.04, kappa=0.1, theta=0.04, gamma=0.6, rho=1),
}


@pytest.mark.parametrize("power", [1, 2, 3, 4])
@pytest.mark.parametrize("model", CASES.values(), ids=CASES)
def test_against_numerical_integration(model, power):
    expected = by_integration(model, 0.5, 3, power)
    assert_allclose(vs.simple_return_strike(model, 0.5, 3, power), expected, rtol=2e-8, atol=1e-14)


def test_stored_exact_values():
    strikes = vs.simple_return_strike(ZHU_LIAN, 1, 12, power=[3, 4])
    assert_allclose(strikes, [-6.47610462821e-5, 2.02270160478e-4], rtol=3e-12)


def test_the_shortcut_through_a_long_sum():
    model = replace(ZHU_LIAN, kappa=60)
    assert_allclose(
        vs.simple_return_strike(model, 5, 500), by_integration(model, 5, 500, 2), rtol=1e-10
    )


@pytest.mark.parametrize(("power", "normal_moment"), [(2, 1), (4, 3), (8, 105)])
def test_high_powers_of_tiny_returns_do_not_cancel(power, normal_moment):
    flat, n = vs.Heston(v0=0.04, kappa=0, theta=0, gamma=0, rho=0), 10**9
    expected = n * normal_moment * (0.04 / n) ** (power / 2)
    assert_allclose(vs.simple_return_strike(flat, 1, n, power), expected, rtol=1e-8)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_strike_is_infinite_exactly_where_the_equations_blow_up(n):
    maturities = np.arange(1, 14, 0.5)
    finite = np.isfinite(vs.simple_return_strike(EXPLOSIVE, maturities, n))
    assert list(finite) == [by_integration(EXPLOSIVE, t, n, 2) < math.inf for t in maturities]
    assert finite.any()
    assert not finite.all()


def test_the_papers_condition_is_neither_sufficient_nor_necessary():
    assert EXPLOSIVE.gamma**2 * 3 < 1
    assert vs.simple_return_strike(EXPLOSIVE, 3, 1) == math.inf
    assert SET_2.gamma**2 * 5 > 1
    assert vs.simple_return_strike(SET_2, 5, 60) < 1


def test_refusals():
    with pytest.raises(ValueError, match="not supported for HullWhite"):
        vs.simple_return_strike(HULL_WHITE, 1, 12)
    for power in (-1, 0, 2.5):
        with pytest.raises(ValueError, match="power must be a whole number"):
            vs.simple_return_strike(ZHU_LIAN, 1, 12, power)
