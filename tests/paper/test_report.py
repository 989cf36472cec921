import csv
import re

from cases import ROOT
from markupsafe import escape

from varswap.paper.claims.severity import severity_of
from varswap.paper.report.verdicts import propositions
from varswap.paper.tally import in_words, tally_of

with (ROOT / "tables/claims.csv").open(encoding="utf-8") as file:
    CLAIMS = list(csv.DictReader(file))


def test_a_new_failure_fails_its_proposition_and_a_slip_does_not():
    new = {"verdict": "fails", "severity": severity_of("3-discrete", "fails")}
    claims = [claim | new if claim["id"] == "3-discrete" else claim for claim in CLAIMS]
    assert in_words(tally_of(claims).leading).startswith("1 failure not yet weighed, 3 wrong")
    assert propositions(claims)["Proposition 3.1"][0] == "fails"
    assert propositions(CLAIMS)["Proposition 3.1"] == ("holds", "holds, with 1 misprint")


def test_the_report_is_complete_offline_and_keeps_text_as_text(built):
    built.edit("config/figures/figure_2.yaml", "title: ", "title: <script>x</script> ")
    built.run("report", "report/notebooks/double_precision.html")
    page = built.read("report/index.html")
    assert "<script" not in page
    assert page.count("<img") == 29
    for claim in CLAIMS:
        assert page.count(f'{claim["verdict"]}" id="{claim["id"]}"') == 1
        assert escape(claim["evidence"]) in page
    unfolded = re.sub("<details.*?</details>", "", page, flags=re.S)
    assert re.findall(r'claim fails" id="(.*?)"', unfolded) == [
        *("3-simple-returns-finite", "6-hull-white-above", "7-figure-5-quadratic"),
        "7-set-2-critical-rate",
    ]
    assert "3 wrong statements and 1 wrong number" in unfolded
    assert "None changes a main conclusion" in unfolded
    words = " ".join(re.sub("<.*?>", "", unfolded).split())
    assert (
        "All 8,333 points digitised from its figures lie on our curves, but in Figures 1, 4, 6 "
        "and 8 only with parameters that we inferred (Figure 8 needs 9.9 times"
    ) in words
    assert "From the largest down: Figure 4, 71% of the plotted range; Figure 8, 17%" in words
    assert "its V₀ is 0.1011², where the paper states 0.101²" in words
    assert "we inferred T = 1." in words
    assert f"The paper's {tally_of(CLAIMS).statements} statements" in words

    # Only a link that the reader follows may leave the page.
    for text in (page, built.read("report/notebooks/double_precision.html")):
        loaded = re.findall(r'(?:src|<link [^>]*href)="(data:|[^"]*)', text)
        assert set(loaded) == {"data:"}
    notebooks = {f"notebooks/{path.stem}.html" for path in ROOT.glob("notebooks/*.py")}
    links = set(re.findall(r'<a [^>]*href="([^#].*?)"', page))
    assert links == {"https://arxiv.org/abs/1305.7092", "../article/replication.pdf", *notebooks}
    assert escape("A tour of the paper's results") in page

    built.run("paper", "--report", "snakemake.html")
    assert "figure_8.png" in built.read("snakemake.html")
