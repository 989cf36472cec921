from .expansions import (
    critical_correlation,
    critical_rate,
    expansion_in_maturity,
    expansion_in_n,
    expansion_in_vol_of_vol,
    rate_sensitivity,
)
from .matching import match_hull_white
from .models.heston import Heston
from .models.hull_white import HullWhite
from .models.schobel_zhu import SchobelZhu
from .simple_returns import simple_return_strike
from .strikes import (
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
