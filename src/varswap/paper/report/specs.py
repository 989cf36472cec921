"""What the report is assembled from, besides priced results."""

import re
from pathlib import Path

from varswap.pipeline.specs import Setting, Spec

TEMPLATE_FOLDER = Path(__file__).with_name("templates")


class Origin(Spec):
    target: str
    results: list[str]


class Provenance(Spec):
    sets: dict[str, Setting]
    origins: dict[str, Origin]
    code_hash: str


class Notebooks(Spec):
    titles: dict[str, str]  # By the name of the notebook's file.


def titled(notebooks: dict[str, Path]) -> Notebooks:
    """A notebook's title is its first heading or, if it has none, its name."""
    titles = {}
    for name, path in notebooks.items():
        heading = re.search(r"^# # (.+)", path.read_text(encoding="utf-8"), re.M)
        titles[name] = heading[1] if heading else name
    return Notebooks(titles=titles)


class Overlay(Spec):
    png: str  # In Base64.
    miss: float


class Overlays(Spec):
    """One figure. Where the stated and the plotted parameters differ, each says how."""

    name: str
    title: str
    panels: dict[str, Overlay]
    stated: str
    plotted: str
