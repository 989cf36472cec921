import csv
import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
import reference
from cases import ROOT, SCHOBEL_ZHU, SET_1, THREE_MODELS, maturities, models, name_of, periods
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import varswap as vs
from varswap.models.catalog import MODELS, PARAMETERS
from varswap.numerics.elementwise import COMPILE_FROM

STORED = ("heston", "hull_white", "schobel_zhu")


def stored_cases(name):
    with (ROOT / "tests/data/strikes.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.pop("model") == name]
    return {key: np.array([float(row[key]) for row in rows]) for key in rows[0] if rows[0][key]}


def assert_exact(model, maturity, n, continuous, discrete, gap, gap_scale):
    assert np.all(abs(vs.continuous_strike(model, maturity) - continuous) <= 1e-12 * continuous)
    assert np.all(abs(vs.discrete_strike(model, maturity, n) - discrete) <= 1e-12 * discrete)
    assert np.all(abs(vs.discretization_gap(model, maturity, n) - gap) <= 1e-10 * gap_scale)


@pytest.mark.parametrize("route", ["floats", "numpy", "compiled"])
@pytest.mark.parametrize("name", STORED)
def test_stored_exact_values(name, route):
    cases = stored_cases(name)
    batches = {
        "floats": [dict(zip(cases, row, strict=True)) for row in zip(*cases.values(), strict=True)],
        "numpy": [cases],
        "compiled": [{key: np.resize(column, COMPILE_FROM + 7) for key, column in cases.items()}],
    }
    for batch in batches[route]:
        model = MODELS[name](**{key: batch[key] for key in batch if key in PARAMETERS})
        assert_exact(model, **{key: batch[key] for key in batch if key not in PARAMETERS})


@pytest.mark.parametrize("name", STORED)
def test_our_reference_agrees_with_the_stored_values(name):
    cases = stored_cases(name)
    for row in range(0, 200, 40):
        model = MODELS[name](**{key: cases[key][row] for key in cases if key in PARAMETERS})
        ours = reference.strikes(model, cases["maturity"][row], int(cases["n"][row]))
        assert_allclose(ours[:3], [cases[key][row] for key in ours._fields[:3]], rtol=1e-13)


@settings(max_examples=150)
@given(models, maturities, periods)
def test_whole_domain_against_the_reference(model, maturity, n):
    exact = reference.strikes(model, maturity, n)
    assert_exact(model, maturity, n, *exact)
    assert_exact(model, np.full(COMPILE_FROM, maturity), n, *exact)


@settings(max_examples=40)
@given(models, st.lists(maturities, min_size=2, max_size=4, unique=True).map(sorted))
def test_any_dates_against_the_reference(model, times):
    exact = reference.squared_returns(model, times)
    assert vs.expected_squared_returns(model, times) == pytest.approx(exact, rel=1e-12, abs=1e-80)


def test_stored_values_of_set_1():
    strikes = vs.discrete_strike(SCHOBEL_ZHU, 1, [1, 12, 252])
    assert_allclose(strikes, [0.0262741503847, 0.0249948394400, 0.0246147240260], rtol=3e-12)
    total = vs.expected_squared_returns(SET_1, [0.25, 0.3, 0.5, 1])
    assert_allclose(total, 0.0143924422640, rtol=4e-12)


def test_constant_variance_by_hand():
    model = vs.Heston(v0=0.04, kappa=0, theta=0.5, gamma=0, rho=0.3, r=0.07, q=0.02)
    assert_allclose(vs.discrete_strike(model, 2, 4), 0.04 + 0.5 * (0.05 - 0.02) ** 2, rtol=1e-15)


@pytest.mark.parametrize("model", THREE_MODELS, ids=name_of)
def test_many_dates_sum_to_the_equal_period_strike(model):
    both = replace(model, rho=[-0.5, 0.5])
    total = vs.expected_squared_returns(both, np.linspace(0, 2, 600_001))
    assert_allclose(total / 2, vs.discrete_strike(both, 2, 600_000), rtol=1e-11)


@pytest.mark.parametrize("columns", [3, COMPILE_FROM])
@pytest.mark.parametrize("model", THREE_MODELS, ids=name_of)
def test_broadcasting(model, columns):
    model, n = replace(model, rho=[[-0.5], [0.5]]), np.arange(2 * columns, 0, -2)
    strikes = vs.discrete_strike(model, np.float32(0.5), n)
    assert strikes.shape == (2, columns)
    assert_allclose(strikes[1, -1], vs.discrete_strike(replace(model, rho=0.5), 0.5, 2), rtol=1e-14)
    assert vs.continuous_strike(model, 1).shape == (2, 1)
    assert vs.discrete_strike(model, 1, []).shape == (2, 0)


def test_fractional_n_must_be_asked_for():
    with pytest.raises(ValueError, match="n must be a whole number"):
        vs.discrete_strike(SET_1, 1, 2.5)
    between = vs.discrete_strike(SET_1, 1, 2.5, fractional_n=True)
    assert vs.discrete_strike(SET_1, 1, 3) < between < vs.discrete_strike(SET_1, 1, 2)


@pytest.mark.parametrize("size", [(), 3, COMPILE_FROM])
def test_overflow_is_infinite_and_silent(size):
    model = vs.HullWhite(v0=0.04, mu=0, sigma=np.full(size, 8), rho=0.5)
    assert np.all(vs.discrete_strike(model, 30, 1) == np.inf)
    assert np.all(vs.continuous_strike(model, 30) == 0.04)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("v0", -0.01),
        ("kappa", np.nan),
        ("theta", "0.04"),
        ("gamma", np.inf),
        ("rho", [0, 1.2]),
        ("r", None),
        ("q", 1j),
        ("v0", True),
        ("v0", [1, [2]]),
    ],
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        replace(SET_1, **{name: value})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vs.discrete_strike(SET_1, 0, 1), "maturity must be"),
        (lambda: vs.discrete_strike(SET_1, 1, 0), "n must be"),
        (lambda: vs.discrete_strike(SET_1, 1, [1, 2.5]), r"not 2.5 \(at index 1\)"),
        (lambda: vs.discrete_strike(SET_1, [1, 2], [1, 2, 3]), r"maturity \(2,\), n \(3,\)"),
        (lambda: vs.discrete_strike("heston", 1, 1), "model must be"),
        (lambda: replace(SET_1, v0=[1, 2], rho=[0, 0, 0]), r"v0 \(2,\), rho \(3,\)"),
        (lambda: vs.expected_squared_returns(SET_1, [0, 1, 1]), "times must increase"),
        (lambda: vs.expected_squared_returns(SET_1, [1]), "at least two"),
        (lambda: replace(SET_1, v0=np.ma.array([1, 2], mask=[0, 1])), "v0 has masked entries"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_models_are_immutable():
    values = np.array([0.01, 0.02])
    model = replace(SET_1, v0=values)
    values[0] = -1
    assert model.v0[0] == 0.01
    with pytest.raises(ValueError, match="read-only"):
        model.v0[0] = -1
    with pytest.raises(FrozenInstanceError):
        model.v0 = 1


def test_import_and_scalar_pricing_load_nothing_heavy():
    program = (
        "import sys, varswap as vs;"
        "vs.discrete_strike(vs.HullWhite(v0=1, mu=0, sigma=1, rho=0), 1, [1, 2]);"
        "print(*{'matplotlib', 'numba', 'pandas', 'scipy', 'snakemake'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"
