"""Lewis's integral for European options, on evenly spaced nodes that every strike shares.

With k = ln(K/F) and φ(ξ) = E[(S/F)^(½ + iξ)],

    E[min(S, K)]/√(FK) = (1/π) ∫₀^∞ Re(e^(−iξk) φ(ξ))/(ξ² + ¼) dξ.

The trapezium rule with the step 2π/L gives this plus its values at k ± L, k ± 2L and so on. Outside
a window of width L, those are e^(−|k|/2) less a worthless option, so they can be taken away.
"""

import math
from typing import NamedTuple

import numpy as np

from varswap.models.capabilities import HasDecay, HasTransform
from varswap.numerics.kernels import Real

_XI = np.r_[0, 1.25 ** np.arange(-4, 60)]  # Where to look for the end of the transform.
_PROBES = 0.5 + 1j * _XI
# Where φ has fallen that far, what is left of the integral is below |φ|/(30ξ).
_LOG_SIZES = np.log(30 * _XI + 0.5)
_EDGES = np.arange(1, 8) / 8  # Where the window may end, as shares of L.
_AT_EDGES = np.exp(-2j * math.pi * np.outer(np.arange(8), _EDGES))


class Nodes(NamedTuple):
    """For one maturity, or with a row for each of several."""

    u: Real  # ½ + iξ
    terms: Real  # Of the rule, at k = 0.
    periods: Real  # L
    tops: Real  # Of the windows.
    is_accurate: bool


class Strikes:
    """The rule at an array of k, which has a row for each row of the nodes."""

    def __init__(self, nodes: Nodes, k: Real) -> None:
        # For the node j = a·width + b, two short tables of powers serve in place of one long one.
        count, angles = nodes.u.shape[-1], k * (-2j * math.pi / nodes.periods)
        self._nodes, self._k, self._width = nodes, k, _width(count)
        powers = _powers(np.exp(angles), self._width + 1)
        self._fine = powers[..., :-1, :]
        # Conjugated, because `vecdot` conjugates its first argument.
        self._coarse = _powers(powers[..., -1, :].conj(), count // self._width)

    def out_of_the_money(self) -> Real:
        """The undiscounted options, over √(FK)."""
        nodes, k = self._nodes, self._k
        values = _without_options(abs(k), nodes.periods) - self.sums(nodes.terms)
        return np.where(
            (values > 0) & (k < nodes.tops) & (k > nodes.tops - nodes.periods), values, 0
        )

    def sums(self, series: Real) -> Real:
        """Re Σⱼ series[..., j] e^(−iξⱼk). Any leading axes of the series are kept."""
        blocks = series.reshape(*series.shape[:-1], -1, self._width) @ self._fine
        return np.vecdot(self._coarse.mT, blocks.mT).real


def lewis_nodes(model: HasTransform, times: Real, tolerance: float, most: int) -> Nodes:
    """For one parameter set, at a maturity or a column of them, with up to about `most` nodes."""
    sizes = model.log_transform(_PROBES, times).real
    is_felt = sizes - _LOG_SIZES > math.log(tolerance)
    ends = 1.25 * _like(times, (is_felt * _XI).max(axis=-1, initial=1.0))
    variances = -8 * _like(times, sizes[..., 0])
    nodes = _nodes_up_to(ends, variances, model, times, tolerance, most)
    return nodes if np.max(ends) < _XI[-1] else nodes._replace(is_accurate=False)


def estimated_nodes(model: HasDecay, time: float, tolerance: float, most: int) -> Nodes | None:
    """As `lewis_nodes`, without the cost of probing for the end, or None if the estimate fails."""
    variance, length = model.transform_decay(time)

    def where_fallen_by(depth: float) -> float:
        # −ln|φ| is taken to be the hyperbola that is variance·ξ²/2 near 0, and ξ/length far out.
        return math.hypot(math.sqrt(2 * depth / variance), depth * length)

    depth = -math.log(tolerance)
    if not variance > 0 or not 1 < (beyond := where_fallen_by(depth)) < _XI[-1]:
        return None
    end = 1.1 * where_fallen_by(depth - math.log(30 * beyond))
    nodes = _nodes_up_to(end, variance, model, time, tolerance, most)
    # The last term is φ/(πξ²) times the step, which makes this |φ|/(30ξ).
    remainder = abs(nodes.terms[-1]) * len(nodes.terms) * math.pi / 30
    return nodes if nodes.is_accurate and remainder <= tolerance else None


def _nodes_up_to(
    ends: Real, variances: Real, model: HasTransform, times: Real, tolerance: float, most: int
) -> Nodes:
    """Add nodes from 0 to the ends, until the window is wide enough."""
    # A first guess at L: a transform that decays slowly belongs to a law with long tails.
    periods = np.minimum(17 / 8 * ends * variances, -1.2 * math.log(tolerance))
    wanted = max((ends * periods).flat) / (2 * math.pi)
    while True:
        count = _rounded(min(max(wanted, 64), most))
        steps = ends / count
        xi, periods = steps * np.arange(float(count)), 2 * math.pi / steps
        u = 0.5 + 1j * xi
        terms = np.exp(model.log_transform(u, times)) * (steps / math.pi / (xi * xi + 0.25))
        terms.T[0] /= 2
        # What the rule lacks at an edge is the options at and beyond both ends of its window.
        at_edges = (terms.reshape(*terms.shape[:-1], -1, 8).sum(axis=-2) @ _AT_EDGES).real
        lacking = abs(_without_options(periods * _EDGES, periods) - at_edges)
        is_accurate = all((lacking.min(axis=-1) <= tolerance).flat)
        if is_accurate or count >= most:
            tops = periods * _like(times, _EDGES[lacking.argmin(axis=-1)])
            return Nodes(u, terms, periods, tops, is_accurate)
        wanted = 1.6 * count


def _like(times: Real, values: Real) -> Real:
    """A value for each maturity: as a column, or as a scalar, which NumPy handles far faster."""
    return values[:, None] if isinstance(times, np.ndarray) else float(values)


def _without_options(k: Real, periods: Real) -> Real:
    # Σⱼ e^(−|k + jL|/2), for 0 ≤ k ≤ L.
    exponent, whole = -0.5 * k, -0.5 * periods
    return (np.exp(exponent) + np.exp(whole - exponent)) / -np.expm1(whole)


def _rounded(count: float) -> int:
    """Up to a whole number of blocks."""
    width = _width(count)
    return width * math.ceil(count / width)


def _width(count: float) -> int:
    return 1 << (math.ceil(count) - 1).bit_length() // 2


def _powers(bases: Real, count: int) -> Real:
    powers = bases[..., None, :].repeat(count, axis=-2)
    powers[..., 0, :] = 1
    return np.multiply.accumulate(powers, axis=-2, out=powers)
