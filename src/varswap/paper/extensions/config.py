"""Resolve extensions.yaml into what each extension is priced from."""

from collections.abc import Sequence
from pathlib import Path

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.paper import schema
from varswap.paper.extensions.specs import (
    Convexity,
    ConvexOrder,
    Extension,
    GammaSwaps,
    Jumps,
    Models,
    Payoffs,
    RoughHeston,
)
from varswap.paper.project import project_root
from varswap.paper.tables.config import setting_of
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import ParameterSets
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting, Spec

_MODEL_FILES = ("double_heston", "garch", "jacobi")


def read_extensions(
    path: Path, sets: ParameterSets, model_files: Sequence[Path] = ()
) -> dict[str, Spec]:
    """A job gives the model files that its rule found. Otherwise they are looked for."""
    terms = validate(schema.Extensions, read_yaml(path), path)
    setting = setting_of(terms, sets, path)
    own, convex = terms.three_halves, terms.convex_order
    if own.model.name != "three_halves" or own.model.jumps:
        raise InputError(
            "it must be three_halves, without jumps", source=str(path), key="three_halves.model"
        )
    for key, rho in {
        "gamma_swap_rho": terms.gamma_swap_rho,
        "convex_order.rho": convex.rho,
    }.items():
        with located(path, key):
            model_of(setting, rho=rho.points())
    for name, law in terms.jumps.items():
        with located(path, f"jumps.{name}"):
            law.build()
    simulation = terms.simulation.model_dump()
    shared = dict(Extension(setting=setting, n=terms.n, **simulation))
    own_setting = Setting(model=own.model.name, numbers=own.model.numbers())
    return {
        "jumps": Jumps(laws=terms.jumps, **shared),
        "gamma_swaps": GammaSwaps(rho=terms.gamma_swap_rho.points(), **shared),
        "three_halves": Extension(
            setting=own_setting.changed(maturity=own.maturity), n=own.n, **simulation
        ),
        "payoffs": Payoffs(**terms.payoffs.model_dump(), **shared),
        "convex_order": ConvexOrder(rho=convex.rho.points(), strikes=convex.strikes, **shared),
        "convexity": Convexity(setting=setting, n=terms.convexity.n, laws=terms.jumps),
        "rough_heston": _rough_heston(terms.rough_heston, path),
        "models": _models(terms.models, path, model_files or _model_files(path.parent)),
    }


def _rough_heston(terms: schema.RoughHestonCase, path: Path) -> RoughHeston:
    with located(path, "rough_heston.model"):
        if terms.model.name != "heston" or terms.model.jumps:
            raise InputError("it must be heston, without jumps; the key hurst makes it rough")
        numbers = terms.model.numbers() | {"maturity": terms.maturity}
        setting = Setting(model="heston", numbers=numbers)
        model_of(setting)
    return RoughHeston(setting=setting, hurst=sorted(set(terms.hurst)), n=sorted(set(terms.n)))


def _models(terms: schema.ModelsCase, path: Path, files: Sequence[Path]) -> Models:
    with located(path, "models.model"):
        if terms.model.name != "heston" or terms.model.jumps:
            raise InputError("it must be heston, without jumps; the others are made like it")
        numbers = terms.model.numbers() | {"maturity": terms.maturity}
        if not numbers["v0"]:
            raise InputError("v0 must be above 0, since the models are made alike there")
    return Models(
        setting=Setting(model="heston", numbers=numbers),
        files={file.stem: file for file in files},
        **terms.model_dump(exclude={"model", "maturity"}),
    )


def _model_files(config: Path) -> list[Path]:
    """The folder's own copies, or else those that we ship."""
    own = (config / "models" / f"{name}.yaml" for name in _MODEL_FILES)
    return [
        file if file.is_file() else project_root() / "config/models" / file.name for file in own
    ]
