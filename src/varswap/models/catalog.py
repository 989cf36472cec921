"""The models that files and the command line can name."""

import re
import reprlib
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from varswap.errors import InputError
from varswap.models.base import RATES, Diffusion
from varswap.models.heston import Heston
from varswap.models.hull_white import HullWhite
from varswap.models.rough_heston import RoughHeston
from varswap.models.schobel_zhu import SchobelZhu
from varswap.models.svjj import SVJJ
from varswap.models.three_halves import ThreeHalves
from varswap.numerics.kernels import Real

BATES = "bates"  # Whoever builds it must add lognormal jumps to its diffusion.
MODELS: dict[str, type[Diffusion]] = {
    "heston": Heston,
    "hull_white": HullWhite,
    "schobel_zhu": SchobelZhu,
    "three_halves": ThreeHalves,
    "svjj": SVJJ,
    "rough_heston": RoughHeston,
    BATES: Heston,
}
PARAMETERS = tuple(dict.fromkeys(name for kind in MODELS.values() for name in kind.domains))


@lru_cache(maxsize=256)  # A book names a model in each row.
def model_name(text: str) -> str:
    """The catalogue's name for a model, whatever its case, accents and punctuation."""
    for name in MODELS:
        if _letters(text) == _letters(name):
            return name
    cause = f"unknown model {reprlib.repr(text)}" if text.strip() else "no model is named"
    raise InputError(f"{cause}; the models are {', '.join(MODELS)}", field="model")


def build_model(name: str, parameters: Mapping[str, Real]) -> Diffusion:
    return build_kind(MODELS[name], name, parameters)


def build_kind(kind: type[Diffusion], name: str, parameters: Mapping[str, Real]) -> Diffusion:
    """`name` is what the user calls the model."""
    expected = kind.domains
    for key in parameters:
        if key not in expected:
            raise InputError(
                f"{key} is not a parameter of {name}, which has {', '.join(expected)}", field=key
            )
    missing = [key for key in expected if key not in parameters and key not in RATES]
    if missing:
        raise InputError(f"{name} needs {', '.join(missing)}", field=missing[0])
    return kind(**parameters)


def _letters(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return re.sub("[^a-z0-9]", "", decomposed).replace("oe", "o")
