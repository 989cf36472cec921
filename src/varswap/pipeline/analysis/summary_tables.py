"""Lay out the summary of a parameter set."""

import pandas as pd

from varswap.pipeline.headings import Heading
from varswap.pipeline.specs import Summary
from varswap.pipeline.table_formats import Table, formatted

_MEANINGS = {
    "critical_correlation": "ρ₀: any higher ρ, up to 1, puts Kd below Kc at large n",
    "critical_rate": "r*: the rate at which Kd is least",
    "a1": "a₁ in Kd = Kc + a₁/n + …",
}
_STRIKE_HEADINGS = {"volatility_percent": Heading("Volatility (%)"), "gap": Heading("Gap, Kd − Kc")}


def strikes_table(spec: Summary, priced: pd.DataFrame) -> Table:
    columns = {
        "sampling": priced.index,
        "n": ["" if name == "continuous" else str(spec.samplings[name]) for name in priced.index],
        "variance_strike": priced["strike"],
        "volatility_percent": 100 * priced["strike"] ** 0.5,
        "gap": priced["gap"],
    }
    text = formatted(
        pd.DataFrame(columns), ".10g", variance_strike=".12g", volatility_percent=".8g"
    )
    notes = ["Computed. Strikes and gaps are variances per year. n is rounded, and at least 1."]
    title = f"{spec.label}: fair strikes by sampling frequency"
    return Table(title, text, [*notes, *spec.notes], _STRIKE_HEADINGS)


def critical_values_table(spec: Summary, priced: pd.DataFrame) -> Table:
    rows = [(name, priced[name].iloc[0], meaning) for name, meaning in _MEANINGS.items()]
    frame = pd.DataFrame(rows, columns=["quantity", "computed", "meaning"])
    return Table(f"{spec.label}: critical values", formatted(frame, ".10g"))
