"""Draw a study: the smiles with their fit, and the term structure with its corrections."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from varswap.pipeline.figures.captions import literal
from varswap.pipeline.figures.drawing import WIDTH
from varswap.pipeline.figures.style import save_figure, styled
from varswap.pipeline.market.listing import quality
from varswap.pipeline.market.study import SAMPLINGS, Study, read_study

_MOST_PANELS = 12
_DASHES = {"daily": "-", "weekly": (0, (5, 2)), "monthly": (0, (1.2, 1.4))}
_MARKERS = {"daily": "o", "weekly": "s", "monthly": "^"}


def write_cached_figures(study: Path, style: Path, figures: list[Path]) -> None:
    (folder,) = {path.parent for path in figures}
    write_figures(read_study(study), style, folder)


def write_figures(study: Study, style: Path, folder: Path) -> None:
    """The files that `MARKET_FIGURES` names."""
    with styled(style):
        for name, draw in {"smiles": draw_smiles, "term_structure": draw_term_structure}.items():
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
    _add_legend(figure, f"Computed. {quality(study.fit)}.{some}")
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
    assert study.fit
    figure = Figure(figsize=(WIDTH, 6), layout="constrained")
    level, corrections = figure.subplots(2, 1, sharex=True, height_ratios=(3, 2))
    has_strike = study.curve["replicated_mid"].notna()
    curve, years = study.curve[has_strike], study.curve.loc[has_strike, "maturity"]

    bid, mid, ask = (curve[f"replicated_{side}"] for side in ("bid", "mid", "ask"))
    if (ask > bid).any():
        level.fill_between(years, bid, ask, color="C1", alpha=0.2, lw=0, label="Bid to ask")
        level.vlines(years, bid, ask, color="C1", alpha=0.3, lw=0.6)
    level.plot(years, mid, "o-", color="C1", mfc="C1", ms=2.5, zorder=3, label="Replicated mid")
    if len(missing := study.curve.loc[~has_strike, "maturity"]):
        place = {"transform": level.get_xaxis_transform(), "label": "Too few strikes"}
        level.plot(missing, [0.03] * len(missing), "x", color="C3", **place)
    corrections.axhline(0, color="C3", lw=0.6)
    for name in SAMPLINGS:
        style = {"color": "C0", "ls": _DASHES[name], "marker": _MARKERS[name], "ms": 2.5, "lw": 0.9}
        level.plot(years, curve[f"{name}_strike"], label=f"Sampled {name}", **style)
        corrections.plot(years, curve[f"{name}_correction"], **style)
    if study.fit.jumps:
        corrections.plot(years, curve["jump_correction"], "D-", color="C2", ms=2.5, label="Jumps")

    level.set(title="Fair strike: the replicated mid, plus the corrections below")
    corrections.set(title="Corrections from the model", xlabel="Maturity (years)")
    for axes in (level, corrections):
        axes.set_ylabel("Volatility points")
    if curve.empty:
        level.set_yticks([])
        corrections.set_yticks([])
        level.text(0.5, 0.5, "No expiry can be replicated", ha="center", transform=level.transAxes)
    if study.curve["maturity"].max() > 20 * study.curve["maturity"].min():
        corrections.set_xscale("log")
        corrections.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        corrections.xaxis.set_minor_locator(NullLocator())
        corrections.xaxis.set_major_formatter("{x:g}")
    figure.suptitle(f"Variance swap strikes of {literal(study.title)}")
    _add_legend(
        figure, f"Computed. The level is replicated. The corrections are from {quality(study.fit)}."
    )
    return figure


def _add_legend(figure: Figure, note: str) -> None:
    """One legend for all the panels, above a line of small print."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    inch = 1 / figure.get_figheight()
    figure.text(0.5, 0.08 * inch, note, ha="center", size="small")
    figure.legend(
        entries.values(), entries, loc="lower center", bbox_to_anchor=(0.5, 0.2 * inch), ncols=4
    )
    bottom = (0.3 + 0.2 * math.ceil(len(entries) / 4)) * inch
    figure.set_layout_engine("constrained", rect=(0, bottom, 1, 1 - bottom))
