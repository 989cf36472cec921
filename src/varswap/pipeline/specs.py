"""What the config resolves into: all that decides a priced result, and is cached with it."""

import math
from typing import Literal

from pydantic import BaseModel, ConfigDict

from varswap.errors import InputError

MAX_AXIS_POINTS = 100_000
JUMPS = "jumps."  # How the name of a number of the jumps begins.
Quantity = Literal["continuous", "discrete", "expansion", "gap"]


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class JumpLaw(Spec):
    """What is not one number. The rest are a setting's numbers, such as `jumps.intensity`."""

    name: str
    lists: dict[str, list[float]] = {}


class Setting(Spec):
    """A model's parameters, with `maturity` and perhaps `n` or `periods_per_year`."""

    model: str
    numbers: dict[str, int | float]
    file: str | None = None  # Of the model's equations, unless it is one of the library's.
    jumps: JumpLaw | None = None

    @property
    def maturity(self) -> float:
        return self.numbers["maturity"]

    def changed(self, /, **numbers: float) -> "Setting":
        return self.model_copy(update={"numbers": self.numbers | numbers})

    def without(self, *names: str) -> "Setting":
        kept = {name: value for name, value in self.numbers.items() if name not in names}
        return self.model_copy(update={"numbers": kept})


class Steps(Spec):
    start: float
    stop: float
    step: float

    def points(self) -> list[float]:
        steps = (self.stop - self.start) / self.step
        if steps < 0:
            raise InputError("stop is below start")
        if steps >= MAX_AXIS_POINTS:
            raise InputError(f"more than the limit of {MAX_AXIS_POINTS:,} points")
        digits = 10 - math.floor(math.log10(self.step))  # So that 0.1 + 0.2 is 0.3.
        indices = range(math.floor(steps + 1e-9) + 1)
        return [round(self.start + index * self.step, digits) + 0.0 for index in indices]


class Axis(Spec):
    """A parameter's values, perhaps as multiples of a unit."""

    name: str
    values: list[float] | Steps
    role: str | None = None  # v0, vol_of_vol or rho, if that is what the parameter is to its model.
    unit: float | None = None
    own: float | None = None  # The point that is the parameter set's own value, if it is marked.

    def points(self) -> list[float]:
        values = self.values.points() if isinstance(self.values, Steps) else self.values
        return [float(f"{value * self.unit:.15g}") for value in values] if self.unit else values


class Panel(Spec):
    model: str  # It may differ from the setting's, which it then imitates.
    setting: Setting  # Without the two parameters that vary.
    x: Axis
    curves: Axis
    quantities: list[Quantity]

    def has_roots(self, quantity: Quantity) -> bool:
        """Whether these lines cross zero at about ρ₀."""
        return quantity == "gap" and self.x.role == "rho"


class Curves(Spec):
    panels: dict[str, Panel]  # There are none if the figure is left out.


class FigureLayout(Spec):
    """All of a figure that needs no pricing."""

    title: str
    label: str  # Of the parameter set.
    y_limits: tuple[float, float] | None = None
    is_inferred: bool = False  # Whether `as_plotted` has changed its parameters.
    notes: tuple[str, ...] = ()


class Figure(Spec):
    curves: Curves
    layout: FigureLayout

    def noting(self, *notes: str) -> "Figure":
        layout = self.layout.model_copy(update={"notes": (*self.layout.notes, *notes)})
        return Figure(curves=self.curves, layout=layout)


class Summary(Spec):
    label: str
    setting: Setting
    samplings: dict[str, int]
    notes: tuple[str, ...] = ()
    left_out: dict[str, str] = {}  # Once it is priced: a sentence for each quantity that it lacks.


class SweepPart(Spec):
    """A range of rows of the grid, in which the last axis varies fastest."""

    setting: Setting  # Without the parameters that vary.
    grid: list[Axis]
    rows: tuple[int, int]
