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
    if option.value is None or option.value is True:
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
    if sys.stdout is None:  # It was closed. Writing to this stand-in fails as writing to it would.
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    try:
        yield
        sys.stdout.flush()
    except ValueError as error:
        sys.exit(f"Error: {text_of(error)}")
    except MemoryError:
        sys.exit("Error: there is too little memory for this; try fewer rows or fewer paths")
    except ImportError as error:
        if not (failure := _failure_to_load(error)):
            raise
        sys.exit(f"Error: cannot load a library, perhaps for lack of memory: {failure}")
    except OSError as error:
        _discard_output()
        if error.errno == errno.EPIPE:
            print("Error: the output's pipe was closed before all was written", file=sys.stderr)
            sys.exit(_CLOSED_PIPE_STATUS)
        place = error.filename or "cannot write the output"
        sys.exit(f"Error: {place}: {error.strerror or error}")


def _failure_to_load(error: BaseException | None) -> ImportError | None:
    """The system's refusal to load compiled code, which a package may have wrapped in its own."""
    while error:
        if isinstance(error, ImportError) and (error.path or "").endswith(".so"):
            return error
        error = error.__cause__ or error.__context__
    return None


def _discard_output() -> None:
    """Otherwise Python tries to write what is left as it exits, and fails again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
