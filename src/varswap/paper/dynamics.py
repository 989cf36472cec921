"""The named models, restated as the general model (M), for routes that use no closed form."""

import math

import varswap as vs
from varswap.models.base import Diffusion
from varswap.models.general import GeneralModel


def as_general(model: Diffusion) -> GeneralModel:
    p, lower = vars(model), 0.0
    if isinstance(model, vs.Heston):
        functions = (
            math.sqrt,
            lambda v: p["kappa"] * (p["theta"] - v),
            lambda v: p["gamma"] * v**0.5,
        )
    elif isinstance(model, vs.HullWhite):
        functions = math.sqrt, lambda v: p["mu"] * v, lambda v: p["sigma"] * v
    elif isinstance(model, vs.ThreeHalves):
        functions = (
            math.sqrt,
            lambda v: p["kappa"] * v * (p["theta"] - v),
            lambda v: p["gamma"] * v**1.5,
        )
    else:
        functions = float, lambda v: p["kappa"] * (p["theta"] - v), lambda _: p["gamma"]
        lower = -math.inf
    m, mu, sigma = functions
    shared = {name: p[name] for name in ("v0", "rho", "r", "q")}
    return GeneralModel(m=m, mu=mu, sigma=sigma, lower=lower, **shared)
