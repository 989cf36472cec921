# ---
# varswap:
#   inputs:
#     - config/parameter_sets/set_1.yaml
#     - config/style.mplstyle
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # When is the discrete strike below the continuous one?
#
# Without correlation, never. With positive correlation, a rise in the price comes with a rise in
# variance, whose drag pulls the return back: squared returns then fall short of the variance.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np

import varswap as vs
from varswap.paper.notebooks import parameter_set, project_file
from varswap.pipeline.settings import model_of

plt.style.use(project_file("config/style.mplstyle"))
setting = parameter_set("set_1")
heston, maturity = model_of(setting), setting.maturity

# %% [markdown]
# ## The region
#
# Kd < Kc above each curve. As sampling gets more frequent the boundary tends to ρ₀, which is lowest
# at the critical rate r*.

# %%
rates, correlations = np.linspace(-0.04, 0.06, 101), np.linspace(0, 1, 101)
grid = replace(heston, r=rates, rho=correlations[:, None])
figure, axes = plt.subplots(figsize=(6, 3.5), dpi=130)
for n in (1, 4, 12):
    gap = vs.discretization_gap(grid, maturity, n)
    boundary = axes.contour(100 * rates, correlations, gap, [0], colors="C0", linestyles="dashed")
    axes.clabel(boundary, fmt={0: f"n = {n}"})
limit = vs.critical_correlation(replace(heston, r=rates), maturity)
axes.plot(100 * rates, limit, color="C1", label=r"$\rho_0$")
axes.axvline(100 * vs.critical_rate(heston, maturity), color="C3", linestyle=":", label="$r^*$")
axes.set(xlabel="Interest rate (%)", ylabel=r"Correlation $\rho$", ylim=(0, 1))
axes.legend()
plt.show()

# %% [markdown]
# ## Simulation agrees, sign included

# %%
for name in ("heston", "hull_white", "schobel_zhu"):
    for rho in (-0.7, 0.7):
        model = model_of(setting, name, rho=rho, r=0.0)
        value, error = vs.simulate_strikes(model, maturity, 52, paths=20_000).gap
        exact = vs.discretization_gap(model, maturity, 52)
        print(f"{name:12} ρ = {rho:+}: exact {exact:+.3e}, simulated {value:+.3e} ± {error:.0e}")
