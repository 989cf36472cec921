"""What decides the study of a chain, and what it keeps of a fit."""

from varswap.pipeline.specs import Spec

# The paper's analysis has no jumps. For Bates it takes Heston, fitted to the same quotes.
PAPERS_MODELS = {"heston": "heston", "bates": "heston", "schobel_zhu": "schobel_zhu"}
TITLES = {"heston": "Heston", "bates": "Bates", "schobel_zhu": "Schöbel-Zhu"}
DEFAULT_MODEL = "heston"  # For the smiles and the paper's analysis, where none is named.
DEFAULT_MATURITY = 1.0
_JUMPS = ("intensity", "mean", "std")


class Reading(Spec):
    """The options of `read_market`."""

    as_of: str | None = None
    rate: float | None = None
    calendar: str | None = None
    expiry: str | None = None
    forward: float | None = None
    underlying: str | None = None
    fields: dict[str, str] | None = None
    date_order: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None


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
