"""What is drawn on the page of each figure. Only this file knows pdfplumber.

Positions are in points, with x to the right and y upwards.
"""

import logging
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from varswap.errors import InputError
from varswap.paper.digitise.description import DASH_DOTTED, DASHED, DOTTED, SOLID, Style

if TYPE_CHECKING:
    import pdfplumber.page

# Positions this close are one: the PDF rounds them to about 0.001, and its finest grid is 0.036.
SAME_PLACE = 0.01


class Vertex(NamedTuple):
    x: float
    y: float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, *vertices: Vertex) -> bool:
        return all(
            self.left - SAME_PLACE <= x <= self.right + SAME_PLACE
            and self.bottom - SAME_PLACE <= y <= self.top + SAME_PLACE
            for x, y in vertices
        )

    def surrounds(self, other: "Box") -> bool:
        corners = Vertex(other.left, other.bottom), Vertex(other.right, other.top)
        return self != other and self.holds(*corners)


class Word(NamedTuple):
    text: str
    box: Box


class Stroke(NamedTuple):
    style: Style
    vertices: list[Vertex]


class Page(NamedTuple):
    frames: list[Box]  # of panels and of legends
    strokes: list[Stroke]
    words: list[Word]


def read_pages(path: Path, figures: Collection[int]) -> dict[int, Page]:
    """The page on which each figure has its caption."""
    try:
        import pdfplumber
    except ImportError:
        raise ValueError(
            "digitising needs pdfplumber: run `make install`, or install the extra `digitise`"
        ) from None
    # pdfminer would log every flaw of a damaged file, before our one error.
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)

    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", source=str(path)) from None
    pages: dict[int, Page] = {}
    try:
        with file, pdfplumber.open(file) as pdf:
            # The figures end the paper, so its text need not be parsed.
            for source in reversed(pdf.pages):
                page = _read_page(source)
                source.close()
                pages |= {figure: page for figure in figures if _has_caption(page, figure)}
                if len(pages) == len(figures):
                    return pages
    except Exception:  # The parser fails on damaged files with errors of any kind.
        raise InputError(
            "it is not a PDF, or it is damaged or encrypted", source=str(path)
        ) from None
    missing = min(set(figures) - set(pages))
    raise InputError(
        f"no page has the caption of Figure {missing}; "
        "published/README.md says which PDF is needed",
        source=str(path),
    )


def _has_caption(page: Page, figure: int) -> bool:
    return ("Figure", f"{figure}:") in pairwise(word.text for word in page.words)


def _read_page(source: "pdfplumber.page.Page") -> Page:
    def box(item: dict[str, Any]) -> Box:
        return Box(item["x0"], -item["bottom"], item["x1"], -item["top"])

    def stroke(item: dict[str, Any]) -> Stroke:
        return Stroke(_style(item), [Vertex(x, -down) for x, down in item["pts"]])

    words = source.extract_words(use_text_flow=True, x_tolerance=1)
    return Page(
        frames=[box(item) for item in source.rects if item["stroke"]],
        strokes=[stroke(item) for item in source.curves + source.lines if item["stroke"]],
        words=[Word(word["text"].replace("−", "-"), box(word)) for word in words],
    )


def _style(item: dict[str, Any]) -> Style:
    colour = item["stroking_color"]
    pattern = item["dash"][0] if item["dash"] else []  # lengths: drawn, blank, drawn, ...
    if not pattern:
        dash = SOLID
    elif len(pattern) > 2:
        dash = DASH_DOTTED
    elif pattern[0] < pattern[-1]:
        dash = DOTTED
    else:
        dash = DASHED
    return Style(tuple(colour) if isinstance(colour, tuple | list) else (colour,), dash)
