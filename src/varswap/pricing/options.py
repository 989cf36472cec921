"""European options, from the characteristic function of the log price."""

import math
from typing import cast, overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import Model, by_set, checked_terms
from varswap.models.capabilities import HasDecay, HasTransform
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.fourier import fourier_integral
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import POSITIVE, checked
from varswap.pricing.lewis import Strikes, estimated_nodes, lewis_nodes

_TOLERANCE = 3e-13  # Of √(forward · strike).
_MOST_NODES = 1 << 15
_BLOCK = 2048  # Strikes at once.


@overload
def option_price(
    model: Model[Scalar], maturity: Scalar, strike: Scalar, spot: Scalar = 1, kind: str = "call"
) -> float: ...
@overload
def option_price(
    model: Model[ArrayLike],
    maturity: ArrayLike,
    strike: ArrayLike,
    spot: ArrayLike = 1,
    kind: str = "call",
) -> Floats: ...
def option_price(
    model: Model[ArrayLike],
    maturity: ArrayLike,
    strike: ArrayLike,
    spot: ArrayLike = 1,
    kind: str = "call",
) -> Real:
    """The price today of a European call or put.

    The error is below 1e-12 of √(forward · strike). An array of strikes at one maturity costs
    little more than one strike.

    Parameters
    ----------
    model : Model
        A Heston, Schöbel-Zhu or SVJJ model, with or without added jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    strike : float or array_like
        The strike price, in the currency of `spot`.
    spot : float or array_like, default 1
        The price of the underlying today.
    kind : {"call", "put"}, default "call"
        The kind of option.

    Returns
    -------
    float or ndarray
        The discounted price, in the currency of `spot`.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.option_price(model, maturity=1, strike=90, spot=100, kind="put"), 4)
    4.1724
    """
    require(model, HasTransform, "option_price")
    if not isinstance(kind, str) or kind not in ("call", "put"):
        raise InputError(f'kind must be "call" or "put", not {kind!r}', field="kind")
    strike, spot = checked("strike", strike, POSITIVE), checked("spot", spot, POSITIVE)
    maturity, _ = checked_terms(model, maturity, 1, strike=strike, spot=spot)
    asset, cash = spot * np.exp(-model.q * maturity), strike * np.exp(-model.r * maturity)
    values = by_set(out_of_the_money, model, (maturity,), (np.log(cash / asset),))
    intrinsic = np.maximum(asset - cash if kind == "call" else cash - asset, 0)
    return plain(intrinsic + np.sqrt(asset * cash) * values)


def out_of_the_money(one: Model, maturity: float, k: Real) -> Real:
    """Undiscounted, over √(FK), at each k = ln(K/F), for one parameter set."""
    model = require(one, HasTransform, "option_price")
    with np.errstate(all="ignore"):
        nodes = None
        if one.offers(HasDecay):
            nodes = estimated_nodes(cast(HasDecay, one), maturity, _TOLERANCE, _MOST_NODES)
        if nodes is None:
            nodes = lewis_nodes(model, maturity, _TOLERANCE, _MOST_NODES)
        if nodes.is_accurate:
            values = np.empty(len(k))
            for start in range(0, len(k), _BLOCK):
                block = slice(start, start + _BLOCK)
                values[block] = Strikes(nodes, k[block]).out_of_the_money()
            return values

        def amplitude(xi: Real) -> Real:
            return np.exp(model.log_transform(0.5 + 1j * xi, maturity)) / (math.pi * (xi**2 + 0.25))

        # A sharp peak beside a long tail needs uneven nodes.
        values = np.exp(-abs(k) / 2) - fourier_integral(amplitude, -k, 0.25, _TOLERANCE / 10).real
    if not np.isfinite(values).all():
        raise InputError(
            f"option_price cannot price {one!r} at maturity={maturity:g}: the law of the price "
            "is too sharp for its Fourier integral to converge"
        )
    return np.maximum(values, 0)
