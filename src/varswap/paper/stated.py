"""What the paper states of a figure's parameters, beside what the config gives."""

from collections.abc import Mapping

from varswap.errors import Problem, locating, warn
from varswap.files.numbers import parse_typed_number
from varswap.paper.published import TOLERANCE_IN_STEPS, Published, read_rows
from varswap.paper.residuals import largest_miss, residuals
from varswap.pipeline.figures.captions import Panels, differences, equation, plain_text
from varswap.pipeline.figures.priced import PricedFigure
from varswap.pipeline.specs import Axis, Figure, Panel


def stated_values(figure: str, published: Published) -> dict[str, list[float]]:
    """By parameter. There are several for one that differs from curve to curve."""
    path, values = published.figure_parameters_file, {}
    for line, row in enumerate(read_rows(path, "figure", "parameter", "printed"), start=2):
        if f"figure_{row['figure']}" == figure.removeprefix("as_captioned/"):
            # The config holds a variance where the paper prints its root, for Schöbel-Zhu.
            numbers = row["printed"].replace("√", "").split()
            with locating(source=str(path), row=line):
                values[row["parameter"]] = list(map(parse_typed_number, numbers))
    return values


def as_stated(figure: str, panels: Panels, published: Published) -> dict[str, Panel]:
    """The panels, with each value that the paper states in place of the config's."""
    values = stated_values(figure, published)

    def restated(panel: Panel) -> Panel:
        fixed = {name: values[name][0] for name in panel.setting.numbers if name in values}
        curves = panel.curves
        if curves.name in values:
            curves = Axis(name=curves.name, values=values[curves.name])
        return panel.model_copy(
            update={"setting": panel.setting.changed(**fixed), "curves": curves}
        )

    return {name: restated(panel) for name, panel in panels.items()}


def remarks(figure: str, priced: PricedFigure, published: Published) -> list[str]:
    """What a figure with `as_plotted`, or its twin, says of the paper in its notes."""
    if not stated_values(figure, published):
        return []
    panels = {name: panel.spec for name, panel in priced.items()}
    misses = residuals(figure, priced, published)
    matches = bool(misses) and largest_miss(misses) <= TOLERANCE_IN_STEPS
    if stated := differences(as_stated(figure, panels, published), panels):
        verdict = "reproduce" if matches else "do not reproduce"
        return [f"These {verdict} the published curves. The paper states {stated}."]
    curves = "these are its curves" if matches else "its curves differ from these"
    return [f"These are the parameters that the paper states; {curves}."]


def warn_of_hidden_edits(
    name: str, plotted: Figure, without: Figure, published: Published, place: str
) -> None:
    """`as_plotted` is there to replace what the paper states. Any other value is someone's own."""
    stated, hidden = stated_values(name, published), {}
    for key, panel in without.curves.panels.items():
        used = _values(plotted.curves.panels[key])
        for parameter, values in _values(panel).items():
            is_replaced = parameter in used and used[parameter] != values
            if is_replaced and stated.get(parameter) != values:
                hidden[parameter] = (
                    f"{plain_text(equation(parameter, *values))} has no effect on this figure, "
                    f"which takes {plain_text(equation(parameter, *used[parameter]))} from here. "
                    f"Remove it from as_plotted, or see figures/as_captioned/{name}.pdf"
                )
    for message in hidden.values():
        warn(Problem(message, source=place, key="as_plotted"))


def _values(panel: Panel) -> Mapping[str, list[float]]:
    fixed = {name: [float(value)] for name, value in panel.setting.numbers.items()}
    return fixed | {axis.name: axis.points() for axis in (panel.x, panel.curves)}
