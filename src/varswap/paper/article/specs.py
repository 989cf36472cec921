"""What the article's jobs are given, and the files that its text is in."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast

from varswap.paper.extensions.specs import ConvexOrder, Extension, Jumps, RoughHeston
from varswap.pipeline.specs import Spec

TEXT_FOLDER = Path(__file__).with_name("text")
TEXT_FILES = sorted([*TEXT_FOLDER.glob("[!.]*.typ"), *TEXT_FOLDER.glob("[!.]*.yml")])
PAPERS_FIGURES = {number: f"figure_{number}" for number in range(1, 9)}


class Highlights(Spec):
    """The extensions of which the article prices one case each."""

    jumps: Jumps
    three_halves: Extension
    convex_order: ConvexOrder
    rough_heston: RoughHeston


def highlights_of(extensions: Mapping[str, Spec]) -> Highlights:
    return Highlights(
        jumps=cast(Jumps, extensions["jumps"]),
        three_halves=cast(Extension, extensions["three_halves"]),
        convex_order=cast(ConvexOrder, extensions["convex_order"]),
        rough_heston=cast(RoughHeston, extensions["rough_heston"]),
    )
