"""Say in which file of the config, and under which key, a mistake lies."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from varswap.errors import InputError, Problem, locating


@contextmanager
def located(source: Path | str | None = None, key: str | None = None) -> Iterator[None]:
    """Give this place to an error that the block raises. Keys nest, as in `sweep.grid.rho`."""
    try:
        with locating(source=None if source is None else str(source)):
            yield
    except InputError as error:
        raise InputError.of(*(_under(key, problem) for problem in error.problems)) from None


def _under(key: str | None, problem: Problem) -> Problem:
    keys = [part for part in (key, problem.key) if part]
    return replace(problem, key=".".join(keys) or None)
