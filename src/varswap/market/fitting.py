"""Bounded least squares on implied volatilities."""

from typing import NamedTuple

import numpy as np

from varswap.market.black import black, black_vega, implied_spread
from varswap.market.families import Family
from varswap.models.base import Model
from varswap.models.capabilities import HasTransform, HasTransformSlopes
from varswap.models.support import require
from varswap.numerics.kernels import Real
from varswap.numerics.threads import one_blas_thread
from varswap.pricing.lewis import Strikes, lewis_nodes
from varswap.pricing.options import out_of_the_money

LEAST_PRICE = 1e-11  # Of √(FK). Below it, a Fourier integral cannot tell a volatility.
_MOST_NODES = 1 << 13
_MOST_STEPS = 200


class Smiles(NamedTuple):
    """An entry for each quote."""

    maturity: Real
    k: Real  # ln(K/F)
    volatility: Real


class Optimum(NamedTuple):
    parameters: dict[str, float]
    on_bounds: list[str]
    has_converged: bool


@one_blas_thread()
def best_fit(family: Family, smiles: Smiles) -> Optimum:
    """The best of the local minima that the family's starting points lead to."""
    from scipy.optimize import least_squares  # Slow to import.

    low, high = np.transpose(list(family.bounds.values()))
    ends = (smiles.maturity == pick(smiles.maturity) for pick in (np.min, np.max))
    near, far = (smiles.volatility[end][abs(smiles.k[end]).argmin()] for end in ends)
    results = []
    for start in family.starts(near, far):
        misses = _Misses(family, smiles)
        with np.errstate(all="ignore"):
            result = least_squares(
                misses, np.clip(start, low, high), misses.slopes, (low, high),
                x_scale="jac", ftol=1e-7, xtol=1e-9, gtol=1e-12, max_nfev=_MOST_STEPS,
            )  # fmt: skip
        results.append(result)
    best = min(results, key=lambda result: result.cost)
    margins = np.minimum(best.x - low, high - best.x)
    on_bounds = margins <= 1e-3 * np.maximum(abs(best.x), 1e-3)
    parameters = dict(zip(family.bounds, best.x.tolist(), strict=True))
    return Optimum(parameters, np.array(list(parameters))[on_bounds].tolist(), best.success)


def model_volatilities(model: Model, maturity: Real, k: Real) -> Real:
    """Its implied volatilities, from prices at their full accuracy."""
    prices = np.empty(len(k))
    for years in np.unique(maturity):
        prices[maturity == years] = out_of_the_money(model, years, k[maturity == years])
    return implied_spread(k, np.maximum(prices, LEAST_PRICE / 100)) / np.sqrt(maturity)


class _Misses:
    """The model's volatilities less the market's. `slopes` are those at the last call's point."""

    def __init__(self, family: Family, smiles: Smiles) -> None:
        self._family, self._smiles, self._root = family, smiles, np.sqrt(smiles.maturity)
        # The quotes are laid out with a row for each maturity.
        self._maturities, rows = np.unique(smiles.maturity, return_inverse=True)
        columns = np.cumsum(rows == np.arange(rows.max() + 1)[:, None], axis=1)
        self._places = rows, columns[rows, np.arange(len(rows))] - 1
        self._grid = np.zeros((len(columns), columns.max()))
        self._grid[self._places] = smiles.k
        self._spread = smiles.volatility * self._root
        cheapest = black(smiles.k, self._spread).min()
        self._tolerance = float(np.clip(1e-4 * cheapest, LEAST_PRICE / 100, 1e-8))

    def __call__(self, values: Real) -> Real:
        names, k = self._family.bounds, self._smiles.k
        self._model = self._family.build(**dict(zip(names, values.tolist(), strict=True)))
        priced = require(self._model, HasTransform, "a fit")
        self._nodes = lewis_nodes(priced, self._maturities[:, None], self._tolerance, _MOST_NODES)
        self._strikes = Strikes(self._nodes, self._grid)
        prices = self._strikes.out_of_the_money()[self._places]
        self._is_priced = prices > self._tolerance
        prices = np.clip(prices, self._tolerance, 0.999 * np.exp(-abs(k) / 2))
        guess = np.where(np.isfinite(self._spread), self._spread, 1.0)
        self._spread = implied_spread(k, prices, guess)
        return self._spread / self._root - self._smiles.volatility

    def slopes(self, _: Real) -> Real:
        fitted, nodes = require(self._model, HasTransformSlopes, "a fit"), self._nodes
        series = np.array(fitted.transform_slopes(nodes.u, self._maturities[:, None])) * nodes.terms
        vega = black_vega(self._smiles.k, self._spread) * self._root
        return (self._strikes.sums(series)[:, *self._places] * (self._is_priced / -vega)).T
