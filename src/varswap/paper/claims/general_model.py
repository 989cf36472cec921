"""Sections 1, 2 and 8."""

from collections.abc import Iterator

import sympy

import varswap as vs
from varswap.paper.claims import printed
from varswap.paper.claims.algebra import Delta, T, derivative, r, rho, t, v, x
from varswap.paper.claims.findings import UNREAD, Claim, Finding, every, observed, unchecked
from varswap.paper.claims.generator import THREE_HALVES, THREE_MODELS, Dynamics
from varswap.paper.claims.key_equation import key_terms
from varswap.paper.claims.proofs import finite, positive, proved
from varswap.paper.claims.values import values_of
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting


def setting(_: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "1-literature", "Section 1", "The survey of earlier work is accurate.", unchecked(UNREAD)
    )
    yield Claim(
        "1-log-contract",
        "Section 1",
        "Without jumps, Kc is worth two log contracts. (Three models.)",
        every(*(proved(2 * (r * T - m.expectation(x, T)) / T, m.continuous) for m in THREE_MODELS)),
    )
    yield Claim(
        "2-existence",
        "Section 2",
        "Under the Engelbert-Schmidt conditions, V has a weak solution that is unique in law.",
        unchecked("It is a textbook theorem, which the paper cites and computation cannot test."),
    )


def proposition(sets: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "2-f-three-halves",
        "Definition of f in Proposition 2.1",
        "In any model (M), f(v) is the integral of m/σ from 0 to v.",
        f_is_finite(*THREE_MODELS, THREE_HALVES),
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
            "It is E[f² + h² + m⁴], which bounds the rest by Cauchy and Schwarz."
        ),
    )


def rate(_: dict[str, Setting]) -> Iterator[Claim]:
    for key, statement, judge in (
        ("quadratic", "Kd = b − (T/n) Kc r + (T/n) r², where b is free of r.", _quadratic_in_r),
        ("slope", "dKd/dr = (T/n)(2r − Kc).", _slope_in_r),
        ("minimum", "Kd is least at r* = Kc/2.", _least_at_critical_rate),
    ):
        finding = every(*map(judge, THREE_MODELS))
        yield Claim(f"2-rate-{key}", "Remark 2.1", f"{statement} (Three models.)", finding)


def correlation(sets: dict[str, Setting]) -> Iterator[Claim]:
    yield Claim(
        "2-uncorrelated",
        "Proposition 2.2",
        "At r = 0 and ρ = 0, Kd ≥ Kc: the excess is a quarter of the mean squared integral of m². "
        "(Three models.)",
        every(*map(_uncorrelated, THREE_MODELS)),
    )
    correlated = model_of(sets["Set 1"], r=0.0, rho=0.7)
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


def f_is_finite(*models: Dynamics) -> Finding:
    """Whether each model's f, derived from its own m and σ, is finite."""
    method = "Symbolic, from each model's m and σ"
    finite_in = [model.name for model in models if model.f.subs(v, 1).is_finite]
    sentences = [f"It is finite in these models: {', '.join(finite_in)}."] if finite_in else []
    for model in (model for model in models if model.name not in finite_in):
        ratio = model.m / model.sigma
        from_one = sympy.integrate(ratio, (v, 1, v))
        sentences.append(
            f"In the {model.name} model m/σ = {ratio}, whose integral diverges at 0. From 1 it is "
            f"{from_one}, which serves as well, since only differences of f are used."
        )
    evidence = " ".join(sentences).replace("*", "")
    return observed(len(finite_in) == len(models), evidence, method)


def _proposition_2_1(model: Dynamics, case: Setting) -> Finding:
    integrals = key_terms(model)
    point = values_of(model_of(case, model.key.replace("-", "_"))) | {t: 0.25, Delta: 0.25}
    exact = {symbol: sympy.Float(value, 30) for symbol, value in point.items()}
    values = ", ".join(f"{float(term.xreplace(exact)):.4g}" for term in integrals[:5])
    remark = f"For Set 1 and t = Δ = 1/4, the integrals of m₁ to m₅ are {values}."
    return proved(printed.key_equation(integrals), model.squared_return).noting(remark)


def _quadratic_in_r(model: Dynamics) -> Finding:
    level = model.discrete.xreplace({r: 0})
    return proved(level + printed.terms_in_r(model.continuous), model.discrete)


def _slope_in_r(model: Dynamics) -> Finding:
    return proved(printed.slope_in_r(model.continuous), derivative(model.discrete, r))


def _least_at_critical_rate(model: Dynamics) -> Finding:
    slope = derivative(model.discrete, r)
    at_rate = slope.xreplace({r: printed.critical_rate(model.continuous)})
    return every(proved(sympy.S.Zero, at_rate), positive(derivative(slope, r)))


def _uncorrelated(model: Dynamics) -> Finding:
    plain = {r: 0, rho: 0}
    square = printed.uncorrelated_square(key_terms(model))
    identity = proved(square, model.squared_return.xreplace(plain))
    return every(identity, positive((model.discrete - model.continuous).xreplace(plain)))
