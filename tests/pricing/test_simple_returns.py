import math
from dataclasses import replace

import numpy as np
import pytest
from cases import (
    HULL_WHITE,
    LOGNORMAL,
    MIXED,
    SET_1,
    SET_2,
    ZHU_LIAN,
    assert_within_error,
    from_zero,
    hestons,
    maturities,
    name_of,
    periods,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad, solve_ivp

import varswap as vs
from varswap.pricing import simple_returns
from varswap.pricing.simple_returns import precise_strike, rounded_strikes


def by_integration(model, maturity, n, power, jump_rate=lambda u: 0):
    """Integrates the Riccati equations numerically; a blow-up makes the strike infinite."""

    def advance(state, u, time):
        added = jump_rate(u) if u else 0

        def slope(_, y):
            linear = model.rho * model.gamma * u - model.kappa
            return [
                u * (model.r - model.q) + added + model.kappa * model.theta * y[1],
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
    "no vol of vol": replace(ZHU_LIAN, gamma=0),
    "little vol of vol": replace(ZHU_LIAN, gamma=1e-9),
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
    years = np.arange(1, 14, 0.5)
    finite = np.isfinite(vs.simple_return_strike(EXPLOSIVE, years, n))
    assert list(finite) == [by_integration(EXPLOSIVE, t, n, 2) < math.inf for t in years]
    assert finite.any()
    assert not finite.all()


def test_the_papers_condition_is_neither_sufficient_nor_necessary():
    assert EXPLOSIVE.gamma**2 * 3 < 1
    assert vs.simple_return_strike(EXPLOSIVE, 3, 1) == math.inf
    assert SET_2.gamma**2 * 5 > 1
    assert vs.simple_return_strike(SET_2, 5, 60) < 1


jump_laws = st.one_of(
    st.builds(
        vs.LognormalJumps,
        intensity=from_zero(50),
        mean=st.sampled_from([-0.2, 0, 1e-6]),
        std=from_zero(0.4),
    ),
    st.builds(replace, st.just(MIXED), intensity=from_zero(50)),
)


@settings(max_examples=100)
@given(
    hestons | st.builds(vs.with_jumps, hestons, jump_laws), maturities, periods, st.integers(2, 4)
)
def test_whole_domain_against_multiple_precision(model, maturity, n, power):
    exact = precise_strike(model, maturity, n, power)
    assert_allclose(vs.simple_return_strike(model, maturity, n, power), exact, rtol=1e-11)
    with np.errstate(all="ignore"):
        (value,), (error,) = rounded_strikes(model, np.array([maturity]), n, power)
    if math.isfinite(exact) and error < 1e-3 * abs(exact):
        assert abs(value - exact) <= error + 1e-14 * abs(exact)


@pytest.mark.parametrize(("rho", "n", "power"), [(0.9, 1, 2), (1, 1, 2), (-0.3, 1, 3), (0.9, 3, 2)])
def test_both_sides_of_the_edge_of_explosion(rho, n, power):
    # So little variance that no finite strike overflows.
    model, low, high = replace(EXPLOSIVE, v0=1e-20, kappa=0.05, theta=1e-3, rho=rho), 0.1, 50.0
    while low < (middle := (low + high) / 2) < high:
        is_finite = precise_strike(model, middle, n, power) < math.inf
        low, high = (middle, high) if is_finite else (low, middle)
    assert (
        by_integration(model, 0.999 * low, n, power)
        < by_integration(model, 1.001 * low, n, power)
        == math.inf
    )

    steps = np.append(0, np.logspace(-15, -1, 15))
    exact = [precise_strike(model, years, n, power) for years in low * (1 - steps)]
    assert_allclose(vs.simple_return_strike(model, low * (1 - steps), n, power), exact, rtol=1e-11)
    beyond = high * (1 + np.append(steps, np.arange(0.25, 10, 0.25)))
    assert (vs.simple_return_strike(model, beyond, n, power) == math.inf).all()


def test_only_the_sets_that_need_it_get_multiple_precision(monkeypatch):
    asked = []

    def recorded(model, maturity, n, power):
        asked.append((model.rho, n, power))
        return precise_strike(model, maturity, n, power)

    monkeypatch.setattr(simple_returns, "precise_strike", recorded)
    rho, n, power = [-0.7, 0.9, -0.5, -0.6, -0.4], [252, 1, 10**9, 252, 10**9], [2, 2, 4, 1, 2]
    strikes = vs.simple_return_strike(replace(EXPLOSIVE, rho=rho), 3, n, power)
    assert asked == [(-0.5, 10**9, 4)]
    rows = zip(rho, n, power, strict=True)
    exact = [precise_strike(replace(EXPLOSIVE, rho=r), 3.0, *terms) for r, *terms in rows]
    assert_allclose(strikes, exact, rtol=1e-11)


def test_many_sets_keep_their_places():
    v0, n = np.linspace(0.01, 0.2, 600), np.array([[12], [252]])
    strikes = vs.simple_return_strike(replace(SET_1, v0=v0), 1, n, 3)
    for row, column in ((0, 0), (0, 599), (1, 300), (1, 424), (1, 599)):
        exact = precise_strike(replace(SET_1, v0=v0[column]), 1.0, n.item(row), 3)
        assert_allclose(strikes[row, column], exact, rtol=1e-11)


@pytest.mark.parametrize("kappa", [1e20, 1e200])
def test_instant_reversion_is_constant_variance(kappa):
    model, exact = replace(SET_2, v0=1, kappa=kappa, r=0), 4 * math.expm1(SET_2.theta / 4)
    assert_allclose(vs.simple_return_strike(model, 1, 4), exact, rtol=1e-12)
    assert_allclose(precise_strike(model, 1.0, 4, 2), exact, rtol=1e-12)


def density(jumps, x):
    if jumps is LOGNORMAL:
        return math.exp(-(((x - jumps.mean) / jumps.std) ** 2) / 2) / jumps.std / math.tau**0.5
    if x < 0:
        return 0.6 * 15 * math.exp(15 * x)
    return 0.4 * (1.2 * 20 * math.exp(-20 * x) - 0.2 * 50 * math.exp(-50 * x))


@pytest.mark.parametrize("power", [1, 2, 3, 4])
@pytest.mark.parametrize("jumps", [LOGNORMAL, MIXED], ids=name_of)
def test_jumps_against_their_density(jumps, power):
    def jump_rate(u):
        def compensated(x):
            return (math.expm1(u * x) - u * math.expm1(x)) * density(jumps, x)

        return jumps.intensity * quad(compensated, -4, 4, points=[0], epsabs=1e-14, epsrel=1e-13)[0]

    expected = by_integration(ZHU_LIAN, 0.5, 3, power, jump_rate)
    strike = vs.simple_return_strike(vs.with_jumps(ZHU_LIAN, jumps), 0.5, 3, power)
    assert_allclose(strike, expected, rtol=1e-9)


@pytest.mark.parametrize("jumps", [LOGNORMAL, MIXED], ids=name_of)
def test_jumps_against_simulation(jumps):
    model = vs.with_jumps(SET_1, jumps)
    result = vs.simulate_simple_return_strike(model, 1, 4, paths=50_000)
    assert_within_error(result, vs.simple_return_strike(model, 1, 4))


@pytest.mark.parametrize(
    ("changes", "first_infinite"),
    [
        ({}, 3),
        ({"up_rates": [3 + 1e-9, 50]}, 4),
        ({"up_rates": [1.5, 50]}, 2),
        ({"up_weights": [0, 1]}, 5),
        ({"up_probability": 0}, 5),
        ({"intensity": 0}, 5),
    ],
)
def test_a_heavy_tail_of_jumps_is_infinite_only_if_it_can_occur(changes, first_infinite):
    heavy = {"intensity": 1e-9, "up_rates": [3, 50], "up_weights": [0.5, 0.5]}
    model, powers = vs.with_jumps(SET_1, replace(MIXED, **heavy | changes)), [1, 2, 3, 4]
    strikes = vs.simple_return_strike(model, 1, 12, powers)
    assert list(strikes == math.inf) == [power >= first_infinite for power in powers]
    assert_allclose(strikes, [precise_strike(model, 1.0, 12, p) for p in powers], rtol=1e-11)


def test_a_moment_of_lognormal_jumps_that_overflows():
    model = vs.with_jumps(SET_1, replace(LOGNORMAL, intensity=[0, 1], std=5))
    strikes = vs.simple_return_strike(model, 1, 12, 10)
    assert_allclose(strikes, [vs.simple_return_strike(SET_1, 1, 12, 10), math.inf], rtol=1e-11)


def test_refusals():
    with pytest.raises(ValueError, match="not supported for HullWhite"):
        vs.simple_return_strike(HULL_WHITE, 1, 12)
    for power in (-1, 0, 2.5):
        with pytest.raises(ValueError, match="power must be a whole number"):
            vs.simple_return_strike(ZHU_LIAN, 1, 12, power)
