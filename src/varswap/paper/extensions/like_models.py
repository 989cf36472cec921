"""Every model, made like one Heston model: the same V₀, Kc, and noise in the variance at time 0."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import varswap as vs
from varswap.errors import InputError
from varswap.models.base import Model
from varswap.paper.extensions.specs import ORDER_BETWEEN, Models
from varswap.pipeline.figures.captions import parameter_list
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting

_SAME = 1e-7  # Relative difference of two continuous strikes.
_JACOBI_RANGE = 4  # With bounds at V₀/4 and 4V₀, the noise and the correlation at V₀ are Heston's.


class Candidate(NamedTuple):
    kind: Callable[..., Model[Any]]
    numbers: dict[str, float]
    level: str = "theta"  # The parameter that is solved for, to give Heston's Kc.


class Answer(NamedTuple):
    """One row of the table. What a model lacks is NaN."""

    model: str
    continuous: float = math.nan
    gap: float = math.nan
    order: float = math.nan
    a1: float = math.nan
    critical_correlation: float = math.nan
    reasons: str = ""  # For what it lacks, one to a line.
    parameters: str = ""


def candidates(spec: Models) -> dict[str, Candidate]:
    heston = model_of(spec.setting)
    v0, kappa, theta, gamma, rho, _, _ = heston.values
    own = {"v0": v0, "kappa": kappa, "theta": theta, "gamma": gamma, "rho": rho}
    root = math.sqrt(v0)
    rooted = {"v0": root, "kappa": kappa / 2, "theta": math.sqrt(theta), "gamma": gamma / 2}
    fast = {"v0": v0 / 2, "kappa": 2 * kappa, "theta": theta / 2}
    slow = {"w0": v0 / 2, "kappa_w": kappa / 2, "theta_w": theta / 2, "gamma_w": gamma}
    bounds = {"low": v0 / _JACOBI_RANGE, "high": v0 * _JACOBI_RANGE}
    rises = {"variance_mean": spec.variance_mean, "coupling": 0.0}

    def from_file(name: str, **numbers: float) -> Model[Any]:
        return vs.define_model(spec.files[name])(**numbers)

    return {
        "Heston": Candidate(vs.Heston, own),
        "Hull-White": Candidate(
            vs.HullWhite, {"v0": v0, "mu": 0.0, "sigma": gamma / root, "rho": rho}, level="mu"
        ),
        "Schöbel-Zhu": Candidate(vs.SchobelZhu, own | rooted),
        "3/2": Candidate(vs.ThreeHalves, own | {"kappa": kappa / v0, "gamma": gamma / v0}),
        "SVJJ": Candidate(vs.SVJJ, own | spec.jumps | rises),
        "Bates": Candidate(_bates, own | spec.jumps),
        "Rough Heston": Candidate(vs.RoughHeston, own | {"hurst": spec.hurst}),
        "Double Heston": Candidate(
            partial(from_file, "double_heston"), own | fast | slow | {"rho_w": rho}
        ),
        "GARCH": Candidate(partial(from_file, "garch"), own | {"gamma": gamma / root}),
        "Jacobi": Candidate(partial(from_file, "jacobi"), own | bounds),
    }


def answer(name: str, candidate: Candidate, spec: Models) -> Answer:
    """A model file may have been edited, so a refusal is a note and never fails the build."""
    maturity, heston = spec.setting.maturity, model_of(spec.setting)
    kind = partial(candidate.kind, r=heston.r, q=heston.q)
    try:
        numbers = _matched(
            candidate._replace(kind=kind), maturity, vs.continuous_strike(heston, maturity)
        )
        model = kind(**numbers)
        continuous = vs.continuous_strike(model, maturity)
        gap, coarse, fine = (
            vs.discretization_gap(model, maturity, spec.n * times) for times in (1, *ORDER_BETWEEN)
        )
    except InputError as error:
        return Answer(name, reasons=f"it could not be made like Heston: {error.problem.message}")

    # A gap of c·n^−p has the order p.
    fewer, more = ORDER_BETWEEN
    order = math.log(abs(coarse / fine), more / fewer) if coarse and fine else math.nan
    reasons = []

    def unless_refused(quantity: Callable[[], float]) -> float:
        try:
            return quantity()
        except InputError as error:
            reasons.append(error.problem.message)
            return math.nan

    a1 = unless_refused(lambda: vs.expansion_in_n(model, maturity)[1])
    root = unless_refused(lambda: vs.critical_correlation(model, maturity))
    shown = {key: float(f"{value:.4g}") for key, value in numbers.items() if key != "rho"}
    parameters = parameter_list(Setting(model=name, numbers=shown))
    return Answer(name, continuous, gap, order, a1, root, "\n".join(reasons), parameters)


def _matched(candidate: Candidate, maturity: float, strike: float) -> dict[str, float]:
    from scipy.optimize import newton

    kind, numbers, level = candidate

    def excess(value: float) -> float:
        return vs.continuous_strike(kind(**numbers | {level: float(value)}), maturity) / strike - 1

    if abs(excess(numbers[level])) <= _SAME:
        return numbers
    try:
        return numbers | {level: float(newton(excess, numbers[level], tol=1e-10))}
    except RuntimeError:
        raise InputError(f"no {level} gives the same Kc") from None


def _bates(intensity: float, mean: float, std: float, **numbers: float) -> Model[Any]:
    jumps = vs.LognormalJumps(intensity=intensity, mean=mean, std=std)
    return vs.with_jumps(vs.Heston(**numbers), jumps)
