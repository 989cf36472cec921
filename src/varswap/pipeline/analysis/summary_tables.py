"""Lay out the summary of a parameter set: its two tables, and its macros."""

import math
from collections.abc import Callable

import pandas as pd

from varswap.pipeline.headings import Heading
from varswap.pipeline.latex.macros import as_macros
from varswap.pipeline.specs import Summary
from varswap.pipeline.table_formats import Table

_MEANINGS = {
    "critical_correlation": "ρ₀: any higher ρ, up to 1, puts Kd below Kc at large n",
    "critical_rate": "r*: the rate at which Kd is least",
    "a1": "a₁ in Kd = Kc + a₁/n + …",
}
_STRIKE_HEADINGS = {"volatility_percent": Heading("Volatility (%)"), "gap": Heading("Gap, Kd − Kc")}
# Significant digits: in CSV, which programs read, and in a manuscript.
_DIGITS = {"strike": (12, 5), "volatility": (8, 5), "gap": (10, 3)} | dict.fromkeys(
    _MEANINGS, (10, 3)
)


def strikes_table(spec: Summary, priced: pd.DataFrame, for_readers: bool) -> Table:
    text = _as_text(priced, for_readers)
    columns = {
        "sampling": priced.index,
        "n": ["" if name == "continuous" else str(spec.samplings[name]) for name in priced.index],
        "variance_strike": text["strike"],
        "volatility_percent": text["volatility"],
        "gap": text["gap"],
    }
    notes = ["Computed. Strikes and gaps are variances per year. n is rounded, and at least 1."]
    notes += [*spec.notes, *_left_out(spec, "Kd", "Kc", "The gap")]
    title = f"{spec.label}: fair strikes by sampling frequency"
    return Table(title, pd.DataFrame(columns), notes, _STRIKE_HEADINGS)


def critical_values_table(spec: Summary, priced: pd.DataFrame, for_readers: bool) -> Table:
    text = _as_text(priced, for_readers).iloc[0]
    rows = [(name, text[name], meaning) for name, meaning in _MEANINGS.items() if text[name]]
    frame = pd.DataFrame(rows, columns=["quantity", "computed", "meaning"])
    return Table(f"{spec.label}: critical values", frame, _left_out(spec, "ρ₀", "r*", "a₁"))


def macros(name: str, spec: Summary, priced: pd.DataFrame) -> str:
    """Each ends in the set's name, so that one manuscript can quote several sets."""
    text, values = _as_text(priced, for_readers=True), dict[str, str]()
    for sampling, row in text.iterrows():
        values |= {f"{sampling}-{column}": row[column] for column in ("strike", "volatility")}
        if sampling != "continuous":
            values[f"{sampling}-gap"] = row["gap"]
    values |= {quantity: text[quantity].iloc[0] for quantity in _MEANINGS}
    comments = [
        "Computed by varswap. Put \\input{this file} in the preamble, and follow a macro with {}.",
        "Strikes, gaps and a1 are variances per year. Volatilities are in percent.",
    ]
    if spec.left_out:
        comments.append("The tables beside this file say why a number is left out.")
    return as_macros({f"{key}-for-{name}": text for key, text in values.items() if text}, comments)


def _left_out(spec: Summary, *quantities: str) -> list[str]:
    return [spec.left_out[quantity] for quantity in quantities if quantity in spec.left_out]


def _as_text(priced: pd.DataFrame, for_readers: bool) -> pd.DataFrame:
    """A number that is left out is blank."""
    numbers = priced.assign(volatility=100 * priced["strike"] ** 0.5)

    def writer(column: str) -> Callable[[float], str]:
        in_full, for_print = _DIGITS[column]
        if for_readers:
            return lambda value: _rounded(value, for_print)
        return lambda value: "" if math.isnan(value) else f"{value:.{in_full}g}"

    return pd.DataFrame({column: numbers[column].map(writer(column)) for column in _DIGITS})


def _rounded(value: float, digits: int) -> str:
    """As a plain decimal, unless that would be mostly zeros."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0 or not 1e-7 <= abs(value) < 1e7:
        return f"{value:.{digits}g}"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{value:.{max(decimals, 0)}f}"
