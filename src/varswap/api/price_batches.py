"""Price parameter sets in batches: rows that have the same model and payoff."""

from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from varswap.errors import InputError, problem_of
from varswap.loaders.price_tables.fields import JUMPS
from varswap.loaders.price_tables.sets import Batch, Sets
from varswap.models.base import Model
from varswap.models.catalog import MODELS
from varswap.models.jump_laws import LognormalJumps
from varswap.models.jumps import with_jumps
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats
from varswap.parameters.payoffs import PAYOFF_RESULTS, PAYOFFS
from varswap.parameters.units import strike_slip
from varswap.pricing.strikes import continuous_strike, discretization_gap

Advance: TypeAlias = Callable[[int], object]
"""Is told how many more rows have been priced."""
Positions: TypeAlias = NDArray[np.intp]

RESULTS = (
    "discrete_strike",
    "continuous_strike",
    "gap",
    "discrete_volatility_percent",
    "continuous_volatility_percent",
)
_ROWS_AT_ONCE = 500  # Between reports of progress, for a payoff that is priced in arrays.


def result_names(inputs: Container[str]) -> tuple[str, ...]:
    return (*RESULTS, *PAYOFF_RESULTS) if "payoff" in inputs else RESULTS


def price_sets(sets: Sets, names: tuple[str, ...], advance: Advance) -> Floats:
    """The results, as an array with one row for each of the names."""
    results = np.full((len(names), sets.size), np.nan)
    for batch in sets.batches:
        results[: len(RESULTS), batch.at] = _variance_swaps(batch)
    for batch in sets.batches:
        payoff = PAYOFFS[batch.payoff]
        if payoff.pricer:
            results[names.index(payoff.result), batch.at] = _payoff_prices(
                batch, payoff.pricer(), advance
            )
            continue
        if payoff.result in names:
            results[names.index(payoff.result), batch.at] = results[0, batch.at]
        advance(len(batch.inputs))
    return results


def _variance_swaps(batch: Batch) -> list[Floats]:
    """The discrete and continuous strikes, their gap, and the two as volatilities in %."""

    def attempt(at: Positions) -> object:
        return _strikes(batch.model, _taken(batch.values, at))

    try:
        continuous, gap = _strikes(batch.model, batch.values)
    except ValueError as error:
        raise _first_refusal(batch, error, np.arange(len(batch.inputs)), attempt) from None
    discrete = continuous + gap
    if "strike" in batch.terms and (slip := strike_slip(batch.terms["strike"], discrete)):
        batch.inputs.warn_once("strike", *slip)
    return [discrete, continuous, gap, 100 * np.sqrt(discrete), 100 * np.sqrt(continuous)]


def _payoff_prices(batch: Batch, price: Callable[..., Real], advance: Advance) -> Floats:
    def priced(at: Positions) -> Real:
        is_one_set = PAYOFFS[batch.payoff].is_by_set
        values = _taken(batch.values, at[0] if is_one_set else at)
        model = _model(batch.model, values)
        return price(model, values["maturity"], values["n"], **_taken(batch.terms, at))

    prices = np.empty(len(batch.inputs))
    for at in _priced_together(batch):
        try:
            prices[at] = priced(at)
        except ValueError as error:
            raise _first_refusal(batch, error, at, priced) from None
        advance(len(at))
    return prices


def _priced_together(batch: Batch) -> Iterator[Positions]:
    if PAYOFFS[batch.payoff].is_by_set:
        positions_by_set: dict[tuple[float, ...], list[int]] = {}
        for position, values in enumerate(zip(*batch.values.values(), strict=True)):
            positions_by_set.setdefault(values, []).append(position)
        yield from map(np.asarray, positions_by_set.values())
    else:
        size = len(batch.inputs)
        yield from np.split(np.arange(size), range(_ROWS_AT_ONCE, size, _ROWS_AT_ONCE))


def _strikes(name: str, values: dict[str, Real]) -> tuple[Real, Real]:
    """The continuous strike, and the discrete strike's gap above it."""
    model, maturity, n = _model(name, values), values["maturity"], values["n"]
    continuous = continuous_strike(model, maturity)
    is_continuous = np.isinf(n)
    if is_continuous.any():
        gap = discretization_gap(model, maturity, np.where(is_continuous, 1, n))
        return continuous, np.where(is_continuous, 0, gap)
    return continuous, discretization_gap(model, maturity, n)


def _model(name: str, values: dict[str, Real]) -> Model:
    kind = MODELS[name]
    model = kind(**{key: values[key] for key in kind.domains if key in values})
    if "intensity" in kind.domains or "intensity" not in values:
        return model
    return with_jumps(model, LognormalJumps(**{key: values[key] for key in JUMPS}))


def _first_refusal(
    batch: Batch, error: ValueError, at: Positions, attempt: Callable[[Positions], object]
) -> InputError:
    """The refusal of the first row that fails, which is found by bisection."""
    while len(at) > 1:
        first_half, at = np.array_split(at, 2)
        try:
            attempt(first_half)
        except ValueError:
            at = first_half
    try:
        attempt(at)
    except ValueError as error_of_row:
        error = error_of_row
    problem = replace(problem_of(error), index=None)  # The user knows the row, not our array.
    name = problem.field or ""
    if name not in batch.values | batch.terms:
        name = "payoff" if PAYOFFS[batch.payoff].pricer else "model"
    return batch.inputs.refusal(name, int(at[0]), problem)


def _taken(columns: dict[str, Floats], at: Positions) -> dict[str, Real]:
    return {name: column[at] for name, column in columns.items()}
