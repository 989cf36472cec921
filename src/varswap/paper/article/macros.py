"""The article's named values as LaTeX macros, for someone else's manuscript."""

from collections.abc import Mapping

from varswap.pipeline.latex.text import escaped

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_HEADER = (
    "% Each result that the prose of article/replication.pdf quotes. Built by `make article`.",
    "% Put \\input{numbers} in the preamble, then write \\varswapDigitisedPoints{} in the text.",
    "% Strikes and gaps are in variance points (variance times 10,000), and misses in steps.",
    "% A name that ends in Printed, ZhuLian or BernardCui is a printed value; the rest are ours.",
)


def macro_name(name: str) -> str:
    """`figure-8-miss` is `varswapFigureEightMiss`, since a macro's name can hold only letters."""
    words = [_DIGITS[int(word)] if word.isdigit() else word for word in name.split("-")]
    return "varswap" + "".join(word.capitalize() for word in words)


def as_macros(values: Mapping[str, str]) -> str:
    definitions = [
        rf"\newcommand{{\{macro_name(name)}}}{{{escaped(text)}}}"
        for name, text in sorted(values.items())
    ]
    return "\n".join([*_HEADER, *definitions]) + "\n"
