"""The payoffs that a table can name, and the terms of each."""

import math
import re
import reprlib
from collections.abc import Callable, Mapping
from typing import NamedTuple

import varswap as vs
from varswap.errors import InputError
from varswap.files.blanks import is_blank
from varswap.files.names import folded
from varswap.numerics.kernels import Real
from varswap.numerics.validation import CAP, COUNT, NON_NEGATIVE, Domain

PAYOFF_RESULTS = ("fair_variance", "fair_volatility", "fair_moment", "premium")
_VARIANCE, _VOLATILITY, _MOMENT, _PREMIUM = PAYOFF_RESULTS

_OR_CONTINUOUS = COUNT._replace(high=math.inf, description="a whole number, at least 1, or inf")
_BARRIER = Domain(0.0, math.inf, "a multiple of the initial price, from 0 to inf")


class Term(NamedTuple):
    domain: Domain
    default: float | None = None


class Payoff(NamedTuple):
    # Gives the pricing function, whose module is imported only then. It is None for the variance
    # swap, which every row gets anyway.
    pricer: Callable[[], Callable[..., Real]] | None
    result: str
    terms: Mapping[str, Term] = {}
    periods: Domain = _OR_CONTINUOUS
    is_by_set: bool = True  # Each parameter set is slow, and its rows share the work.


_STRIKE = {"strike": Term(NON_NEGATIVE)}
_BARRIERS = {"lower": Term(_BARRIER, 0.0), "upper": Term(_BARRIER, math.inf)}
PAYOFFS = {
    "variance": Payoff(None, _VARIANCE),
    "volatility": Payoff(lambda: vs.volatility_swap_strike, _VOLATILITY),
    "gamma": Payoff(lambda: vs.gamma_swap_strike, _VARIANCE, periods=COUNT, is_by_set=False),
    "call": Payoff(lambda: vs.variance_call, _PREMIUM, _STRIKE),
    "put": Payoff(lambda: vs.variance_put, _PREMIUM, _STRIKE),
    "capped": Payoff(lambda: vs.capped_strike, _VARIANCE, {"cap": Term(CAP, 2.5)}),
    "corridor": Payoff(lambda: vs.corridor_strike, _VARIANCE, _BARRIERS, COUNT),
    "simple_returns": Payoff(
        lambda: vs.simple_return_strike,
        _MOMENT,
        {"power": Term(COUNT, 2.0)},
        COUNT,
        is_by_set=False,
    ),
}
TERMS = tuple(dict.fromkeys(name for payoff in PAYOFFS.values() for name in payoff.terms))
_SYNONYMS = {
    "var": "variance",
    "vol": "volatility",
    "variance_call": "call",
    "variance_put": "put",
    "cap": "capped",
    "capped_variance": "capped",
    "corridor_variance": "corridor",
    "simple": "simple_returns",
    "simple_return": "simple_returns",
}


def payoff_name(text: str) -> str:
    """`Vol swap` → `volatility`. A blank is the variance swap."""
    name = "variance" if is_blank(text) else _stem(text)
    if name not in PAYOFFS:
        raise InputError(
            f"unknown payoff {reprlib.repr(text)}; the payoffs are {', '.join(PAYOFFS)}"
        )
    return name


def _stem(text: str) -> str:
    name = re.sub("_?swaps?$", "", folded(text))
    return _SYNONYMS.get(name, name)
