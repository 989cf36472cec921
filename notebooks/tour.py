# ---
# varswap:
#   inputs:
#     - config/parameter_sets/set_1.yaml
#     - config/parameter_sets/zhu_lian.yaml
#     - figures/figure_3.png
#     - tables/claims.csv
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A tour of the paper's results
#
# A variance swap pays the realised variance of log returns, less a strike. Contracts sample the
# price n times; most theory samples it continuously. Bernard and Cui price the difference.

# %%
from IPython.display import Image

import varswap as vs
from varswap.paper.notebooks import parameter_set, project_file
from varswap.paper.tally import in_words, listed, read_tally
from varswap.pipeline.settings import model_of

setting = parameter_set("set_1")
models = [model_of(setting, name) for name in ("heston", "hull_white", "schobel_zhu")]
heston, maturity = models[0], setting.maturity
heston

# %% [markdown]
# ## Exact strikes (sections 3 to 5)
#
# As volatilities in percent. Hull-White is matched to Heston, so their limits agree.

# %%
print(f"{'':12}{'monthly':>10}{'weekly':>10}{'daily':>10}{'limit':>10}")
for model in models:
    strikes = (
        *vs.discrete_strike(model, maturity, [12, 52, 252]),
        vs.continuous_strike(model, maturity),
    )
    print(f"{type(model).__name__:12}" + "".join(f"{100 * k**0.5:10.4f}" for k in strikes))

# %% [markdown]
# ## The gap falls as 1/n (section 6)

# %%
_, a1 = vs.expansion_in_n(heston, maturity)
for n in (12, 252, 10**6):
    print(f"n = {n:<9,} n × gap = {n * vs.discretization_gap(heston, maturity, n):.8f}")
print(f"{'':19}a₁ = {a1:.8f}")

# %%
Image(project_file("figures/figure_3.png"), width=800, alt="Figure 3, rebuilt")

# %% [markdown]
# ## Simple returns (Proposition 3.2)
#
# The quarterly strike, in variance points, on which the paper corrects Zhu and Lian.

# %%
theirs = parameter_set("zhu_lian")
terms = model_of(theirs), theirs.maturity, 4
value, error = vs.simulate_simple_return_strike(*terms)
print(f"exact {1e4 * vs.simple_return_strike(*terms):.2f}")
print(f"simulated {1e4 * value:.2f} ± {1e4 * error:.2f}")

# %% [markdown]
# ## What holds
#
# The verdicts are computed. Which mistakes count as more than slips is model-labelled.

# %%
tally = read_tally(project_file("tables/claims.csv"))
print(f"Of the paper's {tally.statements} statements, {tally.holds} hold as printed.")
print(f"Figures {listed(tally.figures_inferred)} match only with parameters that we inferred.")
print(f"We find {in_words(tally.leading)}. The paper says:")
for mistake in tally.leading:
    print(f"  {mistake.claim['place']}: {mistake.claim['statement']}")
