"""Proposition 2.1 and Lemma A.1, which the paper applies to each model in turn."""

from varswap.paper.claims.algebra import Delta, Expr, integral, r, rho, s, t, u, v
from varswap.paper.claims.findings import Finding, every
from varswap.paper.claims.generator import Dynamics
from varswap.paper.claims.proofs import ITO, proved

_END = t + Delta


def over_period(expression: Expr) -> Expr:
    return integral(expression, s, t, _END)


def over_triangle(expression: Expr) -> Expr:
    """The integral over s < u, both within the period."""
    return integral(integral(expression, s, t, u), u, t, _END)


def change_times(model: Dynamics, changing: Expr, weight: Expr) -> Expr:
    """∫ E[(the period's change in `changing`) × `weight` at s] ds."""
    return over_period(model.joint(weight, changing, s, _END) - model.joint(changing, weight, t, s))


def squared_change(model: Dynamics, changing: Expr) -> Expr:
    ends = model.expectation(changing**2, _END) + model.expectation(changing**2, t)
    return ends - 2 * model.joint(changing, changing, t, _END)


def key_terms(model: Dynamics) -> list[Expr]:
    """The integrals over [t, t + Δ] of m₁ to m₅, then the mean square of the change in f."""
    variance, f, h = model.m**2, model.f, model.h
    pairs = (variance, variance), (h, h), (h, variance)
    return [
        over_period(model.expectation(variance, s)),
        *(over_triangle(model.joint(a, b) + model.joint(b, a)) for a, b in pairs),
        change_times(model, f, 2 * rho * h + variance),
        squared_change(model, f),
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


def log_price_finding(model: Dynamics, drift: Expr, state: Expr, at: Expr = v) -> Finding:
    """Whether ln S = ∫drift dt + state(V) + ∫√(1 − ρ²) m dW₃, up to a constant."""
    return every(
        proved(drift + model.generator(state).subs(v, at), r - model.m**2 / 2, ITO),
        proved(model.sigma * state.diff(v).subs(v, at), rho * model.m, ITO),
    )
