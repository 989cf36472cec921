"""Recognise keys and column names however they are spelt."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache


def folded(name: str) -> str:
    """`V₀` → `v0`, `Trade Date` → `trade_date`."""
    plain = unicodedata.normalize("NFKC", name).casefold().replace("\u200b", "").strip()
    return re.sub(r"[\s_-]+", "_", plain)


def unaccented(text: str) -> str:
    """`Clôture` → `cloture`."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)  # The search for a header tries the same cells many times.
def column_name(heading: str) -> str:
    return folded(without_unit(heading)[0])


def without_unit(heading: str) -> tuple[str, str]:
    """`r (%)` → `r` and `%`; `Maturity [years]` → `Maturity` and `years`."""
    heading = " ".join(heading.split()).removeprefix("#").strip("<>*")  # Stooq's and Yahoo's.
    match = re.fullmatch(r"(.+?) ?(?:[(\[](.*)[)\]]|(%))", heading)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading, "")


def distinct_names(headings: Sequence[str], results: Collection[str]) -> list[str]:
    """Names that JSON can hold as keys, and that the results do not displace."""
    names: list[str] = []
    for position, heading in enumerate(headings, start=1):
        name = f"input_{heading}" if heading in results else heading or f"column_{position}"
        while name in names or (heading in results and name in headings):
            name = f"{name}_{position}"
        names.append(name)
    return names


def printable(text: str) -> str:
    """A file's words, on one line, and with nothing that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def first_few(names: Sequence[str], most: int) -> str:
    """For a message: "a, b and 3 more"."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def words_of(name: str) -> list[str]:
    """`[C_BID]` → `c`, `bid`; `cBidPx` → `c`, `bid`, `px`; `IVBid` → `iv`, `bid`."""
    spaced = re.sub(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[a-z])(?=\d)", " ", name)
    return re.findall(r"[^\W_]+|%", folded(spaced))
