"""Read a style file. Matplotlib's own reader takes only plain UTF-8, and only logs a mistake."""

import re
from pathlib import Path
from typing import Any

from matplotlib import RcParams

from varswap.errors import InputError, locating
from varswap.files.text import read_text

_MAX_BYTES = 1_000_000
_UP_TO_COMMENT = re.compile(r'(?:"[^"]*"|[^#])*')


def read_style(path: Path) -> dict[str, object]:
    style: Any = RcParams()  # It checks each key and value.
    for number, line in enumerate(read_text(path, _MAX_BYTES).splitlines(), start=1):
        key, _, value = _UP_TO_COMMENT.findall(line)[0].strip().partition(":")
        if not key:
            continue
        with locating(source=str(path), row=number):
            try:
                style[key.strip()] = value.strip().strip('"')
            except KeyError:
                raise InputError("not a key of matplotlib's", key=key) from None
    return dict(style)
