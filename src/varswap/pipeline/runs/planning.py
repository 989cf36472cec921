"""Make Snakemake rerun every job of ours that its record does not prove current.

Snakemake alone trusts a file of which it knows nothing, and has no setting against that. So this
extends its planner, and each of our rules is covered, however its output is asked for. The rules of
a workflow that imports ours are left to Snakemake.
"""

import sys
from pathlib import Path
from typing import Any

import snakemake.workflow
from snakemake.dag import DAG
from snakemake.logging import logger

from varswap.pipeline.jobs.server import start_server
from varswap.pipeline.runs.leftovers import leftovers, some_of
from varswap.pipeline.runs.placement import Placement
from varswap.pipeline.runs.records import Records

# The job that writes this fails on an input that was edited by hand, so it must see the edit.
_AUDIT = "build/check.txt"
_NO_TOUCH = "Error: --touch cannot mark varswap's results as current: only building them does."


def plan_by_content() -> None:
    snakemake.workflow.DAG = _ContentDAG


class _ContentDAG(DAG):  # type: ignore[misc]
    targetfiles: set[str]
    forcefiles: set[str]
    _is_planned = False

    async def init(self, progress: bool = False) -> None:
        self._placements = {
            rule: placement for rule in self.rules if (placement := Placement.of_rule(rule))
        }
        self._records = {each: Records(each.folder) for each in set(self._placements.values())}
        self._is_ours_alone = any(not each.is_module for each in self._records)
        self._judged: set[Any] = set()
        if self.workflow.touch and self._is_ours_alone:
            sys.exit(_NO_TOUCH)
        self.targetfiles = set(map(self._as_our_rules_spell, self.targetfiles))
        self.forcefiles = set(map(self._as_our_rules_spell, self.forcefiles))
        await super().init(progress)
        # Only now have --until and --omit-from removed their jobs.
        self._is_planned = self.workflow.is_main_process
        if self._is_planned:
            await self.update_needrun()
            if self._is_ours_alone:
                self._announce()
            if self._runs_jobs_here():
                start_server()

    async def update_needrun(self, *arguments: Any, **options: Any) -> None:
        """Snakemake calls this again when a parent's checkpoint has added jobs."""
        if self._is_planned:
            self._force_stale_jobs()
        await super().update_needrun(*arguments, **options)

    async def finish(self, job: Any, *arguments: Any, **options: Any) -> Any:
        if self.workflow.is_main_process and not (self.workflow.dryrun or self.workflow.touch):
            for done in filter(self._is_recorded, job if job.is_group() else [job]):
                self._records_of(done).save(self._recipe(done), _names(done.output))
        return await super().finish(job, *arguments, **options)

    async def check_output_mtime(self, job: Any, *arguments: Any) -> None:
        """An input of ours may be dated in the future, since its content decides."""
        if not self._is_recorded(job):
            await super().check_output_mtime(job, *arguments)

    def _runs_jobs_here(self) -> bool:
        workflow = self.workflow
        # With an option such as --summary, there is no executor.
        is_local = workflow.executor_plugin and workflow.local_exec and not workflow.dryrun
        return is_local and any(map(self._is_recorded, self.needrun_jobs()))

    def _is_recorded(self, job: Any) -> bool:
        return job.rule in self._placements and bool(job.output)

    def _records_of(self, job: Any) -> Records:
        return self._records[self._placements[job.rule]]

    def _recipe(self, job: Any) -> str:
        command = f"{job.rule.shellcmd} {list(job.params)}"
        return self._records_of(job).recipe(command, _names(job.input))

    def _is_auditor(self, job: Any) -> bool:
        return self._placements[job.rule].folder / _AUDIT in map(Path, job.output)

    def _force_stale_jobs(self) -> None:
        jobs = [job for job in self.jobs if self._is_recorded(job) and job not in self._judged]
        self._judged.update(jobs)
        audited = {path for job in filter(self._is_auditor, jobs) for path in job.input}
        edited = []
        for job in jobs:
            altered = self._records_of(job).altered(self._recipe(job), _names(job.output))
            unaudited = [path for path in altered or [] if path not in audited]
            if altered is None or unaudited:
                if self.workflow.touch:
                    sys.exit(_NO_TOUCH)
                self.forcefiles.update(job.output)
            edited += [path for path in unaudited if Path(path).exists()]
        if edited:
            logger.warning(f"Warning: changed since they were built, so rebuilt: {some_of(edited)}")

    def _announce(self) -> None:
        outputs = {path for job in self.jobs for path in _names(job.output)}
        logger.info("", extra={"planned_outputs": outputs})
        targets = (rule for rule in self.rules if not rule.output)
        made = outputs.union(*(_names(rule.input) for rule in targets))
        if left_behind := leftovers(Path("results"), made):
            logger.warning(
                f"Warning: no rule makes these any longer (kept): {some_of(left_behind)}"
            )

    def _as_our_rules_spell(self, name: str) -> str:
        relative = _relative(name)
        if self._is_ours_alone or any(rule.is_producer(relative) for rule in self._placements):
            return relative
        return name


def _names(files: Any) -> list[str]:
    return list(map(str, files))


def _relative(name: str) -> str:
    """Rules know a file by its path from the working folder only."""
    path = Path(name)
    if path.is_absolute():
        for folder in path.parents:
            if folder.resolve() == Path.cwd().resolve():
                return path.relative_to(folder).as_posix()
    return name
