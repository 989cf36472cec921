"""Judge a printed formula: exactly where algebra can, otherwise at seeded random points."""

import functools
import random
from collections.abc import Iterator
from typing import Any

import mpmath
import sympy

from varswap.paper.claims.algebra import Expr, is_zero, t
from varswap.paper.claims.findings import FAILS, HOLDS, Finding, observed

_POINTS, _DIGITS = 100, 50
_SYMBOLIC = "Symbolic, from the generator"
EXPANDING, ITO = "Symbolic, by expanding", "Symbolic, by Itô's lemma"
_SAMPLED = f"{_DIGITS} digits at {_POINTS} seeded points"
# In hundredths. s < u, as the appendices assume; Feller's condition may hold or not.
_RANGES = {
    **dict.fromkeys(("V₀", "θ", "v"), (1, 30)),
    **dict.fromkeys(("s", "t", "Δ"), (5, 50)),
    **{"κ": (50, 800), "γ": (10, 70), "σ": (10, 150), "μ": (-150, 150), "ρ": (-99, 99)},
    **{"r": (0, 10), "T": (10, 150), "u": (51, 200), "S₀": (50, 200)},
}


@functools.cache
def proved(printed: Expr, derived: Expr, method: str = _SYMBOLIC) -> Finding:
    if is_zero(printed - derived):
        return Finding(HOLDS, method, "The difference is identically 0.")
    sampled = agree(printed, derived)
    return sampled._replace(method=method) if sampled.verdict == FAILS else sampled


@functools.cache
def agree(printed: Expr, derived: Expr) -> Finding:
    for point, (left, right) in _evaluated(printed, derived):
        if not abs(left - right) <= 1e-30 * max(abs(left), abs(right)):
            values = f"the printed form gives {_shown(left)} and the model {_shown(right)}"
            return Finding(FAILS, _SAMPLED, f"At {point}, {values}.")
    return Finding(HOLDS, _SAMPLED, "They agree to 30 digits at every point.")


@functools.cache
def positive(expression: Expr, or_zero: bool = False) -> Finding:
    for point, (value,) in _evaluated(expression):
        if not (value > 0 or (or_zero and value == 0)):
            return Finding(FAILS, _SAMPLED, f"At {point}, the margin is {_shown(value)}.")
    return Finding(HOLDS, _SAMPLED, "The inequality holds at every point.")


def finite(expression: Expr) -> Finding:
    """Whether it is continuous for all parameters and all t ≥ 0. Sampling would miss a pole."""
    from_zero = sympy.sympify(expression).xreplace({t: sympy.Symbol("t", nonnegative=True)})
    irregular = [node for node in sympy.preorder_traversal(from_zero) if not _is_regular(node)]
    evidence = (
        f"It holds {irregular[0]}, which may be infinite."
        if irregular
        else "The mean is continuous in t: it has a closed form in which no denominator can vanish."
    )
    return observed(not irregular, evidence, _SYMBOLIC)


def _is_regular(node: Expr) -> bool:
    if node.is_Pow:
        return bool(node.exp.is_positive or node.base.is_nonzero)
    return (
        node.is_Add or node.is_Mul or node.is_Symbol or node.is_Rational or node.func is sympy.exp
    )


def _evaluated(*expressions: Expr) -> Iterator[tuple[str, list[Any]]]:
    together = sympy.Tuple(*expressions)
    symbols = sorted(together.free_symbols, key=str)
    function = sympy.lambdify(
        symbols, together, "mpmath", cse=True, dummify=True, docstring_limit=0
    )
    draw = random.Random(0)
    evaluated = 0
    for _ in range(2 * _POINTS):
        point = {str(symbol): _drawn(draw, str(symbol)) for symbol in symbols}
        try:
            with mpmath.workdps(_DIGITS):
                values = function(*(mpmath.mpf(value) / 100 for value in point.values()))
        except ZeroDivisionError:  # A removable singularity, such as μ = 0.
            continue
        yield ", ".join(f"{name} = {value / 100:g}" for name, value in point.items()), values
        evaluated += 1
        if evaluated == _POINTS:
            return
    raise ValueError("the formula divides by zero at most points")


def _drawn(draw: random.Random, name: str) -> int:
    return 100 * draw.randint(1, 30) if name == "n" else draw.randint(*_RANGES.get(name, (1, 99)))


def _shown(value: Any) -> str:
    return f"{float(mpmath.re(value)):.5g}"
