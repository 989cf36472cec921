"""The formulas of a model that is given as equations, as a LaTeX file."""

from collections import Counter
from typing import Any

import sympy

from varswap.errors import InputError
from varswap.models.asymptotics import InitialRates
from varswap.models.equations.algebra import Expression, expanded, is_small
from varswap.models.equations.generator import CARRY, Generator
from varswap.models.equations.system import start_of
from varswap.pipeline.latex.document import opening
from varswap.pipeline.latex.mathematics import Printer, spellings

# No user's name has a space in it, so these cannot clash.
_GROWTH, _PERIODS = sympy.Symbol("the growth"), sympy.Symbol("the periods")
_OUR_SYMBOLS = ["S", "T", "t", "K_{c}", "K_{d}", "a_{1}", "b_{0}", "b_{1}", "b_{2}"]
_LONGEST = 1000  # Terms in one formula: some three pages.

# A formula is a paragraph, so TeX breaks it at the printer's penalties to fit any line.
_SETTING = r"""\def\varswapformula#1#2{\par\nobreak\medskip{\raggedright\leftskip=1.5em
\hangindent=2.5em\binoppenalty=10000\relpenalty=10000\lineskip=6pt\lineskiplimit=4pt
\medmuskip=4mu\thickmuskip=5mu\noindent$\displaystyle#1=#2$\par}\medskip}\makeatother\raggedright\medskip"""


def formulas_tex(kind: Any) -> str:
    r"""For a class from `define_model`. It compiles alone, and a manuscript can `\input` it."""
    generator: Generator = kind.generator
    names = [*kind.domains, *(state.name for state in generator.states)]
    symbols = spellings(names, _OUR_SYMBOLS)
    starts = {state.name: symbols[start_of(state)] for state in generator.states}
    at_any_time = Printer(symbols | {_GROWTH.name: r"\mathcal{B}"})
    at_start = Printer(symbols | starts | {_GROWTH.name: r"\mathcal{B}_0"})
    lines = [
        r"% Use: \input{this file}",
        opening(f"Formulas of the model {kind.__name__}"),
        _SETTING,
        r"The log price has the variance rate $\mathcal{V}$ and the drift",
        r"$\mathcal{B} = r - q - \mathcal{V}/2$, where",
        _formula(r"\mathcal{V}", at_any_time, generator.variance, generator),
        *_in_n(generator, at_any_time),
        *_in_maturity(generator, at_start),
        r"\endgroup\varswapend",
    ]
    return "\n".join(lines) + "\n"


def _in_n(generator: Generator, printer: Printer) -> list[str]:
    return [
        r"With $n$ sampling periods up to the maturity $T$, the fair strike is",
        r"${K_d = K_c + a_1/n + o(1/n)}$. If these means are finite,",
        r"$K_c = \frac{1}{T}\int_0^T \mathrm{E}[\mathcal{V}_t]\,\mathrm{d}t$ and",
        r"$a_1 = \int_0^T \mathrm{E}[\mathcal{G}_t]\,\mathrm{d}t$, where",
        _formula(r"\mathcal{G}", printer, generator.integrand, generator),
    ]


def _in_maturity(generator: Generator, printer: Printer) -> list[str]:
    rates = generator.initial_rates
    # A kink's δ is 0 at any start that has an expansion.
    smooth = (rate.replace(sympy.DiracDelta, lambda *_: sympy.S.Zero) for rate in rates)
    return [
        r"As $T$ tends to 0 with $n$ fixed, ${K_d = b_0 + b_1 T + b_2 T^2 + O(T^3)}$.",
        r"With $\mathcal{B}_0$ the drift at time 0,",
        *(
            _formula(f"b_{order}", printer, term, generator)
            for order, term in enumerate(InitialRates(*smooth).in_maturity(_PERIODS))
        ),
    ]


def _formula(name: str, printer: Printer, expression: Expression, generator: Generator) -> str:
    """In powers of 1/n, and with the drift of the log price in the place of the carry."""
    try:
        in_growth = expanded(expression.xreplace({CARRY: _GROWTH + generator.variance / 2}))
        terms = sympy.Add.make_args(in_growth)
    except InputError:
        terms = None
    if terms is None or len(terms) > _LONGEST:
        return rf"\par ${name}$ has too many terms to print.\par"
    parts = []
    for order, divisor in enumerate(["", "n", "n^2"]):
        scaled = (term * _PERIODS**order for term in terms)
        part = sympy.Add(*(term for term in scaled if not term.has(_PERIODS)))
        if part != 0:
            parts.append((_nested(part), divisor))
    return rf"\varswapformula{{{name}}}{{{printer.sum(parts)}}}"


def _nested(expression: Expression) -> Expression:
    """A shorter form of an expanded sum: the factor that most terms share is taken out, in turn."""
    terms, groups = list(sympy.Add.make_args(expression)), []
    if len(terms) == 1:
        return expression
    scale, primitive = expression.primitive()
    if scale != 1 and not expression.coeff(_GROWTH, 2):
        return sympy.Mul(scale, _nested(primitive), evaluate=False)
    while shared := _most_shared(terms):
        inside = [_without(shared, term) for term in terms if _divides(shared, term)]
        terms = [term for term in terms if not _divides(shared, term)]
        groups.append(sympy.Mul(shared, *sympy.Mul.make_args(_nested(sympy.Add(*inside)))))
    forms = [sympy.Add(*groups, *terms)]
    if expression.is_rational_function() and is_small(expression):
        forms.append(sympy.factor(expression))
    return min(forms, key=sympy.count_ops)


def _most_shared(terms: list[Expression]) -> Expression | None:
    factors = {factor for term in terms for factor in sympy.Mul.make_args(term)}
    candidates = sympy.ordered(factor for factor in factors if not factor.is_Number)
    counts = Counter({x: sum(_divides(x, term) for term in terms) for x in candidates})
    if counts[_GROWTH] > 1:
        return _GROWTH
    return next((factor for factor, count in counts.most_common(1) if count > 1), None)


def _without(factor: Expression, term: Expression) -> Expression:
    """SymPy's division would leave v^(β + 1) / v^(β + 1) as it is."""
    base, exponent = factor.as_base_exp()
    factors = list(sympy.Mul.make_args(term))
    place = next(index for index, other in enumerate(factors) if _divides(factor, other))
    factors[place] = base ** (factors[place].as_base_exp()[1] - exponent)
    return sympy.Mul(*factors)


def _divides(factor: Expression, term: Expression) -> bool:
    base, exponent = factor.as_base_exp()
    for other in term.args if term.is_Mul else [term]:
        other_base, other_exponent = other.as_base_exp()
        if other_base == base:
            ratio = other_exponent / exponent
            if ratio.is_Number and ratio >= 1:
                return True
    return False
