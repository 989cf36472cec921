"""Digitise a small PDF that is drawn here from known curves, in the manner of the paper's."""

import csv
import math
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from cases import ROOT

from varswap.paper.digitise import __main__ as command
from varswap.paper.digitise.axes import tick_values
from varswap.paper.digitise.description import (
    BLUE,
    DASH_DOTTED,
    DASHED,
    DOTTED,
    FIGURES,
    RED,
    SOLID,
    Curve,
    Panel,
    Style,
)
from varswap.paper.digitise.points import digitise

UNIT = 0.06  # of the grid, in points
WIDTH, HEIGHT = 3001, 2003  # of a frame, in units
DASHES = {SOLID: "[]", DASHED: "[3]", DASH_DOTTED: "[.2 2 3 2]", DOTTED: "[.2 2]"}
XS = [round(-0.95 + 0.05 * index, 2) for index in range(39)]
KNOWN = {
    Curve("continuous", "level", Style(RED, SOLID)): lambda x: 0.31,
    Curve("continuous", "sloping", Style(RED, SOLID)): lambda x: 0.1 + 0.07 * x,
    Curve("discrete", "dashed", Style(BLUE, DASHED)): lambda x: 0.3 * math.exp(x),
    Curve("discrete", "dash-dotted", Style(BLUE, DASH_DOTTED)): lambda x: 0.5 + 0.4 * math.sin(x),
    Curve("discrete", "dotted", Style(BLUE, DOTTED)): lambda x: 0.05 + 0.9 * x * x,
}
# The bottom and top of each panel's y axis, and its labels.
Y_AXES = {
    "scaled": (-2e-5, 6e-5, ["-2", "0", "2", "4", "6"]),
    "rounded": (0.0121, 0.0123, ["0.0121", "0.0121", "0.0122", "0.0123", "0.0123"]),
}
DESCRIPTION = {1: [Panel(name, "rho", list(KNOWN)) for name in Y_AXES]}


def text(words, x, y, size=8):
    return f"BT /F {size} Tf {x:.3f} {y:.3f} Td ({words}) Tj ET"


def panel(name, left, bottom=400):
    def place(across, up):
        return left + UNIT * round(across * WIDTH), bottom + UNIT * round(up * HEIGHT)

    def line(shares, colour=(0, 0, 0), dash=SOLID):
        first, *rest = ("{:.3f} {:.3f}".format(*place(*share)) for share in shares)
        pen = "{} {} {} RG {} 0 d".format(*colour, DASHES[dash])
        return f"{pen} {first} m {' l '.join(rest)} l S"

    yield f"{left} {bottom} {UNIT * WIDTH:.3f} {UNIT * HEIGHT:.3f} re S"
    for index, label in enumerate(["-1", "-0.5", "0", "0.5", "1"]):
        yield line([(index / 4, 0), (index / 4, 0.02)])
        yield text(label, place(index / 4, 0)[0] - 2 * len(label), bottom - 10)
    for index, label in enumerate(Y_AXES[name][2]):
        yield line([(0, index / 4), (0.02, index / 4)])
        yield text(label, left - 2 - 4.2 * len(label), place(0, index / 4)[1] - 2)
    if name == "scaled":
        top = place(0, 1)[1]
        yield text("x 10", left, top + 3)
        yield text("-5", left + 15.2, top + 6, size=6)
    for curve, height in KNOWN.items():
        shares = [((x + 1) / 2, height(x)) for x in XS]
        # As in the paper, a long curve comes in two pieces, and its end comes first.
        yield line(shares[20:], *curve.style)
        yield line(shares[:21], *curve.style)
    yield "{:.3f} {:.3f} 36 20 re S".format(*place(0.4, 0.8))
    yield line([(0.42, 0.85), (0.5, 0.85)], BLUE, DASHED)  # the legend's sample


def pdf(caption="Figure 1: Known curves", change=("", "")):
    drawing = [*panel("rounded", 330), *panel("scaled", 80), text(caption, 80, 350)]
    stream = "\n".join(drawing).replace(*change)
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R"
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
        f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream",
    ]
    body, index = "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
    for number, content in enumerate(objects, start=1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    return f"{body}{index}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n".encode()


def known_rows():
    return [
        [1, name, curve.quantity, curve.label, "rho", x, low + (high - low) * height(x), step]
        for name, (low, high, _) in Y_AXES.items()
        for step in [(high - low) / HEIGHT]
        for curve, height in KNOWN.items()
        for x in ([XS[0], XS[-1]] if curve.label == "level" else XS)
    ]


def read_csv(path):
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))


HEADER, *PAPER_ROWS = read_csv(ROOT / command.PUBLISHED)


def publish(rows):
    command.PUBLISHED.write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *rows]))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in a project of the known curves, and return its error, if any."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "FIGURES", DESCRIPTION)
    command.PUBLISHED.parent.mkdir()
    publish(known_rows())
    Path("paper.pdf").write_bytes(pdf())

    def run(path="paper.pdf"):
        monkeypatch.setattr(sys, "argv", ["digitise", "--", path])
        try:
            command.main()
        except SystemExit as stop:
            return stop.code

    return run


def test_known_curves_are_recovered_within_a_step(tmp_path):
    (tmp_path / "paper.pdf").write_bytes(pdf())
    points = digitise(tmp_path / "paper.pdf", DESCRIPTION)
    for point, (*names, y, step) in zip(points, known_rows(), strict=True):
        assert list(point[:6]) == names
        assert abs(point.y - y) < step
        assert point.resolution == pytest.approx(step, rel=1e-3)


def test_the_command_writes_the_published_format(run, capsys):
    assert run() is None
    assert "Digitised 316 points" in capsys.readouterr().out
    assert read_csv(command.OUTPUT)[0] == HEADER
    command.PUBLISHED.write_bytes(command.OUTPUT.read_bytes())
    assert run() is None


def first_row_with(column, change):
    first, *rest = known_rows()
    first[HEADER.index(column)] = change(first[HEADER.index(column)])
    return [first, *rest]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (first_row_with("y", lambda y: y + 1.6 * 8e-5 / HEIGHT), "steps from"),
        (first_row_with("y", lambda y: math.nan), "row 2: figure, x and y must be numbers"),
        (first_row_with("x", lambda x: -0.96), "rho = -0.96: only in the published file"),
        (first_row_with("resolution", lambda step: 2 * step), "a step is 4e-08"),
        (known_rows()[1:], "scaled, continuous level, rho = -0.95: only in the PDF"),
        (known_rows() + known_rows()[:1], "only in the published file"),
    ],
)
def test_a_changed_published_file_fails_and_changes_no_point(run, rows, message):
    run()
    digitised = command.OUTPUT.read_bytes()
    publish(rows)
    published = command.PUBLISHED.read_bytes()
    assert message in run()
    assert command.OUTPUT.read_bytes() == digitised
    assert command.PUBLISHED.read_bytes() == published


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a PDF"),
        (b"<html>Sign in</html>", "not a PDF"),
        (pdf()[:2000], "damaged"),
        (pdf(caption="Another paper"), "no page has the caption of Figure 1"),
        (pdf(change=("re S", "re n")), "Figure 1 has 0 panels"),
        (pdf(change=("[.2 2]", "[3]")), "panel scaled: it has 2 dashed curves"),
        (pdf(change=("(4)", "()")), "a tick has no label"),
        (pdf(change=("(4)", "(5)")), "-2, 0, 2, 5, 6 fit no linear scale"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_pdf_gets_one_line(run, content, message):
    Path("paper.pdf").write_bytes(content)
    (error,) = run().splitlines()
    assert error.startswith("paper.pdf: ")
    assert message in error
    assert not command.OUTPUT.exists()


def test_what_is_missing_is_named(run, monkeypatch):
    assert "make digitise PDF=path" in run("")
    assert run("absent.pdf") == "absent.pdf: cannot read: No such file or directory"
    assert run("published") == "published: cannot read: Is a directory"
    monkeypatch.setitem(sys.modules, "pdfplumber", None)
    assert "needs pdfplumber" in run()


def test_a_link_does_not_lead_the_output_into_published(run):
    Path("build").mkdir()
    command.OUTPUT.parent.symlink_to("../published")
    published = command.PUBLISHED.read_bytes()
    assert "cannot write" in run()
    assert command.PUBLISHED.read_bytes() == published


def test_labels_that_fit_two_scales_need_a_choice_between_those_two():
    labels = [Decimal(label) for label in ["0.0146", "0.0147", "0.0147", "0.0148", "0.0148"]]
    with pytest.raises(ValueError, match="more than one scale"):
        tick_values(labels)
    assert tick_values(labels, 0.0146)[-1] == Decimal("0.0148")
    assert tick_values(labels, 0.01465)[-1] == Decimal("0.01485")
    with pytest.raises(ValueError, match="no linear scale"):
        tick_values(labels, 0.0147)


def test_the_description_names_the_published_curves():
    described = {
        (str(figure), panel.name, curve.quantity, curve.label, panel.x_name)
        for figure, panels in FIGURES.items()
        for panel in panels
        for curve in panel.curves
    }
    assert described == {tuple(row[:5]) for row in PAPER_ROWS}
