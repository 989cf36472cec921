"""Claims as the rows of a table. It stands apart so that reading a verdict needs no pandas."""

from collections.abc import Iterable

import pandas as pd

from varswap.paper.claims.findings import Claim, Finding


def as_frame(claims: Iterable[Claim]) -> pd.DataFrame:
    rows = [(*claim[:-1], *claim.finding) for claim in claims]
    frame = pd.DataFrame(rows, columns=[*Claim._fields[:-1], *Finding._fields])
    return frame[["id", "place", "statement", "method", "evidence", "verdict"]]
