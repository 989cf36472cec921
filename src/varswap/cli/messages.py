"""Errors and warnings as the command shows them: one line each, with options written as flags."""

import errno
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from varswap.errors import DataWarning, InputError, Option

_FLAGS = {"fields": "--field", "closes": "--fixings"}  # Those that are not named as the keyword is.
_CLOSED_PIPE_STATUS = 141  # As a shell reports a command that SIGPIPE ended.


def as_flag(option: Option) -> str:
    flag = _FLAGS.get(option.name, f"--{option.name.replace('_', '-')}")
    if option.value is None:
        return flag
    if isinstance(option.value, Mapping):
        return " ".join(f"{flag} {name}={value}" for name, value in option.value.items())
    return f"{flag} {option.value}"


def text_of(report: object) -> str:
    if isinstance(report, InputError | DataWarning):
        return report.text(as_flag)
    return str(report)


def format_warning(message: Warning | str, *_: object, **__: object) -> str:
    return f"Warning: {text_of(message)}\n"


@contextmanager
def one_line_errors() -> Iterator[None]:
    """End the command without a traceback, if the fault is the input's or the machine's."""
    try:
        yield
        sys.stdout.flush()
    except ValueError as error:
        sys.exit(f"Error: {text_of(error)}")
    except MemoryError:
        sys.exit("Error: there is too little memory for this; try fewer rows or fewer paths")
    except OSError as error:
        _discard_output()
        if error.errno == errno.EPIPE:
            print("Error: the output's pipe was closed before all was written", file=sys.stderr)
            sys.exit(_CLOSED_PIPE_STATUS)
        place = error.filename or "cannot write the output"
        sys.exit(f"Error: {place}: {error.strerror or error}")


def _discard_output() -> None:
    """Otherwise Python tries to write what is left as it exits, and fails again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
