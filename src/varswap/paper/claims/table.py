"""The claims table."""

from collections.abc import Iterable
from typing import Any

from varswap.paper.claims import figures, printed_numbers
from varswap.paper.claims.findings import Claim, Finding
from varswap.paper.formats import Table
from varswap.paper.published import Published


def claims_table(formulas: Iterable[Any], published: Published, priced: dict[str, Any]) -> Table:
    """`formulas` are the claims that were judged by algebra, as JSON gives them back."""
    claims = [Claim(key, place, words, Finding(*found)) for key, place, words, found in formulas]
    claims += [*printed_numbers.claims(published, priced), *figures.claims(published, priced)]
    rows = [
        {"id": key, "place": place, "statement": statement}
        | {"method": found.method, "evidence": found.evidence, "verdict": found.verdict}
        for key, place, statement, found in sorted(claims, key=lambda claim: claim.id[0])
    ]
    notes = [
        "Kd and Kc are the discrete and continuous strikes, and the gap is Kd − Kc. Statements are "
        "in our words, and the evidence is computed unless it is called printed or digitised. A "
        "step is one unit of the published PDF's coordinate grid."
    ]
    return Table("Bernard and Cui: every statement, checked", rows, notes)
