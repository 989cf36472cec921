"""What decides the study of a chain, and what it keeps of a fit."""

from dataclasses import Field, fields
from typing import TYPE_CHECKING, Any, Self, get_args

from pydantic import create_model

from varswap.files.yaml import Number
from varswap.parameters.chain_options import Given, read_forward, read_rate
from varswap.parameters.schema import Schema
from varswap.pipeline.specs import Spec

# The paper's analysis has no jumps. For Bates it takes Heston, fitted to the same quotes.
PAPERS_MODELS = {"heston": "heston", "bates": "heston", "schobel_zhu": "schobel_zhu"}
TITLES = {"heston": "Heston", "bates": "Bates", "schobel_zhu": "Schöbel-Zhu"}
DEFAULT_MODEL = "heston"  # For the smiles and the paper's analysis, where none is named.
DEFAULT_MATURITY = 1.0
_JUMPS = ("intensity", "mean", "std")


def _as_key(option: Field[Any]) -> Any:
    """The type and the default of an option in a file, where a date is text and a number is not."""
    kinds = get_args(option.type)
    if float in kinds:
        return Number | None, option.default
    return (str | None if str in kinds else option.type), option.default


if TYPE_CHECKING:
    _Keys = Schema
else:
    _keys = {option.name: _as_key(option) for option in fields(Given)}
    _Keys = create_model("_Keys", __base__=Schema, **_keys)


class Reading(_Keys):
    """The options of `read_market`, as the keys of a parameter set."""

    @classmethod
    def of(cls, given: Given) -> Self:
        numbers = {"rate": read_rate(given.rate), "forward": read_forward(given.forward)}
        return cls(**vars(given) | numbers)


class Chain(Spec):
    path: str
    reading: Reading
    model: str | None  # The one that the user named. Without it, the quotes give the strikes.


class Fit(Spec):
    name: str
    parameters: dict[str, float]
    rmse: float
    quotes: int
    is_named: bool  # Only a model that the user named corrects the curve.
    is_contradicted: bool  # By the one-period excess of the quotes.

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def jumps(self) -> dict[str, float]:
        return {name: value for name, value in self.parameters.items() if name in _JUMPS}

    def as_terms(self) -> dict[str, object]:
        """The `model` of a trade."""
        diffusion = {name: value for name, value in self.parameters.items() if name not in _JUMPS}
        jumps = {"jumps": self.jumps} if self.jumps else {}
        return {"name": PAPERS_MODELS[self.name], **diffusion, **jumps}


def fitted_label(model: str, quotes: str) -> str:
    return f"{TITLES[model]} fitted to {quotes}"
