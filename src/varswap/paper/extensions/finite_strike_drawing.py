"""Draw where the condition of Proposition 3.2 is met, where it is enough, and where it is wrong."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

_TOP = 2


def draw(limits: pd.DataFrame) -> Figure:
    maturity, any_rho, negative = limits[["maturity", "any_rho", "negative_rho"]].to_numpy().T
    figure = Figure(figsize=(4.8, 4.7), layout="constrained")
    axes = figure.subplots()
    safe, safe_if_negative = np.minimum(any_rho, 1), np.minimum(negative, 1)
    for low, high, colour, label in (
        (0, safe, "#b5dfc0", "Met, and sufficient: the strike is finite"),
        (safe, safe_if_negative, "#f5b5a3", r"Met, but wrong for some models with $\rho > 0$"),
        (safe_if_negative, 1, "#c9402b", r"Met, but wrong also for some with $\rho \leq 0$"),
        (1, np.clip(any_rho, 1, _TOP), "#e3eaf7", "Not met, yet the strike is finite"),
    ):
        axes.fill_between(maturity, low, high, color=colour, linewidth=0, label=label)
    axes.axhline(1, color="black")
    axes.text(maturity[-1], 1.03, "The paper's condition:\n" r"$\gamma^2 T < 1$", ha="right")
    for limit, dashes, words in ((any_rho, "-", r"any $\rho$"), (negative, "--", r"$\rho \leq 0$")):
        longest = np.interp(1, limit[::-1], maturity[::-1])
        label = rf"Exact limit for {words}: $\gamma T$ = {np.sqrt(limit[0] * maturity[0]):.3f}"
        axes.plot(maturity, limit, dashes, color="C0", label=label)
        axes.plot(longest, 1, "o", color="C0")
        axes.text(longest - 0.05, 0.96, f"$T$ = {longest:.2f}", ha="right", va="top")
    axes.set(xlim=(0, maturity[-1]), ylim=(0, _TOP), xlabel="Maturity $T$ (years)")
    axes.set(ylabel=r"$\gamma^2 T$", title="Where the condition of Proposition 3.2 is enough")
    axes.grid(False)
    note = r"Computed, for the worst $\kappa$, $\theta$ and $n$. Ours, not the paper's."
    figure.legend(loc="outside lower center", title=note)
    return figure
