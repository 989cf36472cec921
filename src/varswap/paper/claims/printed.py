"""The formulas of sections 2 to 7, transcribed as printed, misprints included. They never price.

In each `printed` module, a name in capitals or a public function is one formula, or a tuple of
them. A test perturbs each in turn, so read them as `printed.NAME` at the time of judging.
"""

from sympy import Symbol, exp, sqrt

from varswap.paper.claims.algebra import (
    HALF, V0, Delta, Expr, T, gamma, kappa, mu, n, r, rho, sigma, theta, v,
)  # fmt: skip
from varswap.paper.claims.key_equation import KeyTerms
from varswap.paper.claims.notation import Passage


# fmt: off
def key_equation(terms: KeyTerms) -> Expr:
    return (
        r**2*Delta**2 + (1 - rho**2 - r*Delta)*terms.m1 - rho*terms.m5 + terms.m2/4
        + rho**2*terms.change + rho**2*terms.m3 + rho*terms.m4
    )


def uncorrelated_square(terms: KeyTerms) -> Expr:
    return terms.m2/4 + terms.m1


def terms_in_r(continuous: Expr) -> Expr:
    return -T/n*continuous*r + T/n*r**2


def slope_in_r(continuous: Expr) -> Expr:
    return T/n*(2*r - continuous)


def critical_rate(continuous: Expr) -> Expr:
    return continuous/2


# Each model's f and h; then the integrand and the term in V of its log price.
HESTON_F_AND_H = (v/gamma, kappa/gamma*(theta - v))
HESTON_LOG_PRICE = (r - v/2 + (-kappa*theta + kappa*v)*rho/gamma, v*rho/gamma)
HULL_WHITE_F_AND_H = (2/sigma*sqrt(v), (mu/sigma - sigma/4)*sqrt(v))
HULL_WHITE_LOG_PRICE = (r - v/2 - rho*(mu/sigma - sigma/4)*sqrt(v), 2*rho/sigma*sqrt(v))
SCHOBEL_ZHU_F_AND_H = (v**2/(2*gamma), kappa*theta/gamma*v - kappa/gamma*v**2 + gamma/2)
SCHOBEL_ZHU_LOG_PRICE = (
    r - gamma*rho/2 - kappa*theta*rho/gamma*v - (HALF - rho*kappa/gamma)*v**2, rho/(2*gamma)*v**2,
)


def drift_of_square(state: Expr) -> Expr:
    """Of Y = V² in the Schöbel-Zhu model."""
    return gamma**2 + 2*kappa*theta*sqrt(state**2) - 2*kappa*state**2


_e, _e2, _en = exp(-kappa*T), exp(-2*kappa*T), exp(kappa*T/n)

HESTON_CONTINUOUS = theta + (1 - _e)*(V0 - theta)/(kappa*T)
HESTON_DISCRETE = (
    n*(gamma**2*(theta - 2*V0) + 2*kappa*(V0 - theta)**2)*(_e2 - 1)*(1 - _en)/(1 + _en)
    + 2*kappa*T*(kappa**2*T*(theta - 2*r)**2 + n*theta*(4*kappa**2 - 4*rho*kappa*gamma + gamma**2))
    + 4*(V0 - theta)*(n*(2*kappa**2 + gamma**2 - 2*rho*kappa*gamma) + kappa**2*T*(theta - 2*r))
    * (1 - _e)
    - 2*n**2*theta*gamma*(gamma - 4*rho*kappa)*(1 - 1/_en)
    + 4*(V0 - theta)*kappa*T*gamma*(gamma - 2*rho*kappa)*(1 - _e)/(1 - _en)
)/(8*n*kappa**3*T)
PROPOSITION_3_1 = Passage(
    HESTON_DISCRETE, {Symbol("a"): r - rho*kappa*theta/gamma, Symbol("b"): rho*kappa/gamma - HALF}
)

HESTON_SLOPE = gamma*(theta - V0)/(2*kappa)*(1 - _e) - theta*gamma*T/2
_c1 = (
    (gamma**2*theta - 2*kappa*(V0 - theta)**2)*(_e2 - 1)
    + 2*(V0 - theta)*(_e - 1)*(gamma**2*(_e - 1) - 4*kappa*theta)
)/(16*kappa**2)
_before_c1 = r**2*T - r*T*HESTON_CONTINUOUS + (theta**2/4 + theta*gamma**2/(8*kappa))*T
PROPOSITION_6_1 = Passage(_before_c1 + HESTON_SLOPE*rho + Symbol("c₁"), {Symbol("c₁ᴴ"): _c1})
_level = _before_c1 + _c1
HESTON_IN_N = (HESTON_CONTINUOUS, _level + HESTON_SLOPE*rho)
HESTON_SLOPE_BOUND = ((theta - V0)*(1 - _e) - theta*kappa*T, theta*(1 - _e - kappa*T))
HESTON_RHO0 = _level/-HESTON_SLOPE

HESTON_GAP_IN_T = ((V0 - 2*r)**2 - 2*rho*V0*gamma)/(4*n)
HESTON_IN_T = (
    V0,
    kappa*(theta - V0)/2 + HESTON_GAP_IN_T,
    kappa**2*(V0 - theta)/6
    + ((V0 - theta)*kappa*(gamma*rho + 2*r - V0) + gamma**2*V0/2)/(4*n)
    + (gamma*rho*kappa*(V0 + theta) - gamma**2*V0/2)/(12*n**2),
)
# The last square is set beside the fraction κ/6, level with κ, and so reads as κ²/6.
HESTON_CONTINUOUS_IN_T = (V0, kappa/2*(theta - V0), kappa**2/6*(V0 - theta))

HESTON_IN_GAMMA = (
    2*n*kappa*(V0 - theta)**2*(_e2 - 1)*(1 - _en)/(1 + _en)
    + 2*kappa*T*(kappa**2*T*(theta - 2*r)**2 + 4*kappa**2*n*theta)
    + 4*(V0 - theta)*(2*kappa**2*n + kappa**2*T*(theta - 2*r))*(1 - _e),
    8*rho*kappa*(
        n*theta*(n - n/_en - kappa*T) - (V0 - theta)*(n*(1 - _e) + kappa*T*(1 - _e)/(1 - _en))
    ),
    n*(theta - 2*V0)*(_e2 - 1)*(1 - _en)/(1 + _en) - 2*n**2*theta*(1 - 1/_en)
    + 4*(V0 - theta)*(n - n*_e + kappa*T*(1 - _e)/(1 - _en)) + 2*kappa*T*n*theta,
)
HESTON_FINAL_VARIANCE = gamma**2/(2*kappa)*(theta + 2*_e*(V0 - theta) + _e2*(theta - 2*V0))

_a, _b, _root = 2*mu + sigma**2, 4*mu + sigma**2, V0**(3*HALF)
_ea, _eb, _em = exp(_a*T) - 1, exp(3*_b*T/8) - 1, exp(mu*T/n) - 1

HULL_WHITE_CONTINUOUS = V0/(T*mu)*(exp(mu*T) - 1)
HULL_WHITE_DISCRETE = (
    r**2*T/n + (1 - r*T/n)*HULL_WHITE_CONTINUOUS
    - V0**2*_ea*_em/(2*T*mu*(mu + sigma**2)*(exp(_a*T/n) - 1))
    + V0**2*_ea/(2*T*_a*(mu + sigma**2))
    + 8*rho*_eb*_root*sigma*_em/(mu*T*(4*mu + 3*sigma**2)*(exp(3*_b*T/(8*n)) - 1))
    - 64*rho*_eb*_root*sigma/(3*T*_b*(4*mu + 3*sigma**2))
)

_uncorrelated = r**2*T - r*T*HULL_WHITE_CONTINUOUS + V0**2/4*_ea/_a
HULL_WHITE_IN_N = (
    HULL_WHITE_CONTINUOUS,
    _uncorrelated - 4*rho*sigma*_root/3*_eb/_b,
    -V0**2*sigma**2*T/24*_ea/_a - rho*_root*sigma*T*(4*mu - 3*sigma**2)/36*_eb/_b,
    -mu*T**2*V0**2*(mu + sigma**2)/48*_ea/_a
    + mu*T**2*rho*sigma*_root*(4*mu + 3*sigma**2)/72*_eb/_b,
)
HULL_WHITE_RHO0 = 3*_b*_uncorrelated/(4*sigma*_root*_eb)
HULL_WHITE_RHO0_SIGN = _ea/(_a*T) - (exp(mu*T) - 1)**2/(mu*T)**2

HULL_WHITE_GAP_IN_T = ((V0 - 2*r)**2 - 2*rho*_root*sigma)/(4*n)
HULL_WHITE_IN_T = (
    V0,
    V0*mu/2 + HULL_WHITE_GAP_IN_T,
    V0*mu**2/6
    + V0/(4*n)*(sigma**2*V0/2 - 3*rho*sqrt(V0)*sigma*(sigma**2 + 4*mu)/8 + mu*(V0 - 2*r))
    + _root*sigma*(rho*(3*sigma**2 - 4*mu) - 4*sigma*sqrt(V0))/(96*n**2),
)
HULL_WHITE_CONTINUOUS_IN_T = (V0, V0*mu/2, V0*mu**2/6)

HULL_WHITE_IN_SIGMA = (
    r**2*T/n + (1 - r*T/n)*V0*(exp(T*mu) - 1)/(T*mu)
    - V0**2/2*(exp(2*T*mu) - 1)/(exp(2*T*mu/n) - 1)*_em/(T*mu**2)
    + V0**2*(exp(2*T*mu) - 1)/(4*T*mu**2),
    2*rho*(exp(3*T*mu/2) - 1)/(exp(3*T*mu/(2*n)) - 1)*_root*_em/(T*mu**2)
    - 4*rho*(exp(3*T*mu/2) - 1)*_root/(3*T*mu**2),
)
HULL_WHITE_FINAL_VARIANCE = V0**2*exp(2*mu*T)*(exp(sigma**2*T) - 1)

SCHOBEL_ZHU_CONTINUOUS = (
    gamma**2/(2*kappa) + theta**2
    + ((V0 - theta)**2/(2*kappa*T) - gamma**2/(4*kappa**2*T))*(1 - _e2)
    + 2*theta*(V0 - theta)/(kappa*T)*(1 - _e)
)
_E = 4*V0**4*kappa**2 - 4*theta**4*kappa**2 - 3*gamma**4 - 12*gamma**2*theta**2*kappa
_D = (_e - 1)/kappa
_d1 = (
    T*V0**4/4 - _E*(T + _D)/(16*kappa**2)
    + (3*V0**2*gamma**2/4 + _E/(32*kappa) + kappa*V0**3*(theta - V0)/2)*_D**2
    + (
        2*theta*kappa**2*V0**3/3 - V0**4*kappa**2/6 - _E/48 - V0**2*theta**2*kappa**2/2
        - gamma**2*kappa*V0*theta + 3*V0**2*kappa*gamma**2/4 - gamma**4/4
    )*_D**3
    + (
        _E/(8*kappa) + 3*gamma**2*(theta - V0)*theta + 3*V0**2*gamma**2/2
        + V0*kappa*(theta - V0)*(2*theta**2 - theta*V0 + V0**2)
    )*kappa**2*_D**4/8
)
_d2 = (
    T*(gamma**2 + 2*kappa*theta**2) + (2*kappa*(theta**2 - V0**2) + gamma**2)*_D
    + kappa/2*(gamma**2 - 2*kappa*(theta - V0)**2)*_D**2
)
SCHOBEL_ZHU_IN_N = (
    SCHOBEL_ZHU_CONTINUOUS,
    r**2*T - r*T*SCHOBEL_ZHU_CONTINUOUS + _d1 - _d2*gamma/(2*kappa)*rho,
)
SCHOBEL_ZHU_IN_T = (
    V0**2,
    kappa*V0*(theta - V0) + gamma**2/2 + (r**2 - r*V0**2 + V0**2*(V0**2 - 4*rho*gamma)/4)/n,
)
SCHOBEL_ZHU_CONTINUOUS_IN_T = (V0**2, V0*kappa*(theta - V0) + gamma**2/2)
SCHOBEL_ZHU_GAP_IN_T = ((V0**2 - 2*r)**2 - 4*rho*V0**2*gamma)/(4*n)
VOLATILITIES_OF_VARIANCE = (gamma, sigma, 2*gamma)
# fmt: on
