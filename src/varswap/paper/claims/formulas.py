"""Judge the claims that need no published number or curve."""

import pandas as pd

from varswap.paper.claims import appendix_a, asymptotics, closed_forms, finite_strike, general_model
from varswap.paper.claims import moments, options, simple_returns, special_cases
from varswap.paper.claims.frame import as_frame
from varswap.paper.tables.specs import Cases

PARTS = (
    general_model.setting, special_cases.claims, general_model.proposition, general_model.rate,
    general_model.correlation, closed_forms.claims, simple_returns.proposition,
    finite_strike.claims, asymptotics.convergence, asymptotics.heston, asymptotics.hull_white,
    asymptotics.schobel_zhu, asymptotics.convex_order, options.claims, appendix_a.claims,
    moments.heston, simple_returns.transforms, simple_returns.periods, simple_returns.conditions,
    moments.hull_white, moments.schobel_zhu_terms, moments.schobel_zhu_lemma,
)  # fmt: skip


def judge_formulas(spec: Cases) -> pd.DataFrame:
    return as_frame(claim for part in PARTS for claim in part(spec.settings))
