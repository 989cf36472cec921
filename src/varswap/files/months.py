"""The names of months and weekdays in the main European languages."""

import re
from collections import defaultdict
from functools import cache

from varswap.files.names import unaccented

# Not Croatian, whose listopad is October, while that of Polish and Czech is November.
_LANGUAGES = "de de_AT fr es it pt nl pl cs sv da nb fi hu ro el tr ru"
_JOINING = {"de", "del", "den", "le", "il", "er", "o", "r", "г"}
_CUSTOMARY = {"mrz": 3, "maerz": 3}  # Windows writes Mrz.


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", unaccented(text))


def month_number(word: str) -> int | None:
    return _names()[0].get(word)


def is_filler(word: str) -> bool:
    """A weekday, or a word such as the `de` of `12 de febrero`."""
    return word in _JOINING or word in _names()[1]


@cache
def _names() -> tuple[dict[str, int], set[str]]:
    from babel import Locale  # Slow, and English needs none of it.

    whole: dict[str, set[int]] = defaultdict(set)
    clipped: dict[str, set[int]] = defaultdict(set)
    weekdays: set[str] = set()
    for locale in map(Locale.parse, _LANGUAGES.split()):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                weekdays.update(words_in(" ".join(locale.days[context][width].values())))
                for number, name in locale.months[context][width].items():
                    for word in words_in(name):
                        whole[word].add(number)
                        clipped[word[:3]].add(number)
                        clipped[word[:4]].add(number)
    # A word that could be either of two months, such as the French jui, is neither.
    months = {
        word: min(numbers) for word, numbers in (clipped | whole).items() if len(numbers) == 1
    }
    return months | _CUSTOMARY, weekdays
