"""Models given as equations, against the 90-digit reference, the paper and other models."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
import reference
from cases import ROOT
from scipy import integrate, special

import varswap as vs
from varswap.paper.claims import algebra, printed

SQUARE_ROOT = "kappa * (theta - v) * dt + gamma * sqrt(v) * dZ"
SET = {"v0": 0.04, "kappa": 2.0, "theta": 0.05, "gamma": 0.6, "rho": -0.7, "r": 0.03}
LOGNORMAL_SET = {"v0": 0.04, "mu": 0.3, "sigma": 0.8, "rho": -0.6, "r": 0.03}
JUMPS = vs.LognormalJumps(intensity=0.4, mean=-0.1, std=0.15)


def one_factor(price, state, **keys):
    return {"price": price, "state": {"v": state}, "correlations": {"dW dZ": "rho"}} | keys


HESTON = one_factor("sqrt(v) * dW", SQUARE_ROOT)
TYPED = {
    vs.Heston: HESTON,
    vs.HullWhite: one_factor("v^0.5 * dW", "v * (mu * dt + sigma * dZ)"),
    vs.SchobelZhu: one_factor("v * dW", "kappa * (theta - v) * dt + gamma * dZ"),
}


def shipped(name):
    return vs.define_model(ROOT / "config/models" / f"{name}.yaml")


def close(expected, tolerance=1e-11):
    return pytest.approx(expected, rel=tolerance, abs=0)


@pytest.mark.parametrize(
    ("kind", "parameters", "maturity", "n"),
    [
        (vs.Heston, SET, 1, 10**9),
        (vs.Heston, SET | {"kappa": 0, "q": 0.05}, 30, 7),
        (vs.Heston, SET | {"kappa": 1e5, "gamma": 40}, 50, 3),
        (vs.Heston, SET | {"v0": 0, "kappa": 1e-9, "gamma": 1e-7, "r": 0}, 0.004, 1000),
        (vs.HullWhite, LOGNORMAL_SET, 20, 252),
        (vs.SchobelZhu, SET, 2, 12),
    ],
)
def test_strikes_are_those_of_the_reference(kind, parameters, maturity, n):
    model = vs.define_model(TYPED[kind])(**parameters)
    exact = reference.strikes(kind(**parameters), maturity, n)
    assert vs.continuous_strike(model, maturity) == close(exact.continuous)
    assert vs.discrete_strike(model, maturity, n) == close(exact.discrete)
    assert vs.discretization_gap(model, maturity, n) == close(exact.gap)


@pytest.mark.parametrize(
    ("kind", "parameters", "in_n", "in_maturity"),
    [
        (vs.Heston, SET, printed.HESTON_IN_N, printed.HESTON_IN_T),
        (vs.HullWhite, LOGNORMAL_SET, printed.HULL_WHITE_IN_N, printed.HULL_WHITE_IN_T),
        (vs.SchobelZhu, SET, printed.SCHOBEL_ZHU_IN_N, printed.SCHOBEL_ZHU_IN_T),
    ],
    ids=["6.1 and 6.2", "6.4 and 6.5", "6.7 and 6.8"],
)
def test_the_papers_models_give_its_propositions(kind, parameters, in_n, in_maturity):
    values = parameters | {"V0": parameters["v0"], "T": 1.5, "n": 7}
    numbers = {getattr(algebra, name): values[name] for name in values if name != "v0"}

    def value(formula):
        return float(formula.evalf(30, subs=numbers))

    model = vs.define_model(TYPED[kind])(**parameters)
    assert vs.expansion_in_n(model, 1.5) == close([value(x) for x in in_n[:2]])
    ours = vs.expansion_in_maturity(model, 7)[: len(in_maturity)]
    assert ours == close([value(x) for x in in_maturity])
    expected = vs.critical_correlation(kind(**parameters), 1.5)
    assert vs.critical_correlation(model, 1.5) == close(expected)


@pytest.mark.parametrize(
    "equations",
    [
        {"price": "sqrt(v) * (rho * dZ + sqrt(1 - rho^2) * dW)", "state": {"v": SQUARE_ROOT}},
        one_factor("v ** (1/2) * dW", "−kappa*(v − theta)*dt + sqrt(gamma^2 * v)*dZ"),
    ],
)
def test_other_spellings_of_heston(equations):
    model, heston = vs.define_model(equations)(**SET), vs.Heston(**SET)
    assert vs.discretization_gap(model, 1, 12) == close(vs.discretization_gap(heston, 1, 12))
    assert vs.critical_correlation(model, 1) == close(vs.critical_correlation(heston, 1))
    expected = vs.volatility_swap_strike(heston, 1, 12)
    assert vs.volatility_swap_strike(model, 1, 12) == close(expected, 1e-4)


def test_two_like_heston_factors_add_up_to_one():
    second = {"w0": 0.03, "kappa_w": 2, "theta_w": 0.04, "gamma_w": 0.6, "rho_w": -0.7}
    model = shipped("double_heston")(**SET | {"v0": 0.01, "theta": 0.01}, **second)
    ours, theirs = vs.with_jumps(model, JUMPS), vs.with_jumps(vs.Heston(**SET), JUMPS)
    times = [0.3, 0.31, 0.5, 2, 2.01]
    expected = vs.expected_squared_returns(theirs, times)
    assert vs.expected_squared_returns(ours, times) == close(expected)
    assert vs.expansion_in_n(ours, 2) == close(vs.expansion_in_n(theirs, 2))
    with pytest.raises(vs.InputError, match="with one state"):
        vs.volatility_swap_strike(model, 1, 12)


def test_gaussian_factors_may_be_negative():
    state = {x: f"kappa * (theta / 2 - {x}) * dt + gamma / 2 * dZ" for x in "ab"}
    kind = vs.define_model(HESTON | {"price": "(a + b) * dW", "state": state})
    model = kind(**{x: SET[x] for x in SET if x != "v0"}, a0=-0.3, b0=0.34)
    assert vs.discrete_strike(model, 1, 4) == close(vs.discrete_strike(vs.SchobelZhu(**SET), 1, 4))


def test_the_root_of_a_square_is_not_the_state():
    model = vs.define_model(TYPED[vs.SchobelZhu] | {"price": "sqrt(v^2) * dW"})(**SET)
    signed = vs.SchobelZhu(**SET)
    assert vs.continuous_strike(model, 1) == close(vs.continuous_strike(signed, 1), 1e-6)
    assert 0 < vs.discretization_gap(model, 1, 1) < 0.8 * vs.discretization_gap(signed, 1, 1)


def test_a_constant_volatility_needs_no_state():
    model = vs.define_model({"price": "σ * dW"})(σ=0.2, r=0.02)
    assert vs.discrete_strike(model, 1, 4) == close(0.04)
    assert vs.volatility_swap_strike(model, 1, 1) == close(0.2 * math.sqrt(2 / math.pi), 1e-4)
    with pytest.raises(vs.InputError, match="no parameter has the role rho"):
        vs.critical_correlation(model, 1)


def test_any_name_is_a_parameter():
    kind = vs.define_model(one_factor("sqrt(v) * dW", "lambda*(E - v)*dt + I*N*S*sqrt(v)*dZ"))
    model = kind(**{"lambda": 2}, E=0.05, I=0.1, N=2, S=3, v0=0.04, rho=-0.7, r=0.03)
    expected = vs.discrete_strike(vs.with_jumps(vs.Heston(**SET), JUMPS), 1, 12)
    assert vs.discrete_strike(vs.with_jumps(model, JUMPS), 1, 12) == close(expected)
    assert list(kind.domains) == ["v0", "lambda", "E", "I", "N", "S", "rho", "r", "q"]
    assert pickle.loads(pickle.dumps(model)) == model


def test_arrays_broadcast_across_blocks():
    arrays = SET | {"kappa": np.linspace(0, 9, 400)[:, None], "rho": [-1, 0, 1]}
    model, heston = vs.define_model(HESTON)(**arrays), vs.Heston(**arrays)
    for price in (
        lambda x: vs.discrete_strike(x, [[[1]], [[2]]], [1, 12, 10**6]),
        lambda x: vs.expected_squared_returns(x, [0.5, 0.75, 2]),
        lambda x: vs.critical_correlation(x, 1),
    ):
        np.testing.assert_allclose(price(model), price(heston), rtol=1e-11, strict=True)
    assert vs.discrete_strike(vs.define_model(HESTON)(**SET | {"v0": []}), 1, 2).shape == (0,)


def test_labels_must_agree():
    model = vs.define_model(HESTON)(**SET | {"v0": pd.Series([0.04, 0.09], index=["a", "b"])})
    assert vs.continuous_strike(model, pd.Series([1, 2], index=["a", "b"])).shape == (2,)
    with pytest.raises(vs.InputError):
        vs.continuous_strike(model, pd.Series([1, 2], index=["b", "a"]))


def test_the_grid_takes_what_does_not_close():
    kind = vs.define_model(one_factor("sqrt(v) * dW", SQUARE_ROOT.replace("sqrt(v)", "v^beta")))
    model, heston = kind(**SET, beta=[0.5]), vs.Heston(**SET)
    assert not kind.is_priced_in_batches
    gap = vs.numerical_strikes(model, 1, 12).gap
    assert gap == close([vs.discretization_gap(heston, 1, 12)], 1e-6)
    for price in (
        lambda x: vs.expected_squared_returns(vs.with_jumps(x, JUMPS), [0.5, 1]),
        lambda x: vs.critical_correlation(x, 1),
        lambda x: vs.expansion_in_maturity(x, 3)[2],
    ):
        assert price(model) == close([price(heston)], 1e-6)


def test_the_four_halves_model():
    kind = vs.define_model(one_factor("(0.8 * sqrt(v) + 0.008 / sqrt(v)) * dW", SQUARE_ROOT))

    def variance(t):  # V is a multiple of a noncentral χ².
        scale, shape = 0.09 * -math.expm1(-2 * t) / 4, 0.2 / 0.09
        shift = 0.04 * math.exp(-2 * t) / scale
        inverse = special.hyp1f1(1, shape, -shift) / (scale * (shape - 1))
        return 0.64 * scale * (shape + shift) + 0.0128 + 0.008**2 * inverse

    expected = integrate.quad(variance, 0, 1)[0]
    assert vs.continuous_strike(kind(**SET | {"gamma": 0.3}), 1) == close(expected, 1e-6)
    with pytest.raises(vs.InputError, match="the strike is infinite"):
        vs.discrete_strike(kind(**SET), 1, 12)


def test_jacobi_has_a_correlation_that_depends_on_the_state():
    parameters = SET | {"low": 0.001, "high": 0.3}
    model = shipped("jacobi")(**parameters)
    exact = vs.discrete_strike(model, 1, 4)
    # A call that is always exercised is the swap, priced on the payoffs' grid.
    call = vs.variance_call(model, 1, 4, strike=1e-6) * math.exp(0.03)
    assert call + 1e-6 == close(exact, 1e-4)
    root = vs.critical_correlation(model, 1)
    at_root = shipped("jacobi")(**parameters | {"rho": root})
    assert abs(vs.discretization_gap(at_root, 1, 10**9)) < 1e-8 * (exact / 10**9)


def test_roots_cancel_however_they_are_written():
    price = "sqrt(v - rho^2 * v * (1 - v)) * dW + rho * sqrt(v - v^2) * dZ"
    state = {"v": "kappa * (theta - v) * dt + gamma * sqrt(v * (1 - v)) * dZ"}
    kind = vs.define_model({"price": price, "state": state})
    expected = vs.discretization_gap(shipped("jacobi")(**SET, low=0, high=1), 1, 12)
    assert kind.is_priced_in_batches
    assert vs.discretization_gap(kind(**SET), 1, 12) == close(expected)


def test_a_critical_correlation_in_which_a1_is_not_linear():
    kind = vs.define_model(HESTON | {"correlations": {"dW dZ": "rho^3"}})
    expected = vs.critical_correlation(vs.Heston(**SET), 1) ** (1 / 3)
    assert vs.critical_correlation(kind(**SET), 1) == close(expected)
    with pytest.raises(vs.InputError, match="keeps its sign"):
        vs.critical_correlation(kind(**SET | {"gamma": 0}), 1)


def test_roles_are_inferred_or_given():
    assert shipped("garch").roles == {"v0": "v0", "vol_of_vol": "gamma", "rho": "rho"}
    assert shipped("garch").__name__ == "garch"
    equations = one_factor("sqrt(v) * dW", "eta * v * dZ", correlations={"dW dZ": "c"})
    assert vs.define_model(equations).roles == {"v0": "v0", "vol_of_vol": "eta", "rho": "c"}
    assert vs.define_model(equations | {"roles": {"v0": "eta"}}).roles["v0"] == "eta"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sqr(v) * dZ", "did you mean sqrt"),
        ("kappa (theta - v) * dt", r"write kappa \*"),
        ("kappa * (theta - v) + dZ", "needs dt"),
        ("dW * dZ", "one noise"),
        ("sqrt(dt) * dZ", "one noise"),
        ("2 v * dZ", "operator such as"),
        ("(v * dZ", "not closed"),
        ("v * dZ +", "the end"),
        ("v² * dZ", "expected a number"),
        ("__import__('os') * dZ", "not one of the functions"),
        ("v.real * dZ", "not expected"),
        ("dZ / 0", "divides by 0"),
        ("9**9**9 * dZ", "exponent"),
        ("exp(1e9 * log(9)) * dZ", "exponent"),
        ("(((9^20)^20)^20)^20 * dZ", "too large"),
        ("exp(exp(exp(exp(9)))) * dZ", "too large"),
        ("(" * 99 + "dZ" + ")" * 99, "nested"),
        ("v + " * 600 + "dZ", "longer"),
        ("(a + b + c + e + f + g + h + i + j + k + v)^20 * dZ", "terms"),
        ("maturity * dZ", "another name"),
        ("values * dZ", "another name"),
        ("q * dZ", "own rate"),
    ],
)
def test_a_bad_equation_is_named(text, cause):
    with pytest.raises(vs.InputError, match=f"^state.v: .*{cause}"):
        vs.define_model({"price": "v * dW", "state": {"v": text}})


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"price": "r * dt + sqrt(v) * dW"}, "price: it takes no dt"),
        ({"states": {}}, "states: unknown key"),
        ({"correlations": {"dW dB": 0.5}}, "dB is in no equation"),
        ({"correlations": {"dW dZ": 1.5}}, "dW dZ: .* between -1 and 1"),
        ({"correlations": {"dW dZ": "v"}}, "only numbers and parameters"),
        ({"correlations": {"dW dZ": 0.1, "dZ dW": 0.2}}, "twice"),
        ({"bounds": {"v": 0}}, "bounds.v: expected a lower and an upper"),
        ({"roles": {"rho": "c"}}, "roles.rho: c is not"),
        ({"state": {"v": "w * dt + v * dZ", "w": "dB"}}, "does not close.*one state, not 2"),
    ],
)
def test_a_bad_system_is_refused(keys, cause):
    with pytest.raises(vs.InputError, match=cause):
        vs.define_model(HESTON | keys)


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"v0": 0.04}, "state.v: the parameter kappa .* has no value"),
        (SET | {"kapa": 1}, "kapa is not a parameter"),
        (SET | {"v0": [0.04, -0.04]}, "at least 0 at the start, v0 .at index 1"),
        (SET | {"theta": -0.05}, "the drift takes v past 0"),
        (SET | {"rho": -7}, "rho must be between"),
    ],
)
def test_bad_parameters_are_refused(parameters, cause):
    with pytest.raises(vs.InputError, match=cause):
        vs.define_model(HESTON)(**parameters)


def test_correlations_that_are_impossible_together():
    pairs = {"dW dZ": "rho", "dW dB": 0.9, "dZ dB": 0.9}
    kind = vs.define_model(one_factor("v * dW", "dZ + dB", correlations=pairs))
    assert vs.continuous_strike(kind(v0=0, rho=1), 1) == close(3.8 / 2)
    with pytest.raises(vs.InputError, match=r"impossible together.*index 1"):
        kind(v0=0, rho=[0.9, -0.9])


def test_the_number_of_periods_is_whole():
    with pytest.raises(vs.InputError, match="whole number"):
        vs.discrete_strike(vs.define_model(HESTON)(**SET), 1, 2.5, fractional_n=True)
