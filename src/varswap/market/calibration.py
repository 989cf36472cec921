"""Fit a model to a market's implied volatilities."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.errors import ConvergenceWarning, InputError, Problem, warn
from varswap.market.black import black
from varswap.market.families import FAMILIES
from varswap.market.fitting import LEAST_PRICE, Optimum, Smiles, best_fit, model_volatilities
from varswap.market.records import Market, checked_market
from varswap.market.smiles import smiles
from varswap.models.base import Model
from varswap.numerics.kernels import Real

# The rule that chooses liquid quotes from a chain.
_MATURITIES = 14 / 365, 2.01
_DEVIATIONS = 2.0  # From the forward, in the option's own volatility.
_WIDEST_BAND = 0.2  # From bid to ask, as a share of the volatility.
_MOST_EXPIRIES, _MOST_STRIKES = 12, 25


@dataclass(frozen=True, eq=False)
class Fit:
    """A model that is fitted to a market, as `calibrate` returns it.

    Parameters
    ----------
    name : str
        "heston", "bates" or "schobel_zhu".
    model : Model
        The fitted model, which any pricing function takes.
    parameters : dict of str to float
        The model's parameters by name, with the market's `r` and `q`. Rates, volatilities and
        variances are yearly fractions.
    rmse : float
        The root mean square error of the implied volatilities, in volatility points.
    quotes : DataFrame
        A row for each fitted option: its `maturity` in years, its `strike`, and the implied
        volatilities of the `market` and the `model`, in volatility points.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> table = pd.DataFrame({"maturity": [0.5] * 3 + [1] * 3, "strike": [90, 100, 110] * 2})
    >>> table["iv"] = [0.2117, 0.1899, 0.1708, 0.2063, 0.1877, 0.1715]
    >>> fit = vs.calibrate("heston", vs.read_market(table.assign(forward=100)))
    >>> fit.name, len(fit.quotes), fit.rmse < 0.1
    ('heston', 6, True)
    """

    name: str
    model: Model
    parameters: dict[str, float]
    rmse: float
    quotes: pd.DataFrame

    def __repr__(self) -> str:
        size = f"{len(self.quotes)} quotes at {self.quotes['maturity'].nunique()} expiries"
        numbers = ", ".join(f"{name}={value:.5g}" for name, value in self.parameters.items())
        return f"{self.name}, fitted to {size}: RMSE {self.rmse:.4f} volatility points\n{numbers}"


def calibrate(model: str, market: Market) -> Fit:
    """Fit a model to a market, by bounded least squares on implied volatilities.

    Every quote of a table of volatilities is fitted. From prices, only liquid options that are out
    of the money are. The model's r and q are the market's, averaged over its expiries.

    Parameters
    ----------
    model : {"heston", "bates", "schobel_zhu"}
        The model to fit. Bates is Heston with lognormal jumps in the price.
    market : Market
        From `read_market`.

    Returns
    -------
    Fit
        The fitted model, its parameters, and its error in volatility points.

    Raises
    ------
    InputError
        If there are fewer quotes to fit than parameters.

    Warns
    -----
    ConvergenceWarning
        If a parameter ends on its bound, the search is cut short, or the quotes cannot identify
        the parameters.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> table = pd.DataFrame({"maturity": [0.5] * 3 + [1] * 3, "strike": [90, 100, 110] * 2})
    >>> table["iv"] = [0.2117, 0.1899, 0.1708, 0.2063, 0.1877, 0.1715]
    >>> fit = vs.calibrate("heston", vs.read_market(table.assign(forward=100)))
    >>> round(fit.parameters["v0"], 2)
    0.04
    """
    name, source = family_name(model), checked_market(market).source
    family, quotes = FAMILIES[name], smiles(market)
    quotes = _liquid(quotes) if market.has_prices else _priceable(quotes, source)
    if len(quotes) < len(family.bounds):
        cause = f"{name} has {len(family.bounds)} parameters, but only {len(quotes)} quotes"
        raise InputError(f"{cause} can be fitted; more strikes are needed", source=source)
    targets = Smiles(*(quotes[column].to_numpy(float) for column in ("maturity", "k", "mid")))
    best = best_fit(family, targets)
    parameters = best.parameters | {"r": market.rate, "q": market.rate - market.carry}
    fitted = family.build(**parameters)

    for weakness in _weaknesses(best, targets.maturity):
        warn(ConvergenceWarning(f"{source}: {name}: {weakness}"))

    theirs, ours = targets.volatility, model_volatilities(fitted, targets.maturity, targets.k)
    columns = {"maturity": targets.maturity, "strike": quotes["strike"].to_numpy()}
    table = pd.DataFrame(columns | {"market": 100 * theirs, "model": 100 * ours})
    rmse = 100 * float(np.sqrt(np.mean((ours - theirs) ** 2)))
    return Fit(name, fitted, parameters, rmse, table)


def _weaknesses(best: Optimum, maturities: Real) -> Iterator[str]:
    """The reasons to trust the fit less than its error suggests."""
    for name in best.on_bounds:
        yield f"{name} = {best.parameters[name]:.4g} is on its bound"
    if not best.has_converged:
        yield "the fit was still improving when it was stopped"
    if np.ptp(maturities) == 0:
        yield "one expiry cannot tell v0, kappa and theta apart"


def family_name(text: str) -> str:
    """The name of a model that can be fitted, whatever its case and punctuation."""
    letters = re.sub("[^a-z]", "", re.sub("ö|oe", "o", str(text).lower()))
    for name in FAMILIES:
        if letters == name.replace("_", ""):
            return name
    cause = f"the model to fit must be one of {', '.join(FAMILIES)}, not {text!r}"
    raise InputError(cause, field="model")


def _liquid(quotes: pd.DataFrame) -> pd.DataFrame:
    is_near = abs(quotes["k"]) <= _DEVIATIONS * quotes["mid"] * np.sqrt(quotes["maturity"])
    is_tight = quotes["ask"] - quotes["bid"] <= _WIDEST_BAND * quotes["mid"]
    quotes = quotes[is_near & is_tight]
    usual = quotes[quotes["maturity"].between(*_MATURITIES)]
    quotes = usual if usual["maturity"].nunique() > 1 else quotes
    maturities, kept = np.unique(quotes["maturity"]), []
    for years in maturities[_spread_out(np.log(maturities), _MOST_EXPIRIES)]:
        k = quotes.loc[quotes["maturity"] == years, "k"]
        kept += list(k.index[_spread_out(k.to_numpy(), _MOST_STRIKES)])
    return quotes.loc[kept]


def _spread_out(values: Real, most: int) -> Real:
    """The places of at most so many of the increasing values, about evenly spaced."""
    if len(values) <= most:
        return np.arange(len(values))
    evenly_spaced = np.linspace(values[0], values[-1], most)
    nearest = abs(values - evenly_spaced[:, None]).argmin(axis=1)
    return np.unique(nearest)


def _priceable(quotes: pd.DataFrame, source: str) -> pd.DataFrame:
    deviation = quotes["mid"] * np.sqrt(quotes["maturity"])
    is_priced = black(quotes["k"].to_numpy(), deviation.to_numpy()) >= LEAST_PRICE
    if is_priced.all():
        return quotes
    cause = f"they are worth less than {LEAST_PRICE:g} of the forward"
    warn(Problem(f"{(~is_priced).sum()} quotes are not fitted: {cause}", source=source))
    return quotes[is_priced]
