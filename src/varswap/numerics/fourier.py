"""Fourier integrals by Filon's method: the work does not grow with the frequency."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from varswap.numerics.kernels import Real

_ORDERS = np.arange(20)
_NODES, _WEIGHTS = legendre.leggauss(len(_ORDERS))
_TO_SERIES = legendre.legvander(_NODES, _ORDERS[-1]) * _WEIGHTS[:, None] * (_ORDERS + 0.5)
_MOST_PANELS, _MOST_OCTAVES = 6000, 60


def fourier_integral(
    amplitude: Callable[[Real], Real], frequencies: Real, scale: float, tolerance: float
) -> Real:
    """∫₀^∞ amplitude(ξ) e^(iωξ) dξ for each ω, or NaN if the amplitude is too rough or too long.

    The amplitude is smooth from 0 to `scale`, and decays. Each octave beyond is halved until a
    Legendre series fits it; `tolerance` is the error allowed to one octave.
    """
    from scipy.special import spherical_jn  # Slow to import.

    total, budget = np.zeros(len(frequencies), dtype=complex), _MOST_PANELS
    for octave in range(_MOST_OCTAVES):
        half = scale * 2.0 ** max(octave - 1, 0) / 2
        centres, width, size = np.array([3 * half if octave else half]), 2 * half, 0.0
        while len(centres):
            if (budget := budget - len(centres)) < 0:
                return total * np.nan
            values = amplitude((centres[:, None] + half * _NODES).ravel()).reshape(len(centres), -1)
            series, size = values @ _TO_SERIES, max(size, width * abs(values).max())
            fits = width * abs(series[:, -2:]).sum(axis=1) <= tolerance
            # ∫ Pⱼ(x) e^(iωx) dx over [−1, 1] is 2iʲ times the spherical Bessel function jⱼ(ω).
            moments = 2 * 1j**_ORDERS * spherical_jn(_ORDERS, half * frequencies[:, None])
            phases = np.exp(1j * np.outer(frequencies, centres[fits]))
            total += half * (moments * (phases @ series[fits])).sum(axis=1)
            half /= 2
            centres = np.r_[centres[~fits] - half, centres[~fits] + half]
        if octave > 3 and size <= tolerance:
            return total
    return total * np.nan
