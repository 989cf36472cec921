"""The formulas of Appendices A, B, D and E, transcribed as printed, misprints included."""

import sympy
from sympy import exp, sqrt

from varswap.paper.claims.algebra import (
    HALF, V0, Delta, Expr, T, gamma, grid_sum, integral, kappa, mu, n, r, rho, s, sigma, t, theta,
    u, v,
)  # fmt: skip
from varswap.paper.claims.generator import HESTON, HULL_WHITE, SCHOBEL_ZHU
from varswap.paper.claims.key_equation import (
    change_times, over_period, over_triangle, squared_change,
)  # fmt: skip

# Given the path of V: I = ∫m², F is the change in f, and H = ∫h.
variation, change, drift = sympy.symbols("I F H")
early, middle, late = sympy.symbols("a b c")  # V at three times.

# fmt: off
_A = rho*(change - drift)
_shared = r**2*Delta**2 + variation**2/4 + (1 - rho**2 - r*Delta)*variation
SQUARE_IN_A = _shared + _A**2 + (2*r*Delta - variation)*_A
A_SQUARED = rho**2*(change**2 + drift**2 - 2*change*drift)
SQUARE_WRITTEN_OUT = (
    _shared + rho**2*change**2 + rho**2*drift**2 + 2*r*rho*Delta*change
    - change*(2*rho**2*drift + rho*variation) - 2*r*rho*Delta*drift + rho*drift*variation
)
SQUARE_REARRANGED = (
    _shared + rho**2*change**2 + rho**2*drift**2 + rho*drift*variation
    - rho*change*(2*rho*drift + variation)
)


def lemma_drift(m: Expr, h: Expr) -> Expr:
    return r - m**2/2 - rho*h


def lemma_state(f: Expr) -> Expr:
    return rho*f


def heston_sum() -> Expr:
    mean, joint = HESTON.expectation, HESTON.joint
    a, b = r - rho*kappa*theta/gamma, rho*kappa/gamma - HALF
    summed = grid_sum(
        b**2*2*over_triangle(joint(v, v))
        + rho**2/gamma**2*squared_change(HESTON, v)
        + 2*rho*b/gamma*change_times(HESTON, v, v)
    ).xreplace({Delta: T/n})
    return (
        a**2*T**2/n + summed + (2*a*b*T/n + 1 - rho**2)*integral(mean(v, s), s, 0, T)
        + 2*rho*a*T/(n*gamma)*(mean(v, T) - V0)
    )/T


HESTON_MEAN = theta + exp(-kappa*t)*(V0 - theta)
HESTON_PRODUCT = (
    theta**2 + exp(-kappa*u)*(V0 - theta)*(theta + gamma**2/kappa)
    + exp(-kappa*s)*theta*(V0 - theta)
    + exp(-kappa*(u + s))*((theta - V0)**2 + gamma**2/(2*kappa)*(theta - 2*V0))
    + gamma**2/(2*kappa)*theta*exp(-kappa*(u - s))
)

_q = mu/sigma - sigma/4


def hull_white_squared_return() -> Expr:
    mean, joint, root = HULL_WHITE.expectation, HULL_WHITE.joint, sqrt(v)
    return (
        (1 - rho**2 - r*Delta)*over_period(mean(v, s)) + r**2*Delta**2
        - 2*rho/sigma*change_times(HULL_WHITE, root, v)
        + 2*rho**2*_q**2*over_triangle(joint(root, root))
        + 4*rho**2/sigma**2*squared_change(HULL_WHITE, root)
        - 4*rho**2*_q/sigma*change_times(HULL_WHITE, root, root)
        + over_triangle(joint(v, v))/2
        + rho*_q*over_triangle(joint(root, v)) + rho*_q*over_triangle(joint(v, root))
    )


def hull_white_power(a: Expr) -> Expr:
    return V0**a*exp(a*mu*s)*exp((a**2 - a)*sigma**2*s/2)


HULL_WHITE_LOG_DRIFT = mu - sigma**2/2
HULL_WHITE_MOMENTS = (
    V0*exp(mu*s),
    sqrt(V0)*exp(mu*s/2 - sigma**2*s/8),
    sqrt(V0)*exp(sigma*_q*s/2),
    V0**2*exp(2*mu*s + sigma**2*s),
)
HULL_WHITE_CONTINUOUS = V0/mu*(exp(mu*T) - 1)
HULL_WHITE_ROOT_INTEGRAL = sqrt(V0)*2/(sigma*_q)*(exp(sigma*_q*T/2) - 1)
HULL_WHITE_PRODUCTS = (
    V0**2*exp(mu*(u + s) + sigma**2*s),
    V0*exp(mu/2*(u + s) - sigma**2/8*(u - s)),
    V0**(3*HALF)*exp(mu*(s/2 + u) + 3*sigma**2/8*s),
    V0**(3*HALF)*exp(mu*(s + u/2) - sigma**2/8*u + sigma**2/2*s),
)

SQUARED_CHANGE_FACTOR = 1/(4*gamma**2)
M3 = (
    kappa**2*theta**2/gamma**2*early*middle
    - kappa**2*theta/gamma**2*(early*middle**2 + early**2*middle)
    + kappa*theta/2*(early + middle) - kappa/2*(early**2 + middle**2)
    + kappa**2/gamma**2*early**2*middle**2 + gamma**2/4
)
M5 = (
    rho*kappa*theta/gamma**2*(late**2*middle - early**2*middle)
    + (gamma - 2*rho*kappa)/(2*gamma**2)*(late**2*middle**2 - early**2*middle**2)
    + rho/2*(late**2 - early**2)
)
SEVEN_MOMENTS = (
    early, early**2, early**4, early*middle, early**2*middle, early*middle**2, early**2*middle**2,
)

_e, _spread = (V0 - theta)*exp(-kappa*s) + theta, gamma**2/(2*kappa)*(1 - exp(-2*kappa*s))
_d, _spread_from_s = exp(-kappa*(u - s)), _spread.xreplace({s: u - s})
_m = 1, _e, _e**2 + _spread, _e**3 + 3*_e*_spread, _e**4 + 6*_e**2*_spread + 3*_spread**2
SCHOBEL_ZHU_MOMENTS = _m[1:]
SCHOBEL_ZHU_TIMES_V = tuple(_d*_m[i + 1] + theta*(1 - _d)*_m[i] for i in (1, 2))
SCHOBEL_ZHU_TIMES_V_SQUARED = tuple(
    _d**2*_m[i + 2] + 2*theta*_d*(1 - _d)*_m[i + 1] + (theta**2*(1 - _d)**2 + _spread_from_s)*_m[i]
    for i in (1, 2)
)
SCHOBEL_ZHU_SOLUTION = (_e, gamma*exp(-kappa*(s - t)))  # Its mean, and the integrand of dW.
SCHOBEL_ZHU_CONTINUOUS = (
    ((V0 - theta)**2 - gamma**2/(2*kappa))*(1 - exp(-2*kappa*T))/(2*kappa*T)
    + 2*theta*(V0 - theta)*(1 - exp(-kappa*T))/(kappa*T) + theta**2 + gamma**2/(2*kappa)
)

_given = (v - theta)*_d + theta
CONDITIONAL_MEAN = SCHOBEL_ZHU.expectation(_given, s)
# What stands inside E[…], with v for V(s).
STEPS = (v*_given, v**2*_given, v**2*(_given**2 + _spread_from_s))
STEP_1_2 = v*_given**2 + _spread_from_s
# fmt: on
