"""Plain text as LaTeX, and the room that it takes. Whatever the text holds, it stays text."""

import math
import re

_GREEK = {
    **{"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "η": "eta", "θ": "theta"},
    **{"κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu", "ξ": "xi", "π": "pi", "ρ": "rho"},
    **{"σ": "sigma", "Δ": "Delta", "Σ": "Sigma"},
}
_MATHEMATICS = {
    **{letter: f"\\{name}" for letter, name in _GREEK.items()},
    **{digit: f"_{index}" for index, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"^{index}" for index, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{"ᵢ": "_i", "₊": "_+", "⁻": "^-", "ᴴ": "^H", "ᵂ": "^W", "*": "^*", "′": "'"},
    **{sign: sign for sign in "<>|"},
    **{"−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "→": r"\to"},
    **{"×": r"\times", "±": r"\pm", "√": r"\surd", "∫": r"\int", "·": r"\cdot"},
    **{"½": r"\frac12", "∞": r"\infty"},
    **{"\\": r"\backslash", "~": r"\sim", "{": r"\{", "}": r"\}"},
}
_LATEX = {
    **{symbol: f"${command}$" for symbol, command in _MATHEMATICS.items()},
    **{special: f"\\{special}" for special in "#$%&_"},
    **{"^": r"\^{}", "[": "{[}", "]": "{]}", "ö": r"\"o", "ô": r"\^o", "’": "'", "…": r"\dots{}"},
    **{"–": "--", "—": "---"},
}
_STRIKE = re.compile(r"\bK([cd])\b")
_SYMBOL = re.compile(r"[A-Za-z]([₀-₉*]|-\d)?")  # Such as n, V₀, r* or n-1.

# The widths of characters in Computer Modern, in ems, rounded up.
_WIDTHS = {
    character: ems
    for characters, ems in {
        " ": 0.34,
        "il.,:;'!|[]": 0.28,
        "fj-": 0.34,
        "rst()I": 0.4,
        "cez": 0.45,
        "0123456789ago/*$_^": 0.5,
        "bdhknpquvxyS": 0.56,
        "m%": 0.84,
        "MW": 1.03,
    }.items()
    for character in characters
}
_USUAL_WIDTH = 0.79
LONGEST_WORD = 10.0  # In ems. A longer word, such as a path, may break anywhere.


def escaped(text: str) -> str:
    text = _with_minus_signs(" ".join(text.split()))
    if _SYMBOL.fullmatch(text):
        return f"${text[0]}{_MATHEMATICS.get(text[1:], text[1:])}$"
    return "".join(map(_word, re.split(r"([ -])", text)))


def width(text: str) -> float:
    """The width on one line, in ems."""
    # Widths are added with fsum, here and in the layout: `sum` rounds otherwise from Python 3.12.
    return math.fsum(map(_character_width, _with_minus_signs(text)))


def word_width(text: str) -> float:
    """The width of the widest part that cannot be broken, in ems."""
    words = re.split(r"\s|(?<=-)", _with_minus_signs(text))
    return min(max(map(width, words)), LONGEST_WORD)


def _with_minus_signs(text: str) -> str:
    """The sign of -1 or 1e-9, but not the hyphen of figure-1."""
    return re.sub(r"((?<![A-Za-z\d])|(?<=\de))-(?=\d)", "−", text)


def _word(word: str) -> str:
    if width(word) > LONGEST_WORD:
        return r"\penalty99 ".join(map(_character, word))
    return _STRIKE.sub(r"$K_\1$", "".join(map(_character, word)))


def _character(character: str) -> str:
    return _LATEX.get(character) or _spelled(character)


def _spelled(character: str) -> str:
    """The character itself, or its code point where the standard fonts lack it."""
    if character in _LATEX or (character.isascii() and character.isprintable()):
        return character
    return f"(U+{ord(character):04X})"


def _character_width(character: str) -> float:
    return math.fsum(_WIDTHS.get(shown, _USUAL_WIDTH) for shown in _spelled(character))
