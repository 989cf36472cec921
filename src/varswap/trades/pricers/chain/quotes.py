"""An option chain, with what is computed once for all the trades of a run."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.errors import InputError, Problem
from varswap.market.calibration import Fit, calibrate
from varswap.market.curve import replicated_curve
from varswap.market.excess import contradicted, contradiction
from varswap.market.gamma_strip import GammaStructure, gamma_strips
from varswap.market.records import Market
from varswap.market.sampling_allowance import OtherReadings
from varswap.market.term_structure import TermStructure
from varswap.market.wings import exceeds_band
from varswap.models.base import Model
from varswap.numerics.kernels import Real


@dataclass(frozen=True)
class Chain:
    market: Market
    family: str | None  # The model to fit, if one was asked for.
    _structures: dict[date, TermStructure] = field(default_factory=dict)
    _gamma_structures: dict[date, GammaStructure] = field(default_factory=dict)
    _verdicts: dict[str, Real] = field(default_factory=dict)  # By a model's repr.

    @property
    def day(self) -> date | None:
        return self.market.as_of.date() if self.market.as_of else None

    @cached_property
    def whole_curve(self) -> pd.DataFrame:
        """Every expiry. Its caveats are told for each trade that they bear on, and not here."""
        return replicated_curve(self.market)

    @cached_property
    def names(self) -> Real:
        """Of the rows of `whole_curve`."""
        return np.array(_names(self.whole_curve))

    @cached_property
    def curve(self) -> pd.DataFrame:
        """The expiries that have a replicated strike, by name."""
        curve = self.whole_curve.dropna(subset="replicated_mid")
        if curve.empty:
            cause = "no expiry has a replicated strike; `varswap market` tells why"
            raise InputError(cause, source=self.market.source)
        return curve.set_axis(_names(curve))

    @cached_property
    def has_short_wings(self) -> Real:
        return exceeds_band(self.curve).to_numpy()

    @cached_property
    def other_readings(self) -> OtherReadings:
        return OtherReadings.of(self.market, self.curve)

    @cached_property
    def fit(self) -> Fit:
        return calibrate(self.family or "heston", self.market)

    def term_structure(self, day: date) -> TermStructure:
        """`day` is that of the quotes, which a chain without a date takes from each trade."""
        if day not in self._structures:
            self._structures[day] = TermStructure(self.market, self.curve, day)
        return self._structures[day]

    def gamma_structure(self, day: date) -> GammaStructure:
        if day not in self._gamma_structures:
            self._gamma_structures[day] = GammaStructure(self.term_structure(day), self._strips)
        return self._gamma_structures[day]

    @cached_property
    def _strips(self) -> pd.DataFrame:
        return gamma_strips(self.market, self.curve)

    def contradiction(self, model: Model, expiries: int) -> Problem | None:
        """A warning, if the first so many expiries contradict the model's one-period excess."""
        if (key := repr(model)) not in self._verdicts:
            self._verdicts[key] = contradicted(self.market, self.curve, model)
        verdicts = self._verdicts[key][:expiries]
        return contradiction(self.market, self.curve.iloc[:expiries], model, verdicts)

    def rate(self, years: float) -> float:
        """rT is linear between expiries, and r is constant outside them."""
        maturity, rate = self.market.expiries[["maturity", "rate"]].to_numpy(float).T
        years = np.clip(years, maturity[0], maturity[-1])
        return float(np.interp(years, maturity, rate * maturity) / years)


def _names(curve: pd.DataFrame) -> list[str]:
    """An expiry's date, or else its maturity; with its root or maturity where two share a date."""
    names = years = pd.Series([f"{maturity:.6g}y" for maturity in curve["maturity"]], curve.index)
    if curve["expiry"].notna().all():
        names = curve["expiry"].map("{:%Y-%m-%d}".format)
    for more in (curve["root"].fillna(years), years):
        names = names.mask(names.duplicated(keep=False), names + "_" + more.astype(str))
    return list(names)
