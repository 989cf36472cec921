# ---
# varswap:
#   inputs:
#     - config/style.mplstyle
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
import warnings

import matplotlib.pyplot as plt

import varswap as vs
from varswap.paper.notebooks import project_file
from varswap.paper.project import project_root

plt.style.use(project_file("config/style.mplstyle"))
market = vs.read_market(project_root() / "examples/model_chain.csv")
print(str(market).replace(str(project_root()), "."))

# %% [markdown]
# ## The strike, from the options alone
#
# Options that are out of the money replicate the log contract, which is annualised by days/365. A
# contract pays N squared daily returns, and annualises them by 252/N. Strikes are in volatility
# points. The wing allowance is how much the strikes that are not quoted may add.

# %%
curve = vs.variance_curve(market)
curve = curve.set_index(curve["expiry"].dt.date)
print(curve[["returns", "contract_strike", "replicated_mid", "wing_allowance"]].round(2))

# %% [markdown]
# ## The sampling effect, from the options too
#
# A swap with one return can also be replicated. Its variance strike over the log contract, less 1,
# is the *one-period excess*. It holds the paper's gap and the jumps together. If later periods have
# the excess of the first, it gives the strike for any sampling, with no model.

# %%
months = 12 * curve["maturity"]
_, (excess, parts) = plt.subplots(1, 2, figsize=(8, 3.2), dpi=130, layout="constrained")
excess.plot(months, curve["one_period_excess"], marker="o")
excess.set(title="One-period excess", xlabel="months to expiry", xlim=0, ylim=0)
for name in ("monthly", "weekly", "daily"):
    parts.plot(months, curve[f"{name}_strike"] - curve["replicated_mid"], marker="o", label=name)
parts.set(title="Strike less the log contract", xlabel="months to expiry", ylim=0)
parts.set_ylabel("volatility points")
parts.legend()
plt.suptitle("A model-generated chain")
plt.show()

# %% [markdown]
# ## The options to hold
#
# These are the options nearest the money in the portfolio for the first expiry.

# %%
first = curve.iloc[0]
portfolio = vs.replicating_portfolio(market)
portfolio = portfolio[portfolio["maturity"] == first["maturity"]]
print(
    portfolio[(portfolio["strike"] / first["forward"]).between(0.97, 1.03)].to_string(index=False)
)

# %% [markdown]
# ## A trade
#
# A swap that began a week before the quotes, on made-up closes. It ends between two expiries, so
# its replicated strike comes from those two alone.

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
with warnings.catch_warnings(record=True, action="always") as caveats:
    print(vs.value_trade(trade, closes, market=market))

# %% [markdown]
# A mark warns of those caveats of the chain that bear on it. This chain has no short expiry.

# %%
for caveat in caveats:
    print(str(caveat.message).removeprefix(f"{market.source}: "))
warnings.filterwarnings("ignore", ".*the sampling effect is extrapolated")  # Once is enough.

# %% [markdown]
# ## The same trade, with a model
#
# A fitted model can give the correction in place of the quotes. The replicated strike stays the
# same. A Bates model made this chain, so its fit has the true correction, which the quotes come
# close to. On real quotes a fit can be far out, and `variance_curve(market, model)` then warns.

# %%
fit = vs.calibrate("bates", market)
print(fit, end="\n\n")
print(f"{'':8}{'replicated':>12}{'correction':>12}{'value':>12}{'at bid':>12}{'at ask':>12}")
for name, model in {"quotes": None, "bates": fit.model}.items():
    valuation = vs.value_trade(trade, closes, market=market, model=model)
    points = f"{valuation.replicated_strike:12.3f}{valuation.correction:12.3f}"
    values = valuation.value, valuation.value_at_bid, valuation.value_at_ask
    print(f"{name:8}{points}" + "".join(f"{value:12,.0f}" for value in values))
