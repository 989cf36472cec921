from dataclasses import asdict, replace

import numpy as np
import pytest
from cases import HULL_WHITE, SCHOBEL_ZHU, SET_1, SET_2, THREE_HALVES, assert_within_error, name_of

import varswap as vs
from varswap.simulation.paths import Paths, equal_times

WEEK = 5 / 252
CALM = vs.Heston(v0=0.005, kappa=1, theta=0.06, gamma=1.2, rho=-0.75)
CALM_MODELS = [
    CALM,
    replace(CALM, v0=0.0005),
    vs.SchobelZhu(v0=0.02, kappa=1, theta=0.25, gamma=0.6, rho=-0.75),
    vs.HullWhite(v0=0.005, mu=0, sigma=3, rho=-0.75),
    replace(THREE_HALVES, v0=0.005, rho=-0.75),
]


def steps_for_fewer_paths(model, n):
    """Those of 4,000 paths, on 25 times as many: their standard error is 5 of this run's."""
    steps = Paths(model, equal_times(WEEK, n), paths=4000).steps[1]
    return {"paths": 100_000, "substeps": int(steps)}


@pytest.mark.parametrize("n", [1, 5])
@pytest.mark.parametrize("model", CALM_MODELS, ids=name_of)
def test_short_dated_bias_is_below_the_standard_error(model, n):
    terms, options = (model, WEEK, n), steps_for_fewer_paths(model, n)
    strikes = vs.discrete_strike(*terms) * np.array([0.1, 1])
    puts = vs.simulate_variance_put(*terms, strikes, **options)
    assert_within_error(puts, vs.variance_put(*terms, strikes), errors=5)
    root = vs.simulate_volatility_strike(*terms, **options)
    assert_within_error(root, vs.volatility_swap_strike(*terms), errors=5)


def test_one_step_a_day_would_show():
    exact = 4.6053e-5  # From an independent solver.
    assert_within_error(vs.simulate_variance_put(CALM, WEEK, 5, 0.0005), exact, errors=2)
    value, error = vs.simulate_variance_put(CALM, WEEK, 5, 0.0005, substeps=1)
    assert value - exact > 5 * error


def test_short_dated_svjj_against_its_transform():
    jumps = {"intensity": 20, "mean": -0.01, "std": 0.01, "variance_mean": 0.05, "coupling": -0.4}
    model, frequencies = vs.SVJJ(**asdict(CALM), **jumps), np.array([30, 100, 300, 1000])
    paths = Paths(model, equal_times(WEEK, 1), **steps_for_fewer_paths(model, 1))

    def sample(rng, size):
        (period,) = paths.periods(rng, size)
        return list(np.cos(frequencies[:, None] * paths.log_return(rng, period))), []

    exact = np.exp(model.log_transform(1j * frequencies, WEEK)).real
    for result, value in zip(paths.estimate(sample), exact, strict=True):
        assert_within_error(result, value, errors=5)


@pytest.mark.parametrize("maturity", [0.25, 1, 5])
@pytest.mark.parametrize(
    "model", [SET_1, SET_2, HULL_WHITE, SCHOBEL_ZHU, THREE_HALVES], ids=name_of
)
def test_ordinary_sets_get_no_more_steps_than_their_speed_asks(model, maturity):
    steps = Paths(model, equal_times(maturity, 1)).steps[1]
    assert steps == np.ceil(maturity * model.scheme().speed / 0.05)


def test_a_variance_of_zero_takes_a_bounded_number_of_steps():
    assert Paths(replace(CALM, v0=0, theta=0), equal_times(WEEK, 1)).steps[1] <= 1001
