"""Price as much as a model allows, and say in one line why the rest is left out."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from varswap.errors import InputError
from varswap.numerics.kernels import Real
from varswap.pipeline.settings import kind_of, model_of
from varswap.pipeline.specs import Setting

# From a model and all the numbers of its setting, such as the maturity.
Price = Callable[[Any, Mapping[str, Real]], Real]


class Omissions:
    """`notes` has a sentence for each quantity that is NaN, in whole or in part."""

    def __init__(self) -> None:
        self.by_quantity: dict[str, str] = {}

    @property
    def notes(self) -> list[str]:
        return list(self.by_quantity.values())

    def priced(
        self,
        quantity: str,
        price: Price,
        setting: Setting,
        varied: Mapping[str, Real] | None = None,
        target: str | None = None,
    ) -> Real:
        """The prices over `varied`, which broadcast; NaN wherever the model refuses."""
        varied, reasons = varied or {}, list[str]()
        in_batches = kind_of(setting.model, setting.file).is_priced_in_batches

        def at(values: Mapping[str, Real]) -> Real:
            return price(model_of(setting, target, **values), {**setting.numbers, **values})

        def by_halves(first: int, last: int) -> None:
            if last - first == 1:
                try:
                    flat[first] = at({name: row[first].item() for name, row in rows.items()})
                except InputError as error:
                    reasons.append(error.problem.message)
                return
            if in_batches:
                with suppress(InputError):
                    flat[first:last] = at({name: row[first:last] for name, row in rows.items()})
                    return
            middle = (first + last) // 2
            by_halves(first, middle)
            by_halves(middle, last)

        if in_batches:
            with suppress(InputError):
                return at(varied)
        shape = np.broadcast_shapes(*map(np.shape, varied.values()))
        rows = {name: np.broadcast_to(values, shape).ravel() for name, values in varied.items()}
        flat = np.full(shape, np.nan).ravel()
        by_halves(0, flat.size)
        if reasons:
            where = "" if len(reasons) == flat.size else " at some points"
            note = f"{quantity} is left out{where}, because {reasons[0].rstrip('.')}."
            self.by_quantity.setdefault(quantity, note)
        return flat.reshape(shape)[()]
