"""A warning about a trade, before it is given the trade's place."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from varswap.errors import Problem


class Notice(NamedTuple):
    topic: str  # The key concerned, if there is one. A book limits its warnings of each topic.
    problem: Problem


Notify = Callable[[Iterable[Notice]], None]


def notice(topic: str, message: str, **details: Any) -> Notice:
    """`details` are the other parts of a `Problem`."""
    return Notice(topic, Problem(message, **details))
