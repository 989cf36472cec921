"""Find where the simple-return strike of Proposition 3.2 is finite."""

from pathlib import Path

from step import run

from varswap.paper.extensions.finite_strike import limits
from varswap.paper.extensions.specs import FiniteStrike
from varswap.pipeline.results import save_result


def main(*, priced: Path) -> None:
    spec = FiniteStrike()
    save_result(limits(spec), spec, priced)


if __name__ == "__main__":
    run(main)
