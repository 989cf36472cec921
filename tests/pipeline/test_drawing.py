"""A reader can tell a figure's curves apart, and finds the set's own among them."""

import io

import numpy as np
import pypdfium2
import pytest
from cases import ROOT
from matplotlib import rc_context
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import varswap as vs
from varswap.paper.report.overlays import draw_overlaid
from varswap.paper.residuals import Residual
from varswap.pipeline.config import schema
from varswap.pipeline.config.figures import resolve_figure
from varswap.pipeline.config.sets import ParameterSets
from varswap.pipeline.figures.drawing import draw_figure, draw_plain
from varswap.pipeline.figures.priced import read_figure
from varswap.pipeline.figures.pricing import cache_figure
from varswap.pipeline.figures.style import save_as, styled
from varswap.pipeline.specs import Setting

HESTON = {"v0": 0.04, "kappa": 2, "theta": 0.09, "gamma": 0.8, "rho": -0.55, "r": 0.02}
SETTING = Setting(model="heston", numbers=HESTON | {"maturity": 1})


@pytest.fixture(autouse=True)
def _style():
    with styled(ROOT / "config/style.mplstyle"):
        yield


@pytest.fixture
def priced(tmp_path):
    def price(values, quantities=("discrete",), panels=None, **curves):
        terms = schema.Figure(
            title="A title",
            x={"name": "n", "start": 2, "stop": 12, "step": 1},
            curves={"name": "rho", "values": list(values)} | curves,
            quantities=list(quantities),
            panels=panels or {"only": {}},
        )
        figure = resolve_figure(terms, SETTING, "mine", ParameterSets([]))
        cache_figure(figure, tmp_path / "table", tmp_path / "points")
        return read_figure(tmp_path / "table"), figure.layout

    return price


def looks(line):
    return to_hex(line.get_color()), str(line._unscaled_dash_pattern), line.get_marker()


def legend_labels(figure):
    (legend,) = figure.legends
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.parametrize("count", [3, 6, 30])
def test_no_two_lines_look_alike_and_the_legend_has_room(priced, count):
    values = np.linspace(-0.9, 0.9, count).tolist()
    figure = draw_figure(*priced(values, ["continuous", "discrete", "expansion"]))
    (axes,) = figure.axes
    assert len({looks(line) for line in axes.lines}) == 2 * count + 1
    figure.draw_without_rendering()
    legend = figure.legends[0].get_window_extent()
    assert 0 < legend.x0 < legend.x1 < figure.bbox.width
    assert legend.y1 < axes.get_tightbbox().y0
    assert axes.bbox.height > 2 * figure.dpi


def test_each_number_lies_on_the_curve_that_the_legend_gives_it(priced):
    values = [round(0.9 - 0.06 * index, 2) for index in range(30)]
    figure = draw_plain(*priced(values))
    (axes,) = figure.axes
    assert len(axes.texts) == 30
    for text in axes.texts:
        (label,) = [x for x in legend_labels(figure) if x.startswith(f"[{text.get_text()}]")]
        rho = float(label.rpartition("= ")[2].replace("−", "-"))
        n = np.arange(2, 13)
        strikes = vs.discrete_strike(vs.Heston(**HESTON | {"rho": rho}), 1, n)
        x, y = axes.transLimits.inverted().transform(text.xy)
        assert y == pytest.approx(np.interp(x, n, strikes), rel=1e-9)


@pytest.mark.parametrize("quantities", [["continuous"], ["discrete", "gap"]])
def test_few_curves_differ_whatever_the_quantities(priced, quantities):
    figure = draw_plain(*priced([0.02, 0.04, 0.06], quantities, name="v0"))
    assert len({looks(line) for line in figure.axes[0].lines}) == 3 * len(quantities)


def test_values_that_differ_by_panel_have_their_own_styles(priced):
    panels = {"low": {}, "high": {"overrides": {"v0": 0.1}}}
    figure = draw_plain(*priced([1, 2], panels=panels, name="v0", relative=True))
    assert len({looks(line) for axes in figure.axes for line in axes.lines}) == 4


def test_close_values_have_their_own_labels(priced):
    assert len(legend_labels(draw_plain(*priced([0.50001, 0.50002])))) == 2


@pytest.mark.parametrize("values", [[-0.7, 0, 0.7], [-0.7, -0.55, 0, 0.7]])
def test_the_sets_own_value_is_drawn_once_and_named(priced, values):
    panels, layout = priced(values, include_own=True)
    lines = panels["only"].lines
    assert sorted(line.value for line in lines) == [-0.7, -0.55, 0, 0.7]
    (own,) = [line for line in lines if line.value == -0.55]
    assert own.y[-1] == pytest.approx(vs.discrete_strike(vs.Heston(**HESTON), 1, 12))
    named = [label for label in legend_labels(draw_plain(panels, layout)) if "this set" in label]
    assert named == [r"$\rho$ = −0.55 (this set)"]


def test_only_the_titled_figure_has_a_title_and_notes(priced):
    panels, layout = priced([0])
    assert len(draw_figure(panels, layout).texts) == 2
    assert not draw_plain(panels, layout).texts
    overlaid = draw_overlaid(panels, layout, {"only": [Residual("only", 3, 0.5, 0, 1e-6, "gap")]})
    assert not overlaid.texts
    assert overlaid.axes[0].lines[-1].get_xydata().tolist() == [[3, 0.5]]
    assert overlaid.axes[0].get_ylim()[1] >= 0.5


def test_a_rounding_error_leaves_a_pdf_as_it_is_and_a_real_change_does_not():
    def saved(error=0.0):
        figure, x, file = Figure(), np.linspace(0, 1, 50), io.BytesIO()
        axes = figure.add_subplot(title="0.1234567")
        axes.plot(x, np.exp(x) + error * np.sin(40 * x), marker="o")
        with rc_context({"pdf.fonttype": 3}):  # Text is then plain ASCII.
            save_as(figure, file, "pdf")
        return file.getvalue()

    assert saved(error=1e-12) == saved() != saved(error=1e-6)
    assert "0.1234567" in pypdfium2.PdfDocument(saved())[0].get_textpage().get_text_range()
