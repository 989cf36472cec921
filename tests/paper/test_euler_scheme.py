"""The quadrature of Zhu and Lian's Euler scheme, against two other routes."""

import numpy as np
import pytest
from cases import ZHU_LIAN

import varswap as vs
from varswap.paper.tables.euler_scheme import realised_variance


def test_the_quadrature_agrees_with_a_simulation_of_the_euler_scheme():
    model, n, steps, paths = ZHU_LIAN, 4, 5, 100_000
    generator, h = np.random.default_rng(1), 1 / (n * steps)
    v, total = np.full(paths, model.v0), np.zeros(paths)
    for _ in range(n):
        price = np.ones(paths)
        for _ in range(steps):
            first, second = np.sqrt(abs(v) * h) * generator.standard_normal((2, paths))
            price *= 1 + model.r * h + first
            shock = model.rho * first + np.sqrt(1 - model.rho**2) * second
            v += model.kappa * (model.theta - v) * h + model.gamma * shock
        total += (price - 1) ** 2
    moments = realised_variance(model, 1, n, steps)
    assert moments.mean == pytest.approx(total.mean(), abs=4 * total.std() / paths**0.5)
    assert moments.deviation == pytest.approx(total.std(), rel=0.02)


def test_small_euler_steps_give_the_exact_strike():
    exact = vs.simple_return_strike(ZHU_LIAN, 1, 4)
    assert realised_variance(ZHU_LIAN, 1, 4, 1000).mean == pytest.approx(exact, rel=1e-4)
