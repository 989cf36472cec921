"""Study the option chain that a parameter set names, and write the fit as an ordinary set."""

from pathlib import Path

import yaml
from step import Source, run

from varswap.files.output import write_text
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.market.pricing import study_for_a_set


def main(parameters: Source, *, chain: Source, study: Path, fitted: Path) -> None:
    name = parameters.stem
    market = read_sets([parameters]).markets[name]
    results = study_for_a_set(market.chain(chain))
    assert results.papers_fit
    write_text(study, results.dumped())
    terms = market.fitted(name, results.papers_fit)
    write_text(fitted, yaml.safe_dump(terms, sort_keys=False, allow_unicode=True))


if __name__ == "__main__":
    run(main)
