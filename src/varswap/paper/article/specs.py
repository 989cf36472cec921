"""What the article's jobs are given, and the files that its text is in."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast

from varswap.paper.extensions.specs import ConvexOrder, GammaSwaps, RoughHeston
from varswap.pipeline.specs import Spec

TEXT_FOLDER = Path(__file__).with_name("text")
TEXT_FILES = sorted(TEXT_FOLDER.glob("[!.]*.typ"))
PAPERS_FIGURES = {number: f"figure_{number}" for number in range(1, 9)}


class Highlights(Spec):
    """The extensions of which the article prices one case each."""

    gamma_swaps: GammaSwaps
    convex_order: ConvexOrder
    rough_heston: RoughHeston


def highlights_of(extensions: Mapping[str, Spec]) -> Highlights:
    return Highlights(
        gamma_swaps=cast(GammaSwaps, extensions["gamma_swaps"]),
        convex_order=cast(ConvexOrder, extensions["convex_order"]),
        rough_heston=cast(RoughHeston, extensions["rough_heston"]),
    )
