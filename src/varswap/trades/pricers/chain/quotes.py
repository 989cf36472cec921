"""An option chain, read, replicated and fitted once for all the trades of a run."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from itertools import product
from os import PathLike
from typing import TypeAlias

import numpy as np
import pandas as pd

from varswap.loaders.chains.reader import read_market
from varswap.loaders.closes import Reading
from varswap.market.calibration import Fit, calibrate, family_name
from varswap.market.curve import variance_curve
from varswap.market.records import Market

ChainSource: TypeAlias = "str | PathLike[str] | pd.DataFrame | Market"
DAYS_A_YEAR = 365  # Of a chain's maturities, whatever a trade's day count.
_READING = ("sheet", "decimal", "encoding", "date_order")


@dataclass(frozen=True)
class Chain:
    market: Market
    family: str | None  # The model to fit, if one was asked for.

    @property
    def day(self) -> date | None:
        return self.market.as_of.date() if self.market.as_of else None

    @cached_property
    def curve(self) -> pd.DataFrame:
        """The expiries that have a replicated strike, by name."""
        curve = variance_curve(self.market).dropna(subset="replicated_mid")
        if curve.empty:
            cause = "no expiry has a replicated strike; `varswap market` tells why"
            raise ValueError(f"{self.market.source}: {cause}")
        return curve.set_axis(_names(curve))

    @cached_property
    def fit(self) -> Fit | None:
        try:
            return calibrate(self.family or "heston", self.market)
        except ValueError as error:
            if self.family:
                raise
            warnings.warn(f"{error}. With no model, no correction is made", stacklevel=2)
            return None

    def rate(self, years: float) -> float:
        """rT is linear between expiries, and r is constant outside them."""
        maturity, rate = self.market.expiries[["maturity", "rate"]].to_numpy(float).T
        years = np.clip(years, maturity[0], maturity[-1])
        return float(np.interp(years, maturity, rate * maturity) / years)


def chain_of(
    source: "ChainSource | None",
    reading: Reading,
    *,
    as_of: date | str | None,
    family: str | None,
    rate: float | None,
    underlying: str | None,
) -> Chain | None:
    for name, given in (("model", family), ("rate", rate), ("underlying", underlying)):
        if given is not None and source is None:
            raise ValueError(f"--{name} {given} is for a chain; give --market, or leave it out")
        if given is not None and name != "model" and isinstance(source, Market):
            raise ValueError(f"the market has been read already; give {name} to read_market")
    if source is None:
        return None
    family = None if family is None else family_name(family)
    if isinstance(source, Market):
        return Chain(source, family)
    # What is given for the valuation and its closes serves only a chain that cannot do without.
    # So its own stamp stands, and old quotes cannot pass for those of `as_of`.
    flags = {key: flag for key in _READING if (flag := getattr(reading, key))}
    *attempts, last = product([None, as_of] if as_of else [None], [{}, flags] if flags else [{}])
    read = partial(read_market, source, rate=rate, underlying=underlying)
    for when, settings in attempts:
        with suppress(ValueError):
            return Chain(read(when, **settings), family)
    return Chain(read(last[0], **last[1]), family)


def _names(curve: pd.DataFrame) -> list[str]:
    """An expiry's date, or else its maturity; with its root or maturity where two share a date."""
    names = years = pd.Series([f"{maturity:.6g}y" for maturity in curve["maturity"]], curve.index)
    if curve["expiry"].notna().all():
        names = curve["expiry"].map("{:%Y-%m-%d}".format)
    for more in (curve["root"].fillna(years), years):
        names = names.mask(names.duplicated(keep=False), names + "_" + more.astype(str))
    return list(names)
