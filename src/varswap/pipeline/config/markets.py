"""A parameter set that names a chain in place of its numbers. Nothing here reads the quotes."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from varswap.errors import InputError
from varswap.files.yaml import Number
from varswap.models.catalog import model_name
from varswap.pipeline.config.schema import Count, Sweep
from varswap.pipeline.market.specs import (
    DEFAULT_MATURITY,
    DEFAULT_MODEL,
    PAPERS_MODELS,
    Chain,
    Fit,
    Reading,
    fitted_label,
)

_OWN_STRIKES = "These are the fitted model's own strikes, not the market's, which are in curve.csv."
_SECOND_FIT = "The paper's analysis has no jumps: this is a second fit, without them."


def _fitted_model(text: str) -> str:
    try:
        name = model_name(text)
    except ValueError:
        name = text
    if name not in PAPERS_MODELS:
        raise InputError(f"the model to fit is one of {', '.join(PAPERS_MODELS)}, not {text!r}")
    return name


class MarketSet(Reading):
    market: Annotated[str, Field(min_length=1)]
    label: Annotated[str, Field(max_length=80)] | None = None
    model: Annotated[str, AfterValidator(_fitted_model)] | None = None
    maturity: Annotated[Number, Field(gt=0)] = DEFAULT_MATURITY
    n: Count | None = None
    sweep: Sweep | None = None

    @property
    def analysed_model(self) -> str:
        return PAPERS_MODELS[self.model or DEFAULT_MODEL]

    @property
    def notes(self) -> list[str]:
        """They say whose strikes the analysis shows."""
        is_same_fit = self.model == self.analysed_model or self.model is None
        return [_OWN_STRIKES] if is_same_fit else [_OWN_STRIKES, _SECOND_FIT]

    def find_chain(self, folder: Path) -> Path:
        """The file is sought in the set's own folder, and then from the working folder."""
        given = Path(self.market).expanduser()
        return folder / given if (folder / given).is_file() else given

    def chain(self, path: Path) -> Chain:
        reading = Reading(**self.model_dump(include=set(Reading.model_fields)))
        return Chain(path=path.as_posix(), reading=reading, model=self.model)

    def fitted(self, name: str, fit: Fit) -> dict[str, object]:
        """The ordinary parameter set that the fit makes of this one."""
        label = fitted_label(fit.name, self.label or name)[:80]
        kept = self.model_dump(include={"maturity", "n", "sweep"}, exclude_none=True)
        return {"label": label, "model": fit.name, **fit.parameters, **kept}
