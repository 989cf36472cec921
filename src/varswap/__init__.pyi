from .api.define_model import define_model
from .api.price_table import price_table
from .api.value_book import value_book
from .api.value_trade import value_trade
from .calendars.calendar import observation_times
from .errors import ConvergenceWarning, DataWarning, InputError
from .loaders.chains.reader import read_market
from .market.calibration import Fit, calibrate
from .market.curve import variance_curve
from .market.index import volatility_index
from .market.portfolio import replicating_portfolio
from .market.records import Market
from .models.base import Model
from .models.general import GeneralModel
from .models.heston import Heston
from .models.hull_white import HullWhite
from .models.jump_laws import LognormalJumps, MixedExponentialJumps
from .models.jumps import with_jumps
from .models.matching import match_hull_white
from .models.rough_heston import RoughHeston
from .models.schobel_zhu import SchobelZhu
from .models.svjj import SVJJ
from .models.three_halves import ThreeHalves
from .pricing.corridors import corridor_strike
from .pricing.expansions import (
    critical_correlation,
    critical_rate,
    expansion_in_maturity,
    expansion_in_n,
    expansion_in_vol_of_vol,
    rate_sensitivity,
)
from .pricing.gamma_swaps import gamma_swap_strike
from .pricing.numerical import numerical_strikes
from .pricing.options import option_price
from .pricing.simple_returns import simple_return_strike
from .pricing.strikes import (
    continuous_strike,
    discrete_strike,
    discretization_gap,
    expected_squared_returns,
)
from .pricing.variance_payoffs import (
    capped_strike,
    variance_call,
    variance_put,
    volatility_swap_strike,
)
from .simulation.estimates import Estimate
from .simulation.payoffs import (
    simulate_capped_strike,
    simulate_variance_call,
    simulate_variance_put,
    simulate_volatility_strike,
)
from .simulation.strikes import simulate_simple_return_strike, simulate_strikes
from .trades.results import Valuation

__version__: str

__all__ = [
    "SVJJ",
    "ConvergenceWarning",
    "DataWarning",
    "Estimate",
    "Fit",
    "GeneralModel",
    "Heston",
    "HullWhite",
    "InputError",
    "LognormalJumps",
    "Market",
    "MixedExponentialJumps",
    "Model",
    "RoughHeston",
    "SchobelZhu",
    "ThreeHalves",
    "Valuation",
    "calibrate",
    "capped_strike",
    "continuous_strike",
    "corridor_strike",
    "critical_correlation",
    "critical_rate",
    "define_model",
    "discrete_strike",
    "discretization_gap",
    "expansion_in_maturity",
    "expansion_in_n",
    "expansion_in_vol_of_vol",
    "expected_squared_returns",
    "gamma_swap_strike",
    "match_hull_white",
    "numerical_strikes",
    "observation_times",
    "option_price",
    "price_table",
    "rate_sensitivity",
    "read_market",
    "replicating_portfolio",
    "simple_return_strike",
    "simulate_capped_strike",
    "simulate_simple_return_strike",
    "simulate_strikes",
    "simulate_variance_call",
    "simulate_variance_put",
    "simulate_volatility_strike",
    "value_book",
    "value_trade",
    "variance_call",
    "variance_curve",
    "variance_put",
    "volatility_index",
    "volatility_swap_strike",
    "with_jumps",
]
