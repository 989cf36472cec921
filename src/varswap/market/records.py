"""One day's option quotes on one underlying."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.errors import InputError, Problem, Spelling, as_keyword

PRICES = ["call_bid", "call_ask", "put_bid", "put_ask"]
VOLATILITIES = ["implied_volatility", "bid_volatility", "ask_volatility"]


class ClockDoubt(NamedTuple):
    """An hour or a day that was assumed, and what its other likely reading would do."""

    problem: Problem
    moves: dict[float, float]  # Of each maturity's strike, in points. Infinite if it had expired.


@dataclass(frozen=True, eq=False)
class Market:
    """One day's usable option quotes on one underlying, as `read_market` returns them.

    Parameters
    ----------
    source : str
        The file that was read, or "the DataFrame".
    as_of : datetime or None
        The time of the quotes, in the calendar's zone, or else in New York. It is None if the table
        gave only maturities.
    expiries : DataFrame
        A row for each settlement time, in order: its `maturity` in years of 365 days, its `expiry`
        and `root` (missing if unknown), its `forward`, and its continuously compounded `rate`.
    quotes : DataFrame
        A row for each `maturity` and `strike`, in order. It has either `call_bid`, `call_ask`,
        `put_bid` and `put_ask` (NaN where there is no quote), or an `implied_volatility` as a
        fraction. A single price is both the bid and the ask. Where the table has bid and ask
        volatilities, they are in `bid_volatility` and `ask_volatility`, beside their mean.
    notes : tuple of str
        Sentences that say what was assumed, and which quotes were dropped.
    remarks : tuple
        The same notes as data, from which the command words its own.
    calendar : str or None
        The code of the options' exchange, such as "XETR". It is "XNYS" for a file that is known to
        hold US options, and None if the exchange is unknown.
    underlying : str or None
        Its name, such as "SPX", if the file or the caller gives one.
    doubts : tuple
        The times that were assumed, as data, from which a mark words its own warnings.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> table = pd.DataFrame({"maturity": 0.5, "strike": [90, 110], "forward": 100, "iv": 0.2})
    >>> vs.read_market(table, rate=0.03)
    the DataFrame: 2 strikes at 1 expiries
      The rate is 3.00%, as given.
      None of the 2 quotes was dropped.
    """

    source: str
    as_of: datetime | None
    expiries: pd.DataFrame
    quotes: pd.DataFrame
    notes: tuple[str, ...] = ()
    remarks: tuple[Problem, ...] = ()
    calendar: str | None = None
    underlying: str | None = None
    doubts: tuple[ClockDoubt, ...] = ()

    @property
    def has_prices(self) -> bool:
        """Whether the quotes are prices, rather than volatilities."""
        return "call_bid" in self.quotes

    @property
    def rate(self) -> float:
        """The average rate. It is weighted by maturity, since long expiries imply it best."""
        return float(np.average(self.expiries["rate"], weights=self.expiries["maturity"]))

    @property
    def carry(self) -> float:
        """r − q, as the slope of ln F against the maturity. Within a week of expiries, it is r."""
        maturity, logs = self.expiries["maturity"], np.log(self.expiries["forward"])
        return float(np.polyfit(maturity, logs, 1)[0]) if np.ptp(maturity) > 1 / 52 else self.rate

    def __repr__(self) -> str:
        when = f", as of {self.as_of:%Y-%m-%d %H:%M %Z}".rstrip() if self.as_of else ""
        size = f"{len(self.quotes):,} strikes at {len(self.expiries)} expiries"
        return "\n".join([f"{self.source}{when}: {size}", *(f"  {note}" for note in self.notes)])


def checked_market(market: object) -> Market:
    if not isinstance(market, Market):
        cause = f"market must come from read_market, not be a {type(market).__name__}"
        raise InputError(cause, field="market")
    return market


def with_effect(doubt: Problem, effect: str) -> Problem:
    """A doubt's remedy may need no option."""
    remedy = "" if doubt.options else f"; {doubt.remedy}"
    return replace(doubt, message=f"{doubt.message}, which would {effect}{remedy}")


def as_sentence(remark: Problem, spell: Spelling = as_keyword) -> str:
    text = remark.text(spell)
    return text[0].upper() + text[1:] + ("" if text.endswith("...") else ".")
