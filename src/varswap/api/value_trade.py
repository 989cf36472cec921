"""Value one trade."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Unpack

from varswap.api.value_request import ChainSource, Loader, Request, simulation_options
from varswap.errors import InputError, warn
from varswap.loaders.closes import Source
from varswap.loaders.trades.single_trade import (
    TradeSource,
    is_row,
    passed_over,
    place_of,
    read_trade,
)
from varswap.models.base import Model
from varswap.parameters.chain_options import Given
from varswap.simulation.paths import Options
from varswap.trades.notices import Notice
from varswap.trades.results import Valuation
from varswap.trades.valuation import Order


def value_trade(
    trade: TradeSource,
    fixings: "Source | None" = None,
    *,
    closes: "Source | None" = None,
    as_of: date | str | None = None,
    model: Model | str | None = None,
    market: "ChainSource | None" = None,
    rate: float | str | None = None,
    american: bool = False,
    calendar: str | None = None,
    expiry: date | str | None = None,
    forward: float | str | None = None,
    underlying: str | None = None,
    symbol: str | None = None,
    fields: Mapping[str, str] | None = None,
    column: str | int | None = None,
    date_column: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **options: Unpack[Options],
) -> Valuation:
    """Value a new, seasoned or finished swap from its terms and its closing prices.

    Parameters
    ----------
    trade : path, mapping, Series or one-row DataFrame
        A trade file, a mapping with the same keys, or a row of a book. It needs `start`, `end`,
        `calendar`, `strike` (volatility points) or `variance_strike` (variance points), and
        `vega_notional` (currency per volatility point) or `variance_notional`.
        docs/trades.md lists the other keys.
    fixings : path, DataFrame, Series or mapping, optional
        The underlying's closing prices by date. A trade that has started needs them.
    closes : optional
        Another name for `fixings`, and the one that `value_book` and error messages use.
    as_of : date or str, optional
        The day at whose close the trade is valued. By default it is the day of `market`, or else
        that of the last close, or else the trade's start.
    model : Model or str, optional
        A model, which replaces the trade's own model or implied volatility. With `market` it gives
        only the correction to the replicated variance, which otherwise comes from the quotes, and
        it may be the name of a model to fit.
    market : path, DataFrame or Market, optional
        An option chain, on whose variance curve the remaining returns are marked.
    rate : float or str, optional
        A continuously compounded yearly rate, such as 0.04 or "4%", in place of the chain's rates.
    american, calendar, expiry, forward : optional
        As for `read_market`. They describe the chain alone: the trade keeps its own `calendar`.
    underlying : str, optional
        The underlying to take from a chain that holds several.
    symbol : str, optional
        The security to take from closes that hold several. It replaces the trade's `symbol`.
    fields : mapping of str to str, optional
        The heading of any field, as in ``{"close": "PX_LAST"}``. A name goes to the first of the
        row, the closes and the chain that has such a field. The prefix "closes." or "market."
        sends it to that table.
    column, date_column : str or int, optional
        The columns of closes and of their dates, by heading or by position from 1.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read a date such as 01/02/2024.
    decimal : {".", ","}, optional
        The decimal mark, where a number such as 1,234 leaves it open.
    encoding : str, optional
        The text encoding, where it is not detected.
    sheet : str, optional
        The sheet of a workbook. This and the three options above are for the closes, and serve
        the chain only where it leaves them open.
    **options
        `paths`, `seed` and the other options of `simulate_strikes`, for a cap or a volatility
        swap that has to be simulated.

    Returns
    -------
    Valuation
        The value in the trade's currency, the fair strike, the realised variance and the
        sensitivities.

    Raises
    ------
    InputError
        If a term is invalid, a close is missing, or nothing marks the remaining returns.

    Examples
    --------
    >>> import varswap as vs
    >>> trade = {"start": "2024-02-12", "end": "2024-02-20", "calendar": "XNYS",
    ...          "strike": 20, "vega_notional": 100_000, "implied_volatility": 25}
    >>> closes = {"2024-02-12": 1000, "2024-02-13": 990, "2024-02-14": 1005}
    >>> valuation = vs.value_trade(trade, closes)
    >>> valuation.status, round(valuation.realized_variance, 2), round(valuation.value)
    ('seasoned', 164.88, 349705)
    """
    if closes is not None and fixings is not None:
        raise TypeError("value_trade() got both closes and fixings, which name the same argument")
    request = Request(
        closes=fixings if closes is None else closes,
        model=model,
        market=market,
        given=Given.among(locals()),
        symbol=symbol,
        column=column,
        date_column=date_column,
        simulation=simulation_options("value_trade", options),
    )
    return valued_trade(trade, request)


def valued_trade(source: TradeSource, request: Request) -> Valuation:
    loader = Loader(request, has_book=is_row(source))
    headings = loader.options_of("book").fields
    trade, place = read_trade(source, headings), place_of(source)
    valuer = loader.valuer()

    def notify(notices: Iterable[Notice]) -> None:
        for notice in notices:
            warn(notice.problem.at(source=place))

    symbol = request.symbol or (None if request.has_one_security else trade.symbol)
    try:
        valuation = next(valuer.valuations([Order(trade, symbol, notify)]))
    except InputError as error:
        # An error that has no key is not about the trade's terms.
        raise (error.at(source=place) if error.problem.key else error) from None
    for problem in passed_over(source, headings, trade, valuation.as_of):
        warn(problem.at(source=place))
    return valuation
