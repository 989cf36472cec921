"""The README quotes results, and names commands and files. Each must be the built one."""

import re

from cases import ROOT
from projects import Project

from varswap.paper.published import read_rows
from varswap.paper.report.specs import TEMPLATE_FOLDER
from varswap.paper.tally import in_words, listed, read_tally

README = (ROOT / "README.md").read_text(encoding="utf-8")
WORDS = " ".join(README.split())
EXHIBITS = re.findall(r"^\|.*\| `make (\w+)` \| \[?`(.*?)`", README, re.M)


def test_the_counts_are_those_of_the_claims_table():
    tally = read_tally(ROOT / "tables/claims.csv")
    assert (
        f"Of the paper's {tally.statements} statements, {tally.holds} hold, "
        f"{tally.other_parameters} hold only with parameters that we inferred, "
        f"{tally.fails} fail as printed and {tally.not_checked} are not checked."
    ) in WORDS
    quoted = re.findall(r"\d+ wrong statements? and \d+ wrong numbers?", WORDS)
    assert set(quoted) == {in_words(tally.leading)}
    assert f"The other failures are {in_words(tally.slips)}" in WORDS
    findings = README.partition("## What we found")[2].partition("\n## ")[0]
    assert len(re.findall("^- ", findings, re.M)) == len(tally.leading)


def test_the_matched_points_come_with_their_condition():
    tally = read_tally(ROOT / "tables/claims.csv")
    points = len(read_rows(ROOT / "published/bernard_cui_figures.csv"))
    (sentence,) = re.findall(rf"All {points:,} points[^.]*", WORDS)
    assert f"Figures {listed(tally.figures_inferred)} only with parameters that we" in sentence
    assert f"Figures {listed(tally.figures_as_captioned)} match as captioned" in WORDS


def test_the_report_quotes_the_same_times():
    report = (TEMPLATE_FOLDER / "report.html").read_text(encoding="utf-8")
    times = [re.findall(r"about [\d.]+ minutes?", text) for text in (README, report)]
    assert len(times[0]) == 2
    assert times[0] == times[1]


def test_the_rule_graph_is_snakemakes(unbuilt):
    unbuilt.run("rule_graph")
    (drawn,) = re.findall(r"^```mermaid\n(.*?)^```", README, re.M | re.S)
    assert arrows(drawn) == arrows(unbuilt.read("build/rule_graph.mmd"))
    assert ("price_figure", "draw_figure") in arrows(drawn)


def arrows(mermaid):
    names = dict(re.findall(r"(id\d+)\[(\w+)\]", mermaid))
    return {(names[a], names[b]) for a, b in re.findall(r"(id\d+) --> (id\d+)", mermaid)}


def test_every_exhibit_is_listed():
    exhibits = [*ROOT.glob("figures/figure_*.pdf"), *ROOT.glob("tables/*.md")]
    assert set(exhibits) <= {ROOT / file for _, file in EXHIBITS}


def test_the_commands_build_the_exhibits(tmp_path):
    targets = sorted({target for target, _ in EXHIBITS})
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    offered = re.search("^TARGETS := (.*)", makefile, re.M)[1].split()
    assert {target for target in targets if not re.fullmatch(r"figure_\d", target)} <= set(offered)
    _, outputs = Project(tmp_path).planned(*targets)
    assert [file for _, file in EXHIBITS if file not in outputs] == []
