"""Strikes from the options alone, against those of the model that made the chain."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import LOGNORMAL, SCHOBEL_ZHU, name_of
from chains import INDEX, market_of

import varswap as vs
from varswap.market.curve import SAMPLINGS
from varswap.market.sampling import Sampling

DAY = 1 / 365
LISTED = np.array([3, 7, 14, 30, 61, 91]) * DAY
BATES = vs.with_jumps(INDEX, LOGNORMAL)
SVJJ = vs.SVJJ(
    v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7, r=0.03,
    intensity=0.5, mean=-0.08, std=0.05, variance_mean=0.05, coupling=-0.4,
)  # fmt: skip
RISING_SKEW = replace(INDEX, rho=0.7)


def wide_market(model, maturities=LISTED):
    return market_of(model, maturities, deviations=(-30, 12), count=170)


def exact_strikes(model, years, count):
    return 100 * np.sqrt(vs.discrete_strike(model, years, np.maximum(1, np.round(count * years))))


def sampling_of(days, excesses):
    curve = pd.DataFrame({"maturity": np.array(days) * DAY, "one_period_excess": excesses})
    return Sampling.of(market_of(INDEX, [0.25], count=5), curve)


@pytest.mark.parametrize("model", [INDEX, BATES, SVJJ, SCHOBEL_ZHU, RISING_SKEW], ids=name_of)
def test_the_options_alone_give_the_models_strikes(model):
    curve = vs.variance_curve(wide_market(model))
    for name, count in SAMPLINGS.items():
        exact = exact_strikes(model, LISTED, count)
        assert curve[f"{name}_strike"].to_numpy() == pytest.approx(exact, abs=0.04)


def test_one_return_is_exact_even_with_a_large_carry():
    model, years = replace(INDEX, r=0.4), np.array([20, 24, 30, 40]) * DAY
    curve = vs.variance_curve(wide_market(model, years))
    exact = exact_strikes(model, years, 12)
    assert curve["monthly_strike"].to_numpy() == pytest.approx(exact, abs=0.002)


def test_a_flat_smile_has_the_excess_of_black_and_scholes():
    # x is normal with mean −w/2 and variance w, so E[x²]/w − 1 = w/4.
    flat = pd.DataFrame({"maturity": 2, "strike": range(20, 500, 5), "forward": 100, "iv": 0.3})
    excess = vs.variance_curve(vs.read_market(flat))["one_period_excess"][0]
    assert excess == pytest.approx(0.3**2 * 2 / 4)


def test_periods_of_unequal_lengths():
    market = wide_market(BATES)
    lengths = np.tile([1, 1, 1, 1, 3, 14], 3) * DAY
    ends = np.cumsum(lengths)
    log_contracts = np.diff(2 * ends * BATES.volatility_drag(ends), prepend=0)
    squares = Sampling.of(market, vs.variance_curve(market)).squared_returns(log_contracts, lengths)
    exact = lengths * BATES.period_strikes(ends - lengths, lengths)
    assert squares == pytest.approx(exact, rel=0.006)


def test_a_rough_short_end_is_smoothed():
    days = np.array([3, 4, 5, 6, 7, 10, 11, 12, 13, 14])
    line = 0.005 + 0.002 * days
    assert sampling_of(days, line).excess(DAY) == pytest.approx(0.007)
    # The line through the first two of these would give 0.013.
    rough = line + 0.002 * (-1) ** np.arange(len(days))
    assert sampling_of(days, rough).excess(DAY) == pytest.approx(0.007, abs=0.0015)


def test_two_series_of_one_day_do_not_set_the_slope():
    twins = sampling_of([29.75, 30, 60], [0.063, 0.057, 0.12])
    assert twins.excess(DAY) == pytest.approx(
        sampling_of([29.75, 60], [0.06, 0.12]).excess(DAY), abs=2e-4
    )


@pytest.mark.parametrize(
    ("days", "excesses", "expected"),
    [
        ([20, 40], [0.02, 0.1], 0.001),  # Too steep for any jumps.
        ([20, 40], [0.02, 0.01], 0.02),  # Falling: no more than only jumps would give.
        ([20, 40], [-0.02, -0.1], -0.001),
        ([20], [0.02], 0.001),
        ([500, 1000], [0.5, 0.55], 0.001),  # Too distant to tell of jumps.
    ],
)
def test_before_the_first_expiry_it_lies_between_no_jumps_and_only_jumps(days, excesses, expected):
    assert sampling_of(days, excesses).excess(DAY) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("days", "is_noted", "is_warned_of"),
    [
        ([7, 30], False, False),
        ([30, 61], True, False),
        ([30], True, True),
        ([91, 182], True, True),
    ],
)
def test_a_chain_says_how_far_it_extrapolates(days, is_noted, is_warned_of):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        notes = vs.variance_curve(wide_market(INDEX, np.array(days) * DAY)).attrs["notes"]
    texts = [*notes, *(str(warning.message) for warning in caught)]
    assert (len(notes), len(caught)) == (is_noted, is_warned_of)
    assert all("extrapolated" in text and f"at {days[0]} days" in text for text in texts)


def test_an_extrapolation_that_cannot_matter_is_only_noted():
    flat = pd.DataFrame({"maturity": 0.5, "strike": range(40, 250, 5), "forward": 100, "iv": 0.2})
    with warnings.catch_warnings(action="error"):
        (note,) = vs.variance_curve(vs.read_market(flat)).attrs["notes"]
    assert "between 0.00 and 0.05 volatility points" in note
