# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # From option quotes to a marked trade
#
# **The chain here is model-generated: no market ever quoted it.** Heston's model with price jumps
# made it, and `examples/model_chain.py` shows how. For real quotes, give `read_market` your file.

# %%
import matplotlib.pyplot as plt

import varswap as vs
from varswap.paper.notebooks import project_file
from varswap.paper.project import project_root

plt.style.use(project_file("config/style.mplstyle"))
market = vs.read_market(project_root() / "examples/model_chain.csv")
print(str(market).replace(str(project_root()), "."))

# %% [markdown]
# ## The level, from the options alone
#
# Options that are out of the money replicate the log contract. Strikes are in volatility points.

# %%
curve = vs.variance_curve(market)
curve = curve.set_index(curve["expiry"].dt.date)
print(curve[["forward", "replicated_bid", "replicated_mid", "replicated_ask"]].round(2))

# %% [markdown]
# ## The correction, from a model
#
# A swap pays squared returns on its fixing dates, which is not the log contract. The difference has
# two parts: jumps, and discrete sampling, which is the paper's effect. Only a model tells them.

# %%
fits = {name: vs.calibrate(name, market) for name in ("heston", "bates")}
print(*fits.values(), sep="\n\n")

# %%
curve = vs.variance_curve(market, fits["bates"].model)
months = 12 * curve["maturity"]
_, (level, parts) = plt.subplots(1, 2, figsize=(8, 3.2), dpi=130, layout="constrained")
band = curve["replicated_bid"], curve["replicated_ask"]
level.fill_between(months, *band, alpha=0.2, label="bid to ask")
level.plot(months, curve["replicated_mid"], marker="o", label="mid")
for name in ("jump", "monthly", "weekly", "daily"):
    parts.plot(months, curve[f"{name}_correction"], marker="o", label=name)
for axes, title in ((level, "Replicated strike"), (parts, "Corrections, by the Bates fit")):
    axes.set(title=title, xlabel="months to expiry", ylabel="volatility points")
    axes.legend()
plt.suptitle("A model-generated chain")
plt.show()

# %% [markdown]
# ## A trade
#
# A swap that began a week before the quotes, on made-up closes. It ends between two expiries, so
# its value moves with those two alone.

# %%
trade = {
    "start": "2025-01-14",
    "end": "2025-07-18",
    "calendar": "XNYS",
    "strike": 19,
    "vega_notional": 100_000,
}
closes = {"2025-01-14": 4950, "2025-01-15": 5030, "2025-01-16": 5010, "2025-01-17": 5060}
closes["2025-01-21"] = 5000
vs.value_trade(trade, closes, market=market, model="bates")

# %% [markdown]
# ## What rests on the model
#
# The replicated strike is the same under either fit. Heston's model has no jumps, so it misses
# their part of the correction. Real quotes tell that part poorly: set it beside the bid and ask.

# %%
print(f"{'':8}{'replicated':>12}{'correction':>12}{'value':>12}{'at bid':>12}{'at ask':>12}")
for name, fit in fits.items():
    valuation = vs.value_trade(trade, closes, market=market, model=fit.model)
    points = f"{valuation.replicated_strike:12.3f}{valuation.correction:12.3f}"
    values = valuation.value, valuation.value_at_bid, valuation.value_at_ask
    print(f"{name:8}{points}" + "".join(f"{value:12,.0f}" for value in values))
