"""The reproduction check must be able to fail."""

import re

import pytest
from cases import ROOT

from varswap.paper.published import DISCREPANCY, MATCH, MISMATCH, Published, rounds_to
from varswap.paper.verify import differences


def failures(project):
    return set(re.findall(r"^FAIL +(\S+)", project.run("check", succeeds=False), re.M))


def test_every_digitised_point_is_checked_and_the_missing_table_is_not_passed(built):
    lines = built.read("build/check.txt")
    counts = re.findall(r"([\d,]+) digitised points within", lines)
    assert sum(int(count.replace(",", "")) for count in counts) == 8333
    assert re.findall(r"figure_(\d) .*with inferred parameters", lines) == ["1", "4", "6", "8"]
    assert "partial broadie_jain_table_5   Broadie and Jain's printed values: not checked" in lines


def test_a_wrong_formula_fails(built):
    built.edit("src/varswap/models/heston.py", "r4 - 2 / 3", "r4 - 2 / 3.5")
    failed = failures(built)
    assert {"figure_6", "broadie_jain_table_5"} <= failed
    assert "figure_7" not in failed
    assert not (built.folder / "build/check.txt").exists()


def test_a_changed_parameter_fails(built):
    built.edit("config/parameter_sets/set_2.yaml", "kappa: 2", "kappa: 2.02")
    assert failures(built) == {"figure_3", "figure_5", "figure_6", "parameter_sets", "table_1"}


def test_a_dropped_curve_fails(built):
    built.edit("config/figures/figure_2.yaml", "[0.5, 1.5, 2]", "[0.5, 1.5]")
    assert failures(built) == {"figure_2"}


def test_hand_edited_results_fail(built, built_once):
    built.edit("tables/table_1.md", "0.415762", "0.42")
    built.edit("tables/figure_data/figure_2.csv", "gamma=2,n,30,0.7", "gamma=2,n,30,0.8")
    assert failures(built) == {"table_1", "figure_2"}
    points, table = differences(built.folder, built_once)
    assert re.match(r"tables/figure_data/figure_2.csv: line \d+ .*column y: 0.8.*by -0.1 ", points)
    assert re.match(r"tables/table_1.md: line \d+: 0.42 → 0.415762, by -0.0042", table)


def test_typing_in_broadie_and_jain_turns_their_check_on(built):
    # Not their number: our own, rounded, stands in for it.
    row = "monthly,n-1,volatility_percent,"
    built.edit("published/broadie_jain_table_5.csv", row, f"{row}13.92")
    assert "ok      broadie_jain_table_5" in built.make("check")
    assert "13.92,match" in built.read("tables/broadie_jain_table_5.csv")
    built.edit("published/broadie_jain_table_5.csv", "13.92", "13.93")
    assert failures(built) == {"broadie_jain_table_5"}


@pytest.mark.parametrize(
    ("computed", "printed", "agrees"),
    [
        (0.00884, "0.88%", True),
        (0.00886, "0.88%", False),
        (0.0404, "0.040", True),
        (0.041, "0.040", False),
    ],
)
def test_printed_precision(computed, printed, agrees):
    assert rounds_to(computed, printed) == agrees


def test_a_listed_discrepancy_pins_both_values():
    published = Published(ROOT / "published")
    assert published.compare("zhu_lian/formula/12", 242.72).status == MATCH
    assert published.compare("zhu_lian/formula/4", 263.2143).status == DISCREPANCY
    assert published.compare("zhu_lian/formula/4", 263.22).status == MISMATCH
    published.printed["zhu_lian/formula/4"] = "267.7"
    assert published.compare("zhu_lian/formula/4", 263.2143).status == MISMATCH
