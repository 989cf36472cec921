"""All the results of one chain. The tables and figures read only this, and never price."""

import json
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd

from varswap.files.names import printable
from varswap.pipeline.market.specs import Fit

SAMPLINGS = ("daily", "weekly", "monthly")
UNITS = (
    "Strikes, corrections, wing allowances, volatilities, the index and the RMSE are in "
    "volatility points. The one-period excess is a fraction."
)


@dataclass(frozen=True, eq=False)
class Study:
    source: str
    as_of: str | None  # ISO 8601
    index: float | None
    excess_slope: float | None  # Of the one-period excess against short maturities, on log axes.
    curve: pd.DataFrame  # That of `variance_curve`, with each expiry as text.
    notes: list[str]  # What was assumed, and what was dropped.
    warnings: list[str]
    fit: Fit | None = None
    # Only files need these.
    papers_fit: Fit | None = None  # Without jumps, for the paper's analysis.
    smiles: pd.DataFrame | None = None
    portfolio: pd.DataFrame | None = None
    fitted_excess: pd.DataFrame | None = None  # The fit's `one_period_excess`, by `maturity`.

    @property
    def named_fit(self) -> Fit | None:
        """The fit that corrects the curve. Without one, the quotes give the sampling effect."""
        return self.fit if self.fit and self.fit.is_named else None

    @property
    def has_contracts(self) -> bool:
        """Whether the chain has the dates that a contract's strike needs."""
        return bool(self.curve["returns"].notna().any())

    @property
    def has_spread(self) -> bool:
        return bool((self.curve["replicated_ask"] > self.curve["replicated_bid"]).any())

    @property
    def title(self) -> str:
        when = f", as of {datetime.fromisoformat(self.as_of):%Y-%m-%d %H:%M}" if self.as_of else ""
        return printable(Path(self.source).name) + when.removesuffix(" 00:00")

    @property
    def expiries(self) -> list[str]:
        """A short name for each row of the curve."""
        rows = self.curve[["expiry", "root", "maturity"]].itertuples(index=False)
        return [
            (f"{years:.4g} years" if pd.isna(day) else day[:10])
            + ("" if pd.isna(root) else f" {printable(str(root))[:6]}")
            for day, root, years in rows
        ]

    def as_json(self) -> str:
        """What users get. `model` is as a trade file takes it."""
        fit = self.fit
        record = {
            "source": self.source,
            "as_of": self.as_of,
            "units": UNITS,
            "index": self.index,
            "excess_slope": self.excess_slope,
            "sampling_from": "model" if self.named_fit else "quotes",
            "model": fit and fit.as_terms(),
            "rmse": fit and fit.rmse,
            "fitted_quotes": fit and fit.quotes,
            "curve": _records(self.curve),
            "notes": self.notes,
            "warnings": self.warnings,
        }
        return json.dumps(record, indent=2, allow_nan=False) + "\n"

    def dumped(self) -> str:
        """All of it, for the cache."""
        return json.dumps(vars(self), default=_plain)


def read_study(path: Path) -> Study:
    data = json.loads(path.read_bytes())
    frames = "curve", "smiles", "portfolio", "fitted_excess"
    tables = {name: pd.DataFrame(data[name]) for name in frames}
    fits = {name: Fit(**data[name]) for name in ("fit", "papers_fit")}
    return Study(**data | tables | fits)


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _plain(value: pd.DataFrame | Fit) -> object:
    return value.model_dump() if isinstance(value, Fit) else value.to_dict("list")
