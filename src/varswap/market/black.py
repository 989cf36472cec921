"""Black's formula for the option that is out of the money, undiscounted and over √(FK).

`k` is ln(K/F), and `spread` is the volatility times the root of the maturity.
"""

import math

import numpy as np

from varswap.numerics.kernels import Real


def black(k: Real, spread: Real) -> Real:
    from scipy.special import ndtr  # Slow to import.

    x, scale = -abs(k) / spread, np.exp(abs(k) / 2)
    return ndtr(x + spread / 2) / scale - ndtr(x - spread / 2) * scale


def black_vega(k: Real, spread: Real) -> Real:
    return np.exp(-((k / spread) ** 2) / 2 - spread**2 / 8) / math.sqrt(2 * math.pi)


def implied_spread(k: Real, price: Real, guess: Real = None) -> Real:
    """The inverse of `black`, or NaN where there is none."""
    # Newton's method on ln(price), which is concave. A fit calls this at every step, from a good
    # guess, and SciPy's bracketing solver would then take most of its time.
    with np.errstate(all="ignore"):
        target = np.log(np.where((price > 0) & (price < np.exp(-abs(k) / 2)), price, np.nan))
        spread = abs(k) / np.sqrt(-2 * target) + 2.5 * price if guess is None else guess
        for _ in range(60):
            value = black(k, spread)
            step = (target - np.log(value)) * value / black_vega(k, spread)
            spread = np.minimum(np.maximum(spread + step, spread / 2), 2 * spread)
            if not (is_moving := abs(step) > 1e-7 * spread).any():
                break
    return np.where(is_moving, np.nan, spread)
