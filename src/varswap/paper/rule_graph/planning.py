"""Ask Snakemake which rules feed which.

It plans in an empty folder, from our own Snakefile. So the answer does not depend on what is
already built, or on the rules of a workflow that imports ours.
"""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from varswap.paper.project import copy_inputs, project_root
from varswap.paper.rule_graph.layout import Edge
from varswap.pipeline.config.sets import ParameterSets, yaml_files


def rule_edges(targets: list[str]) -> set[Edge]:
    """An edge for each rule that reads another's output, on the way to these targets."""
    with tempfile.TemporaryDirectory(prefix="varswap rule graph ") as name:
        folder = Path(name)
        copy_inputs(project_root(), folder)
        _remove_market_sets(folder / "config")
        command = [
            *(sys.executable, "-m", "varswap.paper.build", *targets, "--d3dag"),
            *("--profile=none", "--workflow-profile=none"),
        ]
        plan = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if plan.returncode:
        raise ValueError(f"Snakemake could not plan the rule graph:\n{plan.stderr}{plan.stdout}")
    jobs = json.loads(plan.stdout)
    rules = {job["id"]: job["value"]["rule"] for job in jobs["nodes"]}
    edges = {Edge(rules[edge["u"]], rules[edge["v"]]) for edge in jobs["edges"]}
    return {edge for edge in edges if edge.source != edge.target}


def _remove_market_sets(config: Path) -> None:
    """Each names a user's file of quotes, which the empty folder lacks."""
    with warnings.catch_warnings(action="ignore"):  # The build itself has already shown them.
        sets = ParameterSets(config)
    for name in sets.markets:
        yaml_files(config / "parameter_sets")[name].unlink()
