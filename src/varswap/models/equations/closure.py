"""Find the products of powers on which a generator closes, and its matrix on them."""

from collections.abc import Iterable
from typing import NamedTuple

import sympy

from varswap.models.equations.algebra import Expression
from varswap.models.equations.generator import Generator

MAX_POWERS = 400
LOWEST_POWER, HIGHEST_POWER = -12, 48

Combination = dict[Expression, Expression]  # A coefficient for each product of powers.


class NotClosedError(Exception):
    """The message says how the search ended."""


class Entry(NamedTuple):
    row: int
    column: int
    value: Expression


class Closure(NamedTuple):
    """Column j of the matrix holds the coefficients of L applied to function j.

    The functions are the `powers`, then x times each of the first `linear` powers, and last
    ∫s dt and ∫2xb dt, whose sum has the mean of x². L keeps the first `linear` among themselves.
    """

    powers: tuple[Expression, ...]
    linear: int
    entries: tuple[Entry, ...]

    @property
    def size(self) -> int:
        return len(self.powers) + self.linear + 2


def find_closure(generator: Generator) -> Closure:
    variance = generator.by_power(generator.variance)
    images: dict[Expression, Combination] = {}
    _close(generator, images, [sympy.S.One, *variance])
    couplings = {power: generator.by_power(generator.coupling(power)) for power in images}
    _close(generator, images, [power for terms in couplings.values() for power in terms])

    index, count = {power: place for place, power in enumerate(images)}, len(images)
    entries: list[Entry] = []

    def fill(column: int, terms: Combination, first_row: int = 0) -> None:
        entries.extend(Entry(first_row + index[x], column, value) for x, value in terms.items())

    for power, image in images.items():
        fill(index[power], image)
    for power, coupling in couplings.items():
        fill(count + index[power], coupling)
        fill(count + index[power], images[power], count)
    fill(count + len(couplings), variance)
    fill(count + len(couplings) + 1, generator.by_power(2 * generator.growth), count)
    return Closure(tuple(images), len(couplings), tuple(entries))


def _close(
    generator: Generator, images: dict[Expression, Combination], seeds: Iterable[Expression]
) -> None:
    """Add to `images` the seeds, and every power to which L leads from them."""
    waiting = list(seeds)
    while waiting:
        power = waiting.pop()  # Depth first, so that an endless chain soon passes a limit.
        if power in images:
            continue
        if len(images) == MAX_POWERS:
            raise NotClosedError(f"it needs more than the limit of {MAX_POWERS} products of powers")
        _check(power, generator.states)
        images[power] = generator.by_power(generator.apply(power))
        waiting.extend(sorted(images[power], key=_degree))


def _degree(power: Expression) -> float:
    exponents = (factor.as_base_exp()[1] for factor in sympy.Mul.make_args(power))
    return sum(abs(float(exponent)) for exponent in exponents if exponent.is_Number)


def _check(power: Expression, states: tuple[Expression, ...]) -> None:
    for factor in sympy.Mul.make_args(power) if power != 1 else ():
        base, exponent = factor.as_base_exp()
        if base not in states and not (base is sympy.E and exponent.is_polynomial(*states)):
            raise NotClosedError(f"it meets {factor}, which is not a power of a state")
        if not LOWEST_POWER <= exponent.as_coeff_Mul()[0] <= HIGHEST_POWER:
            limits = f"{LOWEST_POWER} and {HIGHEST_POWER}"
            raise NotClosedError(f"it reaches {power}, and the limits of a power are {limits}")
