"""What a finished build says: what matched, what did not, and where to look."""

from pathlib import Path

from varswap.paper.tally import Mistake, in_words, listed, read_tally
from varswap.pipeline.runs.display import Run
from varswap.pipeline.runs.leftovers import some_of

_CHECK, _CLAIMS, _REPORT = "build/check.txt", "tables/claims.csv", "report/index.html"
# The targets that need each of the files that the summary quotes.
_TARGETS = {
    _CHECK: {"all", "paper", "check"},
    _CLAIMS: {"all", "claims", "article", "report"},
    _REPORT: {"all", "report"},
}


def summary(run: Run, command: list[str], folder: Path) -> list[str]:
    """Only of files that this run built or found current. `folder` is what the user calls ours."""
    asked = _targets(command)
    current = run.outputs | {file for file in _TARGETS if asked & {file, *_TARGETS[file]}}
    places = {_place(Path(name)) for name in run.outputs if not name.startswith("build/")}
    where = some_of([f"{(folder / place).as_posix()}/" for place in places])
    done = _work_done(run.steps)
    lines = [f"{done}, and wrote to {where}" if places else f"{done}."]
    if _CHECK in current:
        checked = Path(_CHECK).read_text(encoding="utf-8").splitlines()
        compared = [line for line in checked if not line.endswith("no published curves")]
        lines += at_most(20, compared, f"in {folder / _CHECK}")
    if _CLAIMS in current:
        lines += _claims(folder)
    if _REPORT in current:
        lines.append(f"Open {folder / _REPORT} for the evidence.")
    return lines


def _targets(command: list[str]) -> set[str]:
    """The targets that the command has brought up to date."""
    from snakemake.cli import get_argument_parser

    options = get_argument_parser().parse_args(command)
    if options.until or options.omit_from or options.touch:
        return set()
    return set(options.targets or options.forcerun or ["all"])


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
