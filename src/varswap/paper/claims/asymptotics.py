"""Section 6."""

import functools
from collections.abc import Iterator

from sympy import expand, factorial

import varswap as vs
from varswap.paper.claims import printed
from varswap.paper.claims.algebra import (
    V0, Expr, T, derivative, gamma, is_zero, kappa, n, r, rho, sigma, t,
)  # fmt: skip
from varswap.paper.claims.findings import UNREAD, Claim, Finding, every, observed, unchecked
from varswap.paper.claims.generator import HESTON, HULL_WHITE, SCHOBEL_ZHU, THREE_MODELS, Dynamics
from varswap.paper.claims.notation import symbols_agree
from varswap.paper.claims.proofs import finite, positive, proved
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting

_DIGITS = "₀₁₂₃"


def convergence(_: dict[str, Setting]) -> Iterator[Claim]:
    series = printed.HESTON_IN_N, printed.HULL_WHITE_IN_N, printed.SCHOBEL_ZHU_IN_N
    yield Claim(
        "6-convergence",
        "Section 6",
        "In all three models the integral of E[m⁴] is finite, and Kd tends to Kc.",
        every(
            *(finite(m.expectation(m.m**4, t)) for m in THREE_MODELS),
            *(proved(kc, m.in_n(0)) for (kc, *_), m in zip(series, THREE_MODELS, strict=True)),
        ),
    )
    yield Claim(
        "6-literature",
        "Section 6",
        "The results agree with those cited from Broadie and Jain, Jarrow et al., Keller-Ressel "
        "and Muhle-Karbe, and Keller-Ressel and Griessler, whose assumptions hold at ρ = 0.",
        unchecked(UNREAD),
    )


def convex_order(_: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "6-convex-uncorrelated",
        "Section 6.4",
        "At ρ = 0, Kd ≥ Kc. (Three models.)",
        every(
            *(positive((m.discrete - m.continuous).xreplace({rho: 0})) for m in THREE_MODELS)
        ).noting("This is so for every r, although Proposition 2.2 states it for r = 0 only."),
    )


def heston(_: dict[str, Setting]) -> Iterator[Claim]:
    yield from _in_n(HESTON, "Proposition 6.1", printed.HESTON_IN_N)
    yield Claim(
        "6-heston-c1",
        "Proposition 6.1",
        "The last term of a₁ is the constant that is defined after it.",
        symbols_agree(printed.PROPOSITION_6_1).noting(
            "We read c₁ as c₁ᴴ, which is how Remark 6.1 writes it."
        ),
    )
    a1 = HESTON.in_n(1)
    yield Claim(
        "6-heston-rate",
        "After Proposition 6.1",
        "a₁ holds all the terms in r.",
        proved(derivative(a1, r) / n, derivative(HESTON.discrete, r)),
    )
    yield Claim(
        "6-heston-slope",
        "Remark 6.1",
        "a₁ is linear in ρ, with the printed slope, which is negative.",
        every(proved(printed.HESTON_SLOPE, derivative(a1, rho)), positive(-printed.HESTON_SLOPE)),
    )
    slope, bound = printed.HESTON_SLOPE_BOUND
    yield Claim(
        "6-heston-slope-bound",
        "Footnote to Remark 6.1",
        "(θ − V₀)(1 − exp(−x)) − θx ≤ θ(1 − exp(−x) − x) < 0 for x = κT > 0.",
        every(
            proved(slope * gamma / (2 * kappa), derivative(a1, rho)),
            proved(bound, slope.xreplace({V0: 0})),
            positive(bound - slope),
            positive(-bound),
        ),
    )
    yield _root(HESTON, "Remark 6.1", printed.HESTON_RHO0)
    series = printed.HESTON_IN_T, printed.HESTON_CONTINUOUS_IN_T, printed.HESTON_GAP_IN_T
    yield from _in_maturity(HESTON, "Proposition 6.2", *series)
    leading = n * (HESTON.in_maturity(1) - HESTON.continuous_in_maturity(1))
    yield Claim(
        "6-heston-short-maturity",
        "After Proposition 6.2",
        "For small T and ρ ≤ 0, Kd decreases in n; for ρ > 0 it need not.",
        every(
            positive(leading.xreplace({rho: -abs(rho)}), or_zero=True),
            positive(-leading.xreplace({rho: 1, r: V0 / 2})),
        ).noting("For ρ > 0 the example is ρ = 1 with r = V₀/2, where Kd increases in n."),
    )
    scaled = 8 * n * kappa**3 * T * HESTON.discrete
    yield from _in_vol_of_vol(HESTON, "Proposition 6.3", printed.HESTON_IN_GAMMA, scaled, gamma)
    yield Claim(
        "6-heston-quadratic",
        "Proposition 6.3",
        "Heston: Kd is exactly quadratic in γ.",
        proved(sum(h * gamma**k for k, h in enumerate(printed.HESTON_IN_GAMMA)), scaled),
    )


def hull_white(sets: dict[str, Setting]) -> Iterator[Claim]:
    yield from _in_n(HULL_WHITE, "Proposition 6.4", printed.HULL_WHITE_IN_N)
    matched = model_of(sets["Set 1"], "hull_white", r=0.0, rho=0.7)
    gap, root = vs.discretization_gap(matched, 1, 250), vs.critical_correlation(matched, 1)
    yield Claim(
        "6-hull-white-above",
        "After Proposition 6.4",
        "Hull-White: at r = 0, Kd > Kc.",
        observed(
            gap > 0, f"Matched to Set 1, with ρ = 0.7 and n = 250, the gap is {gap:.3g}."
        ).noting(f"For large n it needs ρ < ρ₀, here {root:.2f}, as Remark 6.2 goes on to say."),
    )
    yield _root(HULL_WHITE, "Remark 6.2", printed.HULL_WHITE_RHO0)
    yield Claim(
        "6-hull-white-root-positive",
        "Remark 6.2",
        "Hull-White: ρ₀ > 0, even at r = r*.",
        every(
            positive(printed.HULL_WHITE_RHO0),
            positive(printed.HULL_WHITE_RHO0.xreplace({r: HULL_WHITE.continuous / 2})),
        ),
    )
    margin = printed.HULL_WHITE_RHO0_SIGN
    least = HULL_WHITE.in_n(1).xreplace({rho: 0, r: HULL_WHITE.continuous / 2})
    yield Claim(
        "6-hull-white-root-bound",
        "Footnote to Remark 6.2",
        "The sign of ρ₀ at r* is that of a difference which grows with σ, and which at σ = 0 is "
        "positive unless μT = 0.",
        every(
            proved(V0**2 * T / 4 * margin, least),
            positive(margin.diff(sigma)),
            positive(margin.xreplace({sigma: 0})),
        ),
    )
    series = printed.HULL_WHITE_IN_T, printed.HULL_WHITE_CONTINUOUS_IN_T
    yield from _in_maturity(HULL_WHITE, "Proposition 6.5", *series, printed.HULL_WHITE_GAP_IN_T)
    strike = HULL_WHITE.discrete
    yield from _in_vol_of_vol(
        HULL_WHITE, "Proposition 6.6", printed.HULL_WHITE_IN_SIGMA, strike, sigma
    )
    cubic = functools.reduce(derivative, [sigma] * 3, strike).xreplace({sigma: 0})
    is_cubic = not is_zero(cubic)
    yield Claim(
        "6-hull-white-not-quadratic",
        "After Proposition 6.6",
        "Hull-White: Kd is not quadratic in σ.",
        observed(
            is_cubic, f"Its term in σ³ {'does not vanish' if is_cubic else 'is 0'}.", "Symbolic"
        ),
    )


def schobel_zhu(_: dict[str, Setting]) -> Iterator[Claim]:
    yield from _in_n(SCHOBEL_ZHU, "Proposition 6.7", printed.SCHOBEL_ZHU_IN_N)
    yield Claim(
        "6-schobel-zhu-slope",
        "Remark 6.3",
        "Schöbel-Zhu: a₁ is linear in ρ. The sign of the slope is left open.",
        proved(-gamma * T * SCHOBEL_ZHU.continuous, derivative(SCHOBEL_ZHU.in_n(1), rho)).noting(
            "The slope is −γT Kc, so it is always negative."
        ),
    )
    series = printed.SCHOBEL_ZHU_IN_T, printed.SCHOBEL_ZHU_CONTINUOUS_IN_T
    yield from _in_maturity(SCHOBEL_ZHU, "Proposition 6.8", *series, printed.SCHOBEL_ZHU_GAP_IN_T)
    yield Claim(
        "6-common-form",
        "After Proposition 6.8",
        "For small T, the gap's term in ρ is 2ρ, times a function of V₀, times the volatility of "
        "the variance: γ, σ and 2γ in the three models.",
        every(*map(_common_form, THREE_MODELS, printed.VOLATILITIES_OF_VARIANCE)),
    )


def _in_n(model: Dynamics, place: str, coefficients: tuple[Expr, ...]) -> Iterator[Claim]:
    for order, formula in list(enumerate(coefficients))[1:]:
        statement = f"{model.name}: the coefficient a{_DIGITS[order]} of Kd in powers of 1/n."
        yield Claim(f"6-{model.key}-a{order}", place, statement, proved(formula, model.in_n(order)))


def _root(model: Dynamics, place: str, formula: Expr) -> Claim:
    a1 = model.in_n(1)
    finding = every(
        proved(formula * derivative(a1, rho), -a1.xreplace({rho: 0})),
        positive(-derivative(a1, rho)),
    )
    return Claim(f"6-{model.key}-root", place, f"{model.name}: a₁ ≥ 0 just when ρ ≤ ρ₀.", finding)


def _in_maturity(
    model: Dynamics, place: str, discrete: tuple[Expr, ...], limit: tuple[Expr, ...], gap: Expr
) -> Iterator[Claim]:
    for order, formula in enumerate(discrete):
        what = f"the coefficient b{_DIGITS[order]}" if order else "the first term"
        statement = f"{model.name}: {what} of Kd in powers of T."
        finding = proved(formula, model.in_maturity(order))
        yield Claim(f"6-{model.key}-b{order}", place, statement, finding)
    finding = every(*(proved(c, model.continuous_in_maturity(k)) for k, c in enumerate(limit)))
    if model is HESTON:
        finding = finding.noting("We read the last coefficient as κ²/6, as it is typeset.")
    yield Claim(f"6-{model.key}-kc", place, f"{model.name}: Kc in powers of T.", finding)
    finding = every(
        proved(model.continuous_in_maturity(0), model.in_maturity(0)),
        proved(gap, model.in_maturity(1) - model.continuous_in_maturity(1)),
    )
    statement = f"{model.name}: at fixed n the gap vanishes with T, with the printed slope."
    yield Claim(f"6-{model.key}-gap", place, statement, finding)


def _in_vol_of_vol(
    model: Dynamics, place: str, coefficients: tuple[Expr, ...], strike: Expr, vol_of_vol: Expr
) -> Iterator[Claim]:
    for order, formula in enumerate(coefficients):
        statement = (
            f"{model.name}: the coefficient h{_DIGITS[order]} of Kd in powers of {vol_of_vol}."
        )
        finding = proved(formula, strike.xreplace({vol_of_vol: 0}) / factorial(order))
        yield Claim(f"6-{model.key}-h{order}", place, statement, finding)
        strike = derivative(strike, vol_of_vol)


def _common_form(model: Dynamics, vol_of_vol: Expr) -> Finding:
    rest = expand(-4 * n * model.in_maturity(1).diff(rho) / (2 * vol_of_vol))
    evidence = f"{model.name}: the function is {str(rest).replace('**', '^')}."
    return observed(rest.as_base_exp()[0] == V0, evidence, "Symbolic, from the generator")
