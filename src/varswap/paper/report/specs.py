"""What the report is assembled from, besides priced results."""

from pathlib import Path

from varswap.pipeline.specs import Setting, Spec

TEMPLATE_FOLDER = Path(__file__).with_name("templates")


class Provenance(Spec):
    sets: dict[str, Setting]
    code_hash: str  # Of the stamp of the pricing code.


class Overlay(Spec):
    png: str  # In Base64.
    miss: float  # In steps.
    share: str  # The miss as a share of what is plotted, in words.
    step: float  # As a variance.


class Overlays(Spec):
    """One figure. Where the stated and the plotted parameters differ, each says how."""

    name: str
    title: str
    panels: dict[str, Overlay]
    stated: str
    plotted: str
