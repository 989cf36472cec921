"""Resolve a figure of the config for one setting."""

from typing import NamedTuple

from varswap.errors import InputError
from varswap.pipeline.config import schema
from varswap.pipeline.config.places import located
from varswap.pipeline.figures.captions import Layout
from varswap.pipeline.settings import model_of, periods_of
from varswap.pipeline.specs import Axis, Curves, Panel, Setting, Spec


class Figure(NamedTuple):
    curves: Curves
    layout: Layout


class FittedFigure(Spec):
    """A figure that is resolved only once the model is fitted."""

    terms: schema.Figure
    setting: Setting  # Without the model's parameters.


def resolve_figure(figure: schema.Figure, base: Setting, label: str) -> Figure:
    base = base.changed(**figure.overrides)
    if "periods_per_year" in figure.overrides:
        base = base.without("n")
    panels = {}
    for name, panel in figure.panels.items():
        setting = base.changed(**panel.overrides)
        x, curves = _axis(panel.x or figure.x, setting), _axis(figure.curves, setting)
        if figure.curves.include_own:
            curves = _with_own_value(curves, setting)
        with located(key=f"panels.{name}"):
            if x.name == curves.name:
                raise InputError(f"x and curves both vary {x.name}")
            grid = {x.name: x.points(), curves.name: [[value] for value in curves.points()]}
            model_of(setting, panel.model, **grid)
            periods_of(setting.numbers | dict.fromkeys(grid, 1))
        panels[name] = Panel(
            model=panel.model or setting.model,
            setting=setting.without(*grid),
            x=x,
            curves=curves,
            quantities=figure.quantities,
        )
    layout = Layout(title=figure.title, label=label, y_limits=figure.y_limits)
    return Figure(Curves(panels=panels), layout)


def _axis(axis: schema.Axis, setting: Setting) -> Axis:
    name = axis.name
    if name == "vol_of_vol":
        name = "sigma" if setting.model == "hull_white" else "gamma"
    unit = (setting.numbers.get(name) or 1.0) if axis.relative else None
    return Axis(name=name, values=axis.compact(), unit=unit)


def _with_own_value(axis: Axis, setting: Setting) -> Axis:
    """Add the setting's value, unless a listed one has the same label in the figure data."""
    own, points = setting.numbers.get(axis.name), axis.points()
    if own is None:
        return axis
    for point in points:
        if f"{point:g}" == f"{own:g}":
            return axis.model_copy(update={"own": point})
    return Axis(name=axis.name, values=[*points, own], own=own)
