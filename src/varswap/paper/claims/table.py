"""The claims table."""

from typing import cast

import pandas as pd

from varswap.paper.claims import figures, quoted_numbers
from varswap.paper.claims.frame import as_frame
from varswap.paper.claims.severity import MEANINGS, severity_of
from varswap.paper.priced import Priced
from varswap.paper.published import Published
from varswap.paper.tally import Row, Tally, in_words, tally_of
from varswap.pipeline.table_formats import Table


def claims_table(judged: pd.DataFrame, results: Priced, published: Published) -> Table:
    """`judged` holds the claims that were judged by algebra."""
    observed = [*quoted_numbers.claims(published, results), *figures.claims(published, results)]
    claims = pd.concat([judged, as_frame(observed)])
    claims = claims.sort_values("id", key=lambda ids: ids.str[0], kind="stable")
    claims["severity"] = list(map(severity_of, claims["id"], claims["verdict"]))
    meanings = "; ".join(f"{name}, {meaning}" for name, meaning in MEANINGS.items())
    rows = cast(list[Row], claims.to_dict("records"))
    notes = [
        _counts(tally_of(rows)),
        "Kd and Kc are the discrete and continuous strikes, and the gap is Kd − Kc. Statements are "
        "in our words, and the evidence is computed unless it is called printed or digitised. A "
        "step is one unit of the published PDF's coordinate grid.",
        f"Verdicts are computed. The severity of a failure is model-labelled: {meanings}.",
    ]
    return Table("Bernard and Cui: every statement, checked", claims, notes)


def _counts(tally: Tally) -> str:
    counts = (
        f"Of the paper's {tally.statements} statements, {tally.verdicts_in_words()}. The other "
        f"{tally.own_statements} rows are our own bounds."
    )
    if not tally.mistakes:
        return counts
    return f"{counts} With each mistake counted once, the failures are {in_words(tally.mistakes)}."
