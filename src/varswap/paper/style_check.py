"""Check the style file, whose mistakes matplotlib would only log."""

import logging
from logging.handlers import BufferingHandler
from pathlib import Path

import matplotlib


def check_style(path: Path) -> None:
    logger, complaints = logging.getLogger("matplotlib"), BufferingHandler(capacity=10_000)
    complaints.setLevel(logging.WARNING)
    logger.addHandler(complaints)
    try:
        matplotlib.rc_params_from_file(path, use_default_template=False)
    except (OSError, UnicodeError) as error:
        raise ValueError(f"{path}: not readable as UTF-8 text ({error})") from None
    finally:
        logger.removeHandler(complaints)
    if complaints.buffer:
        raise ValueError(f"{path}: {complaints.buffer[0].getMessage().strip().splitlines()[0]}")
