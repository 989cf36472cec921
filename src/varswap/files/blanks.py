"""The cells that stand for no value."""

import re

from varswap.files.cells import Arrow, Mask, matching

# SAS writes a full stop, and Bloomberg follows #N/A with a reason.
_BLANK = r"(?i)^\s*(|--?|–|—|\.\.?|na|n/a|n\.a\.|nd|n\.d\.|nan|nat|<na>|null|none|#n/a.*)\s*$"


def is_blank(cell: str) -> bool:
    return bool(re.match(_BLANK, cell.strip()))


def are_blank(text: Arrow) -> Mask:
    return matching(text, _BLANK.replace(r"\s", r"[\s\p{Z}]"))
