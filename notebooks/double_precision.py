# ---
# varswap:
#   inputs:
#     - config/parameter_sets/set_1.yaml
#     - config/parameter_sets/set_2.yaml
#     - config/style.mplstyle
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What the printed formulas lose in double precision
#
# They are right, but they divide differences of nearly equal numbers by κ³ or by μ. Here each is
# evaluated as printed, and compared with the library's rearrangement, in which nothing cancels.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np

import varswap as vs
from varswap.paper.claims import printed
from varswap.paper.claims.values import in_double_precision
from varswap.paper.notebooks import parameter_set, project_file
from varswap.pipeline.settings import model_of

plt.style.use(project_file("config/style.mplstyle"))


def plot_error(x, as_printed, exact, label):
    _, axes = plt.subplots(figsize=(6, 3), dpi=130)
    axes.loglog(x, np.maximum(abs(as_printed / exact - 1), 1e-16), ".")
    axes.axhline(1, color="C1", label="No correct digit")
    axes.set(xlabel=label, ylabel="Relative error")
    axes.legend()
    plt.show()


# %% [markdown]
# ## The Heston strike, as mean reversion vanishes
#
# Calibrations do drive κ towards 0. This is Set 1 with daily sampling.

# %%
setting = parameter_set("set_1")
terms = replace(model_of(setting), kappa=np.geomspace(1e-7, 10, 120)), setting.maturity, 252
as_printed = in_double_precision(printed.HESTON_DISCRETE, *terms)
plot_error(terms[0].kappa, as_printed, vs.discrete_strike(*terms), r"$\kappa$")

# %% [markdown]
# ## The Hull-White gap of Set 2
#
# Matching gives μ = 0 exactly, where the formula is 0/0. A root finder stops a little way off;
# take μ = 1e-9.

# %%
setting = parameter_set("set_2")
model = replace(model_of(setting, "hull_white"), mu=1e-9)
terms = model, setting.maturity, np.unique(np.geomspace(1, 1e5, 120).round())
formula = printed.HULL_WHITE_DISCRETE - printed.HULL_WHITE_CONTINUOUS
as_printed = in_double_precision(formula, *terms)
plot_error(terms[2], as_printed, vs.discretization_gap(*terms), "Number of periods $n$")
