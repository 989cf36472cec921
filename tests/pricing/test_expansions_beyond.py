"""The expansions of the models that are not the paper's, against limits of their exact strikes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cases import HULL_WHITE, SCHOBEL_ZHU, SET_1, THREE_MODELS, name_of
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose

import varswap as vs
from varswap.models.general import as_general

NUMBERS = {"v0": 0.03, "kappa": 0.8, "theta": 0.05, "gamma": 0.4, "rho": -0.7, "r": 0.04, "q": 0.01}
JUMPS = vs.LognormalJumps(intensity=2, mean=-0.14, std=0.15)
SVJJ = vs.SVJJ(**NUMBERS, intensity=0.5, mean=-0.08, std=0.05, variance_mean=0.05, coupling=-0.4)
THREE_HALVES = vs.ThreeHalves(v0=0.06, kappa=40, theta=0.09, gamma=3, rho=-0.6, r=0.03)
ROUGH = vs.RoughHeston(**NUMBERS, hurst=0.25)


def general(mu, sigma, m=math.sqrt, v0=0.04, **others):
    return vs.GeneralModel(m=m, mu=mu, sigma=sigma, v0=v0, rho=-0.5, r=0.02, **others)


SCOTT = general(lambda v: -2 * (v + 1.5), lambda _: 0.6, m=math.exp, v0=-1.7, lower=-math.inf)
MODELS = [
    SVJJ,
    replace(SVJJ, kappa=0),
    THREE_HALVES,
    replace(THREE_HALVES, gamma=0),
    replace(ROUGH, hurst=0.5),
    SCOTT,
    *(vs.with_jumps(model, JUMPS) for model in (SET_1, HULL_WHITE, SCHOBEL_ZHU, SVJJ)),
    vs.with_jumps(vs.with_jumps(THREE_HALVES, JUMPS), JUMPS),
]


def limit_of_scaled_gaps(model, n, powers):
    """Richardson's extrapolation of n·gap, whose error has these powers of 1/n."""
    scaled = n * vs.discretization_gap(model, 1.5, n)
    return np.linalg.solve((n[0] / n[:, None]) ** [0, *powers], scaled)[0]


@pytest.mark.parametrize("model", MODELS, ids=name_of)
def test_in_n(model):
    continuous, a1, *_ = vs.expansion_in_n(model, 1.5)
    assert continuous == pytest.approx(vs.continuous_strike(model, 1.5), rel=1e-12)
    limit = limit_of_scaled_gaps(model, np.array([2000, 4000, 8000]), [1, 2])
    assert a1 == pytest.approx(limit, rel=1e-7)


@pytest.mark.parametrize("model", MODELS, ids=name_of)
def test_in_maturity(model):
    maturities = np.linspace(0.002, 0.02, 6)
    fitted = polynomial.polyfit(maturities, vs.discrete_strike(model, maturities, 3), 5)
    ours = vs.expansion_in_maturity(model, 3)
    assert_allclose(ours, fitted[: len(ours)], rtol=2e-5)


@pytest.mark.parametrize("model", [SVJJ, THREE_HALVES, SCOTT, SET_1], ids=name_of)
def test_the_gap_changes_sign_at_the_critical_correlation(model):
    root = vs.critical_correlation(vs.with_jumps(model, JUMPS), 1)
    either_side = vs.with_jumps(replace(model, rho=[root - 1e-3, root + 1e-3]), JUMPS)
    below, above = vs.discretization_gap(either_side, 1, 10**5)
    assert below > 0 > above


@pytest.mark.parametrize("model", [*THREE_MODELS, THREE_HALVES], ids=name_of)
def test_the_general_model_meets_its_stated_accuracy(model):
    for function in (vs.expansion_in_n, vs.expansion_in_maturity):
        for ours, exact in zip(function(as_general(model), 1), function(model, 1), strict=False):
            assert ours == pytest.approx(exact, rel=1e-6)


def test_a_heavy_tail_slows_the_approach_to_a1():
    model = replace(THREE_HALVES, kappa=2.25)
    power = 2 * model.kappa / model.gamma**2
    limit = limit_of_scaled_gaps(model, np.array([1000, 4000, 16000, 64000]), [power, 1, 1.5])
    assert vs.expansion_in_n(model, 1.5)[1] == pytest.approx(limit, rel=1e-6)


def test_three_halves_has_no_a1_without_mean_reversion():
    model, n = replace(THREE_HALVES, kappa=0), np.array([10**3, 10**4, 10**5])
    first, second = np.diff(n * vs.discretization_gap(model, 1.5, n))
    assert first > 0.002
    assert second == pytest.approx(first, rel=1e-2)  # n·gap grows as ln n.
    for function in (vs.expansion_in_n, vs.critical_correlation):
        with pytest.raises(vs.InputError, match="a₁ is infinite") as refusal:
            function(replace(model, kappa=[1, 0]), 1.5)
        assert refusal.value.problem.index == (1,)


@pytest.mark.parametrize(
    "model",
    [
        as_general(replace(THREE_HALVES, kappa=0, gamma=0.3)),
        general(lambda v: 2 * (0.04 - v), lambda v: 0.3 * v**1.2),
        general(lambda v: v * v, lambda v: 0.1 * v),
        general(lambda _: 0.75, math.sqrt, m=lambda v: v**-0.5, v0=100),
        general(lambda _: 0, lambda v: 0.2 * v, m=math.exp),
    ],
    ids=["3/2", "power", "explosive", "at the lower bound", "exponential"],
)
def test_a_tail_beyond_the_grid_makes_a1_infinite(model):
    with pytest.raises(vs.InputError, match="a₁ is infinite"):
        vs.expansion_in_n(model, 1)


def test_an_infinite_strike_has_no_expansion_in_the_maturity():
    with pytest.raises(vs.InputError, match="the variance has no mean"):
        vs.expansion_in_maturity(general(lambda v: v * v, lambda v: 0.1 * v), 4)


def test_a_kink_is_refused():
    model = general(lambda v: abs(v - 0.04), lambda v: v)
    with pytest.raises(vs.InputError, match="needs smooth"):
        vs.expansion_in_maturity(model, 4)
    with pytest.raises(vs.InputError, match="does not converge"):
        vs.expansion_in_n(model, 1)


def test_no_correlation_is_critical_if_the_volatility_is_constant():
    constant = general(lambda v: -v, lambda v: v, m=lambda _: 0.3)
    still = replace(THREE_HALVES, kappa=0, gamma=0)
    for model in (constant, still, replace(ROUGH, gamma=0)):
        assert vs.critical_correlation(model, 1) == np.inf


def test_rough_heston_has_a1_without_correlation():
    model = replace(ROUGH, rho=0)
    limit = limit_of_scaled_gaps(model, 10 ** np.arange(4, 8), [0.5, 1, 1.25])
    assert vs.expansion_in_n(model, 1.5)[1] == pytest.approx(limit, rel=1e-6)


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (vs.expansion_in_n, "a₁ is infinite .* unless rho is 0"),
        (vs.expansion_in_maturity, "fractional powers"),
        (vs.critical_correlation, "any positive rho"),
    ],
)
def test_rough_heston_says_what_it_lacks(function, reason):
    for model in (ROUGH, vs.with_jumps(ROUGH, JUMPS)):
        with pytest.raises(vs.InputError, match=reason):
            function(model, 1)


@pytest.mark.parametrize("model", [SVJJ, THREE_HALVES, SCOTT, MODELS[4]], ids=name_of)
def test_arrays_broadcast(model):
    many = vs.with_jumps(replace(model, rho=[0.2, model.rho]), replace(JUMPS, std=[[0.1], [0.15]]))
    for function in (vs.expansion_in_n, vs.expansion_in_maturity, vs.critical_correlation):
        one = function(vs.with_jumps(model, JUMPS), 1)
        assert_allclose(np.array(function(many, 1))[..., 1, 1], one, rtol=1e-12)


def test_a1_on_the_grid_follows_a_correlation_that_depends_on_the_state():
    equations = {
        "price": "rho * v * dZ + sqrt(v) * dW",
        "state": {"v": "2 * (0.04 - v) * dt + v^0.9 * dZ"},
    }
    model = vs.define_model(equations)(v0=0.05, rho=-0.7)
    limit = limit_of_scaled_gaps(model, np.array([2000, 4000]), [1])
    assert vs.expansion_in_n(model, 1.5)[1] == pytest.approx(limit, rel=1e-6)
