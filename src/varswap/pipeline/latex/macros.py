"""Named values as LaTeX macros, for someone else's manuscript."""

import re
from collections.abc import Iterable, Mapping

from varswap.files.names import unaccented
from varswap.pipeline.latex.text import escaped

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def macro_name(name: str) -> str:
    """`figure-8-miss` is `varswapFigureEightMiss`, since a macro's name can hold only letters."""
    words = []
    for word in re.findall(r"[a-z]+|[0-9]|[^\W_]", unaccented(name)):
        if word.isascii():
            words.append(_DIGITS[int(word)] if word.isdigit() else word)
        else:  # A letter of another script is spelt by its code point.
            words += [_DIGITS[int(digit)] for digit in str(ord(word))]
    return "varswap" + "".join(word.capitalize() for word in words)


def as_macros(values: Mapping[str, str], comments: Iterable[str]) -> str:
    definitions = {macro_name(name): escaped(text) for name, text in sorted(values.items())}
    lines = [f"% {comment}" for comment in comments]
    lines += [rf"\newcommand{{\{name}}}{{{text}}}" for name, text in definitions.items()]
    return "\n".join(lines) + "\n"
