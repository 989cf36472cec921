"""Rows that have the same model and payoff, priced together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.files.cells import Floats
from varswap.loaders.price_tables.columns import JUMPS
from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.base import Model
from varswap.models.catalog import MODELS
from varswap.models.jump_laws import LognormalJumps
from varswap.models.jumps import with_jumps
from varswap.numerics.kernels import Real
from varswap.parameters.payoffs import PAYOFFS
from varswap.parameters.units import strike_slip
from varswap.pricing.strikes import continuous_strike, discretization_gap

Advance: TypeAlias = Callable[[int], object]
"""Is told how many more rows have been priced."""
Positions: TypeAlias = NDArray[np.intp]

_ROWS_AT_ONCE = 500  # Between reports of progress, for a payoff that is priced in arrays.


@dataclass(frozen=True)
class Batch:
    inputs: Inputs
    rows: pd.DataFrame
    model: str
    payoff: str
    values: dict[str, Floats]  # The parameters, any jumps, maturity and n.
    terms: dict[str, Floats]

    def variance_swaps(self) -> list[Floats]:
        """The discrete and continuous strikes, their gap, and the two as volatilities in %."""
        try:
            continuous, gap = self._strikes(self.values)
        except ValueError as error:
            everything = np.arange(len(self.rows))
            raise self._located(
                error, everything, lambda at: self._strikes(_taken(self.values, at))
            ) from None
        discrete = continuous + gap
        if "strike" in self.terms and (slip := strike_slip(self.terms["strike"], discrete)):
            self.inputs.doubt(self.rows, "strike", *slip)
        return [discrete, continuous, gap, 100 * np.sqrt(discrete), 100 * np.sqrt(continuous)]

    def prices(self, price: Callable[..., Real], advance: Advance) -> Floats:
        def priced(at: Positions) -> Real:
            values = _taken(self.values, at[0] if PAYOFFS[self.payoff].is_by_set else at)
            terms = _taken(self.terms, at)
            return price(self._built(values), values["maturity"], values["n"], **terms)

        prices = np.empty(len(self.rows))
        for at in self._groups():
            try:
                prices[at] = priced(at)
            except ValueError as error:
                raise self._located(error, at, priced) from None
            advance(len(at))
        return prices

    def _groups(self) -> Iterator[Positions]:
        if PAYOFFS[self.payoff].is_by_set:
            sets = pd.DataFrame(self.values).groupby(list(self.values), sort=False)
            yield from map(np.asarray, sets.indices.values())
        else:
            size = len(self.rows)
            yield from np.split(np.arange(size), range(_ROWS_AT_ONCE, size, _ROWS_AT_ONCE))

    def _strikes(self, values: dict[str, Real]) -> tuple[Real, Real]:
        model, maturity, n = self._built(values), values["maturity"], values["n"]
        continuous = continuous_strike(model, maturity)
        if (is_continuous := np.isinf(n)).any():
            gap = discretization_gap(model, maturity, np.where(is_continuous, 1, n))
            return continuous, np.where(is_continuous, 0, gap)
        return continuous, discretization_gap(model, maturity, n)

    def _built(self, values: dict[str, Real]) -> Model:
        kind = MODELS[self.model]
        model = kind(**{name: values[name] for name in kind.domains if name in values})
        if "intensity" in kind.domains or "intensity" not in values:
            return model
        return with_jumps(model, LognormalJumps(**{name: values[name] for name in JUMPS}))

    def _located(
        self, error: ValueError, at: Positions, attempt: Callable[[Positions], object]
    ) -> ValueError:
        """The refusal of the first row that fails, which is found by halves."""
        while len(at) > 1:
            first, at = np.array_split(at, 2)
            try:
                attempt(first)
            except ValueError:
                at = first
        try:
            attempt(at)
        except ValueError as own:
            error = own
        # The library's refusal of an argument begins with its name.
        cause = str(error).removesuffix(" (at index 0)")
        name = cause.split()[0].replace("jumps", "mean")
        if name not in self.values | self.terms:
            name = "payoff" if PAYOFFS[self.payoff].price else "model"
        return self.inputs.refusal(self.rows, name, int(at[0]), cause)


def _taken(columns: dict[str, Floats], at: Positions) -> dict[str, Real]:
    return {name: column[at] for name, column in columns.items()}
