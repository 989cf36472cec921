"""Write the formulas of a model that is given as equations, as LaTeX."""

import warnings
from pathlib import Path

from step import Source, run

import varswap as vs
from varswap.files.output import write_text
from varswap.pipeline.analysis.formulas import formulas_tex


def main(model: Source, *, formulas: Path) -> None:
    kind = vs.define_model(model)
    try:
        text = formulas_tex(kind)
    except vs.InputError as error:
        note = f"The formulas are left out, because {error.problem.message}."
        warnings.warn(note, stacklevel=1)
        text = f"% {note}\n"
    write_text(formulas, text)


if __name__ == "__main__":
    run(main)
