"""Price one part of a parameter set's sweep, as CSV or as Parquet."""

from pathlib import Path

from step import Source, run

from varswap.errors import InputError
from varswap.pipeline.analysis.sweep import price_part, write_csv_part
from varswap.pipeline.config.analyses import sweep_parts
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result


def main(parameters: Source, *, models: list[Source], part: int, priced: Path) -> None:
    sets, name = read_sets([parameters], models), parameters.stem
    with located(parameters, "sweep"):
        if not (sweep := sets.terms[name].sweep):
            raise InputError("missing")
        spec = sweep_parts(sweep, sets.setting(name))[part]
    if priced.suffix == ".csv":
        write_csv_part(spec, priced)
    else:
        save_result(price_part(spec), spec, priced)


if __name__ == "__main__":
    run(main)
