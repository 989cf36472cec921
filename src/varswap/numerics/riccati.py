"""The Riccati equation of a square-root process, with no division by κ or γ."""

from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real

_TINY = 1e-100  # Keeps 0/0 away, and changes no double.


class Riccati(NamedTuple):
    """For b′ = (u² − u)/2 − (κ − ργu) b + γ²b²/2, from b(0) = 0."""

    slope: Real  # b
    integral: Real  # ∫b dt
    # From b(0) = w, the solution is b + w·decay/(1 − wγ²·span/2).
    span: Real
    root: Real  # d, and 1 + z, as in `riccati`.
    scale: Real
    limit: Real  # Of b, as time grows.
    change: Real  # e^(−dt) − 1

    @property
    def decay(self) -> Real:
        return (1 + self.change) / (self.scale * self.scale)


class RiccatiSlopes(NamedTuple):
    """Derivatives in κ, γ and ρ, along a new first axis."""

    beta: Real
    root: Real
    scale: Real
    span: Real
    integral: Real


def riccati(u: Real, time: Real, kappa: Real, gamma: Real, rho: Real) -> Riccati:
    """For complex u with 0 ≤ Re u ≤ ½, where β + d does not cancel, and e^(−dt) decays."""
    # With β = κ − ργu, d² = β² − γ²(u² − u), s = (1 − e^(−dt))/d and z = (β − d)s/2:
    # b = (u² − u)s/(2 + 2z), and ∫b = (t − s ln(1 + z)/z)(β − d)/γ².
    source, beta = u * (u - 1), (kappa + _TINY) - (rho * gamma + 0j) * u
    d = np.sqrt(beta * beta - gamma * gamma * source)
    limit, change = source / (beta + d), _expm1(-time * d)
    s = -change / d
    z = gamma * gamma / 2 * limit * s
    scale = 1 + z
    span, integral = s / scale, limit * (time - s * log1p_ratio(z))
    return Riccati(0.5 * source * span, integral, span, d, scale, limit, change)


def riccati_slopes(
    solved: Riccati, u: Real, time: Real, kappa: float, gamma: float, rho: float
) -> RiccatiSlopes:
    """For fitting, where γ is not tiny: this divides by it."""
    # The chain rule on the formulas of `riccati`, with ∫b = ((β − d)t − 2 ln(1 + z))/γ².
    d, beta, s = solved.root, kappa - rho * gamma * u, solved.span * solved.scale
    in_beta = np.array([1 + 0 * u, -rho * u, -gamma * u])
    in_d = in_beta * (beta / d)
    in_d[1] -= gamma * u * (u - 1) / d
    in_s = in_d * ((time - s) / d - time * s)
    in_gap = in_beta - in_d
    in_scale = in_gap * (s / 2) + in_s * ((beta - d) / 2)
    inverse = 1 / solved.scale
    in_integral = in_gap * (time / gamma**2) - in_scale * (2 / gamma**2 * inverse)
    in_integral[1] -= 2 / gamma * solved.integral
    in_span = (in_s - solved.span * in_scale) * inverse
    return RiccatiSlopes(in_beta, in_d, in_scale, in_span, in_integral)


def _expm1(z: Real) -> Real:
    """Complex expm1 costs three times as much as exp, so it serves only near 0."""
    return np.expm1(z, out=np.asarray(np.exp(z) - 1), where=z.real > -0.3)


def log1p_ratio(z: Real) -> Real:
    """ln(1 + z)/z. NumPy's complex log1p loses the real part's digits near 0."""
    z = z + _TINY
    x, y = z.real, z.imag
    logarithm = np.empty_like(z, dtype=complex)
    logarithm.real, logarithm.imag = np.log1p(x * (2 + x) + y * y) / 2, np.arctan2(y, 1 + x)
    return logarithm / z
