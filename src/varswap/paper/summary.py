"""What a finished build says: what matched, what did not, and where to look."""

from pathlib import Path

from varswap.paper.tally import Mistake, in_words, listed, read_tally
from varswap.pipeline.runs.display import Run
from varswap.pipeline.runs.leftovers import some_of

_CHECK, _CLAIMS, _REPORT = "build/check.txt", "tables/claims.csv", "report/index.html"


def summary(run: Run, folder: Path) -> list[str]:
    """Only of files that this run built or proved current. `folder` is what the user calls ours."""
    places = {_place(Path(name)) for name in run.outputs if not name.startswith("build/")}
    done = _work_done(run.steps)
    where = some_of([f"{(folder / place).as_posix()}/" for place in places])
    lines = [f"{done}. Up to date: what you asked for in {where}" if places else f"{done}."]
    if _CHECK in run.outputs:
        checked = Path(_CHECK).read_text(encoding="utf-8").splitlines()
        compared = [line for line in checked if not line.endswith("no published curves")]
        lines += at_most(20, compared, f"in {folder / _CHECK}")
    if _CLAIMS in run.outputs:
        lines += _claims(folder)
    if _REPORT in run.outputs:
        lines.append(f"Open {folder / _REPORT} for the evidence.")
    return lines


def at_most(count: int, lines: list[str], rest: str = "") -> list[str]:
    if len(lines) <= count:
        return lines
    return [*lines[: count - 1], f"... and {len(lines) - count + 1:,} more lines {rest}".strip()]


def _work_done(steps: int) -> str:
    if steps == 0:
        return "Nothing to be done"
    return "Ran 1 step" if steps == 1 else f"Ran {steps:,} steps"


def _place(path: Path) -> Path:
    return Path(*path.parts[: 2 if path.parts[0] == "results" else 1])


def _claims(folder: Path) -> list[str]:
    tally = read_tally(Path(_CLAIMS))
    verdicts = tally.verdicts_in_words()
    lines = [f"Of the paper's {tally.statements} statements, {verdicts} ({folder / _CLAIMS})."]
    if tally.figures_inferred:
        figures = listed(tally.figures_inferred)
        lines.append(f"  Figures that match only with parameters that we inferred: {figures}")
    for mistakes in (tally.wrong_statements, tally.wrong_numbers):
        if mistakes:
            places = "; ".join(map(_places_of, mistakes))
            lines.append(f"  {in_words(mistakes)} (model-labelled): {places}")
    if tally.slips:
        lines.append(f"  {in_words(tally.slips)} (model-labelled)")
    return lines


def _places_of(mistake: Mistake) -> str:
    repeats = [f"again in {claim['place']}" for claim in mistake.repeats]
    return ", ".join([mistake.claim["place"], *repeats])
