"""The cells that stand for no value."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from varswap.files.cells import Arrow, Mask

# SAS writes a full stop, and Bloomberg follows #N/A with a reason.
_BLANK = r"(?i)^\s*(|--?|–|—|\.\.?|na|n/a|n\.a\.|nd|n\.d\.|nan|nat|<na>|null|none|#n/a.*)\s*$"
_COMPILED_BLANK = re.compile(_BLANK)


def is_blank(cell: str) -> bool:
    return bool(_COMPILED_BLANK.match(cell.strip()))


def are_blank(text: "Arrow") -> "Mask":
    from varswap.files.cells import matching  # It loads pandas, which `is_blank` does without.

    return matching(text, _BLANK.replace(r"\s", r"[\s\p{Z}]"))
