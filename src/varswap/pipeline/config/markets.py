"""A parameter set that names a chain in place of its numbers. Nothing here reads the quotes."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from varswap.errors import InputError, Problem, warn
from varswap.files.yaml import Number
from varswap.models.catalog import model_name
from varswap.parameters.names import canonical
from varswap.parameters.schema import Schema
from varswap.pipeline.config.schema import Count, Sweep
from varswap.pipeline.jobs.fingerprint import file_hash
from varswap.pipeline.market.specs import (
    DEFAULT_MATURITY,
    DEFAULT_MODEL,
    PAPERS_MODELS,
    Chain,
    Reading,
)
from varswap.pipeline.specs import Setting

# With these in place of the fit, mistakes in the config are found before any job. None is priced.
STAND_INS = {"v0": 0.04, "kappa": 2, "theta": 0.04, "gamma": 0.5, "rho": -0.5, "r": 0, "q": 0}


def _fitted_model(text: str) -> str:
    try:
        name = "bates" if canonical(text) == "bates" else model_name(text)
    except ValueError:
        name = text
    if name not in PAPERS_MODELS:
        raise InputError(f"the model to fit is one of {', '.join(PAPERS_MODELS)}, not {text!r}")
    return name


class MarketSet(Schema):
    market: Annotated[str, Field(min_length=1)]
    label: Annotated[str, Field(max_length=80)] | None = None
    model: Annotated[str, AfterValidator(_fitted_model)] | None = None
    maturity: Number = DEFAULT_MATURITY
    n: Count | None = None
    sweep: Sweep | None = None
    as_of: str | None = None
    rate: Number | None = None
    calendar: str | None = None
    expiry: str | None = None
    forward: Number | None = None
    underlying: str | None = None
    fields: dict[str, str] | None = None
    date_order: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def stand_in(self) -> Setting:
        contract = self.model_dump(include={"maturity", "n"}, exclude_none=True)
        return Setting(
            model=PAPERS_MODELS[self.model or DEFAULT_MODEL], numbers=STAND_INS | contract
        )

    def chain(self, folder: Path, place: str) -> Chain:
        """The file is sought in the set's own folder, and then from the working folder."""
        given = Path(self.market).expanduser()
        beside_the_set = folder / given
        path = beside_the_set if file_hash(beside_the_set) else given
        # Quotes are seldom committed, and a clone without them must still build the paper.
        if not (content := file_hash(path)):
            cause = "is no file that can be read, beside the set or from the project's folder"
            warn(Problem(f"{self.market} {cause}", source=place, key="market"))
        reading = Reading(**self.model_dump(include=set(Reading.model_fields)))
        return Chain(path=path.as_posix(), content=content, reading=reading, model=self.model)
