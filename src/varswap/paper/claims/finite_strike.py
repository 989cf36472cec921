"""The condition of Proposition 3.2: where it fails, and up to which maturity it is enough.

E[(Sᵢ₊₁/Sᵢ)²] = exp(A + B V₀), where B starts at 0 and follows one Riccati equation across the
period and another back to time 0. The strike is finite just when B is. docs/discrepancies.md has
the proof.
"""

import functools
import math
from collections.abc import Iterator

import mpmath
import sympy
from sympy import exp

import varswap as vs
from varswap.paper.claims import printed_simple_returns as printed
from varswap.paper.claims.algebra import Expr, T, gamma, kappa, rho, t, v, x
from varswap.paper.claims.findings import OWN_PLACE, Claim, Finding, observed
from varswap.paper.claims.generator import HESTON
from varswap.paper.claims.values import values_of
from varswap.paper.extensions.finite_strike import COUNTEREXAMPLE
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting

_B, _SLACK = sympy.symbols("B slack", nonnegative=True)


def claims(_: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "3-simple-returns-finite",
        "Proposition 3.2",
        "α ≥ 0 and γ²T < 1 are enough for the simple-return strike to be finite.",
        explosion(),
    )
    yield Claim(
        "3-simple-returns-bound",
        OWN_PLACE,
        "γ²T < 1 is enough for every κ, θ, ρ and n just when T ≤ 2 ln²(1 + √2).",
        suffices_up_to(2 * math.log(1 + math.sqrt(2)) ** 2, largest_rho=1),
    )
    yield Claim(
        "3-simple-returns-bound-equity",
        OWN_PLACE,
        "Among models with ρ ≤ 0, it is enough just when T ≤ π²/2.",
        suffices_up_to(math.pi**2 / 2, largest_rho=0),
    )


def explosion() -> Finding:
    model, maturity = model_of(COUNTEREXAMPLE), COUNTEREXAMPLE.maturity
    values = values_of(model) | {T: maturity}
    conditions = printed.ALPHA, printed.CONDITION, printed.ETA.xreplace({t: T})
    alpha, product, eta = (float(condition.subs(values)) for condition in conditions)
    if not (alpha >= 0 and product < 1 and eta > 2):
        raise ValueError("the counterexample does not meet the conditions of Proposition 3.2")
    is_finite = math.isfinite(vs.simple_return_strike(model, maturity, 1))
    point = ", ".join(f"{symbol} = {value:g}" for symbol, value in values.items())
    evidence = (
        f"With {point} and n = 1: α = {alpha:g}, γ²T = {product:g} and η(T) = {eta:.2f}, "
        f"yet E[S²] is {'finite' if is_finite else 'infinite'}."
    )
    return observed(is_finite, evidence, "The Riccati equation's blow-up time")


def suffices_up_to(maturity: float, largest_rho: int) -> Finding:
    """Whether that is the longest maturity at which the printed condition keeps B finite."""
    fastest = _speed(2).xreplace({kappa: 0, rho: largest_rho})
    is_fastest = all(
        sympy.expand((fastest - _speed(power)).xreplace({rho: largest_rho - _SLACK})).is_nonnegative
        for power in (2, 0)
    )
    # In b = γB and the time γt the equation is free of γ, so B blows up at one value of γt.
    scaled = sympy.lambdify(_B, fastest.xreplace({_B: _B / gamma}))
    blow_up = float(mpmath.quad(lambda b: 1 / scaled(b), [0, 1, mpmath.inf]))
    longest = float(sympy.nsolve(printed.CONDITION.xreplace({gamma: blow_up / T}) - 1, T, 1))
    is_sharp = _is_finite(0.99 * longest, largest_rho) > _is_finite(1.01 * longest, largest_rho)
    evidence = (
        f"The moment blows up soonest with ρ = {largest_rho}, n = 1 and κ near 0, at γT = "
        f"{blow_up:.4f}, so the condition is enough up to T = {longest:.4f}. Near that worst case "
        f"the library's strike {'turns' if is_sharp else 'does not turn'} infinite within 1% of "
        "that maturity."
    )
    is_bound = is_fastest and is_sharp and math.isclose(longest, maturity, rel_tol=1e-10)
    return observed(is_bound, evidence, "By comparing Riccati equations, from the generator")


@functools.cache
def _speed(power: int) -> Expr:
    """dB/dt in E[(S/S₀)^power exp(B V)]."""
    function = exp(power * x + _B * v)
    return sympy.expand(HESTON.generator(function) / function).coeff(v)


def _is_finite(maturity: float, correlation: float) -> bool:
    """Near the worst case, with α > 0 and γ²T < 1."""
    vol_of_vol, reversion = math.sqrt(0.999 / maturity), 1e-4
    model = vs.Heston(
        v0=0.04,
        kappa=reversion,
        theta=vol_of_vol**2 / reversion,
        gamma=vol_of_vol,
        rho=correlation - 1e-4,
    )
    return math.isfinite(vs.simple_return_strike(model, maturity, 1))
