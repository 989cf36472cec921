"""Lay out the summary of a user's parameter set."""

from typing import Any

from varswap.paper.formats import Table


def strikes_table(summary: dict[str, Any]) -> Table:
    limit = {"n": "", "strike": summary["continuous"], "gap": 0}
    rows = [
        {
            "sampling": name,
            "n": str(priced["n"]),
            "variance_strike": f"{priced['strike']:.12g}",
            "volatility_percent": f"{100 * priced['strike'] ** 0.5:.8g}",
            "gap": f"{priced['gap']:.10g}",
        }
        for name, priced in (summary["samplings"] | {"continuous": limit}).items()
    ]
    notes = ["Computed. Strikes and gaps are variances per year. n is rounded, and at least 1."]
    return Table(f"{summary['label']}: fair strikes by sampling frequency", rows, notes)


def critical_table(summary: dict[str, Any]) -> Table:
    meanings = {
        "critical_correlation": "ρ₀: any higher ρ, up to 1, puts Kd below Kc at large n",
        "critical_rate": "r*: the rate at which Kd is least",
        "a1": "a₁ in Kd = Kc + a₁/n + …",
    }
    rows = [
        {"quantity": name, "computed": f"{summary[name]:.10g}", "meaning": meaning}
        for name, meaning in meanings.items()
    ]
    return Table(f"{summary['label']}: critical values", rows)
