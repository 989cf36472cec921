"""A chain's one-period excess, set against a model's and against the paper's asymptotics."""

import numpy as np
import pandas as pd

from varswap.errors import Problem
from varswap.market.black import black
from varswap.market.fitting import LEAST_PRICE, model_volatilities
from varswap.market.records import Market
from varswap.market.replication import replicate
from varswap.market.smiles import smiles
from varswap.models.base import Model
from varswap.models.capabilities import HasTransform
from varswap.numerics.kernels import Real
from varswap.pricing.strikes import discrete_strike

SLOPE_DAYS = 3, 120  # The expiries that count as short, in whole days.
_LEAST_SLOPE_DAYS = 3  # How many different days a slope needs,
_LEAST_SLOPE_SPAN = 2.0  # and how many times as long as the first the last must be.

# Two excesses disagree if they differ by both of these.
_FACTOR = 1.5
_POINTS = 0.1  # In the strike of a swap with one return.


def model_excess(model: Model, maturities: Real) -> Real:
    """What `one_period_excess` is in a model: Kd at n = 1 over the log contract, less 1.

    The carry c is taken out first, since the chain's returns are measured from the forward:
    with a log contract of L a year, Kd = L (1 + g) + cT (c − L).
    """
    carry, log_contract = model.r - model.q, 2 * model.volatility_drag(maturities)
    from_carry = carry * maturities * (carry - log_contract)
    with np.errstate(divide="ignore", invalid="ignore"):  # A model may have no variance.
        return np.divide(discrete_strike(model, maturities, 1) - from_carry, log_contract) - 1


def contradicted(market: Market, curve: pd.DataFrame, model: Model) -> Real:
    """For each row of the market's `variance_curve`, whether its excess contradicts the model's.

    It does where the two disagree, unless the cause lies wholly beyond the quoted strikes, of which
    the chain says nothing.
    """
    years, chains, mids = (
        curve[column].to_numpy() for column in ("maturity", "one_period_excess", "replicated_mid")
    )
    verdicts = _disagree(model_excess(model, years), chains, mids)
    if verdicts.any() and model.offers(HasTransform):
        table = smiles(market)
        for row in np.flatnonzero(verdicts):
            smile = table[table["maturity"] == years[row]]
            verdicts[row] = not _agrees_where_quoted(model, smile, mids[row])
    return verdicts


def contradiction(
    market: Market, curve: pd.DataFrame, model: Model, verdicts: Real = None
) -> Problem | None:
    """If the chain contradicts the model's excess, a warning with the worst expiry's figures.

    `verdicts` are those of `contradicted`, if they are known already.
    """
    rows = curve[contradicted(market, curve, model) if verdicts is None else verdicts]
    if rows.empty:
        return None
    years, chains = rows["maturity"].to_numpy(), rows["one_period_excess"].to_numpy()
    models = model_excess(model, years)
    worst = np.argmax(abs(models - chains) / (abs(models) + abs(chains)))
    count = f"{len(rows)} of {curve['one_period_excess'].count()} expiries"
    figures = f"{models[worst]:.2g} against {chains[worst]:.2g} at {in_days(years[worst])}"
    text = (
        f"the model's one_period_excess contradicts the chain's at {count} ({figures}), "
        "so its corrections for jumps and sampling are not those that the options imply"
    )
    return Problem(text, source=market.source)


def short_slope(curve: pd.DataFrame) -> float | None:
    """The slope of ln g against ln T over `SLOPE_DAYS`, by least squares.

    With no jumps it tends to 1 at short maturities (Proposition 6.2), and jumps bring it towards 0.
    It is None if there are too few short expiries, or if the excess of one is not positive.
    """
    days = (365 * curve["maturity"]).round()
    short = curve[days.between(*SLOPE_DAYS) & curve["one_period_excess"].notna()]
    years, excesses = short["maturity"].to_numpy(), short["one_period_excess"].to_numpy()
    if days[short.index].nunique() < _LEAST_SLOPE_DAYS or (excesses <= 0).any():
        return None
    if years.max() < _LEAST_SLOPE_SPAN * years.min():
        return None
    return float(np.polyfit(np.log(years), np.log(excesses), 1)[0])


def in_days(years: float) -> str:
    days = 365 * years
    count = f"{days:.2g}" if days < 10 else f"{days:.0f}"
    return "1 day" if count == "1" else f"{count} days"


def _disagree(models: Real, chains: Real, mids: Real) -> Real:
    """False where either excess is NaN."""
    gap = abs(models - chains)
    is_out_of_proportion = gap > (_FACTOR - 1) * np.minimum(abs(models), abs(chains))
    points = mids * abs(np.sqrt(1 + models) - np.sqrt(1 + chains))
    return is_out_of_proportion & (points > _POINTS)


def _agrees_where_quoted(model: Model, smile: pd.DataFrame, mid: float) -> bool:
    """Whether the model's options at the quoted strikes alone would give the chain's excess.

    The outermost must not be far above their asks either, since they bound the tails beyond them.
    """
    years, k = smile["maturity"].to_numpy(), smile["k"].to_numpy()
    # Not the curve's excess, which may rest on wings from other expiries.
    excess = replicate(k, smile["mid"].to_numpy() ** 2 * years).one_period_excess
    spreads = model_volatilities(model, years, k) * np.sqrt(years)
    prices, asks = black(k, spreads), black(k, smile["ask"].to_numpy() * np.sqrt(years))
    is_priced = prices >= LEAST_PRICE
    if (is_priced & (prices > _FACTOR * asks))[[0, -1]].any():
        return False
    k, spreads = k[is_priced], spreads[is_priced]
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return False
    return not _disagree(replicate(k, spreads**2).one_period_excess, excess, mid)
