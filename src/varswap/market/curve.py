"""The term structure of variance swap strikes, from the options and perhaps a model."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.errors import InputError, Problem, warn
from varswap.files.names import first_few
from varswap.market.completion import Smile, completed, quoted_smiles
from varswap.market.contract import contract_columns
from varswap.market.excess import contradiction, in_days
from varswap.market.records import Market, as_sentence, checked_market
from varswap.market.sampling import Sampling
from varswap.market.sampling_allowance import (
    EXTRAPOLATED,
    FAR_BIDS,
    NOTABLE_POINTS,
    OtherReadings,
    has_gap,
)
from varswap.market.smiles import smiles
from varswap.market.term_structure import daily_points, replaceable
from varswap.market.wings import exceeds_band, wing_allowance
from varswap.models.base import Model, checked_model
from varswap.numerics.kernels import Real
from varswap.pricing.strikes import continuous_strike, discrete_strike

SAMPLINGS = {"daily": 252, "weekly": 52, "monthly": 12}
_MOST_UNQUOTED = 0.1  # Of an expiry's variance, from strikes that no lender quotes either.
_MOST_WITH_BORROWED = 0.75  # The same, with the borrowed wings counted as unquoted.


class _Replicated(NamedTuple):
    """The curve's columns for one expiry."""

    replicated_bid: float = math.nan
    replicated_mid: float = math.nan
    replicated_ask: float = math.nan
    wing_share: float = math.nan
    wing_allowance: float = math.nan
    one_period_excess: float = math.nan
    message: str = ""
    borrowed_share: float = 0.0  # Of the variance. It is for the notes, and is no public column.


def variance_curve(market: Market, model: Model | None = None) -> pd.DataFrame:
    """The fair strike of a variance swap to each expiry of a market.

    The level is replicated from the options. So is what jumps and discrete sampling add to it, on
    the assumption that later periods have the one-period excess of the first. A model, if one is
    given, supplies those corrections instead. An expiry whose strikes stop early takes its missing
    wings from wider expiries nearby.

    Parameters
    ----------
    market : Market
        From `read_market`.
    model : Model, optional
        One set of parameters, such as `calibrate(...).model`.

    Returns
    -------
    DataFrame
        A row for each expiry, with the columns of `market.expiries` and these. Strikes and
        corrections are in volatility points, so 20 means 20%.

        - `strikes`: how many options were used.
        - `replicated_bid`, `replicated_mid`, `replicated_ask`: the log contract, from the options.
          With one price or one volatility an option, the three are equal.
        - `wing_share`: the share of the mid's variance that comes from where the expiry quotes no
          strike. It gets no strike above 0.75, or if over 0.1 is left beyond its borrowed wings.
        - `wing_allowance`: what the options beyond the last strikes may add to the mid.
        - `one_period_excess`: how far the variance of a swap with one return lies above the log
          contract's, as a fraction of it. The return is measured from the forward.
        - `daily_strike`, `weekly_strike`, `monthly_strike`: for 252, 52 and 12 returns a year.
        - `jump_correction`, `daily_correction`, `weekly_correction` and `monthly_correction`, with
          a model. A strike is then `replicated_mid` plus the jumps' correction and its own.
        - `returns`, `contract_strike`: the number N of daily returns from the close of the quotes'
          day to that of the expiry's, and the strike of that swap, annualised by 252/N. It comes
          from the options, with or without a model. The days are those of `market.calendar`, or
          New York's if it has none. Both are NaN for a chain without dates.
        - `daily_allowance`: how far the effect of daily sampling that is read from the options may
          be off, either way.
        - `message`: why the expiry has no strike, or "".

        Its `attrs["notes"]` holds a sentence if the sampling effect is extrapolated from an expiry
        much longer than a day, and one that names the expiries with borrowed wings.

    Warns
    -----
    DataWarning
        If an expiry gets no strike, or if total variance falls from one expiry to a later one.
        Also if the sampling effect is extrapolated far, or the chain contradicts the model's
        one-period excess. Also if `wing_allowance` exceeds half the bid-ask width, or 0.25 points
        where there is no band. Also if `daily_allowance` exceeds 0.1 points at the middle expiry.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> flat = pd.DataFrame({"maturity": 1, "strike": range(40, 250, 5), "forward": 100, "iv": 0.2})
    >>> vs.variance_curve(vs.read_market(flat))[["maturity", "strikes", "replicated_mid"]].round(2)
       maturity  strikes  replicated_mid
    0       1.0       42            20.0
    """
    curve = replicated_curve(checked_market(market))
    if len(uncovered := curve[curve["message"] != ""]):
        cause = "their strikes do not cover the distribution"
        text = f"no replicated strike for {len(uncovered)} of {len(curve)} expiries: {cause}"
        warn(Problem(f"{text} ({_some(uncovered)})", source=market.source))
    if len(short := curve[exceeds_band(curve)]):
        most = f"up to {short['wing_allowance'].max():.2f} points"
        text = f"unquoted strikes may add {most} to {len(short)} of {len(curve)} expiries"
        warn(Problem(f"{text} ({_some(short)}): see wing_allowance", source=market.source))
    if len(falls := _falls(curve)):
        text = f"total variance falls at {_some(falls)}: an arbitrage, or stale or sparse quotes"
        warn(Problem(text + _replacement(curve), source=market.source))
    if model is None:
        curve = curve.assign(**_sampled(curve, market))
    else:
        curve = curve.assign(**_corrected(curve, model))
        if problem := contradiction(market, curve, model):
            warn(problem)
    curve = curve.assign(**contract_columns(market, curve))
    curve["daily_allowance"] = _daily_allowance(curve, market)
    uses_excess = model is None or curve["contract_strike"].notna().any()
    curve.attrs["notes"] = _extrapolation_notes(curve, market) if uses_excess else ()
    if model is None and (problem := _sampling_doubt(curve, market)):
        warn(problem)
    curve.attrs["notes"] += _borrowing_notes(curve)
    return curve[[*curve.columns.drop(["borrowed_share", "message"]), "message"]]


def replicated_curve(market: Market) -> pd.DataFrame:
    """The columns that come from replication alone, with no warnings."""
    table = smiles(market)
    curve = market.expiries.reset_index(drop=True)
    by_maturity = {smile.years: smile for smile in completed(quoted_smiles(table))}
    expiries = curve[["maturity", "forward"]].to_numpy(float)
    rows = [replicated(by_maturity.get(years), forward) for years, forward in expiries]
    counts = table["maturity"].value_counts().reindex(curve["maturity"], fill_value=0)
    return curve.assign(strikes=counts.to_numpy()).join(pd.DataFrame(rows))


def log_contract(model: Model, maturity: Real) -> Real:
    """What replication would give in the model: −(2/T) E[ln(S/F)]. With jumps it is not Kc."""
    return 2 * model.volatility_drag(maturity)


def replicated(smile: Smile | None, forward: float) -> _Replicated:
    """One expiry's strikes, or why it has none."""
    if smile is None:
        return _Replicated(message="fewer than two strikes on one side of the forward")
    at_mid, borrowed = smile.replicate(), smile.borrowed_share()
    share = min(at_mid.unquoted_share + borrowed, 1)
    if at_mid.unquoted_share > _MOST_UNQUOTED or share > _MOST_WITH_BORROWED:
        low, high = forward * np.exp(smile.quoted)
        message = f"the strikes from {low:g} to {high:g} leave {share:.0%} unquoted"
        return _Replicated(wing_share=share, message=message)
    sides = smile.replicate("bid"), at_mid, smile.replicate("ask")
    bid, mid, ask = (100 * math.sqrt(side.total_variance / smile.years) for side in sides)
    excess = at_mid.one_period_excess
    variance = smile.variances["mid"]
    allowance = wing_allowance(smile.k, variance, smile.years, mid, borrowed, smile.is_one_sided)
    # A wing can be steeper at the bid than at the mid, so the band is made to hold the mid.
    return _Replicated(min(bid, mid), mid, max(ask, mid), share, allowance, excess, "", borrowed)


def _borrowing_notes(curve: pd.DataFrame) -> tuple[str, ...]:
    rows = curve[curve["borrowed_share"] > 0]
    if rows.empty:
        return ()
    return (
        f"Missing wings are taken from wider expiries nearby for {len(rows)} of {len(curve)} "
        f"expiries: {', '.join(dict.fromkeys(_names(rows)))}.",
    )


def _sampled(curve: pd.DataFrame, market: Market) -> dict[str, Real]:
    """The strike for each sampling, from the options alone."""
    years, mid = curve["maturity"].to_numpy(), curve["replicated_mid"].to_numpy()
    if np.isnan(mid).all():
        return {f"{name}_strike": mid for name in SAMPLINGS}
    sampling = Sampling.of(market, curve)
    columns = {}
    for name, count in SAMPLINGS.items():
        n = _return_count(count, years)
        lengths = years / n
        # With one return the expiry's own excess is exact, so it is not smoothed.
        excess = np.where(n == 1, curve["one_period_excess"], sampling.excess(lengths))
        squares = sampling.squared_returns((mid / 100) ** 2 * lengths, lengths, excess)
        columns[f"{name}_strike"] = 100 * np.sqrt(squares / lengths)
    return columns


def _return_count(returns_a_year: int, years: Real) -> Real:
    return np.maximum(1, np.round(returns_a_year * years))


def _daily_allowance(curve: pd.DataFrame, market: Market) -> Real:
    """The most by which another reading of the excess moves each expiry's daily strike."""
    years, mid = curve["maturity"].to_numpy(), curve["replicated_mid"].to_numpy()
    if np.isnan(mid).all():
        return mid
    readings = OtherReadings.of(market, curve)
    lengths = years / _return_count(SAMPLINGS["daily"], years)
    factor = 1 + readings.sampling.excess(lengths)
    return mid * abs(np.sqrt(factor + readings.all(lengths)) - np.sqrt(factor)).max(axis=0)


def _sampling_doubt(curve: pd.DataFrame, market: Market) -> Problem | None:
    """With the figures of the middle expiry. A long extrapolation has a note of its own."""
    known = curve.dropna(subset="daily_allowance")
    if known.empty or curve.attrs["notes"]:
        return None
    row = known.iloc[[len(known) // 2]]
    adds, most = (row["daily_strike"] - row["replicated_mid"]).item(), row["daily_allowance"].item()
    if most <= NOTABLE_POINTS:
        return None
    cause, first = FAR_BIDS, known["maturity"].iloc[0]
    if has_gap(first, 1 / SAMPLINGS["daily"]):
        cause = f"{EXTRAPOLATED}, at {in_days(first)}"
    text = f"{cause}: it adds {adds:z.2f} points at {_some(row)}, give or take {most:.2f}"
    return Problem(text, source=market.source)


def _extrapolation_notes(curve: pd.DataFrame, market: Market) -> tuple[str, ...]:
    """How far a day's excess is extrapolated. It is a warning too, if that is far and matters."""
    mids, day = curve["replicated_mid"].dropna(), 1 / SAMPLINGS["daily"]
    if mids.empty or not (sampling := Sampling.of(market, curve)).is_extrapolated(day):
        return ()
    low, high = np.sort(mids.iloc[0] * (np.sqrt(1 + sampling.limits(day)) - 1))
    first = in_days(sampling.maturities[0])
    remark = Problem(
        f"the sampling effect is extrapolated to one day from the first usable expiry, at {first}: "
        f"it adds between {low:z.2f} and {high:z.2f} volatility points to that expiry's strike "
        "for daily returns, depending on how much of its skew is due to jumps"
    )
    if sampling.is_weakly_known(day) and high - low > NOTABLE_POINTS:
        warn(remark.at(source=market.source))
    return (as_sentence(remark),)


def _corrected(curve: pd.DataFrame, model: Model) -> dict[str, Real]:
    checked_model(model, "variance_curve")
    if model.shape:
        cause = "variance_curve is not supported for arrays of parameters; give one set"
        raise InputError(cause, field="model")
    years, mid = curve["maturity"].to_numpy(), curve["replicated_mid"].to_numpy()
    # strike = replicated + (the model's strike − the model's log contract), in variance.
    level = (mid / 100) ** 2 - log_contract(model, years)
    continuous = 100 * np.sqrt(level + continuous_strike(model, years))
    columns = {"jump_correction": continuous - mid}
    for name, count in SAMPLINGS.items():
        n = _return_count(count, years)
        strike = 100 * np.sqrt(level + discrete_strike(model, years, n))
        columns |= {f"{name}_correction": strike - continuous, f"{name}_strike": strike}
    return columns


def _falls(curve: pd.DataFrame) -> pd.DataFrame:
    """Expiries whose total variance is below that of an earlier day's expiry.

    Two expiries of one day are not compared, since their spreads exceed their difference.
    """
    years = curve["maturity"].to_numpy()
    total = curve["replicated_mid"].to_numpy() ** 2 * years
    is_later = years[:, None] - years > 0.5 / 365
    is_lower = total[:, None] < total
    return curve[(is_later & is_lower).any(axis=1)]


def _replacement(curve: pd.DataFrame) -> str:
    """The end of the warning that total variance falls."""
    priced = curve.dropna(subset="replicated_mid")
    points = priced.take(daily_points(priced))
    replaced = points.take(np.flatnonzero(replaceable(points)))
    if replaced.empty:
        return ""
    names = _some(replaced)
    return f"; marks and contract strikes leave out {names}, and use the expiries on either side"


def _some(curve: pd.DataFrame) -> str:
    return first_few(_names(curve), 4)


def _names(curve: pd.DataFrame) -> list[str]:
    return [
        f"{years:.3g} years" if pd.isna(expiry) else f"{expiry:%Y-%m-%d}"
        for expiry, years in zip(curve["expiry"], curve["maturity"], strict=True)
    ]
