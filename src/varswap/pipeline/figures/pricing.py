"""Price the curves of a figure."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import varswap as vs
from varswap.files.output import write_text
from varswap.numerics.kernels import Real
from varswap.pipeline.figures.points import points_csv
from varswap.pipeline.figures.priced import read_figure
from varswap.pipeline.left_out import Omissions, Price
from varswap.pipeline.results import save_result
from varswap.pipeline.settings import kind_of, model_of, periods_of
from varswap.pipeline.specs import Curves, Figure, Panel, Quantity

_COLUMNS = ["panel", "quantity", "curve", "x", "y", "rho0", "mu", "sigma"]
_SAMPLING = ("n", "periods_per_year")


def cache_figure(figure: Figure, priced: Path, points: Path) -> Omissions:
    """Price a figure, and write the cached table and its points. Return what was left out."""
    omissions = Omissions()
    table = price_figure(figure.curves, omissions)
    save_result(table, figure.noting(*omissions.notes), priced)
    write_text(points, points_csv(read_figure(priced)))
    return omissions


def price_figure(spec: Curves, omissions: Omissions) -> pd.DataFrame:
    """A row for each point, line after line.

    `curve` is missing where one line serves every curve. `rho0` is given for a gap against ρ, and
    the matched `mu` and `sigma` where one pair serves the whole panel.
    """
    lines = [line for name, panel in spec.panels.items() for line in _lines(name, panel, omissions)]
    return pd.concat(lines, ignore_index=True) if lines else pd.DataFrame(columns=_COLUMNS)


def _lines(name: str, panel: Panel, omissions: Omissions) -> Iterator[pd.DataFrame]:
    x, curves = np.array(panel.x.points()), np.array(panel.curves.points())
    grid = {panel.x.name: x, panel.curves.name: curves[:, None]}
    shape, matched = (len(curves), len(x)), _matched(panel, grid)
    for quantity in panel.quantities:
        rows = np.broadcast_to(_price(quantity, panel, grid, omissions), shape)
        if np.isnan(rows).all():
            continue
        is_shared = quantity == "continuous" and np.allclose(rows, rows[0], rtol=1e-12, atol=0)
        roots: Real = np.nan
        if panel.has_roots(quantity):
            own = grid | {panel.x.name: 0.0}  # ρ₀ does not depend on ρ itself.
            roots = omissions.priced("ρ₀", _critical_correlation, panel.setting, own, panel.model)
        for index, curve in enumerate([np.nan] if is_shared else curves):
            line = {"panel": name, "quantity": quantity, "curve": curve, "x": x, "y": rows[index]}
            yield pd.DataFrame(line | {"rho0": np.broadcast_to(roots, shape)[index, 0]} | matched)


def _matched(panel: Panel, grid: dict[str, Real]) -> dict[str, float]:
    """Hull-White's μ and σ, if one pair imitates Heston in the whole panel."""
    if panel.model == "hull_white" and panel.setting.model != "hull_white":
        model = model_of(panel.setting, panel.model, **grid)
        diffusion = model.diffusion if panel.setting.jumps else model
        pair = {"mu": np.ravel(diffusion.mu), "sigma": np.ravel(diffusion.sigma)}
        if not any(np.ptp(values) for values in pair.values()):
            return {symbol: values[0] for symbol, values in pair.items()}
    return {"mu": np.nan, "sigma": np.nan}


def _price(quantity: Quantity, panel: Panel, grid: dict[str, Real], omissions: Omissions) -> Real:
    setting = panel.setting
    is_fractional = kind_of(setting.model, setting.file).takes_fractional_n

    def periods(numbers: Mapping[str, Real]) -> Real:
        n = periods_of(numbers)
        return n if is_fractional else np.maximum(1, np.floor(n + 0.5))

    def sampled(model: Any, numbers: Mapping[str, Real]) -> Real:
        strike = vs.discretization_gap if quantity == "gap" else vs.discrete_strike
        return strike(model, numbers["maturity"], periods(numbers), fractional_n=is_fractional)

    def limit(words: str, price: Price) -> Real:
        """A quantity that does not depend on n is priced once for all n."""
        varied = {name: values for name, values in grid.items() if name not in _SAMPLING}
        return omissions.priced(words, price, setting, varied, panel.model)

    if quantity == "continuous":
        return limit("Kc", _continuous)
    if quantity == "expansion":
        return limit("Kc", _continuous) + limit("a₁", _a1) / periods(setting.numbers | grid)
    words = "The gap" if quantity == "gap" else "Kd"
    return omissions.priced(words, sampled, setting, grid, panel.model)


def _continuous(model: Any, numbers: Mapping[str, Real]) -> Real:
    return vs.continuous_strike(model, numbers["maturity"])


def _a1(model: Any, numbers: Mapping[str, Real]) -> Real:
    return vs.expansion_in_n(model, numbers["maturity"])[1]


def _critical_correlation(model: Any, numbers: Mapping[str, Real]) -> Real:
    return vs.critical_correlation(model, numbers["maturity"])
