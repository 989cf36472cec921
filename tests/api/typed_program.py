"""A user's program. `test_public_names.py` has mypy check the type of each result."""

from typing import assert_type

import numpy as np
from numpy.typing import ArrayLike, NDArray

import varswap as vs

Floats = NDArray[np.float64]

one = vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.5, rho=-0.7)
many = vs.Heston(v0=np.array([0.04, 0.09]), kappa=2, theta=0.04, gamma=0.5, rho=-0.7)
listed = vs.HullWhite(v0=0.04, mu=0, sigma=1, rho=0, r=[0.01, 0.02])
jumps = vs.LognormalJumps(intensity=0.1, mean=-0.1, std=0.1)
many_jumps = vs.LognormalJumps(intensity=[0.1, 0.2], mean=-0.1, std=0.1)

assert_type(vs.discrete_strike(one, 1, 12), float)
assert_type(vs.discrete_strike(one, np.float64(1), np.int64(12)), float)
assert_type(vs.discrete_strike(one, 1, [12, 52]), Floats)
assert_type(vs.discrete_strike(one, np.array([1.0, 2.0]), 12), Floats)
assert_type(vs.discrete_strike(many, 1, 12), Floats)
assert_type(vs.continuous_strike(listed, 1), Floats)
assert_type(vs.continuous_strike(vs.with_jumps(one, jumps), 1), float)
assert_type(vs.continuous_strike(vs.with_jumps(many, jumps), 1), Floats)
assert_type(vs.continuous_strike(vs.with_jumps(one, many_jumps), 1), Floats)
assert_type(vs.continuous_strike(vs.match_hull_white(one, 1), 1), float)
assert_type(vs.continuous_strike(vs.HullWhite(v0=1, mu=0, sigma=1, rho=0), 1), float)
assert_type(vs.expected_squared_returns(one, [0, 0.5, 1]), float)
assert_type(vs.expansion_in_n(one, 1), tuple[float, ...])
assert_type(vs.option_price(one, 1, [0.9, 1.1], kind="put"), Floats)
assert_type(vs.capped_strike(one, 1, 12), float)
assert_type(vs.simulate_strikes(one, 1, 12).gap.value, float)
assert_type(vs.simulate_variance_put(one, 1, 12, 0.04), vs.Estimate)
assert_type(vs.simulate_variance_put(one, 1, 12, [0.03, 0.04]).value, Floats)


def monthly_strike(model: vs.Model) -> float:
    return vs.discrete_strike(model, 1, 12)


def monthly_strikes(model: vs.Model[ArrayLike]) -> Floats:
    return vs.discrete_strike(model, 1, 12)


monthly_strike(one)
monthly_strikes(many)
