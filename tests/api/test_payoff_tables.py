import math

import numpy as np
import pandas as pd
import pytest

import varswap as vs
from varswap.api.price_batches import RESULTS
from varswap.parameters import payoffs
from varswap.parameters.payoffs import PAYOFF_RESULTS, PAYOFFS

PARAMETERS = {"v0": 0.04, "kappa": 2.0, "theta": 0.05, "gamma": 0.5, "rho": -0.7, "r": 0.03}
JUMPS = {"intensity": 0.5, "mean": -0.1, "std": 0.15}
HESTON = vs.Heston(**PARAMETERS)
BATES = vs.with_jumps(HESTON, vs.LognormalJumps(**JUMPS))


def table(*rows):
    base = {"model": "heston", **PARAMETERS, "maturity": 0.5, "n": 12}
    return pd.DataFrame([base | row for row in rows], index=list("abcdefghijklmnop")[: len(rows)])


@pytest.mark.parametrize("prefix", ["", "jump_", "jumps.", "Jump "])
def test_jumps(prefix):
    jumps = {prefix + name: value for name, value in JUMPS.items()}
    rows = jumps, {}, {f"{prefix}intensity": 0}, jumps | {"model": "schobel_zhu"}
    other = vs.with_jumps(vs.SchobelZhu(**PARAMETERS), vs.LognormalJumps(**JUMPS))
    expected = [vs.discrete_strike(model, 0.5, 12) for model in (BATES, HESTON, HESTON, other)]
    assert vs.price_table(table(*rows))["discrete_strike"].tolist() == pytest.approx(expected)


def test_mixed_payoffs_each_fill_one_result():
    cases = [
        ({}, "fair_variance", vs.discrete_strike(HESTON, 0.5, 12)),
        ({"n": "inf"}, "fair_variance", vs.continuous_strike(HESTON, 0.5)),
        (
            {"payoff": "Vol swap", **JUMPS},
            "fair_volatility",
            vs.volatility_swap_strike(BATES, 0.5, 12),
        ),
        ({"payoff": "gamma"}, "fair_variance", vs.gamma_swap_strike(HESTON, 0.5, 12)),
        ({"payoff": "call", "strike": "4%"}, "premium", vs.variance_call(HESTON, 0.5, 12, 0.04)),
        (
            {"payoff": "put", "terms": 0.05, "n": math.inf},
            "premium",
            vs.variance_put(HESTON, 0.5, math.inf, 0.05),
        ),
        ({"payoff": "capped"}, "fair_variance", vs.capped_strike(HESTON, 0.5, 12)),
        (
            {"payoff": "corridor", "upper": 1.1},
            "fair_variance",
            vs.corridor_strike(HESTON, 0.5, 12, 0, 1.1),
        ),
        (
            {"payoff": "corridor", "terms": "0.9 inf"},
            "fair_variance",
            vs.corridor_strike(HESTON, 0.5, 12, 0.9, math.inf),
        ),
        (
            {"payoff": "simple", "power": 3},
            "fair_moment",
            vs.simple_return_strike(HESTON, 0.5, 12, 3),
        ),
    ]
    frame = table(*(row for row, *_ in cases))
    priced = vs.price_table(frame)
    assert list(priced) == [*frame, *RESULTS, *PAYOFF_RESULTS]
    prices = [row.dropna().to_dict() for _, row in priced[list(PAYOFF_RESULTS)].iterrows()]
    assert prices == [{result: pytest.approx(value)} for _, result, value in cases]


def test_strikes_share_their_work(monkeypatch):
    calls = []

    def counted(*arguments, strike):
        calls.append(len(strike))
        return vs.variance_call(*arguments, strike)

    monkeypatch.setitem(payoffs.PAYOFFS, "call", PAYOFFS["call"]._replace(pricer=lambda: counted))
    strikes, periods = [0.03, 0.04, 0.05, 0.06], [12, 4, 12, 12]
    rows = ({"payoff": "call", "strike": k, "n": n} for k, n in zip(strikes, periods, strict=True))
    expected = vs.variance_call(HESTON, 0.5, periods, strikes)
    np.testing.assert_allclose(vs.price_table(table(*rows))["premium"], expected, rtol=1e-4)
    assert calls == [3, 1]


@pytest.mark.parametrize(
    ("own", "warning"),
    [
        ({"mean": 0.1, "std": 0.2}, "jumps need intensity"),
        ({"intensity": "high"}, "jumps need intensity"),
        ({"intensity": "high", "mean": 0.04}, "column (intensity|mean): kept"),
        ({"intensity": 3, "std": 0.04}, "column (intensity|std): kept"),
        ({"intensity": 3, "mean": 1250, "std": 40}, "too large.*no jumps"),
        ({"intensity (per day)": 3, "mean": 0.1, "std": 0.1}, "unit.*no jumps"),
        ({"cap": 2.5}, "no row's payoff is capped"),
        ({"payoff": "variance", "strike": 20, "lower": "x"}, "no row's payoff is corridor"),
        ({"payoff": 1250.0}, "unknown payoff '1250'"),
        ({"payoff": "call", "strike": 20}, "looks as if it is in points"),
        ({"payoff": "put", "strike": 0.2}, "looks as if it is a volatility"),
        ({"payoff": "corridor", "lower": 90}, "multiple of the initial price"),
    ],
)
def test_other_columns_leave_the_variance_swap_alone(own, warning):
    with pytest.warns(UserWarning, match=warning):
        priced = vs.price_table(table(own))
    pd.testing.assert_frame_equal(priced[list(RESULTS)], vs.price_table(table({}))[list(RESULTS)])


def test_a_prefixed_name_wins():
    jumps = {f"jump_{name}": value for name, value in JUMPS.items()}
    priced = vs.price_table(table(jumps | {"mean": "of the desk"}))
    assert priced["discrete_strike"].item() == pytest.approx(vs.discrete_strike(BATES, 0.5, 12))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (JUMPS | {"intensity": "high"}, "row c, column intensity: 'high' is not a number"),
        (JUMPS | {"std": None}, "row c, column std: the cell is empty"),
        (JUMPS | {"intensity": None}, "row c, column intensity: the cell is empty"),
        (JUMPS | {"intensity": -1}, "row c, column intensity: intensity must be"),
        ({"payoff": "volatilty"}, "row c, column payoff: unknown payoff"),
        ({"payoff": "call"}, "row c: call needs strike; the headings are"),
        ({"payoff": "call", "strike": "ATM"}, "row c, column strike: 'ATM' is not a number"),
        ({"payoff": "call", "terms": -1}, "row c, column terms: strike must be"),
        ({"payoff": "call", "terms": 0.04, "strike": 0.05}, "terms gives another strike"),
        ({"payoff": "corridor"}, "row c: corridor needs lower or upper"),
        ({"payoff": "corridor", "terms": "0.9"}, "row c, column terms: corridor takes lower and"),
    ],
)
def test_incomplete_jumps_or_payoffs_are_the_users_own_unless_named(row, message):
    frame = table({}, {}, row, {})
    with pytest.warns(vs.DataWarning, match=f"{message}.*So every row is priced") as warned:
        priced = vs.price_table(frame)
    assert len(warned) == 1
    assert list(priced) == [*frame, *RESULTS]
    assert priced["discrete_strike"].tolist() == pytest.approx(
        [vs.discrete_strike(HESTON, 0.5, 12)] * 4
    )
    name = "payoff" if "payoff" in row else "intensity"
    with pytest.raises(vs.InputError, match=message):
        vs.price_table(frame, fields={name: name})


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"payoff": "corridor", "lower": 2, "upper": 1}, "row c, column lower: lower must not"),
        ({"payoff": "gamma", "n": math.inf}, "row c, column n: n must be a whole number"),
        ({"payoff": "simple", "power": 101}, "row c, column power: power must be"),
        ({"payoff": "gamma", "model": "three_halves"}, "row c, column payoff: .* not supported"),
    ],
)
def test_a_refusal_names_the_row_and_the_column(row, message):
    with pytest.raises(ValueError, match=message):
        vs.price_table(table({}, {}, row, {}))


def test_the_refused_row_of_a_shared_set_is_found():
    rows = [{"payoff": "corridor", "lower": lower, "upper": 1.1} for lower in (0, 0.5, 1, 1.2, 1)]
    with pytest.raises(ValueError, match="row d, column lower"):
        vs.price_table(table(*rows))


def test_a_model_with_jumps_of_its_own():
    own = JUMPS | {"variance_mean": 0.05, "coupling": -0.4}
    priced = vs.price_table(table({"model": "svjj", **own}, JUMPS, {}))
    models = vs.SVJJ(**PARAMETERS, **own), BATES, HESTON
    expected = [vs.discrete_strike(model, 0.5, 12) for model in models]
    assert priced["discrete_strike"].tolist() == pytest.approx(expected)
    with pytest.warns(UserWarning, match="no row's model is svjj"):
        priced = vs.price_table(table({"coupling": "loose"}))
    assert priced["discrete_strike"].item() == pytest.approx(expected[-1])


@pytest.mark.parametrize(
    ("own", "warning"),
    [
        ({"lambda": 0.5}, "lambda.*intensity, mean and std"),
        ({"sigma_j": 0.1}, "sigma_j.*intensity, mean and std"),
        ({"type": "volatility"}, "type.*if it holds the payoff"),
    ],
)
def test_jumps_or_a_payoff_under_another_name_are_not_dropped_in_silence(own, warning):
    with pytest.warns(UserWarning, match=warning):
        vs.price_table(table(own))
