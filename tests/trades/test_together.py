"""A book's closed-form swaps are priced in one array. Each must be as it would be alone."""

import numpy as np
import pandas as pd
import pytest

import varswap as vs

pytestmark = pytest.mark.filterwarnings("ignore::varswap.DataWarning")

DAYS = pd.bdate_range("2024-01-02", "2024-03-14")
CLOSES = pd.Series(100 * np.exp(np.random.default_rng(0).normal(0, 0.01, len(DAYS)).cumsum()), DAYS)
TERMS = {"calendar": "XNYS", "strike": 20, "vega_notional": 100_000, "end": "2025-03-21"}
MODELS = [
    vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7, r=0.03, q=0.01),
    vs.Heston(v0=0, kappa=0, theta=0.05, gamma=0.5, rho=1),  # At bounds, differences are one-sided.
    vs.HullWhite(v0=0.04, mu=0.1, sigma=0.5, rho=-1, r=0.03),
    vs.SchobelZhu(v0=0.2, kappa=3, theta=0.25, gamma=0.3, rho=-0.5, q=0.02),
]
SCHEDULES = [
    {"start": "2024-01-08"},
    {"start": "2024-01-08", "sampling": "weekly", "side": "short"},  # A return is under way.
    {"start": "2024-06-03", "day_count": "BUS/252"},
    {"start": "2024-01-08", "end": "2024-03-15", "payment": "2024-03-20"},  # One return is left.
]
TRADES = [TERMS | schedule | {"model": model} for schedule in SCHEDULES for model in MODELS]


@pytest.mark.parametrize("trade", TRADES)
def test_agrees_with_a_sum_over_each_period_and_a_model_for_each_bump(trade):
    # Jumps of size 0 change nothing, but their model is not a closed form.
    no_jumps = vs.with_jumps(trade["model"], vs.LognormalJumps(intensity=0, mean=0, std=0))
    ours, plain = (vs.value_trade(trade, CLOSES, model=model) for model in (None, no_jumps))
    assert ours.expected_variance == pytest.approx(plain.expected_variance, rel=1e-13)
    assert list(ours.sensitivities) == list(trade["model"].domains)
    for name, slope in ours.sensitivities.items():
        assert slope == pytest.approx(plain.sensitivities[name], rel=1e-8, abs=1e-3)


def test_a_row_does_not_depend_on_the_others():
    book = pd.DataFrame(TRADES * 40)
    whole = vs.value_book(book, CLOSES).filter(regex="^value$|^sensitivity")
    for row in (0, 6, 15, 507, 639):
        alone = vs.value_book(book.iloc[[row]], CLOSES).filter(regex="^value$|^sensitivity")
        assert alone.loc[row].to_dict() == whole.loc[row].dropna().to_dict()


@pytest.mark.parametrize(("overflowing", "on_holiday"), [(1, 2), (2, 1), (510, 520)])
def test_the_first_row_at_fault_is_named_whichever_step_finds_it(overflowing, on_holiday):
    rows = [TRADES[0]] * (max(overflowing, on_holiday) + 1)
    rows[overflowing] = TRADES[0] | {"model": vs.HullWhite(v0=0.04, mu=0, sigma=500, rho=0)}
    rows[on_holiday] = TRADES[0] | {"start": "2024-01-15"}
    cause = "overflows" if overflowing < on_holiday else "no fixing"
    with pytest.raises(vs.InputError, match=cause) as raised:
        vs.value_book(pd.DataFrame(rows), CLOSES)
    assert raised.value.row == min(overflowing, on_holiday)
