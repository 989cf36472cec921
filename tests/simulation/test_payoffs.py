import numpy as np
import pytest
from cases import LOGNORMAL, SET_2, THREE_HALVES, THREE_MODELS, assert_within_error, name_of
from numpy.testing import assert_allclose
from scipy import optimize, stats

import varswap as vs
from varswap.paper.extensions.convex_order import simulated_differences
from varswap.simulation.paths import Paths, equal_times

# With a constant variance, realised variance has a non-central chi-square law.
CONSTANT = vs.Heston(v0=0.04, kappa=0, theta=0, gamma=0, rho=-0.5, r=0.1)
LAW = stats.ncx2(4, 2 * 0.08**2 / 0.04, scale=0.04 / 4)
STRIKES = np.array([0.02, 0.04, 0.08])


def call(strike):
    return LAW.expect(lambda x: x - strike, lb=strike)


def test_options_against_the_known_law():
    calls = np.array([call(strike) for strike in STRIKES])
    assert_within_error(vs.simulate_variance_call(CONSTANT, 2, 4, STRIKES), np.exp(-0.2) * calls)
    put = np.exp(-0.2) * (calls[1] - LAW.mean() + 0.04)
    assert_within_error(vs.simulate_variance_put(CONSTANT, 2, 4, 0.04), put)


def test_the_volatility_swap_against_the_known_law():
    assert_within_error(vs.simulate_volatility_strike(CONSTANT, 2, 4), LAW.expect(np.sqrt))


@pytest.mark.parametrize("cap", [1.2, 1.8])
def test_the_capped_swap_against_the_known_law(cap):
    fair = optimize.brentq(lambda k: LAW.mean() - call(cap**2 * k) - k, 0.01, 0.1)
    assert_within_error(vs.simulate_capped_strike(CONSTANT, 2, 4, cap), fair)


@pytest.mark.parametrize(
    "model", [*THREE_MODELS, THREE_HALVES, vs.with_jumps(SET_2, LOGNORMAL)], ids=name_of
)
def test_limits_and_parity(model):
    exact, discount, terms = vs.discrete_strike(model, 0.25, 6), np.exp(-model.r / 4), (0.25, 6)
    levels = np.array([0, exact])
    calls = vs.simulate_variance_call(model, *terms, levels, paths=9000).value
    puts = vs.simulate_variance_put(model, *terms, levels, paths=9000).value
    assert_allclose(calls - puts, [discount * exact, 0], atol=1e-14)
    assert_allclose(vs.simulate_capped_strike(model, *terms, 100, paths=9000).value, exact)
    assert vs.simulate_volatility_strike(model, *terms, paths=9000).value < exact**0.5


@pytest.mark.parametrize("model", [*THREE_MODELS, THREE_HALVES], ids=name_of)
def test_the_control_variate_hides_no_bias_after_a_forward_start(model):
    times = [0.25, 0.3, 0.5]
    paths = Paths(model, np.array(times), paths=50_000)

    def sample(rng, size):
        return [paths.squared_returns(rng, size)[0]], []

    assert_within_error(paths.estimate(sample)[0], vs.expected_squared_returns(model, times))


def test_an_option_does_not_depend_on_the_steps():
    # Set 2 spends much time near 0, where only the step's first two moments are exact.
    coarse, fine = (
        vs.simulate_variance_call(SET_2, 0.5, 6, 0.12, paths=60_000, substeps=steps, seed=steps)
        for steps in (int(Paths(SET_2, equal_times(0.5, 6)).steps[1]), 40)
    )
    assert abs(coarse.value - fine.value) < 4 * np.hypot(coarse[1], fine[1])


def test_the_convex_order_difference_against_the_known_law():
    (result,) = simulated_differences(CONSTANT, 2, 4, [0.03], {"paths": 50_000})
    assert_within_error(result, call(0.03) - (0.04 - 0.03))


def test_heavy_tails_do_not_mislead():
    wild = vs.HullWhite(v0=0.04, mu=0, sigma=1, rho=-0.5)
    paths = Paths(wild, equal_times(10, 12), paths=20_000, seed=99)
    (plain,) = paths.estimate(
        lambda rng, size: ([(paths.squared_returns(rng, size)[0] / 10) ** 0.5], [])
    )
    for seed in range(4):
        value, error = vs.simulate_volatility_strike(wild, 10, 12, paths=20_000, seed=seed)
        assert abs(value - plain.value) < 4 * np.hypot(error, plain.standard_error)


def test_refusals():
    with pytest.raises(ValueError, match="cap must be a multiple"):
        vs.simulate_capped_strike(CONSTANT, 1, 12, cap=0.5)
    with pytest.raises(ValueError, match="strike must be"):
        vs.simulate_variance_call(CONSTANT, 1, 12, -1)
