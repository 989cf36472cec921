"""`varswap reproduce`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from varswap.errors import InputError

_PAPER_EXTRA = (
    "snakemake",
    "matplotlib",
    "sympy",
    "jinja2",
    "jupytext",
    "nbconvert",
    "ipykernel",
    "typst",
)


def reproduce(
    directory: Annotated[Path, Argument(help="Where to build. It is created if need be.")],
    arguments: Annotated[
        list[str] | None, Argument(help="Targets and options for Snakemake.", show_default=False)
    ] = None,
    resume: Annotated[bool, Option("--resume", help="Go on after a killed run.")] = False,
    verify: Annotated[
        bool,
        Option(
            "--verify", help="Rebuild in an empty folder, and compare with DIRECTORY's results."
        ),
    ] = False,
) -> None:
    """Rebuild the paper's figures and tables, and check them.

    DIRECTORY gets a copy of config/ and published/ to edit; files already there are kept.

    \b
    Examples:
      varswap reproduce paper
      varswap reproduce paper figure_4 --cores 1
      varswap reproduce paper --resume
      varswap reproduce paper --verify
    """
    from varswap.paper.project import copy_inputs, project_root, run_workflow

    if missing := [name for name in _PAPER_EXTRA if not find_spec(name)]:
        raise InputError(
            f"reproduce needs the `paper` extra ({missing[0]} is missing): "
            "in a clone of varswap, run pip install '.[paper]'"
        )
    arguments = _with_absolute_config_files(arguments or [])
    if verify:
        from varswap.paper.verify import verify as verify_folder

        if resume:
            raise InputError("--verify starts from an empty folder, so it cannot take --resume")
        raise Exit(verify_folder(directory, arguments))
    try:
        copy_inputs(project_root(), directory)
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", source=str(directory)) from None
    if resume and (code := run_workflow(directory, ["--unlock", "--quiet", "all"])):
        raise Exit(code)
    raise Exit(run_workflow(directory, arguments))


def _with_absolute_config_files(arguments: list[str]) -> list[str]:
    """Snakemake starts in DIRECTORY, but a user names a config file from the current folder."""

    def absolute(name: str) -> str:
        return str(Path(name).absolute()) if Path(name).is_file() else name

    options, last_option, words = ("--configfile", "--configfiles"), "", []
    for word in arguments:
        if word.startswith("-"):
            last_option = word
            option, _, name = word.partition("=")
            words.append(f"{option}={absolute(name)}" if name and option in options else word)
        else:
            words.append(absolute(word) if last_option in options else word)
    return words
