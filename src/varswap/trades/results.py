"""What a valuation finds, with its units."""

from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

_VARIANCE, _VOLATILITY, _MONEY = "variance points", "volatility points", "currency"
_SLOPE = {"unit": "currency per unit of the parameter"}


def _in(unit: str, **default: Any) -> Any:
    return field(metadata={"unit": unit}, **default)


@dataclass(frozen=True, kw_only=True)
class Valuation:
    """The result of `value_trade`. Printing it shows each number with its unit.

    A volatility point is 1% a year, and variance points are volatility points squared.

    Parameters
    ----------
    as_of : date
        The day at whose close the trade is valued.
    status : str
        "new", "seasoned" (some returns are fixed) or "finished".
    type, side, day_count : str
        The trade's terms, with their defaults filled in.
    annualization : float
        Returns a year.
    expected_n : int
        The number of returns by which the contract divides.
    returns_observed, returns_remaining : int
        How many returns are fixed, and how many are still to come.
    realized_variance, realized_volatility : float
        What has accrued so far, in variance points and in volatility points.
    realized_volatility_to_date : float or None
        The returns so far, annualised over their own number, in volatility points.
    expected_variance : float
        What has accrued plus the expectation of the rest, before any cap, in variance points.
    fair_strike : float
        The strike at which the trade would be worth 0, in volatility points.
    variance_notional : float or None
        Currency per variance point. A volatility swap has none.
    discount_factor : float
        From the payment date to `as_of`.
    value : float
        In the trade's currency, to its side.
    sensitivities : dict of str to float
        The derivative of `value` in each parameter, in currency per unit of the parameter.
    fair_strike_standard_error, value_standard_error : float
        The Monte Carlo errors. They are 0 unless the trade is simulated.
    sensitivity_standard_errors : dict of str to float
        The same for each sensitivity.

    Attributes
    ----------
    units : dict of str to str
        The unit of each attribute.

    Notes
    -----
    A trade that is marked on an option chain has further attributes, such as `replicated_strike`
    and `value_at_bid`. docs/chain-marks.md lists them.

    Examples
    --------
    >>> import varswap as vs
    >>> trade = {"start": "2024-02-12", "end": "2024-06-21", "calendar": "XNYS",
    ...          "strike": 20, "vega_notional": 100_000, "implied_volatility": 25}
    >>> valuation = vs.value_trade(trade)
    >>> isinstance(valuation, vs.Valuation)
    True
    >>> valuation.fair_strike, valuation.units["fair_strike"]
    (25.0, 'volatility points')
    """

    as_of: date
    status: str
    type: str = _in("swap")
    side: str = _in("of the value and its sensitivities")
    day_count: str
    annualization: float = _in("returns a year")
    expected_n: int = _in("returns")
    returns_observed: int = _in("returns")
    returns_remaining: int = _in("returns")
    realized_variance: float = _in(_VARIANCE)
    realized_volatility: float = _in(_VOLATILITY)
    realized_volatility_to_date: float | None = _in(_VOLATILITY)
    expected_variance: float = _in(_VARIANCE)
    fair_strike: float = _in(_VOLATILITY)
    fair_strike_standard_error: float = _in(_VOLATILITY, default=0.0)
    variance_notional: float | None = _in("currency per variance point")
    discount_factor: float = _in("ratio", default=1.0)
    value: float = _in(_MONEY)
    value_standard_error: float = _in(_MONEY, default=0.0)
    sensitivities: dict[str, float] = field(default_factory=dict, metadata=_SLOPE)
    sensitivity_standard_errors: dict[str, float] = field(default_factory=dict, metadata=_SLOPE)

    @property
    def units(self) -> dict[str, str]:
        units = {item.name: item.metadata["unit"] for item in fields(self) if item.metadata}
        return units | {"value": f"{_MONEY}, to the {self.side} side"}

    def as_row(self) -> dict[str, object]:
        """For a table, with a column for each sensitivity, and for each error that is not 0."""
        row = {name: item for name, item in vars(self).items() if not isinstance(item, dict)}
        for name, slope in self.sensitivities.items():
            row[f"sensitivity_{name}"] = slope
            if error := self.sensitivity_standard_errors[name]:
                row[f"sensitivity_{name}_standard_error"] = error
        return row

    def __repr__(self) -> str:
        def field_line(name: str, item: object) -> str:
            error = getattr(self, f"{name}_standard_error", 0)
            return _line(name.replace("_", " "), item, error, self.units.get(name, ""))

        lines = [
            field_line(name, item)
            for name, item in vars(self).items()
            if item is not None and not isinstance(item, dict) and "standard" not in name
        ]
        if self.sensitivities:
            errors = self.sensitivity_standard_errors
            lines += ["", f"Sensitivities of the value, in {self.units['sensitivities']}:"]
            lines += [_line(f"  {key}", x, errors[key]) for key, x in self.sensitivities.items()]
        return "\n".join(lines)


@dataclass(frozen=True, kw_only=True, repr=False)
class ChainValuation(Valuation):
    """On an option chain. The two parts are those of the remaining returns alone."""

    replicated_variance: float = _in(_VARIANCE)
    correction_variance: float = _in(_VARIANCE)
    replicated_strike: float = _in(_VOLATILITY)
    correction: float = _in(_VOLATILITY)
    correction_allowance: float | None = _in(_VOLATILITY)
    convexity: float = _in(_VOLATILITY)
    correction_model: str
    value_at_bid: float = _in(_MONEY)
    value_at_ask: float = _in(_MONEY)
    expiry_sensitivities: dict[str, float] = field(
        metadata={"unit": "currency per volatility point"}
    )

    def as_row(self) -> dict[str, object]:
        slopes = self.expiry_sensitivities.items()
        return super().as_row() | {f"sensitivity_{expiry}": slope for expiry, slope in slopes}

    def __repr__(self) -> str:
        slopes, unit = self.expiry_sensitivities, self.units["expiry_sensitivities"]
        lines = [super().__repr__(), "", f"To each expiry's replicated strike, in {unit}:"]
        shown = {expiry: slope for expiry, slope in slopes.items() if round(slope, 2)}
        lines += [_line(f"  {expiry}", slope, 0) for expiry, slope in shown.items()]
        if len(shown) < len(slopes):
            lines.append(_line("  any other", 0.0, 0))
        return "\n".join(lines)


def _line(label: str, number: object, error: float, unit: str = "") -> str:
    if "currency" in unit or not unit:
        style = ",.2f"
    elif "returns" in unit:
        style = "g"
    else:
        style = ",.4f"
    shown = format(number, style) if isinstance(number, float) else str(number)
    spread = f" ± {error:{style}}" if error else ""
    return f"{label:<28}{shown:>18}{spread}  {unit}".rstrip()
