"""What the right to exercise early is worth, by a binomial tree. Prices are undiscounted."""

import math
from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real

STEPS = 60
_BATCH = 1000  # Options at a time, so that their nodes stay in the processor's cache.
_ODDS = np.array([math.comb(STEPS, ups) / 2**STEPS for ups in range(STEPS + 1)])
_UPS_LESS_DOWNS = np.arange(-STEPS, STEPS + 1, 2)[:, None]


class Contracts(NamedTuple):
    """Each array has an option in each place of its last axis."""

    sign: Real  # 1 for a call, and −1 for a put.
    strike: Real
    interest: Real  # The rate times the maturity.
    forwards: Real  # To each of the `STEPS` + 1 even times from today to the expiry.

    def where(self, index: object) -> "Contracts":
        return Contracts(*(array[..., index] for array in self))


def exercise_premium(contracts: Contracts, spread: Real) -> Real:
    """The American price less the European. `spread` is the volatility times √T.

    Both prices come from one tree, so most of its error cancels.
    """
    premium = np.empty(len(spread))
    for start in range(0, len(spread), _BATCH):
        batch = slice(start, start + _BATCH)
        premium[batch] = _premium(contracts.where(batch), spread[batch])
    return premium


def _premium(contracts: Contracts, spread: Real) -> Real:
    # After i steps with j ups, S = F(tᵢ) e^{(2j − i)h} / coshⁱ h, where h = σ√Δt. With even odds
    # its mean is the forward, whatever the dividends. Cash at tᵢ earns interest until the expiry.
    sign, strike, interest, forwards = contracts
    h, steps = spread / math.sqrt(STEPS), np.arange(STEPS + 1)[:, None]
    growth = sign * np.exp(interest * (1 - steps / STEPS))
    levels = growth * forwards * np.exp((STEPS - steps) * h) / np.cosh(h) ** steps
    strikes = growth * strike
    moves = np.exp(_UPS_LESS_DOWNS * h)  # e^{(2j − STEPS)h}. The levels hold the rest.

    values = np.maximum(levels[-1] * moves - strikes[-1], 0)
    european = _ODDS @ values
    for step in reversed(range(STEPS)):
        held = (values[1:] + values[:-1]) / 2
        values = np.maximum(held, levels[step] * moves[: step + 1] - strikes[step])
    return np.maximum(values[0] - european, 0)
