"""What the paper's three models have in common: closed forms, and their expansions."""

from abc import abstractmethod
from collections.abc import Callable
from typing import ClassVar

from varswap.models.asymptotics import FirstOrder, LinearInRho
from varswap.models.base import DISCRETE, RATES, Diffusion, gap_from_terms
from varswap.models.capabilities import Term
from varswap.numerics.elementwise import evaluate
from varswap.numerics.kernels import Real
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import CORRELATION, NON_NEGATIVE, Domain

Formula = Callable[..., tuple[Real, Real]]


@parameter_set
class ClosedForm(Diffusion[Given], LinearInRho):
    """Both kernels take the parameters in the order of `domains`, and return (variance, gap)."""

    v0: Parameter[Given]
    rho: Parameter[Given]

    is_priced_in_batches = takes_fractional_n = True

    _equal_periods: ClassVar[Formula]  # then maturity, n
    _one_period: ClassVar[Formula]  # then start, length

    # `_one_period` in two halves. The second is affine in the moments that the first gives, so
    # periods of one length need it only once, at their mean moments.
    start_moments: ClassVar[Callable[..., tuple[Real, ...]]]  # those before rho, then start
    period_from_moments: ClassVar[Formula]  # all, then length, moments

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        return evaluate(type(self)._equal_periods, (*self.values, maturity, n), part)

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        return evaluate(type(self)._one_period, (*self.values, starts, lengths), DISCRETE)

    @abstractmethod
    def short_period_terms(self, maturity: Real) -> tuple[Real, Real, Real]:
        """The limits, as periods shrink, of variance, convexity/length and skew/(ρ·length)."""

    def first_order(self, maturity: Real) -> FirstOrder:
        variance, convexity, leverage = self.short_period_terms(maturity)
        *_, r, q = self.values
        uncorrelated = gap_from_terms(r - q, 1, variance, convexity, 0)
        return FirstOrder(variance, uncorrelated, leverage)


@parameter_set
class MeanReverting(ClosedForm[Given]):
    """V has the drift κ(θ − V), and a diffusion term in proportion to γ."""

    kappa: Parameter[Given]
    theta: Parameter[Given]
    gamma: Parameter[Given]

    degree: ClassVar[int]  # The variance is V to this power.
    domains: ClassVar[dict[str, Domain]] = {
        **dict.fromkeys(("v0", "kappa", "theta", "gamma"), NON_NEGATIVE),
        "rho": CORRELATION,
        **RATES,
    }

    def weighted_generator(self, i: int, j: int) -> list[Term]:
        # Weighting by eˣ turns the drift −variance/2 into +variance/2, and κ into κ − ργ.
        _, kappa, theta, gamma, rho, r, q = self.values
        return [
            Term(i, j, r - q - j * (kappa - rho * gamma)),
            Term(i, j - 1, j * kappa * theta),
            Term(i, j - self.degree, j * (j - 1) * gamma**2 / 2),
            Term(i - 1, j, i * (r - q + j * rho * gamma)),
            Term(i - 1, j + self.degree, i / 2),
            Term(i - 2, j + self.degree, i * (i - 1) / 2),
        ]
