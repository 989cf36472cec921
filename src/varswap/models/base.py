"""What every model provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.capabilities import provides
from varswap.numerics.elementwise import each, plain
from varswap.numerics.kernels import FIRST, SECOND, SUM, Real, kernel
from varswap.numerics.labels import Axes, axes_of, common_axes, with_labels
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import COUNT, FINITE, POSITIVE, Domain, checked, common_shape

CONTINUOUS, GAP, DISCRETE = FIRST, SECOND, SUM

# Larger arrays are shared with the caller: copies would double the memory of a big batch.
_COPY_UP_TO = 1 << 16


def _has_same_fields(self: Any, other: Any) -> Any:
    if type(other) is not type(self):
        return NotImplemented
    pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
    return all(np.array_equal(ours, theirs) for ours, theirs in pairs)


@parameter_set
class Parameters:
    """Immutable numbers or arrays, checked against `domains` on construction."""

    domains: ClassVar[dict[str, Domain]] = {}

    if TYPE_CHECKING:

        @property
        def values(self) -> tuple[Real, ...]: ...

        @property
        def shape(self) -> tuple[int, ...]: ...

    def __post_init__(self) -> None:
        values = {
            name: _read_only(checked(name, getattr(self, name), domain))
            for name, domain in self.domains.items()
        }
        vars(self).update(values, values=tuple(values.values()), shape=common_shape(values))

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # `dataclass` would write a comparison that fails on arrays, unless it finds one.
        cls.__eq__ = _has_same_fields  # type: ignore[method-assign]

    @property
    def axes(self) -> Axes:
        """The labels of the parameters that were given as pandas objects."""
        return common_axes(dict(zip(self.domains, self.values, strict=True))) if self.shape else ()

    def with_values(self, values: Iterable[Real]) -> Self:
        return replace(self, **dict(zip(self.domains, values, strict=True)))


class Model(ABC, Generic[Given]):
    """The base class of every model, for annotations and `isinstance`.

    To a type checker, `Model` is one parameter set, and `Model[ArrayLike]` may hold arrays. Its
    methods are not public: pass the model to a function such as `discrete_strike`.

    Parameters
    ----------
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> isinstance(model, vs.Model)
    True
    """

    if TYPE_CHECKING:

        @property
        def r(self) -> Real: ...

        @property
        def q(self) -> Real: ...

        @property
        def values(self) -> tuple[Real, ...]: ...

        @property
        def axes(self) -> Axes: ...

        def with_values(self, values: Iterable[Real]) -> Self: ...

        @property
        def shape(self) -> tuple[int, ...]: ...

    @abstractmethod
    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        """The CONTINUOUS strike, the GAP or the DISCRETE strike, for n equal periods."""

    @abstractmethod
    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        """E[ln²(S(start + length) / S(start))] / length. Periods lie along the first axis."""

    def volatility_drag(self, maturity: Real) -> Real:
        """How far the mean growth rate of ln S falls short of r − q."""
        return self.strike(CONTINUOUS, maturity, 1.0) / 2

    def offers(self, capability: type) -> bool:
        return provides(type(self), capability)

    @property
    def description(self) -> str:
        return type(self).__name__


@parameter_set
class Diffusion(Parameters, Model[Given]):
    """dS/S = (r − q) dt + m(V) dW, for some state V: the paper's model (M), with dividends."""

    r: Parameter[Given] = cast(Any, 0.0)
    q: Parameter[Given] = cast(Any, 0.0)

    # The parameters that the paper's figures vary.
    roles: ClassVar[dict[str, str]] = {"v0": "v0", "vol_of_vol": "gamma", "rho": "rho"}
    is_priced_in_batches: ClassVar[bool] = False  # Or else one parameter set at a time.
    takes_fractional_n: ClassVar[bool] = False


RATES = {"r": FINITE, "q": FINITE}


@kernel
def gap_from_terms(drift: Real, length: Real, variance: Real, convexity: Real, skew: Real) -> Real:
    """The gap of periods of this length, per unit of time.

    A log return is drift·length − I/2 + M, with I = ∫m² dt and M = ∫m dW. Its expected square
    exceeds E[I] by this, where variance, convexity and skew are E[I], E[I²] and E[I·M] over length.
    """
    return drift * length * (drift - variance) + convexity / 4 - skew


def checked_model(model: object, feature: str = "pricing") -> Model:
    if not isinstance(model, Model):
        cause = "model must be a model such as varswap.Heston(...)"
        raise InputError(f"{feature} is not supported for {model!r}: {cause}", field="model")
    return model


def checked_terms(
    model: Model[ArrayLike],
    maturity: ArrayLike,
    n: ArrayLike,
    fractional_n: bool = False,
    **others: Real,
) -> tuple[Real, Real]:
    """A contract's maturity and number of periods, checked against the model and `others`."""
    checked_model(model)
    maturity = checked("maturity", maturity, POSITIVE)
    n = checked("n", n, POSITIVE if fractional_n else COUNT)
    if others or type(maturity) is not float or type(n) is not float:
        common_shape({"the model's parameters": model, "maturity": maturity, "n": n, **others})
    return maturity, n


def each_set(function: Callable[..., float], model: Model[Any], *arguments: Real) -> Real:
    """Broadcast a function of one parameter set and some floats."""
    count = len(arguments)
    return each(
        lambda *row: function(model.with_values(row[count:]), *row[:count]),
        *arguments,
        *model.values,
    )


def by_set(
    function: Callable[..., Real],
    model: Model[Any],
    terms: tuple[Real, ...],
    rows: tuple[Real, ...],
) -> Real:
    """Broadcast `function(one set, *terms, *rows)`. Terms come as floats, rows as arrays."""
    if not model.shape and all(type(term) is float for term in terms):  # Spares some 50 µs.
        arrays = np.broadcast_arrays(*rows) if len(rows) > 1 else [np.asarray(rows[0])]
        if arrays[0].size:
            prices = function(model, *terms, *(array.ravel() for array in arrays))
            return plain(np.asarray(prices).reshape(arrays[0].shape))
    sets = np.broadcast(*terms, *model.values)
    owners, *columns = np.broadcast_arrays(np.arange(sets.size).reshape(sets.shape), *rows)
    out = np.empty(owners.shape)
    places = np.argsort(owners, axis=None, kind="stable")
    for place, values in zip(places.reshape(sets.size, -1) if out.size else (), sets, strict=False):
        numbers = list(map(float, values))
        one = model.with_values(numbers[len(terms) :])
        out.flat[place] = function(one, *numbers[: len(terms)], *(c.flat[place] for c in columns))
    return plain(out)


def _read_only(value: Real) -> Real:
    if type(value) is float:
        return value
    array = value.astype(np.float64, copy=value.size <= _COPY_UP_TO).view()
    array.flags.writeable = False
    return with_labels(array, axes_of(value))
