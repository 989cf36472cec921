"""Judge the claims that algebra settles."""

import json

from varswap.paper import job
from varswap.paper.claims import (
    appendix_a,
    asymptotics,
    closed_forms,
    general_model,
    moments,
    simple_returns,
)


def main(spec: str, output: str) -> None:
    parts = general_model, closed_forms, simple_returns, asymptotics, appendix_a, moments
    job.save(output, [claim for part in parts for claim in part.claims(json.loads(spec))])


job.run(main)
