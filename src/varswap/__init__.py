"""Exact prices of discretely sampled variance swaps. The names in `__all__` are the public API."""

from varswap.expansions import (
    critical_correlation,
    critical_rate,
    expansion_in_maturity,
    expansion_in_n,
    expansion_in_vol_of_vol,
    rate_sensitivity,
)
from varswap.matching import match_hull_white
from varswap.models.heston import Heston
from varswap.models.hull_white import HullWhite
from varswap.models.schobel_zhu import SchobelZhu
from varswap.simple_returns import simple_return_strike
from varswap.strikes import (
    continuous_strike,
    discrete_strike,
    discretization_gap,
    expected_squared_returns,
)

__all__ = [
    "Heston",
    "HullWhite",
    "SchobelZhu",
    "continuous_strike",
    "critical_correlation",
    "critical_rate",
    "discrete_strike",
    "discretization_gap",
    "expansion_in_maturity",
    "expansion_in_n",
    "expansion_in_vol_of_vol",
    "expected_squared_returns",
    "match_hull_white",
    "rate_sensitivity",
    "simple_return_strike",
]
