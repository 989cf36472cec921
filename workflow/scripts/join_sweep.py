"""Join the parts of a sweep into one file."""

from pathlib import Path

from step import run

from varswap.pipeline.analysis.sweep import join_parts


def main(parts: list[Path], *, sweep: Path) -> None:
    join_parts(parts, sweep)


if __name__ == "__main__":
    run(main)
