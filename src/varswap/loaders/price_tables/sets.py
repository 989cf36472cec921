"""Read a block of rows into batches: each row's model, jumps, payoff and terms."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varswap.files.numbers import Numbers
from varswap.loaders.price_tables.fields import JUMPS
from varswap.loaders.price_tables.inputs import Inputs
from varswap.loaders.price_tables.jumps import read_jumps, rows_with_jumps
from varswap.loaders.price_tables.terms import read_terms
from varswap.models.base import RATES
from varswap.models.catalog import BATES, MODELS, PARAMETERS, model_name
from varswap.numerics.types import Floats, Mask
from varswap.numerics.validation import COUNT, POSITIVE, Domain
from varswap.parameters.payoffs import PAYOFFS, TERMS, payoff_name


@dataclass(frozen=True)
class Batch:
    """Rows that have the same model and payoff, and so are priced together."""

    inputs: Inputs
    at: Mask | slice  # Where they stand in their block.
    model: str
    payoff: str
    values: dict[str, Floats]  # The parameters, any jumps, maturity and n.
    terms: dict[str, Floats]


class Sets:
    """The parameter sets in a block of rows. All are read and checked before any is priced."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.size = size = len(inputs)
        self.has_payoffs = "payoff" in inputs
        # Each input as it was understood, in the unit of its heading.
        self.shown: dict[str, Floats] = defaultdict(lambda: np.full(size, np.nan))
        # Where a plainer program would read something else in the cell.
        self.is_misleading: dict[str, Mask] = defaultdict(lambda: np.zeros(size, bool))
        self.models = inputs.groups("model", model_name)
        self.payoffs = {"variance": np.ones(size, bool)}
        if self.has_payoffs:
            self.payoffs = inputs.groups("payoff", payoff_name)
        for name in (*JUMPS, *TERMS):
            if name in inputs:
                self._record(name, slice(None), inputs.numbers(name))
        self.batches = list(self._batches())

    def understood(self, name: str) -> NDArray[Any]:
        """An input as it was understood: our name for each word, and plain numbers."""
        if groups := {"model": self.models, "payoff": self.payoffs}.get(name):
            return np.array(list(groups), object)[np.argmax(list(groups.values()), axis=0)]
        shown = self.shown[name]
        # Every block has the same types, and with payoffs any block may hold an infinite n.
        is_count = name == "n" and not self.has_payoffs and shown.max() < 2**63
        return shown.astype(np.int64) if is_count else shown

    def _batches(self) -> Iterator[Batch]:
        with_jumps = rows_with_jumps(self._inputs)
        for model, of_model in self.models.items():
            has_own_jumps = "intensity" in MODELS[model].domains
            adds_jumps = (with_jumps | (model == BATES)) & (not has_own_jumps)
            for payoff, of_payoff in self.payoffs.items():
                for jumps in (False, True):
                    members = of_model & of_payoff & (adds_jumps == jumps)
                    if members.any():
                        yield self._batch(members, model, payoff, jumps)

    def _batch(self, members: Mask, model: str, payoff: str, adds_jumps: bool) -> Batch:
        is_whole_block = members.all()
        at = slice(None) if is_whole_block else members
        inputs = self._inputs if is_whole_block else self._inputs.where(members)
        periods = PAYOFFS[payoff].periods if self.has_payoffs else COUNT
        domains = MODELS[model].domains | {"maturity": POSITIVE, "n": periods}
        values = {}
        for name, domain in domains.items():
            if name in inputs or name not in RATES:
                numbers = _parameter(inputs, name, domain, model)
                self._record(name, at, numbers)
                values[name] = numbers.values
        if model == BATES:
            values |= read_jumps(inputs, f"{BATES} needs intensity, mean and std")
        elif adds_jumps:
            values |= read_jumps(inputs)
        for name in inputs.names:
            if name in PARAMETERS and name not in (*domains, *JUMPS):
                _refuse_other_parameter(inputs, name, model)
        return Batch(inputs, at, model, payoff, values, read_terms(inputs, payoff))

    def _record(self, name: str, at: Mask | slice, numbers: Numbers) -> None:
        self.shown[name][at] = numbers.shown
        is_given = ~np.isnan(numbers.shown)
        self.is_misleading[name][at] = is_given & (numbers.shown != numbers.literals)


def _parameter(inputs: Inputs, name: str, domain: Domain, model: str) -> Numbers:
    inputs.require(name, model)
    values, shown, literals = inputs.numbers(name)
    if name in RATES and np.isnan(values).any():
        # An empty rate is 0. A mark such as #N/A is a rate that could not be looked up.
        is_empty = inputs.are_empty(name)
        values, shown = np.where(is_empty, 0.0, values), np.where(is_empty, 0.0, shown)
    inputs.require_values(name, values, f"{model} needs {name}")
    values = inputs.checked(name, values, domain)
    if domain.whole:  # The check has rounded 251.99999999999997 to 252.
        shown = values
    return Numbers(values, shown, literals)


def _refuse_other_parameter(inputs: Inputs, name: str, model: str) -> None:
    is_given = abs(inputs.numbers(name).values) > 0
    if is_given.any():
        cause = f"{model} has no {name}; leave it out"
        raise inputs.refusal(name, int(np.argmax(is_given)), cause)
