"""Trades on models other than Heston's, and the route that is taken when the engine gives up."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import ROOT
from pytest import approx

import varswap as vs
from varswap.pricing.realised_variance import NoConvergenceError, RealisedVariance
from varswap.trades.pricers import by_simulation
from varswap.trades.pricers import model as marks

HESTON = {"v0": 0.04, "kappa": 2, "theta": 0.06, "gamma": 0.5, "rho": -0.7, "r": 0.03}
JUMPS = {"intensity": 2, "mean": -0.1, "std": 0.1}
SVJJ = HESTON | JUMPS | {"variance_mean": 0.05, "coupling": -0.4}
TRADE = {"start": "2013-01-02", "end": "2013-03-06", "calendar": "XNYS", "strike": 20}
TRADE |= {"vega_notional": 1000, "day_count": "BUS/252"}
N = 43
CLOSES = {"2013-01-02": 100, "2013-01-03": 104, "2013-01-04": 110}
WEIGHTED = [
    vs.SchobelZhu(v0=0.2, kappa=2, theta=0.25, gamma=0.3, rho=-0.6, r=0.03),
    vs.with_jumps(vs.Heston(**HESTON), vs.LognormalJumps(**JUMPS)),
    vs.SVJJ(**SVJJ),
]


@pytest.mark.parametrize("terms", [{"cap": 1.2}, {"type": "volatility"}])
def test_simulation_takes_over_from_the_transform(terms, monkeypatch):
    def value(model):
        return vs.value_trade(TRADE | terms, CLOSES, model=model, paths=4000)

    def give_up(*_):
        raise NoConvergenceError("the grid is too coarse")

    exact = value(vs.Heston(**HESTON))
    monkeypatch.setattr(marks, "by_transform", give_up)
    valuation = value(vs.Heston(**HESTON))
    assert exact.value_standard_error == 0
    assert abs(valuation.value - exact.value) < 4 * valuation.value_standard_error < 400
    general = vs.GeneralModel(m=np.sqrt, mu=lambda v: 0.06 - v, sigma=lambda v: v, v0=0.04, rho=0)
    with pytest.raises(ValueError, match="accurately under GeneralModel: the grid is too coarse"):
        value(general)


@pytest.mark.parametrize("model", WEIGHTED, ids=lambda model: model.description)
def test_gamma_trades(model):
    def total(n):
        return n * vs.gamma_swap_strike(model, n / 252, n)

    gamma = TRADE | {"type": "gamma"}
    assert vs.value_trade(gamma, model=model).expected_variance == approx(1e4 * total(N) / N)
    fixed = 252 * (1.04 * np.log(1.04) ** 2 + 1.1 * np.log(110 / 104) ** 2)
    seasoned = vs.value_trade(gamma, CLOSES, model=model)
    assert seasoned.expected_variance == approx(1e4 * (fixed + 1.1 * total(N - 2)) / N)


@pytest.mark.parametrize("model", WEIGHTED[:2], ids=lambda model: model.description)
def test_a_forward_gamma_trade_without_correlation_is_a_difference_of_two(model):
    # With ρ = 0 and no carry, S at the start has mean S₀ and, as a weight, leaves V's law alone.
    changed = {"rho": 0.0, "r": 0.0}
    values = dict(zip(getattr(model, "diffusion", model).domains, model.values, strict=False))
    model = model.with_values([*(values | changed).values(), *model.values[len(values) :]])
    far, near = (n * vs.gamma_swap_strike(model, n / 252, n) for n in (N + 20, 20))
    valuation = vs.value_trade(TRADE | {"type": "gamma"}, model=model, as_of="2012-12-03")
    assert valuation.expected_variance == approx(1e4 * (far - near) / N)


def test_svjj_in_a_trade_file_a_row_and_a_book(varswap):
    expected = approx(1e4 * vs.discrete_strike(vs.SVJJ(**SVJJ), N / 252, N))
    Path("trade.yaml").write_text(json.dumps(TRADE | {"model": SVJJ | {"name": "svjj"}}))
    valuation = vs.value_trade("trade.yaml")
    assert (valuation.expected_variance, valuation.sensitivities.keys()) == (expected, {*SVJJ, "q"})
    book = pd.DataFrame([TRADE | SVJJ | {"model": "SVJJ"}, TRADE | HESTON | {"model": "heston"}])
    assert vs.value_trade(book.iloc[0]).expected_variance == expected
    book.to_csv("book.csv", index=False)
    result = varswap("value", "book.csv")
    assert (float(result.rows[0]["expected_variance"]), result.warnings) == (expected, "")
    assert float(result.rows[1]["value"]) == approx(vs.value_trade(book.iloc[1]).value)


@pytest.mark.parametrize("mark", [HESTON | {"model": "heston"}, {"implied_volatility": 25}])
def test_a_users_own_mean_and_std_are_carried_through(varswap, mark):
    own = {"mean": "1.50", "Mean (bp)": "150", "std": "high", "coupling": "007"}
    book = pd.DataFrame([TRADE | mark | own])
    book.to_csv("book.csv", index=False)
    result, expected = varswap("value", "book.csv"), vs.value_trade(TRADE | mark).value
    assert result.rows[0].items() >= own.items()
    assert (float(result.rows[0]["value"]), result.warnings) == (approx(expected), "")
    assert vs.value_trade(book).value == expected


@pytest.mark.parametrize("terms", [{"cap": 1.3}, {"type": "volatility"}], ids=str)
def test_sensitivities_that_share_work_agree_with_separate_valuations(terms):
    # Daily, over weekends and a holiday, from a forward start.
    trade = {"start": "2024-01-08", "end": "2024-03-22", "calendar": "XNYS", "strike": 20}
    trade |= {"vega_notional": 1, **terms}
    parameters = {"v0": 0.04, "kappa": 2, "theta": 0.06, "gamma": 0.5, "rho": -0.7, "q": 0.3}

    def valued(intensity=1, **changes):
        jumps = vs.LognormalJumps(intensity=intensity, mean=-0.05, std=0.03)
        model = vs.with_jumps(vs.Heston(**parameters | changes), jumps)
        return vs.value_trade(trade, model=model, as_of="2023-12-01")

    sensitivities = valued().sensitivities
    for name, level in {**parameters, "jumps.intensity": 1}.items():
        key = name.removeprefix("jumps.")
        down, up = (valued(**{key: level * ratio}).value for ratio in (0.99, 1.01))
        assert sensitivities[name] == pytest.approx((up - down) / (0.02 * level), rel=2e-3)


def test_a_short_volatility_swaps_small_sensitivities():
    # Computed by an unweighted spline and SciPy's exponentials, on a grid of 60 states.
    inputs = ROOT / "tests/releases/5f7bb88/inputs"
    valuation = vs.value_trade(
        inputs / "volatility.yaml", inputs / "closes.csv", symbol="BBB", column="px"
    )
    assert valuation.sensitivities["gamma"] == pytest.approx(-22380.4, rel=1e-4)
    assert valuation.sensitivities["rho"] == pytest.approx(130.1, abs=0.5)


@pytest.mark.parametrize(
    ("terms", "key", "payoff"),
    [
        ({"cap": 2.5}, "cap", "a cap"),
        ({"type": "volatility"}, "type", "a volatility swap"),
        ({"type": "volatility", "cap": 2.5}, "type", "a volatility swap"),
    ],
)
def test_a_refusal_names_the_payoff_and_not_simulation(terms, key, payoff):
    rough = vs.RoughHeston(**HESTON, hurst=0.1)
    two_states = vs.define_model(ROOT / "config/models/double_heston.yaml")(
        **HESTON, w0=0.01, kappa_w=0.3, theta_w=0.02, gamma_w=0.2, rho_w=-0.4
    )
    for model in (rough, vs.with_jumps(rough, vs.LognormalJumps(**JUMPS)), two_states):
        with pytest.raises(vs.InputError, match=f"{key}: {payoff} is not supported for") as caught:
            vs.value_trade(TRADE | terms, CLOSES, model=model)
        assert "simulat" not in str(caught.value)


def test_a_payoff_does_not_advise_a_simulation_that_the_model_lacks(monkeypatch):
    def give_up(*_):
        raise NoConvergenceError("the grid is too coarse")

    monkeypatch.setattr(RealisedVariance, "over", give_up)
    constant = vs.define_model({"price": "sigma * dW"})(sigma=0.2)
    with pytest.raises(vs.InputError, match=r"the grid is too coarse$"):
        vs.variance_call(constant, 1, 12, 0.04)
    with pytest.raises(vs.InputError, match=r"too coarse; use simulate_variance_call$"):
        vs.variance_call(vs.Heston(**HESTON), 1, 12, 0.04)


@pytest.mark.parametrize("terms", [{"cap": 1.2}, {"type": "volatility"}])
def test_a_simulated_standard_error_is_the_spread_across_seeds(terms, monkeypatch):
    monkeypatch.setattr(by_simulation, "stencils", lambda *_: {})  # They take most of the time.
    trade = TRADE | terms | {"start": "2024-02-12", "end": "2024-02-16", "day_count": "BUS/252"}
    runs = [vs.value_trade(trade, model=vs.SVJJ(**SVJJ), paths=1000, seed=i) for i in range(30)]
    for name in ("fair_strike", "value"):
        spread = np.std([getattr(run, name) for run in runs], ddof=1)
        stated = np.mean([getattr(run, f"{name}_standard_error") for run in runs])
        assert 0.7 < stated / spread < 1.4, name
