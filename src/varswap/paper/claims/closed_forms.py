"""The log-return strikes of sections 3 to 5, and the variances of section 7.1."""

from collections.abc import Iterator

import sympy

from varswap.paper.claims import printed
from varswap.paper.claims.algebra import T, v
from varswap.paper.claims.findings import UNREAD, Claim, Finding, every, observed, unchecked
from varswap.paper.claims.generator import HESTON, HULL_WHITE, SCHOBEL_ZHU
from varswap.paper.claims.key_equation import log_price_finding
from varswap.paper.claims.notation import symbols_agree
from varswap.paper.claims.proofs import ITO, proved
from varswap.pipeline.specs import Setting


def claims(_: dict[str, Setting]) -> Iterator[Claim]:
    for section, model, (f, h), (drift, state) in (
        (3, HESTON, printed.HESTON_F_AND_H, printed.HESTON_LOG_PRICE),
        (4, HULL_WHITE, printed.HULL_WHITE_F_AND_H, printed.HULL_WHITE_LOG_PRICE),
        (5, SCHOBEL_ZHU, printed.SCHOBEL_ZHU_F_AND_H, printed.SCHOBEL_ZHU_LOG_PRICE),
    ):
        place = f"Section {section}"
        both = every(proved(f, model.f), proved(h, model.h))
        yield Claim(f"{section}-f-and-h", place, f"{model.name}: the functions f and h.", both)
        statement = f"{model.name}: the price in terms of V and an independent noise."
        yield Claim(f"{section}-price", place, statement, log_price_finding(model, drift, state))
    for section, model, kind, formula in (
        (3, HESTON, "discrete", printed.HESTON_DISCRETE),
        (3, HESTON, "continuous", printed.HESTON_CONTINUOUS),
        (4, HULL_WHITE, "discrete", printed.HULL_WHITE_DISCRETE),
        (4, HULL_WHITE, "continuous", printed.HULL_WHITE_CONTINUOUS),
        (5, SCHOBEL_ZHU, "continuous", printed.SCHOBEL_ZHU_CONTINUOUS),
    ):
        statement = f"{model.name}: the closed form of the {kind} strike."
        finding = proved(formula, getattr(model, kind))
        yield Claim(f"{section}-{kind}", f"Proposition {section}.1", statement, finding)
    yield Claim(
        "3-unused-symbols",
        "Proposition 3.1",
        "The formula for Kd is written in terms of the a and b that are defined after it.",
        symbols_agree(printed.PROPOSITION_3_1).noting(
            "The formula is complete without them. They belong to Appendix B, which uses them."
        ),
    )
    yield Claim(
        "3-simplifies",
        "After Proposition 3.1",
        "The formula simplifies equations (A-29) and (A-30) of Broadie and Jain.",
        unchecked(f"{UNREAD} Their method, as Appendix B gives it, is checked there."),
    )
    yield Claim(
        "5-variance-process",
        "Footnote in section 5",
        "Y = V² follows dY = (γ² + 2κθ√Y − 2κY) dt + 2γ√Y dW.",
        _variance_process(),
    )
    for model, formula in (
        (HESTON, printed.HESTON_FINAL_VARIANCE),
        (HULL_WHITE, printed.HULL_WHITE_FINAL_VARIANCE),
    ):
        finding = proved(formula, model.expectation(v**2, T) - model.expectation(v, T) ** 2)
        statement = f"{model.name}: the variance of V at maturity."
        yield Claim(f"7-variance-{model.key}", "Section 7.1", statement, finding)


def _variance_process() -> Finding:
    state = sympy.Symbol("V", real=True)
    error = printed.drift_of_square(state) - SCHOBEL_ZHU.generator(v**2).subs(v, state)
    above, below = (sympy.expand(error.subs(state, value)) for value in (v, -1))
    evidence = (
        f"The printed drift less the true one is {above} while V > 0, but "
        f"{str(below).replace('*', '')} at V = −1. This V is Gaussian, so √Y is |V|, not V. "
        "Nothing else relies on the footnote."
    )
    return observed(above == below == 0, evidence, ITO)
