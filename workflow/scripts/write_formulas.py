"""Write the formulas of a model that is given as equations, as LaTeX."""

from pathlib import Path

from step import Source, run
from varswap.pipeline.analysis.formulas import formulas_tex

import varswap as vs
from varswap.files.output import write_text


def main(model: Source, *, formulas: Path) -> None:
    write_text(formulas, formulas_tex(vs.define_model(model)))


if __name__ == "__main__":
    run(main)
