"""Where our rules stand: alone, or as a module of another workflow, perhaps with a prefix."""

import shlex
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from varswap.errors import InputError

_PROBES = ("build/cache", "figures/figure_1.pdf", "tables/table_1.csv", "results/a", "report/a")


@dataclass(frozen=True)
class Placement:
    folder: Path  # Of all our results: the module's prefix, or else the working folder.
    rules_folder: str  # Of common.smk, as Snakemake spells it.
    is_module: bool
    parents_keys: frozenset[str]  # Of the parent workflow's own config.

    @classmethod
    def of(cls, workflow: Any) -> "Placement":
        """To be called from common.smk, which keeps the result as PLACEMENT."""
        modifier = workflow.modifier
        parent = modifier.parent_modifier
        return cls(
            folder=_prefix(modifier.path_modifier),
            rules_folder=_folder_of(workflow.included_stack[-1]),
            is_module=parent is not None,
            parents_keys=frozenset(parent.globals["config"] if parent else ()),
        )

    @staticmethod
    def of_rule(rule: Any) -> "Placement | None":
        """None if the rule is another workflow's."""
        placement = rule.module_globals.get("PLACEMENT")
        if not isinstance(placement, Placement):
            return None
        # A Snakefile that uses `include:` shares our globals, so the rule's own file decides.
        return placement if _folder_of(rule.snakefile) == placement.rules_folder else None

    @property
    def working_folder(self) -> Path:
        """Snakemake's working folder, by a path that holds in `folder` too."""
        return Path() if self.folder == Path() else Path.cwd()

    def entered(self) -> "chdir[Path]":
        """Inputs are sought in `folder`, as the jobs will seek them."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return chdir(self.folder)

    def shell_command(self) -> str:
        job = "{params.job:q}"
        if self.folder != Path():
            job += f" --in={shlex.quote(str(self.folder))}"
        return job + " {params.files:q} 2>{log:q}"


def _folder_of(snakefile: Any) -> str:
    """Snakemake gives a rule's file as text or as a source file. Either may be a URL."""
    name = snakefile if isinstance(snakefile, str) else snakefile.get_path_or_uri(secret_free=True)
    return str(Path(name).parent)


def _prefix(path_modifier: Any) -> Path:
    """The one folder into which the module's paths are moved."""
    prefixes = set()
    for path in _PROBES:
        moved = path_modifier.replace_prefix(path)
        prefixes.add(moved.removesuffix(path) if moved.endswith(path) else None)
    prefix = prefixes.pop()
    if prefixes or prefix is None:
        raise InputError("varswap's results must stay together: use prefix:, not replace_prefix:")
    return Path(prefix)
