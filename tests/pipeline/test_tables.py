import os
import re
import shutil
import subprocess
from fractions import Fraction

import pandas as pd
import pytest
from cases import ROOT

from varswap.pipeline.headings import grouped
from varswap.pipeline.latex import layout
from varswap.pipeline.latex.text import width
from varswap.pipeline.table_formats import Table, as_csv, as_latex, as_markdown

AWKWARD = r"=1+1 \input{x} $a_b^c$ 50% #&~ <b>[x](y)|*z* 日本"
TABLE = Table(AWKWARD, pd.DataFrame({"text": [AWKWARD, "[1]"], "number": ["-0.7", "*"]}), [AWKWARD])
COMMITTED = [
    path
    for folder in ("tables", "extensions")
    for path in sorted((ROOT / folder).glob("*.tex"))
    if path.name != "numbers.tex"  # It holds macros, not a table.
]
needs_latex = pytest.mark.skipif(
    not shutil.which("pdflatex") and not os.environ.get("CI"), reason="needs pdflatex"
)


def numbers(rows, columns):
    cells = {f"column_{c}": [f"{r + c / 7:.9f}" for r in range(rows)] for c in range(columns)}
    return pd.DataFrame({"row": [f"row {r}" for r in range(rows)]} | cells)


WIDE = Table("Our title", numbers(2, 20))
LONG = Table("Our title", numbers(60, 6))
PROSE = pd.DataFrame({name: ["MANY WORDS of prose, " * 20, "W" * 150] for name in "abc"})
SHAPES = {
    "awkward": TABLE,
    "wide": WIDE,
    "long and wide": LONG,
    "no rows": Table("Title", numbers(0, 3)),
    "prose": Table("W" * 200, PROSE, ["/a/long/path" * 30]),
    "long headings": Table("Title", numbers(2, 9).add_prefix("a_heading_of_very_many_words_")),
    "one wide group": Table(
        "Title", numbers(2, 12), labels=grouped("Group", **{f"column_{c}": "x" for c in range(12)})
    ),
}


def compile_latex(source, folder):
    (folder / "document.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "document.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = result.stdout.decode(errors="replace")
    assert result.returncode == 0, log
    return log


def compile_in_article(table, folder, preamble=""):
    """Use the table twice, as its first line says to, and return the log."""
    (folder / "table.tex").write_text(table, encoding="utf-8")
    if table.startswith("% Too long"):
        use = r"{\def\varswapcaption{\caption{Mine}\label{NAME}}\input{table}}"
    else:
        use = r"\begin{table}\caption{Mine}\label{NAME}\input{table}\end{table}"
    body = use.replace("NAME", "first") + use.replace("NAME", "second")
    opening = rf"\documentclass[11pt,a4paper]{{article}}{preamble}\begin{{document}}"
    return compile_latex(rf"{opening}{body}\end{{document}}", folder)


def misfits(log):
    return re.findall(r"Overfull.*|Float too large.*", log)


def typeset_letters(folder):
    """The characters that TeX set, from a log that shows every box."""
    log = (folder / "document.log").read_text(errors="replace")
    return "".join(re.findall(r"^\.+\\OT1/\S+ (\S)$", log, re.M))


@needs_latex
@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.name)
def test_committed_tables_fit_alone_and_in_a_plain_article(path, tmp_path):
    table = path.read_text(encoding="utf-8")
    assert "(U+" not in table
    assert not misfits(compile_latex(table, tmp_path))
    assert not misfits(compile_in_article(table, tmp_path))


@needs_latex
@pytest.mark.parametrize("shape", SHAPES)
def test_a_table_of_any_shape_fits(shape, tmp_path):
    assert not misfits(compile_in_article(as_latex(SHAPES[shape]), tmp_path))


@needs_latex
def test_a_table_laid_out_for_a_wider_page_is_caught(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "LINE", 1.25 * layout.LINE)
    assert "Overfull" in misfits(compile_in_article(as_latex(WIDE), tmp_path))[0]


@needs_latex
@pytest.mark.parametrize(
    ("table", "packages"), [(WIDE, ""), (LONG, ""), (LONG, r"\usepackage{longtable}")]
)
def test_a_manuscripts_caption_replaces_the_title(table, packages, tmp_path):
    assert not misfits(
        compile_in_article(
            as_latex(table),
            tmp_path,
            packages + r"\tracingoutput=1\showboxdepth=99\showboxbreadth=9999",
        )
    )
    letters = typeset_letters(tmp_path)
    assert re.findall(r"Table(\d):Mine", letters) == ["1", "2"]
    assert "Ourtitle" not in letters
    for cell in table.frame.iloc[-1, 1:]:
        assert cell in letters
    labels = re.findall(r"newlabel{(\w+)}{{(\d)}", (tmp_path / "document.aux").read_text())
    assert labels == [("first", "1"), ("second", "2")]


@needs_latex
def test_a_table_alone_has_its_title(tmp_path):
    compile_latex(
        r"\tracingoutput=1\showboxdepth=99\showboxbreadth=9999 " + as_latex(WIDE), tmp_path
    )
    assert typeset_letters(tmp_path).count("Ourtitle") == 1


def test_each_block_of_a_wide_table_names_its_rows():
    latex = as_latex(WIDE)
    assert latex.count("row 1 &") == latex.count(r"\begin{tabular*}") > 1


def test_numbers_align_on_the_decimal_point():
    latex = as_latex(Table("Title", pd.DataFrame({"x": ["10.25", "-1.5", "3"]})))
    # A digit is half an em wide, and the point 0.28.
    assert all(cell in latex for cell in (r"$-$1.5\kern0.50em", r"\kern0.79em 3\kern1.28em"))


def test_a_wide_table_says_once_what_every_row_repeats():
    latex = as_latex(Table("Title", WIDE.frame.assign(status="not_checked")))
    assert latex.count("not checked") == 1
    assert r"In every row, \textit{Status:} not checked." in latex


def test_readers_get_words_and_symbols_and_the_csv_keeps_its_keys():
    frame = pd.DataFrame({"model": ["hull_white"], "v0": ["1"], "call_error": ["2"]})
    table = Table("Title", frame, labels=grouped("Call", call_error="Standard error"))
    assert as_csv(table).splitlines() == ["model,v0,call_error", "hull_white,1,2"]
    assert "| Model | V₀ | Call: Standard error |" in as_markdown(table)
    assert all(text in as_latex(table) for text in ("Hull-White", "$V_0$", "{Call}"))


def test_text_stays_text():
    assert as_csv(TABLE).splitlines()[1] == f"'{AWKWARD},-0.7"
    assert r"\<b\>\[x\](y)\|\*z\*" in as_markdown(TABLE)
    assert r"\input{x}" not in as_latex(TABLE)


def test_a_hyphen_is_not_a_minus_sign():
    latex = as_latex(Table("Title", pd.DataFrame({"x": ["figure-1 has -2 and 1e-9"]})))
    assert "figure-1 has $-$2 and 1e$-$9" in latex


def test_a_width_is_the_correctly_rounded_sum_on_every_python():
    assert width("i" * 25) == float(25 * Fraction(width("i")))
