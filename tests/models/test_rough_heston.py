import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import LOGNORMAL, ROOT, hestons, maturities, periods
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy import integrate, linalg, special

import varswap as vs

PARAMETERS = {"v0": 0.03, "kappa": 0.8, "theta": 0.05, "gamma": 0.4, "rho": -0.7, "r": 0.02}
ROUGH = vs.RoughHeston(**PARAMETERS, hurst=0.1)
TRADE = {
    "start": "2024-02-12",
    "end": "2024-03-12",
    "calendar": "XNYS",
    "strike": 20,
    "vega_notional": 100_000,
}
CLOSES = {"2024-02-12": 1000, "2024-02-13": 990, "2024-02-14": 1005}


def with_hurst(heston, hurst):
    return vs.RoughHeston(**dict(zip(heston.domains, heston.values, strict=True)), hurst=hurst)


def exponentials(alpha):
    """Rates and weights with t^(α−1)/Γ(α) ≈ Σ weight · exp(−rate · t).

    The kernel is ∫ exp(−λt) λ^(−α) dλ / (Γ(α) Γ(1 − α)). This is the trapezoidal rule in ln λ,
    with each of its tails gathered into one term that keeps two moments.
    """
    step = 0.75
    rates = np.exp(step * np.arange(-800, 200))
    weights = step * rates ** (1 - alpha) / (special.gamma(alpha) * special.gamma(1 - alpha))
    is_slow, is_fast = rates < 1e-2, rates > 1e6
    slow_weight = weights[is_slow].sum()
    slow_rate = weights[is_slow] @ rates[is_slow] / slow_weight
    fast_area = weights[is_fast] @ (1 / rates[is_fast])
    fast_rate = fast_area / (weights[is_fast] @ rates[is_fast] ** -2)
    is_kept = ~is_slow & ~is_fast
    return (
        np.r_[slow_rate, rates[is_kept], fast_rate],
        np.r_[slow_weight, weights[is_kept], fast_area * fast_rate],
    )


def squared_returns_by_factors(model, times):
    """V = v0 + Σ weight · U, where dU = (κ(θ − V) − rate · U) dt + γ√V dW₂.

    The second moments of z = (1, the factors U, the log return) solve a linear equation.
    """
    rates, weights = exponentials(model.hurst + 0.5)
    size = len(rates) + 2
    one, variance = np.eye(size)[0], np.r_[model.v0, weights, 0]
    drift = -np.diag(np.r_[0, rates, 0])
    drift[1:-1] += model.kappa * (model.theta * one - variance)
    drift[-1] = (model.r - model.q) * one - variance / 2
    shared, own = np.r_[0, model.gamma + 0 * rates, model.rho], np.eye(size)[-1]
    covariance = np.outer(shared, shared) + (1 - model.rho**2) * np.outer(own, own)

    rows, columns = np.triu_indices(size)
    generator = np.empty((len(rows), len(rows)))
    for index, (i, j) in enumerate(zip(rows, columns, strict=True)):
        moments = np.zeros((size, size))
        moments[i, j] = moments[j, i] = 1
        change = drift @ moments + moments @ drift.T + covariance * (variance @ moments[0])
        generator[:, index] = change[rows, columns]

    lengths = np.diff(times, prepend=0).round(12)
    steps = {length: linalg.expm(generator * length) for length in set(lengths)}
    moments, squares = np.eye(len(rows))[0], []
    for length in lengths:
        moments = steps[length] @ moments
        squares.append(moments[-1])
        moments[columns == size - 1] = 0  # The next return starts from 0.
    return sum(squares[1:])


def test_stored_values():
    cases = pd.read_csv(ROOT / "tests/data/rough_heston.csv")
    maturity, n = cases.pop("maturity"), cases.pop("n")
    discrete, continuous = cases.pop("discrete"), cases.pop("continuous")
    model = vs.RoughHeston(**cases)
    assert_allclose(vs.discrete_strike(model, maturity, n), discrete, rtol=1e-10)
    assert_allclose(vs.continuous_strike(model, maturity), continuous, rtol=1e-10)


@pytest.mark.parametrize(
    ("model", "times"),
    [
        (ROUGH, np.linspace(0, 1, 253)),
        (replace(ROUGH, hurst=0.3, kappa=5, gamma=1.5, rho=0.6, q=0.05), np.linspace(0, 2, 9)),
        (replace(ROUGH, hurst=0.03, kappa=0, gamma=1, rho=0), np.array([0.25, 0.5, 1.0])),
    ],
)
def test_against_a_sum_of_exponential_factors(model, times):
    exact = squared_returns_by_factors(model, times)
    assert_allclose(vs.expected_squared_returns(model, times), exact, rtol=2e-6)


@settings(max_examples=60)
@given(hestons, maturities, periods)
def test_a_hurst_exponent_of_one_half_is_heston(heston, maturity, n):
    model = with_hurst(heston, 0.5)
    for function, terms in [
        (vs.discrete_strike, (maturity, n)),
        (vs.continuous_strike, (maturity,)),
    ]:
        assert_allclose(function(model, *terms), function(heston, *terms), rtol=1e-11)
    # With these signs the parts of the gap cannot cancel, so it keeps its digits for any n.
    heston = replace(heston, rho=-abs(heston.rho), r=0, q=0)
    gaps = (vs.discretization_gap(each, maturity, n) for each in (with_hurst(heston, 0.5), heston))
    assert_allclose(*gaps, rtol=1e-10)


@pytest.mark.parametrize("kappa", [1e-3, 100])
@pytest.mark.parametrize(("start", "length"), [(0, 1 / 365), (0, 30), (30, 1 / 365)])
@pytest.mark.parametrize(("v0", "theta"), [(0.2, 0), (0, 0.2)])
def test_the_roughest_limit_by_adaptive_quadrature(kappa, start, length, v0, theta):
    """As `hurst` falls to 0, the Mittag-Leffler function becomes the scaled error function."""
    model = vs.RoughHeston(v0=v0, kappa=kappa, theta=theta, gamma=2, rho=-0.7, hurst=1e-15)

    def decay(time):
        return special.erfcx(kappa * math.sqrt(time))

    def response(age):
        return model.gamma * (1 - decay(age)) / kappa

    def over(first, span, function):
        """The integral of ξ times a function of the time that is left."""

        def integrand(angle):  # The substitution removes the square roots at both ends.
            mean = theta + (v0 - theta) * decay(first + span * math.cos(angle) ** 2)
            return function(span * math.sin(angle) ** 2) * mean * span * math.sin(2 * angle)

        return integrate.quad(integrand, 0, math.pi / 2, epsabs=2e-15 * length, epsrel=1e-11)[0]

    mean = over(start, length, lambda _: 1)
    spread = over(start, length, lambda age: response(age) ** 2)
    spread += over(0, start, lambda age: (response(age + length) - response(age)) ** 2)
    exact = mean + (mean**2 + spread) / 4 - model.rho * over(start, length, response)
    assert_allclose(vs.expected_squared_returns(model, [start, start + length]), exact, rtol=1e-9)


@pytest.mark.parametrize(("kappa", "hurst"), [(0, 0.01), (3, 0.25), (100, 0.01), (100, 0.49)])
def test_a_few_periods_give_the_sum_over_all(kappa, hurst):
    model, times = replace(ROUGH, kappa=kappa, hurst=hurst, gamma=2), np.linspace(0, 30, 601)
    total = vs.expected_squared_returns(model, times)
    assert_allclose(30 * vs.discrete_strike(model, 30, 600), total, rtol=1e-11)


@pytest.mark.parametrize("hurst", [0.05, 0.1, 0.3])
def test_the_leading_term_of_the_gap(hurst):
    model, alpha = replace(ROUGH, hurst=hurst), hurst + 0.5
    scale = -model.rho * model.gamma * vs.continuous_strike(model, 2) / math.gamma(alpha + 2)
    n = np.array([1e6, 1e12, 1e18])
    errors = abs(vs.discretization_gap(model, 2, n) / (scale * (2 / n) ** alpha) - 1)
    # The next terms are of the orders Δ and Δ^(2α).
    assert (errors < (2 / n) ** (1 - alpha)).all()


def test_without_correlation_the_gap_falls_as_one_over_n():
    # With κ = 0, E[(r − V/2)²] = (r − v0/2)² + γ² v0 t^(2H) / (8H Γ(α)²).
    model, hurst = replace(ROUGH, kappa=0, rho=0), ROUGH.hurst
    spread = model.gamma**2 * model.v0 / (8 * hurst * math.gamma(hurst + 0.5) ** 2)
    a1 = (model.r - model.v0 / 2) ** 2 + spread / (2 * hurst + 1)
    n = np.array([1e6, 1e12, 1e18])
    shortfalls = 1 - n * vs.discretization_gap(model, 1, n) / a1
    assert ((shortfalls > 0) & (shortfalls < n ** (-2 * hurst))).all()


def test_the_critical_correlation_falls_to_zero():
    n = np.array([1e10, 1e12])
    at_zero, at_one = (vs.discretization_gap(replace(ROUGH, rho=rho), 1, n) for rho in (0, 1))
    critical = at_zero / (at_zero - at_one)
    assert_allclose(critical[1] / critical[0], 100 ** (ROUGH.hurst - 0.5), rtol=0.01)


def test_jumps_add_as_in_heston():
    heston = vs.Heston(**PARAMETERS)
    rough, plain = (vs.with_jumps(each, LOGNORMAL) for each in (with_hurst(heston, 0.5), heston))
    assert_allclose(vs.discrete_strike(rough, 1, 12), vs.discrete_strike(plain, 1, 12), rtol=1e-12)


def test_a_price_table_takes_it_beside_other_models():
    table = pd.DataFrame({"model": ["Rough Heston", "heston"], "hurst": [0.1, None]})
    priced = vs.price_table(table.assign(**PARAMETERS, maturity=1, n=12))
    expected = [vs.discrete_strike(model, 1, 12) for model in (ROUGH, vs.Heston(**PARAMETERS))]
    assert_allclose(priced["discrete_strike"], expected, rtol=1e-14)


def test_a_seasoned_trade_starts_the_model_at_the_valuation():
    model = {"name": "rough_heston", "hurst": 0.1, **PARAMETERS}
    seasoned = vs.value_trade({**TRADE, "model": model}, CLOSES)
    rest = vs.value_trade({**TRADE, "start": "2024-02-14", "model": model})
    to_come = seasoned.expected_variance - seasoned.realized_variance
    assert_allclose(to_come * seasoned.expected_n, rest.expected_variance * rest.expected_n)
    assert "hurst" in seasoned.sensitivities


@pytest.mark.parametrize(
    "price",
    [
        lambda: vs.volatility_swap_strike(ROUGH, 1, 12),
        lambda: vs.gamma_swap_strike(ROUGH, 1, 12),
        lambda: vs.simulate_strikes(ROUGH, 1, 12),
        lambda: vs.critical_correlation(ROUGH, 1),
        lambda: vs.value_trade({**TRADE, "cap": 2.5}, model=ROUGH),
        lambda: vs.value_trade({**TRADE, "type": "volatility"}, model=ROUGH),
    ],
)
def test_other_payoffs_are_refused_by_name(price):
    with pytest.raises(vs.InputError, match="not supported for RoughHeston"):
        price()


@pytest.mark.parametrize("hurst", [0, 0.51])
def test_the_hurst_exponent_is_checked(hurst):
    with pytest.raises(vs.InputError, match="hurst must be"):
        replace(ROUGH, hurst=hurst)


def test_too_many_periods_are_refused():
    with pytest.raises(vs.InputError, match="n is too large"):
        vs.discrete_strike(ROUGH, 1, 1e200)
