"""Sections 1, 2 and 8, and Appendix A."""

from collections.abc import Iterator

import sympy
from sympy import sqrt

import varswap as vs
from varswap.paper.claims.algebra import (
    V0, Delta, Expr, T, gamma, integral, n, r, rho, s, t, u, v, x,
)  # fmt: skip
from varswap.paper.claims.findings import Claim, Finding, every, observed, unchecked
from varswap.paper.claims.generator import THREE_MODELS, Dynamics
from varswap.paper.claims.printed import values_of
from varswap.paper.claims.proofs import finite, positive, proved
from varswap.paper.dynamics import as_general
from varswap.paper.settings import Setting, model_of

UNREAD = "It concerns papers that we have not read."
_TARGETS = ("heston", "hull_white", "schobel_zhu")
_EXPANDING = "Symbolic, by expanding"


def claims(sets: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "1-literature", "Section 1", "The survey of earlier work is accurate.", unchecked(UNREAD)
    )
    yield Claim(
        "1-log-contract",
        "Section 1",
        "Without jumps, Kc is worth two log contracts.",
        every(*(proved(2 * (r * T - m.expectation(x, T)) / T, m.continuous) for m in THREE_MODELS)),
    )
    yield Claim(
        "2-existence",
        "Section 2",
        "Under the Engelbert-Schmidt conditions, V has a weak solution that is unique in law.",
        unchecked("It is a textbook theorem, which the paper cites and computation cannot test."),
    )
    yield Claim(
        "2-special-cases",
        "Section 2",
        "The model (M) includes the Heston, Hull-White and Schöbel-Zhu models.",
        _solved_numerically(sets),
    )
    f = sympy.integrate(sqrt(v) / (gamma * v * sqrt(v)), (v, 0, 1))
    yield Claim(
        "2-f-three-halves",
        "Section 2 and Proposition 2.1",
        "The model (M) includes the 3/2 model, and f(v) is the integral of m/σ from 0 to v.",
        observed(
            f.is_finite,
            f"In the 3/2 model m/σ = 1/(γv), so f(1) = {f}.".replace("oo", "∞"),
            "Symbolic",
        ).noting("Any positive lower limit mends this, since only differences of f are used."),
    )
    for model in THREE_MODELS:
        yield Claim(
            f"2-key-equation-{model.key}",
            "Proposition 2.1",
            f"{model.name}: a squared log return has the mean given by the terms m₁ to m₅.",
            _proposition_2_1(model, sets["Set 1"]),
        )
    yield Claim(
        "2-integrability",
        "Footnote to Proposition 2.1",
        "Its integrability conditions are met in the three models.",
        every(*(finite(m.expectation(m.f**2 + m.h**2 + m.m**4, t)) for m in THREE_MODELS)).noting(
            "It is that of the second moments of f, h and m², which bound the rest."
        ),
    )
    for key, statement, sides in (
        ("quadratic", "Kd = b − (T/n) Kc r + (T/n) r², where b is free of r.", _quadratic_in_r),
        ("slope", "dKd/dr = (T/n)(2r − Kc).", _slope_in_r),
        ("minimum", "Kd is least at r* = Kc/2.", _flat_at_critical_rate),
    ):
        finding = every(*(proved(*sides(model)) for model in THREE_MODELS))
        yield Claim(f"2-rate-{key}", "Remark 2.1", f"{statement} (Three models.)", finding)
    yield Claim(
        "2-uncorrelated",
        "Proposition 2.2",
        "At r = 0 and ρ = 0, Kd ≥ Kc: the excess is a quarter of the mean squared integral of m².",
        every(*map(_uncorrelated, THREE_MODELS)),
    )
    correlated = model_of(sets["Set 1"] | {"r": 0.0, "rho": 0.7})
    gap = vs.discretization_gap(correlated, 1, 250)
    yield Claim(
        "2-correlated",
        "After Proposition 2.2",
        "With correlation, Kd can be below Kc.",
        observed(gap < 0, f"Set 1 with r = 0, ρ = 0.7 and n = 250 has the gap {gap:.3g}."),
    )
    yield Claim(
        "8-novelty",
        "Section 8",
        "The Hull-White and Schöbel-Zhu formulas and the expansions are new, and agree with "
        "Keller-Ressel and Muhle-Karbe.",
        unchecked(UNREAD),
    )
    yield from _appendix_a()


def key_terms(model: Dynamics) -> list[Expr]:
    """The integrals over [t, t + Δ] of m₁ to m₅, then the mean square of the change in f."""
    variance, f, h, end = model.m**2, model.f, model.h, t + Delta

    def square(first: Expr, second: Expr) -> Expr:
        both_orders = model.joint(first, second) + model.joint(second, first)
        return integral(integral(both_orders, s, t, u), u, t, end)

    weight = 2 * rho * h + variance
    m5 = model.joint(weight, f, s, end) - model.joint(f, weight, t, s)
    ends = model.expectation(f**2, end) + model.expectation(f**2, t)
    return [
        integral(model.expectation(variance, s), s, t, end),
        square(variance, variance),
        square(h, h),
        square(h, variance),
        integral(m5, s, t, end),
        ends - 2 * model.joint(f, f, t, end),
    ]


def key_equation(m1: Expr, m2: Expr, m3: Expr, m4: Expr, m5: Expr, change: Expr) -> Expr:
    return (
        r**2 * Delta**2
        + (1 - rho**2 - r * Delta) * m1
        - rho * m5
        + m2 / 4
        + rho**2 * change
        + rho**2 * m3
        + rho * m4
    )


def _proposition_2_1(model: Dynamics, setting: Setting) -> Finding:
    found = key_terms(model)
    point = values_of(model_of(setting, model.key.replace("-", "_"))) | {t: 0.25, Delta: 0.25}
    exact = {symbol: sympy.Float(value, 30) for symbol, value in point.items()}
    values = ", ".join(f"{float(term.xreplace(exact)):.4g}" for term in found[:5])
    remark = f"For Set 1 and t = Δ = 1/4, the integrals of m₁ to m₅ are {values}."
    return proved(key_equation(*found), model.squared_return).noting(remark)


def _solved_numerically(sets: dict[str, Setting]) -> Finding:
    errors = []
    for setting in (sets["Set 1"], sets["Set 2"]):
        for model in (model_of(setting, target) for target in _TARGETS):
            terms = setting["maturity"], [1, 12, 252]
            found = vs.numerical_strikes(as_general(model), *terms).discrete
            errors.append(abs(found / vs.discrete_strike(model, *terms) - 1).max())
    words = "agree" if max(errors) < 1e-6 else "do not agree"
    evidence = f"For Sets 1 and 2 and n = 1, 12 and 252, the strikes {words} to 1e-6."
    return observed(max(errors) < 1e-6, evidence, "Backward equations of (M), solved on a grid")


def _quadratic_in_r(model: Dynamics) -> tuple[Expr, Expr]:
    level = model.discrete.xreplace({r: 0})
    return level - T / n * model.continuous * r + T / n * r**2, model.discrete


def _slope_in_r(model: Dynamics) -> tuple[Expr, Expr]:
    return T / n * (2 * r - model.continuous), model.discrete.diff(r)


def _flat_at_critical_rate(model: Dynamics) -> tuple[Expr, Expr]:
    return sympy.S.Zero, model.discrete.diff(r).xreplace({r: model.continuous / 2})


def _uncorrelated(model: Dynamics) -> Finding:
    m1, m2, *_ = key_terms(model)
    plain = {r: 0, rho: 0}
    identity = proved(m2 / 4 + m1, model.squared_return.xreplace(plain))
    return every(identity, positive((model.discrete - model.continuous).xreplace(plain)))


def _appendix_a() -> Iterator[Claim]:
    m, mu, sigma, slope = sympy.symbols("m mu sigma slope")
    first, second = m / sigma, slope  # f′ and f″, for any functions m, μ and σ.
    h = mu * first + sigma**2 * second / 2
    f = first * (v - V0) + second * (v - V0) ** 2 / 2
    local = Dynamics("", "", m, mu, sigma)
    ito = "Symbolic, by Itô's lemma"
    yield Claim(
        "A-ito",
        "Appendix A",
        "df(V) = h dt + m dW₂, so f(V) − ∫h is a martingale.",
        every(proved(h, local.generator(f).subs(v, V0), ito), proved(m, sigma * first, ito)),
    )
    yield Claim(
        "A-lemma",
        "Lemma A.1",
        "ln S is rT − ½∫m² + ρ(f(V) − f(V₀) − ∫h) plus an independent integral of √(1 − ρ²) m.",
        log_price_finding(local, r - m**2 / 2 - rho * h, rho * f, at=V0),
    )

    # Given the path of V: I = ∫m², F the change in f, H = ∫h, and noise of variance (1 − ρ²)I.
    i, change, drift = sympy.symbols("I F H")
    a = rho * (change - drift)
    square = (r * Delta - i / 2 + a) ** 2 + (1 - rho**2) * i
    shared = r**2 * Delta**2 + i**2 / 4 + (1 - rho**2 - r * Delta) * i
    expanded = rho**2 * (change**2 + drift**2 - 2 * change * drift)
    middle = (
        rho**2 * (change**2 + drift**2) - change * (2 * rho**2 * drift + rho * i) + rho * drift * i
    )
    mean_zero = 2 * r * rho * Delta * (change - drift)
    first_form, written_out = shared + a**2 + (2 * r * Delta - i) * a, shared + middle + mean_zero
    last = key_equation(i, i**2, drift**2, drift * i, change * (2 * rho * drift + i), change**2)
    for key, statement, printed, derived in (
        ("square", "The squared log return, in terms of A.", first_form, square),
        ("a-squared", "The expansion of A².", expanded, a**2),
        ("expanded", "The squared log return, with A written out.", written_out, square),
        ("rearranged", "Its final form, without the terms of mean 0.", last, square - mean_zero),
    ):  # fmt: skip
        yield Claim(f"A-{key}", "Appendix A", statement, proved(printed, derived, _EXPANDING))


def log_price_finding(model: Dynamics, drift: Expr, state: Expr, at: Expr = v) -> Finding:
    """Whether ln S = ∫drift dt + state(V) + ∫√(1 − ρ²) m dW₃, up to a constant."""
    method = "Symbolic, by Itô's lemma"
    return every(
        proved(drift + model.generator(state).subs(v, at), r - model.m**2 / 2, method),
        proved(model.sigma * state.diff(v).subs(v, at), rho * model.m, method),
    )
