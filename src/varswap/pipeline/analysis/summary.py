"""Price the summary of a parameter set."""

import pandas as pd

import varswap as vs
from varswap.pipeline.left_out import Omissions, Price
from varswap.pipeline.specs import Summary


def price_summary(spec: Summary, omissions: Omissions) -> pd.DataFrame:
    """A row for each sampling, and one for the limit. The critical values stand on every row."""
    maturity = spec.setting.maturity

    def priced(quantity: str, price: Price) -> float:
        return float(omissions.priced(quantity, price, spec.setting))

    def strike_and_gap(n: int) -> tuple[float, float]:
        return (
            priced("Kd", lambda model, _: vs.discrete_strike(model, maturity, n)),
            priced("The gap", lambda model, _: vs.discretization_gap(model, maturity, n)),
        )

    rows = {name: strike_and_gap(n) for name, n in spec.samplings.items()}
    rows["continuous"] = priced("Kc", lambda model, _: vs.continuous_strike(model, maturity)), 0.0
    return pd.DataFrame.from_dict(rows, orient="index", columns=["strike", "gap"]).assign(
        critical_correlation=priced(
            "ρ₀", lambda model, _: vs.critical_correlation(model, maturity)
        ),
        critical_rate=priced("r*", lambda model, _: vs.critical_rate(model, maturity)),
        a1=priced("a₁", lambda model, _: vs.expansion_in_n(model, maturity)[1]),
    )
