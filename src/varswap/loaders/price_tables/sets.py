"""Read a block of rows into batches: each row's model, jumps, payoff and terms."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from varswap.api.price_batches import Batch
from varswap.files.cells import Floats, Mask, as_text
from varswap.loaders.price_tables.columns import JUMPS
from varswap.loaders.price_tables.inputs import Inputs
from varswap.models.base import RATES
from varswap.models.catalog import MODELS, PARAMETERS, model_name
from varswap.models.jump_laws import LognormalJumps
from varswap.numerics.validation import COUNT, POSITIVE
from varswap.parameters.payoffs import PAYOFFS, TERMS, is_blank, payoff_name


class Sets:
    """A whole block is read and checked before any of it is priced."""

    def __init__(self, inputs: Inputs, block: pd.DataFrame) -> None:
        self._inputs, self._block = inputs, block
        self.size = size = len(block)
        self.has_payoffs = inputs.has_payoffs
        self.shown: dict[str, Floats] = defaultdict(lambda: np.full(size, np.nan))
        self.is_misleading: dict[str, Mask] = defaultdict(lambda: np.zeros(size, bool))
        self.models = inputs.groups(block, "model", model_name)
        self.payoffs = {"variance": np.ones(size, bool)}
        if inputs.has_payoffs:
            self.payoffs = inputs.groups(block, "payoff", payoff_name)
        self._optional = {
            name: self._read_optional(name) for name in (*JUMPS, *TERMS) if name in inputs.columns
        }
        self.batches = list(self._batches())

    def _read_optional(self, name: str) -> Floats:
        read = self._inputs.optional(self._block, name)
        self.shown[name], self.is_misleading[name] = read.shown.copy(), read.is_misleading
        return read.values

    def _batches(self) -> Iterator[tuple[Mask | slice, Batch]]:
        for model, of_model in self.models.items():
            has_jumps = self._has_jumps(model, of_model)
            for payoff, of_payoff in self.payoffs.items():
                for jumps in (False, True):
                    if (members := of_model & of_payoff & (has_jumps == jumps)).any():
                        at = slice(None) if members.all() else members
                        yield at, self._batch(at, model, payoff, jumps)

    def _has_jumps(self, model: str, members: Mask) -> Mask:
        """Beside the model's own. A size without an intensity counts, so that it is refused."""
        if "intensity" in MODELS[model].domains or "intensity" not in self._optional:
            return np.zeros_like(members)
        intensity, sizes = self._optional["intensity"], map(self._optional.get, JUMPS[1:])
        has_size = np.any([abs(size) > 0 for size in sizes if size is not None], axis=0)
        return members & np.where(np.isnan(intensity), has_size, intensity != 0)

    def _batch(self, at: Mask | slice, model: str, payoff: str, has_jumps: bool) -> Batch:
        inputs, rows, values = self._inputs, self._block.iloc[at], {}
        periods = PAYOFFS[payoff].periods if inputs.has_payoffs else COUNT
        jumps = LognormalJumps.domains if has_jumps else {}
        domains = MODELS[model].domains | jumps | {"maturity": POSITIVE, "n": periods}
        for name, domain in domains.items():
            if name in jumps:
                self._check_given(
                    rows, name, self._cells(name, at), "jumps need intensity, mean and std"
                )
            if name in inputs.columns or name not in RATES:
                inputs.require(name, model)
                read = inputs.parameter(rows, name, domain)
                values[name], self.shown[name][at], self.is_misleading[name][at] = read
        for name in inputs.columns:
            if name in PARAMETERS and name not in (*domains, *JUMPS):
                inputs.check_unused(rows, name, model)
        return Batch(inputs, rows, model, payoff, values, self._terms(rows, at, payoff))

    def _terms(self, rows: pd.DataFrame, at: Mask | slice, payoff: str) -> dict[str, Floats]:
        inputs, expected, terms = self._inputs, PAYOFFS[payoff].terms, {}
        listed = self._listed_terms(rows, payoff)
        for name in self._optional:
            # A swap may carry its own strike, and a flag is meant for the rows that can use it.
            if name in TERMS and name not in (*expected, "strike", *inputs.flags):
                for position in np.flatnonzero(~np.isnan(self._cells(name, at)))[:1].tolist():
                    inputs.doubt(rows, name, position, f"not used: {payoff} has no {name}", "use")
        for name in expected:
            own, other = self._cells(name, at), listed.get(name, np.nan)
            for position in np.flatnonzero((own < other) | (own > other))[:1].tolist():
                raise inputs.refusal(rows, name, position, f"terms gives another {name}")
            terms[name] = np.where(np.isnan(own), other, own)
        if len(terms) > 1:  # One barrier may be left out, but not both.
            either = np.fmax.reduce(list(terms.values()))
            self._check_given(
                rows, next(iter(terms)), either, f"{payoff} needs {' or '.join(terms)}"
            )
        for name, (domain, default) in expected.items():
            if default is None:
                self._check_given(rows, name, terms[name], f"{payoff} needs {name}")
            filled = np.where(np.isnan(terms[name]), default or 0.0, terms[name])
            terms[name] = inputs.checked(rows, name, filled, domain)
        return terms

    def _listed_terms(self, rows: pd.DataFrame, payoff: str) -> dict[str, Floats]:
        """The column `terms` gives them all in one cell, between spaces."""
        names = list(PAYOFFS[payoff].terms)
        if "terms" not in self._inputs.columns or not names:
            return {}
        column = rows[self._inputs.columns["terms"]]
        if len(names) == 1:
            return {names[0]: self._inputs.numbers_or_blank(column)}
        typed = as_text(column).to_pylist()
        words = [[""] * len(names) if is_blank(cell) else cell.split() for cell in typed]
        for position, cell in enumerate(words):
            if len(cell) != len(names):
                cause = f"{payoff} takes {' and '.join(names)}, with a space between"
                raise self._inputs.refusal(rows, "terms", position, cause)
        parts = (
            pd.Series(part, column.index, name=column.name) for part in zip(*words, strict=True)
        )
        return dict(zip(names, map(self._inputs.numbers_or_blank, parts), strict=True))

    def _cells(self, name: str, at: Mask | slice) -> Floats:
        """An optional column's numbers: NaN where blank, or if there is no such column."""
        return self._optional.get(name, np.broadcast_to(np.nan, self.size))[at]

    def _check_given(self, rows: pd.DataFrame, name: str, values: Floats, need: str) -> None:
        for position in np.flatnonzero(np.isnan(values))[:1].tolist():
            raise self._inputs.missing(rows, name, position, need)
