"""Each coefficient against a polynomial fitted, in multiple precision, to the reference strike."""

from dataclasses import replace

import numpy as np
import pytest
import reference
from cases import HULL_WHITE, SCHOBEL_ZHU, SET_1, SET_2, THREE_MODELS, hestons, maturities, name_of
from hypothesis import given, settings
from numpy.testing import assert_allclose
from reference import mp

import varswap as vs

AT_THE_LIMITS = [
    *THREE_MODELS,
    SET_2,
    *(replace(m, kappa=k) for m in (SET_1, SCHOBEL_ZHU) for k in (0, 1e-9, 100)),
    *(replace(m, gamma=0) for m in (SET_1, SCHOBEL_ZHU)),
    *(replace(HULL_WHITE, mu=-share * 0.8**2) for share in (0, 0.25, 0.5, 0.75, 1)),
    replace(HULL_WHITE, mu=0, sigma=0),
]


def taylor(function, count):
    points = [mp.mpf(2) ** -power for power in range(32, 33 + count)]
    powers = mp.matrix([[x**k for k in range(len(points))] for x in points])
    with mp.workdps(300):
        return [float(c) for c in mp.lu_solve(powers, [function(x) for x in points])][:count]


def assert_coefficients(ours, function):
    assert_allclose(ours, taylor(function, len(ours)), rtol=1e-11, atol=1e-18)


@pytest.mark.parametrize("model", AT_THE_LIMITS, ids=name_of)
def test_in_n(model):
    ours = vs.expansion_in_n(model, 1.5)
    assert len(ours) == (4 if isinstance(model, vs.HullWhite) else 2)
    assert_coefficients(ours, lambda x: reference.discrete(model, 1.5, int(1 / x)))


@pytest.mark.parametrize("model", AT_THE_LIMITS, ids=name_of)
def test_in_maturity(model):
    assert_coefficients(
        vs.expansion_in_maturity(model, 3), lambda x: reference.discrete(model, x, 3)
    )


@pytest.mark.parametrize(
    "model", [m for m in AT_THE_LIMITS if not isinstance(m, vs.SchobelZhu)], ids=name_of
)
def test_in_vol_of_vol(model):
    name = "gamma" if isinstance(model, vs.Heston) else "sigma"
    assert_coefficients(
        vs.expansion_in_vol_of_vol(model, 1.5, 3),
        lambda x: reference.discrete(replace(model, **{name: float(x)}), 1.5, 3),
    )


def test_the_paper_has_no_schobel_zhu_expansion_in_gamma():
    with pytest.raises(ValueError, match="not supported for SchobelZhu"):
        vs.expansion_in_vol_of_vol(SCHOBEL_ZHU, 1, 12)


@pytest.mark.parametrize("model", THREE_MODELS, ids=name_of)
def test_the_gap_changes_sign_at_the_critical_correlation(model):
    root = vs.critical_correlation(model, 1)
    below, above = (
        reference.strikes(replace(model, rho=root + d), 1, 10**9) for d in (-1e-7, 1e-7)
    )
    assert below.gap > 0 > above.gap


def test_no_correlation_is_critical_without_vol_of_vol():
    roots = vs.critical_correlation(replace(SET_1, gamma=[0, 0.31]), 1)
    assert roots[0] == np.inf
    assert 0 < roots[1] < 1


@pytest.mark.parametrize("model", THREE_MODELS, ids=name_of)
def test_rate_sensitivity_and_critical_rate(model):
    def slope(rate):  # Exact, for a quadratic.
        up, down = (reference.discrete(replace(model, r=rate + d), 2, 12) for d in (0.5, -0.5))
        return float(up - down)

    assert_allclose(vs.rate_sensitivity(model, 2, 12), slope(model.r), rtol=1e-11)
    assert abs(slope(vs.critical_rate(model, 2))) < 1e-16


@settings(max_examples=60)
@given(hestons, maturities)
def test_matching_equates_the_strike_and_the_final_variance(heston, maturity):
    matched = vs.match_hull_white(heston, maturity)
    assert_allclose(
        float(reference.continuous(matched, maturity)),
        float(reference.continuous(heston, maturity)),
        rtol=1e-12,
    )
    v0, kappa, theta, gamma = map(mp.mpf, (heston.v0, heston.kappa, heston.theta, heston.gamma))
    moments = mp.matrix(
        [[0, 0, 0], [kappa * theta, -kappa, 0], [0, 2 * kappa * theta + gamma**2, -2 * kappa]]
    )
    _, mean, square = mp.expm(moments * maturity) * mp.matrix([1, v0, v0**2])
    variance = max(square - mean**2, 0) if gamma else 0
    if variance > 1e-70 or not gamma:  # Below that, the reference itself has cancelled.
        squared = mp.log1p(variance / v0**2 * mp.exp(-2 * mp.mpf(matched.mu) * maturity)) / maturity
        assert_allclose(matched.sigma**2, float(squared), rtol=1e-11)


def test_matching_gives_exactly_zero_drift_where_it_should():
    assert vs.match_hull_white(SET_2, 5).mu == 0
    assert vs.match_hull_white(replace(SET_1, kappa=0), 5).mu == 0
    slow = vs.match_hull_white(replace(SET_1, kappa=1e-14), 1)
    assert_allclose(slow.mu, 1e-14 * (0.019 / 0.010201 - 1), rtol=1e-12)
