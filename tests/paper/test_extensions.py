import math

import numpy as np
import pytest
from cases import SET_1, assert_within_error
from scipy import special

import varswap as vs
from varswap.paper.extensions import convex_order, pricing
from varswap.paper.extensions.specs import Convexity, RoughHeston
from varswap.pipeline.specs import Setting
from varswap.pricing.realised_variance import NoConvergenceError

TERMS = SET_1, 1, 4, [-1, 0.009, 0.018], {"paths": 20_000}


def test_the_transform_methods_differences_are_those_simulated():
    exact = convex_order.call_differences(*TERMS)
    assert exact[0].difference == pytest.approx(vs.discretization_gap(SET_1, 1, 4), rel=1e-10)
    for ours, simulated in zip(
        exact[1:], convex_order.simulated_differences(*TERMS)[1:], strict=True
    ):
        assert_within_error(simulated, ours.difference)
        assert ours.standard_error == 0 < ours.accuracy < simulated.standard_error / 10


def test_a_difference_that_the_transform_method_refuses_is_simulated(monkeypatch):
    def refuse(*_):
        raise NoConvergenceError("no two levels agree")

    monkeypatch.setattr(convex_order, "_calls", refuse)
    simulated = convex_order.call_differences(*TERMS)[-1]
    assert simulated[:2] == convex_order.simulated_differences(*TERMS)[-1]
    assert simulated.accuracy == 4 * simulated.standard_error


def test_the_convexity_correction_of_a_constant_volatility():
    # With r = V/2 a return has mean 0, so realised volatility has a chi law.
    numbers = {"v0": 0.04, "kappa": 0, "theta": 0, "gamma": 0, "rho": 0, "r": 0.02, "maturity": 1}
    spec = Convexity(setting=Setting(model="heston", numbers=numbers), n=[12, 1], laws={})
    table, n = pricing.convexity(spec), np.array([1, 12])
    chi = np.sqrt(2 / n) * special.gamma((n + 1) / 2) / special.gamma(n / 2)
    assert table["n"].tolist() == [1, 12, math.inf]
    assert table["correction"].tolist() == pytest.approx([*0.2 * (1 - chi), 0], abs=2e-5)


def test_the_rough_gaps_meet_their_leading_terms_and_vanish_at_the_critical_correlation():
    numbers = {"v0": 0.03, "kappa": 0.8, "theta": 0.05, "gamma": 0.4, "rho": -0.7}
    setting = Setting(model="heston", numbers=numbers | {"maturity": 2})
    table = pricing.rough_heston(RoughHeston(setting=setting, hurst=[0.1], n=[10**8]))
    assert table["hurst"].tolist() == [0.1, 0.5]
    assert (table["gap"] / table["leading_term"]).tolist() == pytest.approx([1, 1], rel=1e-3)

    rough, heston = table["critical_correlation"]
    assert heston == pytest.approx(vs.critical_correlation(vs.Heston(**numbers), 2), rel=1e-6)
    model = vs.RoughHeston(**numbers | {"rho": rough}, hurst=0.1)
    assert abs(vs.discretization_gap(model, 2, 10**8)) < 1e-12 * table["gap"][0]
