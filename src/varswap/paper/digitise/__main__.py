"""Digitise the paper's figures from its PDF, and compare with the published points."""

import argparse
import sys
from pathlib import Path

from varswap.files.output import csv_text, write_text
from varswap.paper.digitise.comparison import compare, read_points
from varswap.paper.digitise.description import FIGURES, Panel
from varswap.paper.digitise.points import Point, digitise

PUBLISHED = Path("published/bernard_cui_figures.csv")
OUTPUT = Path("build/digitised/bernard_cui_figures.csv")
_SHOWN = 5  # differences


def run(pdf: Path, figures: dict[int, list[Panel]]) -> None:
    points = digitise(pdf, figures)
    _write(points)
    print(f"Digitised {len(points):,} points into {OUTPUT}.")

    largest_miss, problems = compare(points, read_points(PUBLISHED))
    if problems:
        heading = f"They differ from {PUBLISHED} at {len(problems):,} of the points, such as:"
        raise ValueError("\n  ".join([heading, *problems[:_SHOWN]]))
    print(
        f"All are within one step of {PUBLISHED}: "
        f"the largest difference is {largest_miss:.2f} steps."
    )


def _write(points: list[Point]) -> None:
    if OUTPUT.resolve().is_relative_to(PUBLISHED.parent.resolve()):
        raise ValueError(f"{OUTPUT}: cannot write: a link leads it into {PUBLISHED.parent}/")
    try:
        OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"{OUTPUT.parent}: cannot write: {error.strerror}") from None
    write_text(OUTPUT, csv_text([Point._fields, *(point.cells() for point in points)]))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m varswap.paper.digitise", description=__doc__)
    parser.add_argument("pdf", nargs="?", help="the PDF that published/README.md names")
    pdf = parser.parse_args().pdf
    if not pdf:
        sys.exit("Name the paper's PDF: make digitise PDF=path. published/README.md says which.")
    try:
        run(Path(pdf), FIGURES)
    except ValueError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
