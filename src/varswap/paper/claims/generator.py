"""Derive a model's moments, strikes and expansions from its generator alone."""

# The few models last as long as the process, so caching their methods leaks nothing.
# ruff: noqa: B019

import functools
from dataclasses import dataclass

import sympy
from sympy import bernoulli, exp, factorial, sqrt

from varswap.paper.claims.algebra import (
    V0, Delta, Expr, T, gamma, grid_sum, integral, kappa, mu, n, r, rho, s, sigma, t, terms, theta,
    u, v, x,
)  # fmt: skip

_TIME, _EARLIER = sympy.symbols("time earlier", positive=True)


@dataclass(frozen=True)
class Dynamics:
    """The model (M), with x the log return since the period began."""

    key: str
    name: str
    m: Expr
    mu: Expr
    sigma: Expr

    @functools.cache
    def generator(self, function: Expr) -> Expr:
        d = function.diff
        return sympy.expand(
            (r - self.m**2 / 2) * d(x)
            + self.m**2 / 2 * d(x, x)
            + rho * self.m * self.sigma * d(x, v)
            + self.mu * d(v)
            + self.sigma**2 / 2 * d(v, v)
        )

    @functools.cache
    def expectation(self, function: Expr, time: Expr, start: Expr = V0) -> Expr:
        """E[function(x, v)] after a time, from x = 0 and v = start."""
        return sympy.Add(
            *(
                c * _moment(self, x**i * v**j).xreplace({_TIME: time, v: start})
                for (i, _), rest in terms(function, x).items()
                for (j, _), c in terms(rest, v).items()
                if c != 0
            )
        )

    def joint(self, first: Expr, then: Expr, earlier: Expr = s, later: Expr = u) -> Expr:
        """E[first(V) at the earlier time × then(V) at the later one]."""
        return self.expectation(first * self.expectation(then, later - earlier, v), earlier)

    @functools.cached_property
    def f(self) -> Expr:
        return sympy.integrate(self.m / self.sigma, (v, 0, v))

    @functools.cached_property
    def h(self) -> Expr:
        return self.generator(self.f)

    @functools.cached_property
    def squared_return(self) -> Expr:
        """E[ln²(S(t + Δ)/S(t))]."""
        return self.expectation(self.expectation(x**2, Delta, v), t)

    @functools.cached_property
    def discrete(self) -> Expr:
        return grid_sum(self.squared_return).xreplace({Delta: T / n}) / T

    @functools.cached_property
    def continuous(self) -> Expr:
        return integral(self.expectation(self.m**2, t), t, 0, T) / T

    @functools.cache
    def in_n(self, order: int) -> Expr:
        """The coefficient of 1/n^order in Kd: Taylor in a period, Euler-Maclaurin across them."""
        total = sympy.S.Zero
        for k in range(order + 1):
            function = self._taylor(self._taylor(x**2, order + 1 - k).subs(x, 0), k)
            total += bernoulli(k, 0) * integral(self.expectation(function, t), t, 0, T)
        return total * T ** (order - 1)

    @functools.cache
    def in_maturity(self, order: int) -> Expr:
        """The coefficient of T^order in Kd."""
        i, total = sympy.Symbol("i", integer=True), sympy.S.Zero
        for k in range(order + 1):
            function = self._taylor(self._taylor(x**2, order + 1 - k).subs(x, 0), k)
            total += function.subs(v, V0) * sympy.summation(i**k, (i, 0, n - 1))
        return total / n ** (order + 1)

    def continuous_in_maturity(self, order: int) -> Expr:
        return self._taylor(self.m**2, order).subs(v, V0) / (order + 1)

    def _taylor(self, function: Expr, order: int) -> Expr:
        for _ in range(order):
            function = self.generator(function)
        return function / factorial(order)


@functools.cache
def _moment(model: Dynamics, monomial: Expr) -> Expr:
    """The generator sends a monomial to itself and simpler ones, so its moment solves one ODE."""
    image = dict(model.generator(monomial).as_coefficients_dict(x, v))
    rate = image.pop(monomial, 0)
    forcing = model.expectation(sum(c * other for other, c in image.items()), _EARLIER, v)
    driven = integral(exp(-rate * _EARLIER) * forcing, _EARLIER, 0, _TIME)
    return exp(rate * _TIME) * (monomial.subs(x, 0) + driven)


HESTON = Dynamics("heston", "Heston", sqrt(v), kappa * (theta - v), gamma * sqrt(v))
HULL_WHITE = Dynamics("hull-white", "Hull-White", sqrt(v), mu * v, sigma * v)
SCHOBEL_ZHU = Dynamics("schobel-zhu", "Schöbel-Zhu", v, kappa * (theta - v), gamma)
THREE_MODELS = (HESTON, HULL_WHITE, SCHOBEL_ZHU)
# Section 2 names it as a case of (M). Its moments have no closed form here, so only f is used.
THREE_HALVES = Dynamics(
    "three-halves", "3/2", sqrt(v), kappa * v * (theta - v), gamma * v * sqrt(v)
)
