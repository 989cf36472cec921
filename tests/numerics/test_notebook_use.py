"""What people type in a notebook."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import LOGNORMAL, MIXED, SET_1, THREE_HALVES

import varswap as vs

V0 = pd.Series([0.01, 0.09], index=["calm", "wild"])
YEARS = pd.Series([2.0, 1.0], index=["wild", "calm"])
LABELLED = replace(SET_1, v0=V0)


@pytest.mark.parametrize(
    "mismatch",
    [
        lambda: replace(SET_1, v0=V0, kappa=YEARS),
        lambda: replace(LABELLED, kappa=YEARS),
        lambda: vs.discrete_strike(LABELLED, YEARS, 12),
        lambda: vs.discrete_strike(SET_1, V0, YEARS),
        lambda: vs.expansion_in_n(LABELLED, YEARS),
        lambda: vs.gamma_swap_strike(LABELLED, YEARS, 12),
        lambda: vs.simple_return_strike(LABELLED, 1, 12, power=YEARS),
        lambda: vs.match_hull_white(LABELLED, YEARS),
        lambda: vs.continuous_strike(vs.match_hull_white(LABELLED, 1), YEARS),
        lambda: vs.with_jumps(LABELLED, replace(LOGNORMAL, intensity=YEARS)),
        lambda: vs.continuous_strike(vs.with_jumps(SET_1, replace(LOGNORMAL, std=V0)), YEARS),
        lambda: vs.continuous_strike(LABELLED, pd.DataFrame([YEARS])),
    ],
)
def test_series_are_never_paired_by_position(mismatch):
    with pytest.raises(ValueError, match="have different indexes"):
        mismatch()


def test_series_with_one_index_give_a_plain_array():
    result = vs.discrete_strike(LABELLED, YEARS.reindex(V0.index), 12)
    assert type(result) is np.ndarray
    assert result[1] == pytest.approx(vs.discrete_strike(replace(SET_1, v0=0.09), 2, 12))
    assert type(vs.critical_rate(replace(SET_1, q=V0), 1)) is np.ndarray


def test_models_with_arrays_compare():
    first, second = replace(SET_1, rho=[0, 0.5]), replace(SET_1, rho=np.array([0, 0.5]))
    assert first == second
    assert vs.with_jumps(first, MIXED) == vs.with_jumps(second, MIXED)
    assert first not in (replace(SET_1, rho=[0, 0.6]), replace(SET_1, rho=[0, 0, 0]), SET_1, 1)
    assert len({SET_1, replace(SET_1), THREE_HALVES}) == 2


def test_an_estimate_scales():
    strikes = vs.simulate_strikes(SET_1, 1, 2, paths=500)
    value, error = estimate = strikes.gap
    assert estimate * 2 == 2 * estimate == estimate / 0.5 == (2 * value, 2 * error)
    assert (-2 * strikes).gap == (-2 * value, 2 * error)
    for nonsense in (lambda: estimate + estimate, lambda: estimate * estimate):
        with pytest.raises(TypeError, match="use its fields: value, standard_error"):
            nonsense()


def test_n_within_rounding_of_a_whole_number():
    exact = vs.discrete_strike(SET_1, 1, [252, 1])
    assert vs.discrete_strike(SET_1, 1, 0.7 * 360) == vs.discrete_strike(SET_1, 1, 252)
    assert list(vs.discrete_strike(SET_1, 1, [0.7 * 360, 49 * (1 / 49)])) == list(exact)
    for wrong in (252.000001, [252.000001], 1e13 + 0.5, 1e-20):
        with pytest.raises(ValueError, match="n must be a whole number"):
            vs.discrete_strike(SET_1, 1, wrong)
