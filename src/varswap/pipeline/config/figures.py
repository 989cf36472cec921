"""Resolve a figure of the config for one setting."""

from varswap.errors import InputError
from varswap.files.yaml import validate
from varswap.pipeline.config import schema
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import Entry, ParameterSets
from varswap.pipeline.settings import model_of, periods_of
from varswap.pipeline.specs import Axis, Curves, Figure, FigureLayout, Panel, Setting


def figure_as_plotted(entry: Entry, sets: ParameterSets) -> Figure:
    """The figure with the changes under `as_plotted`, if it has any."""
    stated = _resolved(entry.data, entry, sets)
    if not (changes := validate(schema.Figure, entry.data, entry.place).as_plotted):
        return stated
    with located(entry.place, "as_plotted"):
        plotted = _resolved(_merged(entry.data, changes), entry, sets)
    layout = plotted.layout.model_copy(update={"stated": stated.curves.panels})
    return Figure(curves=plotted.curves, layout=layout)


def figure_as_captioned(entry: Entry, sets: ParameterSets) -> Figure:
    """The figure without those changes."""
    stated = _resolved(entry.data, entry, sets)
    layout = stated.layout.model_copy(update={"as_captioned": True})
    return Figure(curves=stated.curves, layout=layout)


def _resolved(data: object, entry: Entry, sets: ParameterSets) -> Figure:
    terms = validate(schema.Figure, data, entry.place)
    with located(entry.place):
        setting = sets.setting(terms.parameters)
        return resolve_figure(terms, setting, sets.label(str(terms.parameters)))


def _merged(base: object, changes: object) -> object:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def resolve_figure(
    figure: schema.Figure, base: Setting, label: str, notes: tuple[str, ...] = ()
) -> Figure:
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
    layout = FigureLayout(title=figure.title, label=label, y_limits=figure.y_limits, notes=notes)
    return Figure(curves=Curves(panels=panels), layout=layout)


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
