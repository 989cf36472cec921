import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from cases import (
    HULL_WHITE,
    LOGNORMAL,
    MIXED,
    SCHOBEL_ZHU,
    SET_1,
    SET_2,
    THREE_HALVES,
    THREE_MODELS,
    ZHU_LIAN,
    assert_within_error,
    name_of,
)
from numpy.testing import assert_allclose

import varswap as vs
from varswap.models.general import as_general
from varswap.simulation import paths
from varswap.simulation.paths import Paths, equal_times

MODELS = [*THREE_MODELS, SET_2, THREE_HALVES]


@pytest.mark.parametrize("n", [1, 52])
@pytest.mark.parametrize("model", MODELS, ids=name_of)
def test_the_bias_is_below_the_standard_error(model, n):
    # The steps chosen for 4,000 paths, run on 25 times as many: the standard error falls fivefold.
    steps = int(Paths(model, equal_times(0.5, n), paths=4000).steps[1])
    result = vs.simulate_strikes(model, 0.5, n, paths=100_000, substeps=steps)
    assert_within_error(result.discrete, vs.discrete_strike(model, 0.5, n), errors=5)
    assert_within_error(result.continuous, vs.continuous_strike(model, 0.5), errors=5)
    assert_within_error(result.gap, vs.discretization_gap(model, 0.5, n), errors=5)


def test_too_few_steps_would_show():
    result = vs.simulate_strikes(SET_1, 1, 1, substeps=1).gap
    assert abs(result.value - vs.discretization_gap(SET_1, 1, 1)) > 5 * result.standard_error


@pytest.mark.parametrize("rho", [-0.7, 0.7])
@pytest.mark.parametrize("model", [SET_1, HULL_WHITE, SCHOBEL_ZHU], ids=name_of)
def test_a_daily_gap_is_resolved_with_its_sign(model, rho):
    model = replace(model, rho=rho)
    gap = vs.simulate_strikes(model, 1, 252, paths=5000).gap
    assert_within_error(gap, vs.discretization_gap(model, 1, 252))
    assert gap.value * -np.sign(rho) > 20 * gap.standard_error


@pytest.mark.parametrize("jumps", [LOGNORMAL, MIXED], ids=name_of)
def test_jumps(jumps):
    model = vs.with_jumps(SET_1, jumps)
    result = vs.simulate_strikes(model, 2, 2)
    assert_within_error(result.discrete, vs.discrete_strike(model, 2, 2))
    assert_within_error(result.gap, vs.discretization_gap(model, 2, 2))


def test_rare_jumps_leave_the_gaps_standard_error_sound():
    model = vs.with_jumps(SET_1, LOGNORMAL)
    runs = [vs.simulate_strikes(model, 1, 52, paths=4000, seed=seed).gap for seed in range(40)]
    values, errors = np.transpose(runs)
    scores = (values - vs.discretization_gap(model, 1, 52)) / errors
    assert abs(scores.mean()) < 0.6
    assert scores.std() == pytest.approx(1, rel=0.35)


@pytest.mark.parametrize("jumps", [None, LOGNORMAL], ids=["alone", "with jumps"])
def test_hull_whites_lognormal_tail_is_reached(jumps):
    # The gap comes from paths 6 standard deviations up, which plain sampling never draws.
    model = vs.HullWhite(v0=0.04, mu=0.1, sigma=3, rho=-0.6)
    model = vs.with_jumps(model, jumps) if jumps else model
    result = vs.simulate_strikes(model, 1, 52, paths=20_000)
    assert_within_error(result.continuous, vs.continuous_strike(model, 1))
    assert_within_error(result.gap, vs.discretization_gap(model, 1, 52))
    assert result.gap.standard_error < 0.02 * result.gap.value


def test_a_tail_that_is_not_reached_gets_a_warning():
    spiky = vs.Heston(v0=0.01, kappa=0.1, theta=0.01, gamma=4, rho=-0.7)
    with pytest.warns(UserWarning, match="a few paths dominate"):
        vs.simulate_strikes(spiky, 2, 1, paths=5000)


def test_simple_returns_tell_the_two_printed_values_apart():
    result = vs.simulate_simple_return_strike(ZHU_LIAN, 1, 4, paths=20_000)
    assert_within_error(result, vs.simple_return_strike(ZHU_LIAN, 1, 4))
    assert 267.6e-4 - result.value > 20 * result.standard_error


def test_the_standard_error_is_the_spread_across_seeds():
    runs = [vs.simulate_strikes(HULL_WHITE, 0.2, 2, paths=9000, seed=s).gap for s in range(100)]
    values, errors = np.transpose(runs)
    assert values.std() == pytest.approx(errors.mean(), rel=0.2)


@pytest.mark.parametrize("model", [SET_2, HULL_WHITE, SCHOBEL_ZHU], ids=name_of)
def test_threads_and_compilation_change_nothing(model, monkeypatch):
    def run(threads):
        return vs.simulate_strikes(model, 0.25, 3, paths=30_000, threads=threads)

    plain = run(1)
    assert run(3) == plain
    monkeypatch.setattr(paths, "_COMPILE_FROM", 0)
    assert run(1) == run(3)
    assert_allclose(run(2), plain, rtol=1e-8)


def test_memory_does_not_grow_with_the_paths():
    tracemalloc.start()
    vs.simulate_strikes(HULL_WHITE, 0.01, 1, paths=4_000_000, threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8e6


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (as_general(SET_1), {}, "simulation is not supported for GeneralModel"),
        (replace(SET_1, rho=[0, 1]), {}, "arrays of parameters"),
        (SET_1, {"paths": 1}, "paths must be"),
        (SET_1, {"seed": -1}, "seed must be"),
        (SET_1, {"threads": 0}, "threads must be"),
        (SET_1, {"substeps": 10**6}, "limit of 1,000,000 steps"),
    ],
)
def test_refusals(model, options, message):
    with pytest.raises(ValueError, match=message):
        vs.simulate_strikes(model, 1, 12, **options)


def test_simple_returns_are_refused_where_they_may_be_infinite():
    exploding = vs.Heston(v0=0.04, kappa=0.25, theta=0.5, gamma=0.5, rho=0.9)
    for model, message in ((exploding, "is infinite"), (HULL_WHITE, "not supported for HullWhite")):
        with pytest.raises(ValueError, match=message):
            vs.simulate_simple_return_strike(model, 3, 1)
