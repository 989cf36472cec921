"""Draw the convex-order table."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from varswap.paper.formats import Table
from varswap.paper.plotting import WIDTH

_STYLES = (("o", "-"), ("s", "--"), ("^", "-."), ("D", ":"))
_POINTS = 1e4


def draw_convex_order(table: Table) -> Figure:
    panels = list(dict.fromkeys(row["n"] for row in table.rows))
    figure = Figure(figsize=(WIDTH, 3.8), layout="constrained")
    for n, axes in zip(panels, figure.subplots(1, len(panels), squeeze=False)[0], strict=True):
        strikes = dict.fromkeys(row["strike"] for row in table.rows)
        for strike, (marker, dashes) in zip(strikes, cycle(_STYLES)):
            rows = [row for row in table.rows if (row["n"], row["strike"]) == (n, strike)]
            rho, value, error = (
                np.array([float(row[key]) for row in rows])
                for key in ("rho", "difference", "standard_error")
            )
            style = {"marker": marker, "linestyle": dashes, "label": f"Strike {strike} $K_c$"}
            axes.errorbar(rho, _POINTS * value, 2 * _POINTS * error, **style)
        low, high = axes.get_ylim()
        axes.axhspan(min(low, 0), 0, color="0.92", zorder=0, label="Conjecture violated")
        axes.set(title=f"Heston, $n$ = {n}", xlabel=r"Correlation $\rho$", ylim=(min(low, 0), high))
        axes.set_ylabel("Discrete less continuous call\n(variance points)")
    figure.suptitle(table.title)
    note = "Computed by simulation; bars span two standard errors each way."
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, title=note
    )
    return figure
