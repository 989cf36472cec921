"""A SymPy expression as LaTeX that TeX can break to fit the line. It needs no package.

TeX never breaks within a fraction, a root or an exponent, so only short parts are set as those.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import pairwise

import sympy

from varswap.models.equations.algebra import Expression
from varswap.pipeline.latex.text import escaped

_UNBROKEN = 24  # The most letters, digits and signs in a part that cannot be broken.
_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_GREEK = {*_SMALL.split(), *_CAPITAL.split()}
_FUNCTIONS = {
    sympy.exp: r"\exp",
    sympy.log: r"\ln",
    sympy.tanh: r"\tanh",
    sympy.sign: r"\mathop{\mathrm{sgn}}",
}


def spellings(names: Collection[str], taken: Collection[str]) -> dict[str, str]:
    """Each name as mathematics, or as it was typed if it would look like another symbol."""
    usual = {name: _as_symbol(name) for name in names}
    uses = Counter([*usual.values(), *taken])
    return {name: text if uses[text] == 1 else _as_typed(name) for name, text in usual.items()}


class Printer:
    def __init__(self, symbols: Mapping[str, str]) -> None:
        self.symbols = symbols  # The LaTeX of each name.

    def latex(self, expression: Expression, depth: int = 0) -> str:
        """A break costs more the deeper it lies in brackets."""
        terms = expression.as_ordered_terms()
        terms.sort(key=lambda term: (term.could_extract_minus_sign(), _length(term)))
        return self.sum([(term, "") for term in terms], depth)

    def sum(self, terms: list[tuple[Expression, str]], depth: int = 0) -> str:
        """In this order, each over its divisor, if any. In a long series, each starts a line."""
        parts: list[str] = []
        for term, divisor in terms:
            is_negative = not term.is_Add and term.as_coeff_Mul()[0].is_negative
            sign = "-" if is_negative else "+" * bool(parts)
            size = -term if is_negative else term
            if divisor:
                scale, size = size.as_coeff_Mul(rational=True)
                text = rf"\frac{{{scale.p}}}{{{scale.q if scale.q > 1 else ''}{divisor}}}"
                if size != 1:
                    text += self._factor(size, depth) if size.is_Add else self._product(size, depth)
            else:
                text = self.latex(size, depth) if size.is_Add else self._product(size, depth)
            parts.append(f"{sign} {text}".strip())
        is_long = len(parts) > 1 and _length(*(term for term, _ in terms)) > 2 * _UNBROKEN
        starts_lines = is_long and any(divisor for _, divisor in terms)
        return f"\n\\penalty{-10000 if starts_lines else 100 * depth} ".join(parts) or "0"

    def _product(self, term: Expression, depth: int) -> str:
        scale, rest = term.as_coeff_Mul(rational=True)
        if not any(factor.is_Add for factor in sympy.Mul.make_args(rest)):
            rest = sympy.powsimp(rest, combine="exp")  # Joins √v and v^β.
        above, below = [sympy.Integer(scale.p)], [sympy.Integer(scale.q)]
        for factor in sorted(rest.as_ordered_factors(), key=_place_in_product):
            is_divisor = factor.is_Pow and factor.exp.is_Number and factor.exp < 0
            (below if is_divisor else above).append(1 / factor if is_divisor else factor)
        if sympy.Mul(*below) == 1:
            return self._factors(above, depth)
        if _length(*below) > _UNBROKEN:
            powers = (self._power(1 / x, depth) for x in below[1:])
            start = self._product(sympy.Mul(*above) / scale.q, depth)
            return r"\penalty900\, ".join([start, *powers])
        sums = [factor for factor in above if factor.is_Add]
        inside = [factor for factor in above if not factor.is_Add]
        if _length(*inside) > _UNBROKEN:
            inside, sums = above[:1], above[1:]
        fraction = rf"\frac{{{self._factors(inside, depth)}}}{{{self._factors(below, depth)}}}"
        return fraction + (self._factors(sums, depth) if sums else "")

    def _factors(self, factors: list[Expression], depth: int) -> str:
        texts = [self._factor(factor, depth) for factor in factors if factor != 1]
        # A space tells a word from its neighbours, and a dot tells one number from the next.
        joined = texts[0] if texts else "1"
        for before, text in pairwise(texts):
            is_word = any(name in before + text for name in (r"\mathit", r"\mathtt"))
            gap = r"\cdot " if text[0].isdigit() else r"\, " if is_word else " "
            joined += rf"\penalty900{gap}{text}"
        return joined

    def _factor(self, factor: Expression, depth: int) -> str:
        if factor.is_Symbol:
            return self.symbols[factor.name]
        if factor.is_Integer or factor.is_Float:
            return str(factor) if factor.is_Integer else f"{float(factor):.15g}"
        if factor is sympy.E:
            return r"\mathrm{e}"
        if factor.is_Pow or (factor.func is sympy.exp and _length(factor) <= _UNBROKEN):
            return self._power(factor, depth)
        if factor.func is sympy.Abs:
            return rf"\bigl|{self.latex(factor.args[0], depth + 1)}\bigr|"
        if factor.func in _FUNCTIONS:
            return _FUNCTIONS[factor.func] + self._bracketed(factor.args[0], depth)
        return self._bracketed(factor, depth)

    def _power(self, power: Expression, depth: int) -> str:
        base, exponent = power.as_base_exp()
        if exponent == sympy.S.Half and _length(base) <= _UNBROKEN:
            return rf"\sqrt{{{self.latex(base)}}}"
        is_plain = base.is_Symbol or base.is_Integer or base is sympy.E
        text = self._factor(base, depth) if is_plain else self._bracketed(base, depth)
        return f"{text}^{{{exponent if exponent.is_Rational else self.latex(exponent)}}}"

    def _bracketed(self, expression: Expression, depth: int) -> str:
        text = self.latex(expression, depth + 1)
        size = r"\Big" if r"\frac" in text else r"\big" if "(" in text else ""
        return f"{size}l({text}{size}r)" if size else f"({text})"


def _place_in_product(factor: Expression) -> tuple[bool, bool, bool]:
    """Numbers, Greek letters, other names, and then brackets."""
    base = factor.as_base_exp()[0]
    is_greek = base.is_Symbol and _as_symbol(base.name).split("_")[0][1:] in _GREEK
    return not factor.is_number, not is_greek, not base.is_Symbol


def _length(*parts: Expression) -> int:
    """About how many characters they take."""
    nodes = (node for part in parts for node in sympy.preorder_traversal(part))
    return sum(map(_own_length, nodes))


def _own_length(node: Expression) -> int:
    if node.is_Symbol:
        return len(re.sub(r"\\[A-Za-z]+|[{}_]", "", _as_symbol(node.name))) + 1
    if node.is_Number:
        return 0 if node == sympy.S.Half else len(str(node))
    return 2 * len(node.args) if node.is_Add else 3 * node.is_Function


def _as_symbol(name: str) -> str:
    """kappa_w as κ with the subscript w, and v0 as v with the subscript 0."""
    parts = re.fullmatch(r"([^\W\d_]+)(?:_([^\W_]+)|(\d+))?", name)
    if not parts:
        return _as_typed(name)
    subscript = parts[2] or parts[3]
    return _as_word(parts[1]) + (f"_{{{_as_word(subscript)}}}" if subscript else "")


def _as_word(word: str) -> str:
    if word in _GREEK:
        return f"\\{word}"
    if word.isascii() and (len(word) == 1 or word.isdigit()):
        return word
    return _character(word) if len(word) == 1 else _in_font(r"\mathit", word)


def _as_typed(name: str) -> str:
    return _in_font(r"\mathtt", name)


def _in_font(font: str, word: str) -> str:
    pieces = (word[first : first + _UNBROKEN] for first in range(0, len(word), _UNBROKEN))
    texts = (" ".join(map(_character, piece)) for piece in pieces)
    return r"\penalty990 ".join(f"{font}{{{text}}}" for text in texts)


def _character(character: str) -> str:
    if character.isascii() and character.isalnum():
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek:
        name = greek[2].replace("LAMDA", "LAMBDA").lower()
        name = name.title() if greek[1] == "CAPITAL" else name
        if name in _GREEK:
            return f"\\{name}"
    return rf"\mbox{{{escaped(character)}}}"
