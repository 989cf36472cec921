"""Draw a study: the smiles with their fit, the strikes, and the one-period excess."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from varswap.pipeline.figures.captions import literal
from varswap.pipeline.figures.drawing import WIDTH
from varswap.pipeline.figures.style import save_figure, styled
from varswap.pipeline.market.listing import quality, slope
from varswap.pipeline.market.study import SAMPLINGS, Study

_MOST_PANELS = 12
_DASHES = {"daily": "-", "weekly": (0, (5, 2)), "monthly": (0, (1.2, 1.4))}
_MARKERS = {"daily": "o", "weekly": "s", "monthly": "^"}


def write_figures(study: Study, style: Path, folder: Path) -> None:
    """The files that `MARKET_FIGURES` names."""
    figures = {"smiles": draw_smiles, "term_structure": draw_term_structure, "excess": draw_excess}
    with styled(style):
        for name, draw in figures.items():
            save_figure(draw(study), [folder / f"{name}.{kind}" for kind in ("pdf", "png")])


def draw_smiles(study: Study) -> Figure:
    assert study.fit and study.smiles is not None
    smiles, names = study.smiles, dict(zip(study.curve["maturity"], study.expiries, strict=True))
    fitted = smiles.loc[smiles["is_fitted"], "maturity"].unique()
    count = min(len(fitted), _MOST_PANELS)
    shown = fitted[np.linspace(0, len(fitted) - 1, count).round().astype(int)]
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, 1.75 * rows + 1.4), layout="constrained")
    for place, years in enumerate(shown, start=1):
        axes = figure.add_subplot(rows, columns, place)
        _draw_smile(axes, smiles[smiles["maturity"] == years])
        axes.set_title(literal(names[years]))
        if place > (rows - 1) * columns:
            axes.set_xlabel("Strike / forward")
    figure.supylabel("Implied volatility (%)", size="medium")
    figure.suptitle(f"Smiles of {literal(study.title)}")
    some = f" Of {len(fitted)} fitted expiries, {count} are shown." if count < len(fitted) else ""
    _add_legend(figure, [f"Computed. {quality(study.fit)}.{some}"], _contradiction(study))
    return figure


def _draw_smile(axes: Axes, smile: pd.DataFrame) -> None:
    """The fitted quotes, and enough of the others to show where the model leaves them."""
    fitted = smile[smile["is_fitted"]]
    low, high = fitted["moneyness"].min(), fitted["moneyness"].max()
    smile = smile[smile["moneyness"].between(low - 0.3 * (high - low), high + 0.3 * (high - low))]
    x, others = smile["moneyness"], smile[~smile["is_fitted"]]
    if (smile["ask"] > smile["bid"]).any():
        axes.fill_between(
            x, smile["bid"], smile["ask"], color="C1", alpha=0.25, lw=0, label="Bid to ask"
        )
    axes.plot(fitted["moneyness"], fitted["mid"], "o", color="C1", ms=3, label="Quote, fitted")
    if len(others):
        axes.scatter(others["moneyness"], others["mid"], 2, "C3", lw=0, label="Quote, not fitted")
    axes.plot(x, smile["model"], color="C0", lw=1, label="Model")
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def draw_term_structure(study: Study) -> Figure:
    figure = Figure(figsize=(WIDTH, 6), layout="constrained")
    level, corrections = figure.subplots(2, 1, sharex=True, height_ratios=(3, 2))
    _draw_strikes(level, study)
    _draw_corrections(corrections, study)
    for axes in (level, corrections):
        axes.set_ylabel("Volatility points")
    corrections.set_xlabel("Maturity (years)")
    if study.curve["replicated_mid"].isna().all():
        corrections.set_yticks([])
        _say_empty(level)
    if study.curve["maturity"].max() > 20 * study.curve["maturity"].min():
        corrections.set_xscale("log")
        _label_in_decimals(corrections.xaxis)
    figure.suptitle(f"Variance swap strikes of {literal(study.title)}")
    if fit := study.named_fit:
        notes = [f"Computed. The level is replicated. The corrections are from {quality(fit)}."]
    else:
        notes = ["Computed from the quotes alone. The part of the jumps is extrapolated."]
    if study.has_contracts:
        notes.append("A contract annualises its N returns by 252/N. The other lines use days/365.")
    _add_legend(figure, notes, _contradiction(study))
    return figure


def _draw_strikes(axes: Axes, study: Study) -> None:
    has_strike = study.curve["replicated_mid"].notna()
    curve, years = study.curve[has_strike], study.curve.loc[has_strike, "maturity"]
    bid, mid, ask = (curve[f"replicated_{side}"] for side in ("bid", "mid", "ask"))
    if study.has_contracts:
        contract = curve["contract_strike"]
        axes.plot(years, contract, "ks-", ms=3, lw=0.9, zorder=4, label="Contract, daily")
    if study.has_spread:
        axes.fill_between(years, bid, ask, color="C1", alpha=0.2, lw=0, label="Bid to ask")
        axes.vlines(years, bid, ask, color="C1", alpha=0.3, lw=0.6)
    axes.plot(years, mid, "o-", color="C1", mfc="C1", ms=2.5, zorder=3, label="Replicated mid")
    for name in SAMPLINGS:
        axes.plot(years, curve[f"{name}_strike"], label=f"Sampled {name}", **_style_of(name))
    if len(missing := study.curve.loc[~has_strike, "maturity"]):
        place: dict[str, Any] = {
            "transform": axes.get_xaxis_transform(),
            "label": "Too few strikes",
        }
        axes.plot(missing, [0.03] * len(missing), "x", color="C3", **place)
    axes.set_title("Fair strike: the replicated mid, plus the corrections below")


def _draw_corrections(axes: Axes, study: Study) -> None:
    curve, fit = study.curve.dropna(subset="replicated_mid"), study.named_fit
    years = curve["maturity"]
    axes.axhline(0, color="C3", lw=0.6)
    for name in SAMPLINGS:
        axes.plot(years, curve[f"{name}_correction"], **_style_of(name))
    if not fit or fit.jumps:
        axes.plot(years, curve["jump_correction"], "D-", color="C2", ms=2.5, label="Jumps")
    axes.set_title("Corrections from the model" if fit else "Corrections from the quotes")


def _style_of(sampling: str) -> dict[str, Any]:
    marker = _MARKERS[sampling]
    return {"color": "C0", "ls": _DASHES[sampling], "marker": marker, "ms": 2.5, "lw": 0.9}


def draw_excess(study: Study) -> Figure:
    """Log axes cannot show a sign, so a negative excess is drawn by its size, in its own style."""
    assert study.fit and study.fitted_excess is not None
    figure = Figure(figsize=(WIDTH, 4.6), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log")
    quoted = study.curve.dropna(subset="one_period_excess")
    years, excess = quoted["maturity"], quoted["one_period_excess"]
    for sign, fill, label in ((1, "C1", "Quotes"), (-1, "white", "Quotes, negative")):
        if (shown := sign * excess > 0).any():
            axes.plot(years[shown], excess[shown].abs(), "o", color="C1", mfc=fill, label=label)

    grid, fitted = study.fitted_excess["maturity"], study.fitted_excess["one_period_excess"]
    for sign, dashes, suffix in ((1, "-", ""), (-1, "--", ", negative")):
        if (shown := sign * fitted > 0).any():
            label = f"Fitted {study.fit.title}{suffix}"
            axes.plot(grid, fitted.abs().where(shown), dashes, color="C0", label=label)

    if len(quoted):
        first, per_year = years.iloc[0], abs(excess.iloc[0]) / years.iloc[0]
        ends = np.array([grid.min(), min(grid.max(), 10 * first)])
        axes.plot(ends, per_year * ends, ":", color="C3", label="Slope 1, from the first expiry")
    else:
        _say_empty(axes)
    axes.set(xlabel="Maturity (years)", ylabel="One-period excess")
    for axis in (axes.xaxis, axes.yaxis):
        _label_in_decimals(axis)
    figure.suptitle(f"One-period excess of {literal(study.title)}")
    notes = [
        "Computed. The excess is the variance strike of a swap with one return, "
        "over the log contract, less 1.",
        f"{slope(study)}.",
    ]
    _add_legend(figure, notes, _contradiction(study))
    return figure


def _label_in_decimals(axis: Axis) -> None:
    """Ticks at 1, 2 and 5 of each decade of a log axis, or at 1 alone if there are many decades."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1,) if high > 1e4 * low else (1, 2, 5)))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter("{x:g}")


def _say_empty(axes: Axes) -> None:
    axes.text(0.5, 0.25, "No expiry can be replicated", ha="center", transform=axes.transAxes)
    if axes.get_yscale() == "linear":
        axes.set_yticks([])


def _contradiction(study: Study) -> str:
    """A warning for every figure, if the quotes contradict the model that corrects the strikes."""
    fit = study.named_fit
    if not (fit and fit.is_contradicted):
        return ""
    return (
        f"Warning: the one_period_excess of the quotes contradicts {fit.title}'s, "
        "so do not rely on its corrections."
    )


def _add_legend(figure: Figure, notes: list[str], warning: str) -> None:
    """One legend for all the panels, above the small print."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    inch = 1 / figure.get_figheight()
    bottom = 0.08 * inch
    for line in filter(None, reversed([warning, *notes])):
        style = {"color": "C1", "weight": "bold"} if line == warning else {}
        figure.text(0.5, bottom, line, style, ha="center", size="small")
        bottom += 0.15 * inch
    figure.legend(
        entries.values(), entries, loc="lower center", bbox_to_anchor=(0.5, bottom), ncols=4
    )
    bottom += (0.1 + 0.2 * math.ceil(len(entries) / 4)) * inch
    figure.set_layout_engine("constrained", rect=(0, bottom, 1, 1 - bottom))
