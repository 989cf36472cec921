"""Read a formula into a SymPy expression. The text is never run as code."""

import difflib
import math
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

import sympy

from varswap.errors import InputError
from varswap.models.equations.algebra import Expression, evaluate

MAX_LENGTH = 2000
MAX_NESTING = 20
MAX_EXPONENT = 20
_MAX_BITS = 1100  # Of a fraction's two parts: enough for any float.
_MAX_ROOT = 12  # SymPy takes a higher root of a fraction by way of a huge power.

DT = sympy.Symbol("dt", real=True)
_FUNCTIONS = {
    "sqrt": sympy.sqrt,
    "exp": sympy.exp,
    "log": sympy.log,
    "abs": sympy.Abs,
    "tanh": sympy.tanh,
}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_TOKEN = re.compile(rf"{_NUMBER}|\w+|\*\*|\S")


class Formula(NamedTuple):
    value: Expression
    names: tuple[str, ...]  # In the order of the text.
    radicands: tuple[Expression, ...]  # Whatever stands under a root or a logarithm.


def symbol(name: str) -> Expression:
    return sympy.Symbol(name, real=True)


def is_noise(name: str) -> bool:
    return name[:1] == "d" and name[1:2].isupper()


def normal_name(text: str) -> str:
    """The name as Python spells it in a keyword argument, where the micro sign is a μ."""
    if not text.isidentifier():
        raise InputError(f"{text!r} is not a name")
    return unicodedata.normalize("NFKC", text)


def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than the limit of {MAX_LENGTH:,} characters")
    parser = _Parser(_TOKEN.findall(text.replace("−", "-")))
    value = parser.sum(0)
    parser.expect("")
    return Formula(value, tuple(dict.fromkeys(parser.names)), tuple(parser.radicands))


def differentials(expression: Expression) -> dict[Expression, Expression]:
    """The coefficient of dt and of each noise."""
    if expression == 0:
        return {}
    if not has_differential(expression):
        raise InputError(f"the term {expression} needs dt, or a noise such as dW")
    if expression.is_Symbol:
        return {expression: sympy.S.One}
    if expression.is_Add:
        total: dict[Expression, Expression] = {}
        for term in expression.args:
            for differential, coefficient in differentials(term).items():
                total[differential] = total.get(differential, 0) + coefficient
        return total
    factors = [factor for factor in sympy.Mul.make_args(expression) if has_differential(factor)]
    if not expression.is_Mul or len(factors) > 1:
        raise InputError(f"each term must be a multiple of dt or of one noise, unlike {expression}")
    scale = sympy.Mul(*(factor for factor in expression.args if factor != factors[0]))
    return {name: scale * part for name, part in differentials(factors[0]).items()}


def has_differential(expression: Expression) -> bool:
    return any(name == DT or is_noise(name.name) for name in expression.free_symbols)


class _Parser:
    """Recursive descent, with Python's order of operations. The end of the text is the token ""."""

    def __init__(self, tokens: list[str]) -> None:
        self.waiting = ["", *reversed(tokens)]
        self.names: list[str] = []
        self.radicands: list[Expression] = []

    def take(self, *choices: str) -> str | None:
        return self.waiting.pop() if self.waiting[-1] in choices else None

    def expect(self, token: str) -> None:
        found = self.waiting[-1]
        if self.take(token) is not None:
            return
        if not found:
            raise InputError("a bracket is not closed")
        if found == "(" or found.isidentifier() or re.fullmatch(_NUMBER, found):
            raise InputError(f"an operator such as * is missing before {found!r}")
        raise InputError(f"{found!r} is not expected here; the operators are + - * / ** and ^")

    def sum(self, depth: int) -> Expression:
        terms = [self.product(depth)]
        while sign := self.take("+", "-"):
            terms.append(self.product(depth) * (1 if sign == "+" else -1))
        return _within_limits(sympy.Add(*terms))

    def product(self, depth: int) -> Expression:
        value = self.power(depth)
        while operator := self.take("*", "/"):
            factor = self.power(depth)
            value = _within_limits(value * factor if operator == "*" else value / factor)
        return value

    def power(self, depth: int) -> Expression:
        if depth > MAX_NESTING:
            raise InputError(f"it is nested deeper than the limit of {MAX_NESTING} levels")
        if sign := self.take("+", "-"):
            return self.power(depth + 1) * (1 if sign == "+" else -1)
        base = self.atom(depth)
        if not self.take("**", "^"):
            return base
        exponent = self.power(depth + 1)
        _check_exponent(exponent)
        if not exponent.is_Integer:
            self.radicands.append(base)
        if exponent.is_Rational and exponent.q > _MAX_ROOT:
            exponent = sympy.Float(exponent)
        return _within_limits(base**exponent)

    def atom(self, depth: int) -> Expression:
        if self.take("("):
            return self.bracket(depth)
        token = self.waiting.pop()
        if re.fullmatch(_NUMBER, token):
            return _within_limits(sympy.Rational(Fraction(token)))
        if not token.isidentifier():
            found = repr(token) if token else "the end"
            raise InputError(f"expected a number, a name or a bracket, but found {found}")
        if self.take("("):
            return self.call(token, depth)
        if token in _FUNCTIONS:
            raise InputError(f"{token} is a function, so it needs brackets: {token}(...)")
        self.names.append(normal_name(token))
        return symbol(self.names[-1])

    def bracket(self, depth: int) -> Expression:
        value = self.sum(depth + 1)
        self.expect(")")
        return value

    def call(self, name: str, depth: int) -> Expression:
        if name not in _FUNCTIONS:
            close = difflib.get_close_matches(name.lower(), _FUNCTIONS, 1)
            hint = f"did you mean {close[0]}?" if close else f"for a product, write {name} * (...)"
            raise InputError(f"{name} is not one of the functions {', '.join(_FUNCTIONS)}; {hint}")
        argument = self.bracket(depth)
        if name in ("sqrt", "log"):
            self.radicands.append(argument)
        if name == "exp" and argument.has(sympy.log):  # SymPy turns exp(k log a) into a power.
            _check_exponent(argument)
        return _within_limits(_FUNCTIONS[name](argument))


def _check_exponent(exponent: Expression) -> None:
    if any(abs(number) > MAX_EXPONENT for number in exponent.atoms(sympy.Number)):
        raise InputError(f"an exponent is larger than the limit of {MAX_EXPONENT}")


def _within_limits(value: Expression) -> Expression:
    if value.has(sympy.zoo, sympy.nan, sympy.oo, sympy.I):
        raise InputError("it divides by 0, or takes a root or logarithm that is not a real number")
    is_long = any(max(abs(x.p), x.q).bit_length() > _MAX_BITS for x in value.atoms(sympy.Rational))
    if is_long or (value.is_number and not math.isfinite(evaluate(value, {}))):
        raise InputError("it holds a number that is too large, too small or not real")
    for power in value.atoms(sympy.Pow):
        _check_exponent(power.exp)
    return value
