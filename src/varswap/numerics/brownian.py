"""The Brownian motion W₂ that drives the state V, with importance sampling of its upper tail."""

import math

import numpy as np

from varswap.numerics.kernels import Real


class BrownianMotion:
    """With `tilts`, each path's W₂ gets one of them as its drift, and `weight` undoes that."""

    def __init__(self, rng: np.random.Generator, size: int, tilts: tuple[float, ...]) -> None:
        self.rng, self._size, self._tilts = rng, size, tilts
        self._drift: Real = rng.choice(tilts, size) if tilts else 0.0
        self._position: Real = 0.0
        self._time = 0.0

    def normal(self, dt: float) -> Real:
        """The next increment of W₂, over √dt."""
        z = self.rng.standard_normal(self._size)
        if self._tilts:
            z += self._drift * math.sqrt(dt)
            self._position += z * math.sqrt(dt)
            self._time += dt
        return z

    def weight(self) -> Real:
        """The likelihood ratio of each path so far, against the even mixture of the tilts."""
        if not self._tilts:
            return 1.0
        densities = (np.exp(a * self._position - a * a * self._time / 2) for a in self._tilts)
        return len(self._tilts) / sum(densities)
