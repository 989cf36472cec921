"""The formulas of sections 3 to 7, transcribed as printed. They are compared, and never price."""

from typing import Any

import sympy
from sympy import exp, sqrt

from varswap.paper.claims.algebra import (
    HALF, V0, Expr, T, gamma, kappa, mu, n, r, rho, sigma, theta,
)  # fmt: skip

# fmt: off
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

HESTON_SLOPE = gamma*(theta - V0)/(2*kappa)*(1 - _e) - theta*gamma*T/2
_c1 = (
    (gamma**2*theta - 2*kappa*(V0 - theta)**2)*(_e2 - 1)
    + 2*(V0 - theta)*(_e - 1)*(gamma**2*(_e - 1) - 4*kappa*theta)
)/(16*kappa**2)
_level = r**2*T - r*T*HESTON_CONTINUOUS + (theta**2/4 + theta*gamma**2/(8*kappa))*T + _c1
HESTON_IN_N = (HESTON_CONTINUOUS, _level + HESTON_SLOPE*rho)
HESTON_RHO0 = _level/-HESTON_SLOPE

HESTON_GAP_IN_T = ((V0 - 2*r)**2 - 2*rho*V0*gamma)/(4*n)
HESTON_IN_T = (
    V0,
    kappa*(theta - V0)/2 + HESTON_GAP_IN_T,
    kappa**2*(V0 - theta)/6
    + ((V0 - theta)*kappa*(gamma*rho + 2*r - V0) + gamma**2*V0/2)/(4*n)
    + (gamma*rho*kappa*(V0 + theta) - gamma**2*V0/2)/(12*n**2),
)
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
# fmt: on

_NAMES = {
    **{"v0": V0, "kappa": kappa, "theta": theta, "gamma": gamma, "mu": mu, "sigma": sigma},
    **{"rho": rho, "r": r},
}


def values_of(model: Any) -> dict[Expr, Any]:
    return {symbol: getattr(model, name) for name, symbol in _NAMES.items() if hasattr(model, name)}


def in_double_precision(formula: Expr, model: Any, maturity: Any, periods: Any) -> Any:
    """A formula evaluated plainly with NumPy, rounding errors and all."""
    values = values_of(model) | {T: maturity, n: periods}
    return sympy.lambdify(list(values), formula, "numpy", dummify=True)(*values.values())
