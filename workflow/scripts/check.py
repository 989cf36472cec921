"""Compare each figure and table with what was published, and fail if one disagrees."""

import sys
from pathlib import Path

from step import Source, run

from varswap.files.output import write_text
from varswap.paper.check import check
from varswap.paper.priced import read_priced
from varswap.paper.published import Published


def main(*, priced: list[Path], published: list[Source], tables: Path, verdicts: Path) -> None:
    outcomes = list(check(read_priced(priced), Published(published[0].parent), tables))
    if failed := [outcome for outcome in outcomes if outcome.problems]:
        print(*failed, sep="\n", file=sys.stderr)
        passed = [outcome.item for outcome in outcomes if not outcome.problems]
        raise ValueError(
            f"the reproduction check failed for {', '.join(outcome.item for outcome in failed)}\n"
            f"It found no fault in: {', '.join(passed) or 'nothing'}"
        )
    write_text(verdicts, "".join(f"{outcome}\n" for outcome in outcomes))


if __name__ == "__main__":
    run(main)
