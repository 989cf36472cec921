"""What a model may offer beyond the expected squared returns that every `Model` has.

A payoff asks for one of these with `support.require`. A model offers one by having its methods.
Each docstring names the capability in a refusal.
"""

import functools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol

from varswap.models.scheme import Scheme
from varswap.numerics.kernels import Real


class Term(NamedTuple):
    """coefficient · xⁱ vʲ, where x is the log return and v the state."""

    i: int
    j: int
    coefficient: Real


class Coefficients(NamedTuple):
    """dS/S = (r − q) dt + m(V) dW₁,  dV = mu(V) dt + sigma(V) dW₂,  dW₁ dW₂ = ρ dt.

    The three functions take an array of states. So does ρ, if it depends on the state.
    """

    m: Callable[[Real], Real]
    mu: Callable[[Real], Real]
    sigma: Callable[[Real], Real]
    v0: Real
    rho: Real
    lower: Real = 0.0
    upper: Real = float("inf")

    def correlation(self, states: Real) -> Real:
        return self.rho(states) if callable(self.rho) else self.rho


class Rounded(NamedTuple):
    """A value, and an estimate of how far rounding has moved it."""

    value: Real
    error: Real


class HasGenerator(Protocol):
    """a generator on polynomials"""

    @property
    def v0(self) -> Real: ...

    @property
    def degree(self) -> int:
        """The variance is v to this power."""

    def weighted_generator(self, i: int, j: int) -> Iterable[Term]:
        """e⁻ˣ L(eˣ xⁱ vʲ) for i ≤ 2, where L is the generator of (x, v)."""


class HasCoefficients(Protocol):
    """the coefficients m, μ and σ of a diffusion with one state"""

    def coefficients(self) -> Coefficients: ...


class HasTransform(Protocol):
    """the characteristic function of its log price"""

    def log_transform(self, u: Real, time: Real) -> Real:
        """ln E[(S/F)ᵘ] at the time, where F is the forward, for complex u with 0 ≤ Re u ≤ ½."""


class HasDecay(HasTransform, Protocol):
    """an estimate of how its characteristic function decays"""

    def transform_decay(self, time: float) -> tuple[float, float]:
        """A variance and a length: −ln|E[(S/F)^(½ + iξ)]| goes from variance·ξ²/2 to ξ/length."""


class HasTransformSlopes(Protocol):
    """the derivatives of its characteristic function"""

    def transform_slopes(self, u: Real, time: Real) -> list[Real]:
        """Of `log_transform`, in each parameter but r and q, in the order of `values`."""


class HasTiltedReturns(HasTransform, Protocol):
    """the joint law of its price and its next squared return"""

    def tilted_period_strikes(self, u: Real, starts: Real, lengths: Real) -> Real:
        """`period_strikes`, with each path weighted in proportion to S(start)ᵘ."""


class HasPriceMoments(Protocol):
    """the moments of its price"""

    def log_moment(self, mp: Any, power: int, length: Any) -> Callable[[Any], Any]:
        """t ↦ ln E[R^power], or inf, in the mpmath context; for one set.

        R is S(t + length)/S(t), divided by its mean.
        """

    def rounded_log_moments(self, powers: Real, starts: Real, length: Real) -> Rounded:
        """The same for arrays that broadcast, in their floating type, and powers from 2.

        A moment that is surely infinite has no error; one that may be has an infinite error.
        """


class HasScheme(Protocol):
    """a simulation step"""

    def scheme(self) -> Scheme: ...


class HasExpansions(Protocol):
    """the expansions of section 6"""

    # Each method raises InputError, with the reason, where its quantity is infinite or does not
    # exist. Arguments come checked, as floats or arrays, and the caller broadcasts the results.

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        """Kc, a₁ and any further coefficients of Kd in powers of 1/n."""

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        """b₀, b₁ and any further coefficients of Kd in powers of the maturity."""

    def critical_correlation(self, maturity: Real) -> Real:
        """The ρ at which a₁ is 0, or inf where ρ has no effect."""


class HasVolOfVolExpansion(Protocol):
    """an expansion in the volatility of variance"""

    def expansion_in_vol_of_vol(self, maturity: Real, n: Real) -> tuple[Real, ...]: ...


class HasErrorEstimate(Protocol):
    """a numerical solution with an error estimate, as GeneralModel has"""

    def strikes_and_error(self, maturity: Real, n: Real) -> tuple[Real, ...]:
        """The discrete strike, the continuous one, their gap, and the largest error among them."""


@functools.cache
def provides(kind: type, capability: type) -> bool:
    """Whether the class has every method of the capability."""
    methods = (name for name, member in vars(capability).items() if callable(member))
    return all(hasattr(kind, name) for name in methods if not name.startswith("_"))
