"""The article says what was computed, and tables/numbers.tex says the same."""

import json
import re
import shutil
import subprocess

import pypdfium2
import pytest
from cases import ROOT

from varswap.paper.article.results import MACRO_COMMENTS
from varswap.paper.article.specs import TEXT_FILES
from varswap.paper.article.typesetting import write_article
from varswap.paper.tally import in_words, read_tally
from varswap.pipeline.latex.macros import as_macros, macro_name

RESULTS, ARTICLE = "build/article/results.json", "article/replication.pdf"
MARKUP = '#panic("run") *bold* $x^2$ @key <label> \\ ]'


def inputs_of(folder):
    return [*TEXT_FILES, folder / RESULTS, *(folder / "build/overlays").glob("*.pdf")]


def values_of(folder):
    return json.loads((folder / RESULTS).read_text(encoding="utf-8"))["values"]


def squeezed(text):
    """Without the spaces and hyphens that depend on where lines end."""
    return re.sub(r"[\s\-\xad\x02\ufffe]", "", text)


def text_of(path):
    """PDFium comes with pdfplumber, which takes half a minute to parse the figures."""
    pages = pypdfium2.PdfDocument(path.read_bytes())
    return squeezed("".join(page.get_textpage().get_text_range() for page in pages))


def test_the_findings_are_those_of_the_claims_table(built_once):
    text, tally = text_of(built_once / ARTICLE), read_tally(built_once / "tables/claims.csv")
    for words in (
        "Figures 2, 3, 5 and 7 match as captioned",
        "Figures 1, 4, 6 and 8 match only with parameters that we inferred",
        f"Of the {tally.statements} statements that we list from the paper, {tally.holds} hold",
        f"we find {in_words(tally.leading)}",
        "The gap in Figure 5 does not vanish",
        "so this claim is not checked",
        "main results replicate",
    ):
        assert squeezed(words) in text
    values = values_of(built_once)
    assert values["figure-5-heston-gap-longest"] == "16.05"
    assert values["figure-5-heston-gap-shortest"] == "16.17"
    assert values["longest-safe-maturity-for-equities"] == "4.935"  # π²/2


def test_the_figures_are_ranked_by_their_share_of_what_is_plotted(built_once):
    text = text_of(built_once / ARTICLE)
    misses = {
        4: "71% of the plotted range",
        8: "17% of the plotted range",
        6: "3.3% of the plotted strike",
        1: "0.13% of the plotted strike",
    }
    readme, page = (
        (ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/discrepancies.md")
    )
    checked = (built_once / "build/check.txt").read_text(encoding="utf-8")
    for rank, (figure, miss) in enumerate(misses.items(), start=1):
        sentence = f"{rank}. Figure {figure} misses by up to {miss}."
        assert squeezed(sentence) in text
        assert sentence in readme
        assert f"| Figure {figure} | {miss} |" in page
        assert f"figure_{figure}  listed discrepancy: off by up to {miss}" in checked
    values = values_of(built_once)
    assert values["figure-1-volatility"] == "0.1011"
    assert values["figure-1-stated-volatility"] == "0.101"


def test_our_own_results_follow_the_conclusion_and_credit_the_sequel(built_once):
    ours = text_of(built_once / ARTICLE).partition(squeezed("Conclusion of the replication"))[2]
    for words in (
        "their sequel with McLeish [3]",
        "We have read only that abstract",
        "in nine of the models",
        "differs from one only for Rough Heston",
    ):
        assert squeezed(words) in ours


def test_every_released_macro_keeps_its_value(built_once):
    released = (ROOT / "tests/releases/8603bbe/macros.tex").read_text(encoding="utf-8")
    macros = (built_once / "tables/numbers.tex").read_text(encoding="utf-8")
    assert set(released.splitlines()) - set(macros.splitlines()) == set()


def test_the_macros_are_the_values_that_the_text_may_quote(built_once):
    values = values_of(built_once)
    macros = (built_once / "tables/numbers.tex").read_text(encoding="utf-8")
    defined = dict(re.findall(r"^\\newcommand\{\\([A-Za-z]+)\}\{(.*)\}$", macros, re.M))
    assert len(defined) == len(values)
    for name, text in values.items():
        digits = re.findall(r"\d[\d.,]*\d", text)
        assert re.findall(r"\d[\d.,]*\d", defined[macro_name(name)]) == digits
    assert macros == as_macros(values, MACRO_COMMENTS)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_macro_compiles(tmp_path):
    shutil.copy(ROOT / "tables/numbers.tex", tmp_path)
    names = re.findall(r"newcommand\{(\\\w+)\}", (tmp_path / "numbers.tex").read_text())
    body = "\n\n".join(f"[{name}]" for name in names)
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\input{{numbers}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    text = text_of(tmp_path / "a.pdf")
    assert "[8,333]" in text
    assert "[4.5%]" in text
    assert "U+" not in text


def test_the_same_inputs_give_the_same_bytes_in_another_folder(built_once, tmp_path):
    write_article(inputs_of(built_once), tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == (built_once / ARTICLE).read_bytes()


def test_a_changed_parameter_changes_the_verdicts_and_a_title_stays_text(built_once, built):
    built.edit("config/parameter_sets/unusual.yaml", "kappa: 0.1", "kappa: 0.2")
    built.edit("config/parameter_sets/unusual.yaml", "unusual parameters", f"'{MARKUP}'")
    built.edit("published/printed.csv", "bernard_cui/4,263.2", "bernard_cui/4,269.2")
    built.edit("config/figures/figure_2.yaml", "title: ", "title: a#1 ")
    built.run("article")

    text = text_of(built.folder / ARTICLE)
    for words in (
        "We fail to reproduce Figure 2",
        "Figures 3, 5 and 7 match as captioned",
        "This cross-check fails",
        "the replication is not successful",
        "a#1 Sensitivity",
        MARKUP,
    ):
        assert squeezed(words) in text
    for words in ("main results replicate", "conclusion all stand", "Bernard and Cui are right"):
        assert squeezed(words) in text_of(built_once / ARTICLE)
        assert squeezed(words) not in text
    assert r"\varswapFiguresFailed}{Figure 2}" in built.read("tables/numbers.tex")


def test_the_text_is_an_input_of_the_rule(built):
    built.edit("src/varswap/paper/article/text/abstract.typ", "*Keywords:*", "*Key terms:*")
    assert built.planned("article")[0] == {"typeset_article": 1}
