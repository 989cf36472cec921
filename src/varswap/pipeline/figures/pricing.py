"""Price the curves of a figure."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import varswap as vs
from varswap.files.output import write_text
from varswap.models.closed_form import ClosedForm
from varswap.numerics.kernels import Real
from varswap.pipeline.figures.points import points_csv
from varswap.pipeline.figures.priced import read_figure
from varswap.pipeline.results import save_result
from varswap.pipeline.settings import model_of, periods_of
from varswap.pipeline.specs import Curves, Figure, Panel, Quantity


def cache_figure(figure: Figure, priced: Path, points: Path) -> None:
    """Price a figure, and write the cached table and its points as CSV."""
    save_result(price_figure(figure.curves), figure, priced)
    write_text(points, points_csv(read_figure(priced)))


def price_figure(spec: Curves) -> pd.DataFrame:
    """A row for each point, line after line.

    `curve` is missing where one line serves every curve. `rho0` is given for a gap against ρ, and
    the matched `mu` and `sigma` where one pair serves the whole panel.
    """
    lines = [line for name, panel in spec.panels.items() for line in _lines(name, panel)]
    return pd.concat(lines, ignore_index=True)


def _lines(name: str, panel: Panel) -> Iterator[pd.DataFrame]:
    x, curves = np.array(panel.x.points()), np.array(panel.curves.points())
    grid = {panel.x.name: x, panel.curves.name: curves[:, None]}
    model, numbers = model_of(panel.setting, panel.model, **grid), panel.setting.numbers | grid
    matched = {"mu": np.nan, "sigma": np.nan}
    is_matched = panel.model == "hull_white" and panel.setting.model != "hull_white"
    if is_matched:
        pair = {"mu": np.ravel(model.mu), "sigma": np.ravel(model.sigma)}
        if not any(np.ptp(values) for values in pair.values()):
            matched = {symbol: values[0] for symbol, values in pair.items()}
    shape, maturity = (len(curves), len(x)), numbers["maturity"]
    for quantity in panel.quantities:
        rows = np.broadcast_to(_price(quantity, model, maturity, periods_of(numbers)), shape)
        is_shared = quantity == "continuous" and np.allclose(rows, rows[0], rtol=1e-12, atol=0)
        roots = vs.critical_correlation(model, maturity) if panel.has_roots(quantity) else np.nan
        for index, curve in enumerate([np.nan] if is_shared else curves):
            line = {"panel": name, "quantity": quantity, "curve": curve, "x": x, "y": rows[index]}
            yield pd.DataFrame(line | {"rho0": np.broadcast_to(roots, shape)[index, 0]} | matched)


def _price(quantity: Quantity, model: ClosedForm, maturity: Real, n: Real) -> Real:
    if quantity == "continuous":
        return vs.continuous_strike(model, maturity)
    if quantity == "expansion":
        continuous, a1, *_ = vs.expansion_in_n(model, maturity)
        return continuous + a1 / n
    strike = vs.discretization_gap if quantity == "gap" else vs.discrete_strike
    return strike(model, maturity, n, fractional_n=True)
