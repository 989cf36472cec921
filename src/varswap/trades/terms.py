"""A trade's terms, each checked without a calendar. docs/trades.md describes each key."""

import math
import re
from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from varswap.calendars.calendar import check_term, day_count_name, exchange_codes
from varswap.errors import InputError
from varswap.files.names import folded
from varswap.files.numbers import parse_number
from varswap.files.timestamps import parse_date
from varswap.files.yaml import Number, Whole, validate
from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.parameters.model_terms import ModelTerms
from varswap.parameters.schema import Schema, canonical_keys
from varswap.trades.lists import dividend_pairs, is_word, items, some

RETURNS_A_YEAR = {"daily": 252, "weekly": 52, "monthly": 12}
NOT_A_PRICE = "give a price in the unit of the closes, not a percentage"
NOT_VARIANCE_POINTS = "give variance points: 400 for a volatility of 20%"
_TYPES = {"var": "variance", "vol": "volatility", "corridor_variance": "corridor"}
_SIDES = {
    **dict.fromkeys(("buy", "buyer", "bought", "b", "l"), "long"),
    **dict.fromkeys(("sell", "seller", "sold", "s"), "short"),
}


def _without(suffix: str) -> BeforeValidator:
    return BeforeValidator(
        lambda text: text.removesuffix(suffix) if isinstance(text, str) else text
    )


def _notional(value: Any) -> Any:
    """100,000 is a hundred thousand. So may 100.000 be, which is therefore refused."""
    if isinstance(value, str):
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value):
            whole = value.replace(".", "")
            cause = f"{value!r} could be {float(value):g} or {whole}"
            raise InputError(f"{cause}; write {value}0 or {whole}")
        value = parse_number(value, ".")
    if isinstance(value, int | float) and value < 0:
        raise InputError("must be greater than 0; for a short, give side: short")
    return value


def _cash(value: Any) -> Any:
    if "%" in str(value):
        raise InputError("give an amount in the unit of the closes, not a yield")
    return value


def _variance_points(value: Any) -> Any:
    if "%" in str(value):
        raise InputError(NOT_VARIANCE_POINTS)
    return value


def _side(value: Any) -> Any:
    return _SIDES.get(folded(value), folded(value)) if isinstance(value, str) else value


def _symbol(value: Any) -> str:
    """pandas holds the code 7203 as 7203.0 in a column with a blank."""
    return str(value).removesuffix(".0")


def _type(value: Any) -> Any:
    name = folded(str(value)).removesuffix("swap").rstrip("_")
    return _TYPES.get(name, name)


def _price(value: Any) -> Any:
    if "%" in str(value):
        raise InputError(NOT_A_PRICE)
    return parse_number(value, ".") if isinstance(value, str) and "," in value else value


def _date(value: Any) -> date:
    return value if type(value) is date else parse_date(value)


def _dates(value: Any) -> frozenset[date]:
    return frozenset(map(parse_date, items(value)))


def _sampling(value: Any) -> str | frozenset[date]:
    if is_word(value):
        if folded(value) in RETURNS_A_YEAR:
            return folded(value)
    elif days := _dates(value):
        return days
    raise InputError(f"must be {', '.join(RETURNS_A_YEAR)} or a list of dates, not {value!r}")


def _model(value: Any) -> Model:
    return value if isinstance(value, Model) else ModelTerms.model_validate(value).build()


Date = Annotated[date, BeforeValidator(_date)]
Dates = Annotated[frozenset[date], PlainValidator(_dates)]
Finite = Annotated[Number, Field(allow_inf_nan=False)]
Positive = Annotated[Finite, Field(gt=0)]
Volatility = Annotated[Positive, _without("%")]
Variance = Annotated[Positive, BeforeValidator(_variance_points)]
Notional = Annotated[Positive, BeforeValidator(_notional)]
Price = Annotated[Number, Field(ge=0), BeforeValidator(_price)]
SwapType = Literal["variance", "volatility", "gamma", "corridor"]
Dividend = tuple[Date, Annotated[Finite, Field(ge=0), BeforeValidator(_cash)]]


def is_square_of(variance_strike: float, strike: float) -> bool:
    """To within the rounding of a term sheet."""
    return variance_strike > 0 and math.isclose(variance_strike**0.5, strike, rel_tol=1e-3)


class _VarianceStrike(Schema):
    variance_strike: Variance


class Trade(Schema):
    start: Date
    end: Date
    calendar: Annotated[tuple[str, ...], PlainValidator(exchange_codes)]
    strike: Volatility
    variance_strike: Variance | None = None
    type: Annotated[SwapType, BeforeValidator(_type)] = "variance"
    lower: Price = 0.0
    upper: Price = math.inf
    vega_notional: Notional | None = None
    variance_notional: Notional | None = None
    side: Annotated[Literal["long", "short"], BeforeValidator(_side)] = "long"
    cap: Annotated[Positive, Field(gt=1), _without("x")] | None = None
    payment: Date | None = None
    symbol: Annotated[str, BeforeValidator(_symbol)] | None = None

    sampling: Annotated[str | frozenset[date], PlainValidator(_sampling)] = "daily"
    annualization: Positive | None = None
    expected_n: Annotated[Whole, Field(ge=1)] | None = None
    holidays: Dates | None = None
    extra_days: Dates = frozenset()
    disrupted: Dates = frozenset()
    dividends: Annotated[tuple[Dividend, ...], BeforeValidator(dividend_pairs)] = ()

    day_count: Annotated[str, AfterValidator(day_count_name)] = "ACT/365F"
    model: Annotated[Model, PlainValidator(_model)] | None = None
    implied_volatility: Volatility | None = None
    rate: Finite | None = None

    @property
    def amount_per_point(self) -> float:
        """The notional of a point of what is paid: volatility, or else variance."""
        if self.type == "volatility":
            return self.vega_notional or 0
        return self.variance_notional or (self.vega_notional or 0) / (2 * self.strike)

    @property
    def signed_notional(self) -> float:
        """What this side gains from one more such point."""
        return self.amount_per_point * (1 if self.side == "long" else -1)

    @property
    def cap_level(self) -> float:
        return (self.cap * self.strike) ** 2 if self.cap else math.inf

    @property
    def power(self) -> float:
        """The power of realised variance that is paid."""
        return 0.5 if self.type == "volatility" else 1

    @property
    def is_linear(self) -> bool:
        """Whether its value needs only the mean of realised variance."""
        return self.power == 1 and not self.cap

    def leg(self, variance: Real) -> Real:
        """The points that are paid if this variance is realised."""
        return np.minimum(np.maximum(variance, 0.0), self.cap_level) ** self.power

    def payoff(self, leg: Real) -> Real:
        """To this side, of the points that are paid."""
        return self.signed_notional * (leg - self.strike ** (2 * self.power))

    def counts(self, previous_close: Real) -> Real:
        """Whether a return that starts from this close is in the corridor, if there is one."""
        return (self.lower < previous_close) & (previous_close <= self.upper)

    @model_validator(mode="before")
    @classmethod
    def _with_strike(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "strike" in data:
            return data
        terms = canonical_keys(data)
        if "strike" in terms or "variance_strike" not in terms:
            return data
        given = validate(_VarianceStrike, {"variance_strike": terms["variance_strike"]}, "")
        return data | {"strike": math.sqrt(given.variance_strike)}

    @model_validator(mode="after")
    def _suits_its_type(self) -> Self:
        barriers = sorted(self.model_fields_set & {"lower", "upper"})
        if self.type == "corridor" and not barriers:
            raise InputError("a corridor needs lower, upper or both, as prices", key="type")
        if self.type != "corridor" and (self.lower or self.upper < math.inf):
            key = "lower" if self.lower else "upper"
            raise InputError(f"a {self.type} swap has no barrier; give type: corridor", key=key)
        if not self.lower < self.upper:
            raise InputError(f"{self.upper:g} must be above lower, {self.lower:g}", key="upper")
        if self.type == "volatility" and self.variance_notional:
            raise InputError("a volatility swap has only a vega_notional", key="variance_notional")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_term(self.start, self.end)
        if self.variance_strike and not is_square_of(self.variance_strike, self.strike):
            cause = f"it is not the square of strike, {self.strike:g}; give only one of them"
            raise InputError(cause, key="variance_strike")
        if not (self.vega_notional or self.variance_notional):
            raise InputError("missing; give it, or variance_notional", key="vega_notional")
        if self.vega_notional and self.variance_notional:
            raise InputError("give it or vega_notional, not both", key="variance_notional")
        highest = self.strike * (self.cap or 1)
        if not math.isfinite(self.amount_per_point * (highest * highest)):
            raise InputError("with this notional and cap, the payment overflows", key="strike")
        if self.model and self.implied_volatility:
            raise InputError("give it or model, not both", key="implied_volatility")
        if self.model and self.rate is not None:
            raise InputError("a model discounts at its own r; give the rate there", key="rate")
        if self.payment and self.payment < self.end:
            raise InputError(f"{self.payment} is before end, {self.end}", key="payment")
        for key, days in (("extra_days", self.extra_days), ("disrupted", self.disrupted)):
            if both := sorted(days & (self.holidays or frozenset())):
                raise InputError(f"holidays lists {some(both)} as well", key=key)
        return self
