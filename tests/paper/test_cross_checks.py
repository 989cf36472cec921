"""Zhu and Lian's simulation is judged apart, and Broadie and Jain's column needs values."""

import pytest
from cases import ROOT

from varswap.paper.article.results import Results
from varswap.paper.article.table_results import add_tables
from varswap.paper.priced import read_priced
from varswap.paper.published import Published
from varswap.paper.tables.causes import trials
from varswap.paper.tables.comparisons import broadie_jain_table_5
from varswap.paper.tables.specs import euler_cause
from varswap.pipeline.table_formats import as_csv, as_latex, as_markdown


@pytest.fixture(scope="module")
def priced(built_once):
    cache = built_once / "build/cache"
    return read_priced([*cache.glob("figures/*.parquet"), *cache.glob("tables/*.parquet")])


def article_results(priced, published):
    results = Results()
    add_tables(results, priced, published)
    return results


def test_their_formula_and_their_simulation_have_separate_verdicts(priced):
    rows = article_results(priced, Published(ROOT / "published")).tables["verdicts"]
    verdicts = {name.removeprefix("Zhu and Lian, "): rest for name, *rest in rows}
    assert verdicts["their formula"] == ["6", "Matches, except for one of the printed values"]
    assert verdicts["their simulation"] == ["4", "Within sampling error, except at n = 4"]


def test_a_cause_must_fit_every_printed_value(priced):
    published = Published(ROOT / "published")
    fitting = [trial.cause for trial in trials(published, priced) if trial.fits]
    assert fitting == ["The rate exp(r) − 1 in place of r", euler_cause(15)]
    assert article_results(priced, published).values["euler-steps"] == "15"
    published.printed["zhu_lian/monte_carlo/52"] = "240.0"
    results = article_results(priced, published)
    assert not results.facts["a-cause-fits"]
    assert "euler-steps" not in results.values


@pytest.mark.parametrize("is_had", [False, True])
def test_broadie_and_jains_column_is_shown_only_with_values(priced, is_had):
    published = Published(ROOT / "published")
    if is_had:  # Our own number, rounded, stands in for theirs.
        published.printed["broadie_jain/monthly/n-1/volatility_percent"] = "13.92"
    table, _ = broadie_jain_table_5(published, priced)
    assert as_csv(table).splitlines()[0].endswith(",printed,against_printed")
    for form in (as_markdown(table), as_latex(table), " ".join(table.headings)):
        assert ("Against" in form) == is_had
    assert as_markdown(table).count("We do not have") == (not is_had)
    rows = article_results(priced, published).tables["broadie-jain"]
    assert {len(row) for row in rows} == {6 if is_had else 5}
