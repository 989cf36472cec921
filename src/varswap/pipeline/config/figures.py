"""Resolve a figure of the config for one setting."""

import numpy as np

from varswap.errors import InputError
from varswap.files.yaml import validate
from varswap.models.base import Diffusion
from varswap.parameters.model_terms import check_bates_jumps
from varswap.parameters.names import canonical
from varswap.pipeline.config import schema
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import Entry, NamedModel, ParameterSets
from varswap.pipeline.settings import (
    CONTRACT,
    by_parameter,
    is_imitated,
    kind_of,
    model_of,
    parameter_name,
    periods_of,
    whole_periods,
    with_jumps,
)
from varswap.pipeline.specs import Axis, Curves, Figure, FigureLayout, Panel, Setting

_FEW_POINTS = 7  # On a curve of a model that is priced one parameter set at a time.
_ROUNDED = "This model has no closed form in n, so n is rounded to a whole number."


def figure_as_plotted(entry: Entry, sets: ParameterSets) -> Figure:
    """The figure with the changes under `as_plotted`, if it has any."""
    stated = _resolved(entry.data, entry, sets)
    if not (changes := validate(schema.Figure, entry.data, entry.place).as_plotted):
        return stated
    with located(entry.place, "as_plotted"):
        plotted = _resolved(_merged(entry.data, changes), entry, sets)
    layout = plotted.layout.model_copy(update={"is_inferred": True})
    return Figure(curves=plotted.curves, layout=layout)


def figure_as_captioned(entry: Entry, sets: ParameterSets) -> Figure:
    """The figure without those changes."""
    return _resolved(entry.data, entry, sets)


def _resolved(data: object, entry: Entry, sets: ParameterSets) -> Figure:
    terms = validate(schema.Figure, data, entry.place)
    with located(entry.place):
        setting = sets.setting(terms.parameters)
        return resolve_figure(terms, setting, sets.label(str(terms.parameters)), sets)


def _merged(base: object, changes: object) -> object:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def resolve_figure(
    figure: schema.Figure, base: Setting, label: str, sets: ParameterSets, for_any_set: bool = False
) -> Figure:
    """`sets` finds the models that panels name.

    A figure that is `for_any_set` names parameters by their roles. It may reach values that this
    model cannot take, and the pricing leaves those points out.
    """
    panels, notes = {}, set[str]()
    for name, terms in figure.panels.items():
        with located(key=f"panels.{name}"):
            model, setting = _setting_of_panel(figure, terms, base, sets)
            try:
                x = _axis(terms.x or figure.x, setting, for_any_set)
                curves = _axis(figure.curves, setting, for_any_set)
            except InputError as lack:
                if not for_any_set:
                    raise
                notes.add(f"Left out, because {lack.problem.message}.")
                continue
            if figure.curves.include_own:
                curves = _with_own_value(curves, setting)
            if x.name == curves.name:
                raise InputError(f"x and curves both vary {x.name}")
            grid = {x.name: x.points(), curves.name: [[value] for value in curves.points()]}
            periods_of(setting.numbers | dict.fromkeys(grid, 1))
            # Equations may have three correlations, which are impossible together at some points.
            model_of(setting, model, **({} if for_any_set or setting.file else grid))
        kind = kind_of(setting.model, setting.file)
        if not kind.takes_fractional_n and "n" not in {*setting.numbers, *grid}:
            x = _at_whole_periods(x, setting)
            varied = {x.name: np.array(x.points()), curves.name: np.c_[curves.points()]}
            periods = periods_of(setting.numbers | varied)
            if not np.allclose(periods, np.round(periods)):
                notes.add(_ROUNDED)
        if not kind.is_priced_in_batches and not (terms.x or figure.x).values:
            x = _thinned(x)
        panels[name] = Panel(
            model=model,
            setting=setting.without(*grid),
            x=x,
            curves=curves,
            quantities=figure.quantities,
        )
    layout = FigureLayout(title=figure.title, label=label, y_limits=figure.y_limits)
    return Figure(curves=Curves(panels=panels), layout=layout).noting(*sorted(notes))


def _setting_of_panel(
    figure: schema.Figure, panel: schema.Panel, base: Setting, sets: ParameterSets
) -> tuple[str, Setting]:
    """The panel's model, and the setting that it is built or derived from."""
    with located(key="model"):
        named = sets.find_model(panel.model) if panel.model else NamedModel(base.model, base.file)
    model, file = named.name, named.file
    kind = kind_of(base.model, base.file)
    overrides = by_parameter(kind, figure.overrides)
    setting = base.changed(**overrides)
    if "periods_per_year" in overrides:
        setting = setting.without("n")
    # Schöbel-Zhu's v0 and θ are volatilities, so they mean something else in any other model.
    is_derived = is_imitated(base.model, model) or "schobel_zhu" in (base.model, model)
    if model != base.model and not is_derived:
        other = kind_of(model, file)
        lacked = (name for name in kind.domains if name not in other.domains)
        setting = setting.without(*lacked).model_copy(update={"model": model, "file": file})
        kind = other
    if panel.jumps:
        setting = with_jumps(setting, panel.jumps)
    if named.is_bates:
        check_bates_jumps(setting.jumps.name if setting.jumps else None)
    return model, setting.changed(**by_parameter(kind, panel.overrides))


def _axis(axis: schema.Axis, setting: Setting, prefers_roles: bool) -> Axis:
    kind = kind_of(setting.model, setting.file)
    name = parameter_name(kind, axis.name)
    if prefers_roles or name not in kind.domains:
        name = kind.roles.get(canonical(axis.name), name)
    if name not in {*kind.domains, *CONTRACT, *setting.numbers}:
        if name in Diffusion.roles:
            raise InputError(f"{setting.model} has no parameter in the role {name}", field=name)
        known = ", ".join(kind.domains)
        raise InputError(
            f"{name} is not a parameter of {setting.model}, which has {known}", field=name
        )
    role = next((role for role, parameter in kind.roles.items() if parameter == name), None)
    unit = (setting.numbers.get(name) or 1.0) if axis.relative else None
    return Axis(name=name, role=role, values=axis.compact(), unit=unit)


def _at_whole_periods(x: Axis, setting: Setting) -> Axis:
    """Rounding n alone would put steps in a curve against the maturity."""
    frequency = setting.numbers.get("periods_per_year")
    if x.name != "maturity" or not frequency:
        return x
    counts = dict.fromkeys(whole_periods(maturity, frequency) for maturity in x.points())
    return Axis(name=x.name, values=[count / frequency for count in counts])


def _thinned(x: Axis) -> Axis:
    points = x.points()
    if len(points) <= _FEW_POINTS:
        return x
    # A strike bends most at small n and at short maturities.
    shares = np.linspace(0, 1, _FEW_POINTS) ** (2 if x.name in ("n", "maturity") else 1)
    indices = dict.fromkeys(round(share * (len(points) - 1)) for share in shares)
    return Axis(name=x.name, role=x.role, values=[points[index] for index in indices])


def _with_own_value(axis: Axis, setting: Setting) -> Axis:
    """Add the setting's value, unless a listed one has the same label in the figure data."""
    own, points = setting.numbers.get(axis.name), axis.points()
    if own is None:
        return axis
    for point in points:
        if f"{point:g}" == f"{own:g}":
            return axis.model_copy(update={"own": point})
    return Axis(name=axis.name, role=axis.role, values=[*points, own], own=own)
