"""European options against Lewis's prices, Merton's series, an ODE solver and simulation."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import HULL_WHITE, LOGNORMAL, MIXED, ROOT, SCHOBEL_ZHU, SET_2, name_of
from scipy import integrate, stats

import varswap as vs
from varswap.pricing import options
from varswap.simulation.paths import Paths

STRIKES = np.array([0.3, 0.8, 1, 1.2, 3])


def black(forward, strike, variance):
    d = np.log(forward / strike) / np.sqrt(variance) + np.sqrt(variance) / 2
    return forward * stats.norm.cdf(d) - strike * stats.norm.cdf(d - np.sqrt(variance))


def test_lewis():
    for _, row in pd.read_csv(ROOT / "tests/data/lewis_heston.csv").iterrows():
        model = vs.Heston(v0=row["v0"], **row["r":"rho"])
        price = vs.option_price(model, row["maturity"], row["strike"], row["spot"], row["kind"])
        assert price == pytest.approx(row["price"], abs=1e-10, rel=0)


@pytest.mark.parametrize("kind", [vs.Heston, vs.SchobelZhu])
@pytest.mark.parametrize("kappa", [0, 1e-12, 1e-6, 3])
@pytest.mark.parametrize("gamma", [0, 1e-12])
@pytest.mark.parametrize("maturity", [1 / 365, 10])
def test_without_vol_of_vol_it_is_blacks_formula(kind, kappa, gamma, maturity):
    model = kind(v0=0.09, kappa=kappa, theta=0.2, gamma=gamma, rho=-0.7)
    expected = black(1, STRIKES, maturity * vs.continuous_strike(model, maturity))
    assert vs.option_price(model, maturity, STRIKES) == pytest.approx(expected, abs=1e-11, rel=0)


def test_jumps_give_mertons_series():
    still = vs.Heston(v0=0.04, kappa=0, theta=0, gamma=0, rho=0, r=0.05, q=0.02)
    counts, growth = np.arange(30)[:, None], -0.14 + 0.15**2 / 2
    forwards = np.exp(0.06 + counts * growth - 0.22 * math.expm1(growth))
    calls = stats.poisson.pmf(counts, 0.22) * black(forwards, STRIKES, 0.08 + counts * 0.15**2)
    result = vs.option_price(vs.with_jumps(still, LOGNORMAL), 2, STRIKES)
    assert result == pytest.approx(math.exp(-0.1) * calls.sum(axis=0), abs=1e-12, rel=0)


@pytest.mark.parametrize("rho", [-0.9, 0.9])
@pytest.mark.parametrize("xi", [0, 3, 25])
def test_schobel_zhus_transform_solves_its_equations(rho, xi):
    v0, kappa, theta, gamma, u = 0.25, 0.3, 0.2, 0.8, 0.5 + 1j * xi

    def slopes(_, y):  # Of the exponent a + bv + cv².
        _, b, c = y
        speed = kappa - rho * gamma * u - gamma**2 * c
        return [
            kappa * theta * b + gamma**2 * (b * b / 2 + c),
            2 * kappa * theta * c - (speed - gamma**2 * c) * b,
            (u * u - u) / 2 - 2 * speed * c,
        ]

    solved = integrate.solve_ivp(slopes, (0, 5), [0j] * 3, "DOP853", rtol=1e-12, atol=1e-14)
    model = vs.SchobelZhu(v0=v0, kappa=kappa, theta=theta, gamma=gamma, rho=rho)
    assert model.log_transform(u, 5) == pytest.approx(solved.y[:, -1] @ [1, v0, v0**2], rel=1e-9)


@pytest.mark.parametrize(
    "model",
    [
        replace(SET_2, rho=-1),
        SCHOBEL_ZHU,
        vs.with_jumps(SCHOBEL_ZHU, MIXED),
        vs.SVJJ(
            v0=0.04,
            kappa=2,
            theta=0.04,
            gamma=0.4,
            rho=-0.6,
            r=0.02,
            intensity=2,
            mean=-0.08,
            std=0.05,
            variance_mean=0.1,
            coupling=-0.4,
        ),
    ],
    ids=name_of,
)
def test_against_simulation(model):
    paths, rng, size = Paths(model, np.array([0, 0.5])), np.random.default_rng(0), 100_000
    prices = np.exp(paths.log_return(rng, next(paths.periods(rng, size))))
    paid = math.exp(-model.r / 2) * np.maximum(STRIKES[1:4, None] - prices, 0)
    misses = vs.option_price(model, 0.5, STRIKES[1:4], kind="put") - paid.mean(axis=1)
    assert np.all(abs(misses) < 4 * paid.std(axis=1) / math.sqrt(size))


def test_the_two_rules_of_integration_agree(monkeypatch):
    evenly = vs.option_price(SET_2, 1, STRIKES)
    monkeypatch.setattr(options, "_MOST_NODES", 32)
    assert vs.option_price(SET_2, 1, STRIKES) == pytest.approx(evenly, abs=1e-12, rel=0)


def test_estimating_where_hestons_transform_ends_agrees_with_probing_for_it(monkeypatch):
    rng = np.random.default_rng(0)
    v0, kappa, theta, gamma, maturity = (
        10 ** rng.uniform(-2, [0, 1, 0, 0.3, 1], (60, 5)).T[..., None]
    )
    rho = rng.uniform(-0.99, 0.99, (60, 1))
    model = vs.Heston(v0=v0, kappa=kappa, theta=theta, gamma=gamma, rho=rho)
    estimated = vs.option_price(model, maturity, STRIKES)
    monkeypatch.setattr(options, "estimated_nodes", lambda *_: None)
    assert vs.option_price(model, maturity, STRIKES) == pytest.approx(estimated, abs=1e-12, rel=0)


@pytest.mark.parametrize("decay", [(1.0, 0.0), (0.1, 0.3), (0.0, 1.0), (0.1, math.inf)])
def test_a_wrong_estimate_of_the_decay_moves_no_price(monkeypatch, decay):
    expected = vs.option_price(SET_2, 1, STRIKES)
    monkeypatch.setattr(vs.Heston, "transform_decay", lambda *_: decay)
    assert vs.option_price(SET_2, 1, STRIKES) == pytest.approx(expected, abs=1e-12, rel=0)


@pytest.mark.parametrize(
    "model", [SET_2, SCHOBEL_ZHU, vs.with_jumps(SET_2, LOGNORMAL)], ids=name_of
)
def test_the_slopes_of_a_transform_are_its_differences(model):
    u, values = 0.5 + 1j * np.array([0, 2, 15]), np.array(model.values)
    steps = np.delete(1e-6 * np.eye(len(values)), [5, 6], axis=0)  # All but r and q.
    for step, slope in zip(steps, model.transform_slopes(u, 0.7), strict=True):
        up, down = (model.with_values(values + s).log_transform(u, 0.7) for s in (step, -step))
        assert slope == pytest.approx((up - down) / 2e-6, rel=1e-6)


def test_arguments_broadcast():
    result = vs.option_price(replace(SET_2, v0=[[0.09], [0.2]]), [0.5, 1, 2], [90, 100, 110], 100)
    alone = vs.option_price(SET_2, 1, 1)
    assert result.shape == (2, 3) and result[0, 1] == pytest.approx(100 * alone)
    assert type(alone) is float


def test_a_price_that_cannot_move_has_only_intrinsic_value():
    model = replace(SET_2, v0=0, theta=0, r=0)
    assert vs.option_price(model, 1, STRIKES) == pytest.approx([0.7, 0.2, 0, 0, 0], abs=1e-12)


def test_refusals():
    with pytest.raises(ValueError, match="not supported for HullWhite"):
        vs.option_price(HULL_WHITE, 1, 1)
    with pytest.raises(ValueError, match="kind must be"):
        vs.option_price(SET_2, 1, 1, kind="straddle")
    with pytest.raises(ValueError, match="strike must be"):
        vs.option_price(SET_2, 1, -1)
