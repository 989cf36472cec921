"""The referee's page: one HTML file that needs nothing else."""

import platform
from collections import Counter
from importlib import metadata
from typing import Any

import jinja2

from varswap.paper.claims.findings import FAILS, HOLDS, OTHER_PARAMETERS, UNCHECKED
from varswap.paper.formats import Table
from varswap.paper.project import TEMPLATE_FOLDER
from varswap.paper.published import TOLERANCE_IN_STEPS

_VERDICTS = {
    HOLDS: "hold",
    OTHER_PARAMETERS: "hold with other parameters",
    FAILS: "fail as printed",
    UNCHECKED: "not checked",
}
_PACKAGES = ("varswap", "numpy", "scipy", "mpmath", "sympy", "matplotlib", "snakemake")


def render_report(
    claims: list[dict[str, str]], figures: dict[str, Any], tables: dict[str, Table], plan: Any
) -> str:
    """`plan` has each figure's and table's config, and the names of their cached results."""
    propositions: dict[str, Counter[str]] = {}
    for claim in claims:
        if claim["place"].startswith("Proposition"):
            propositions.setdefault(claim["place"], Counter())[claim["verdict"]] += 1
    versions = {"Python": platform.python_version()} | {p: metadata.version(p) for p in _PACKAGES}
    return page(
        "report.html",
        claims=claims,
        verdicts=_VERDICTS,
        propositions=dict(sorted(propositions.items())),
        figures=figures,
        tables=tables,
        plan=plan,
        tolerance=TOLERANCE_IN_STEPS,
        versions=versions,
    )


def page(template: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATE_FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(values)
