"""The verdicts are computed, can change, and are pinned by the docs."""

import csv
import re
from pathlib import Path

import pytest
import sympy
from cases import ROOT

import varswap as vs
from varswap.paper.claims import closed_forms, printed
from varswap.paper.claims.algebra import V0, T, derivative, integral, is_zero, kappa, n, rho, t, v
from varswap.paper.claims.findings import FAILS, HOLDS
from varswap.paper.claims.general_model import f_is_finite
from varswap.paper.claims.generator import HESTON, SCHOBEL_ZHU, THREE_HALVES, THREE_MODELS
from varswap.paper.claims.options import overvalues_a_call
from varswap.paper.claims.proofs import agree, finite, positive, proved
from varswap.paper.claims.severity import MEANINGS, WEIGHTS
from varswap.paper.claims.values import values_of
from varswap.paper.config import read_config
from varswap.paper.published import DISCREPANCY, MATCH, Published, agrees
from varswap.paper.summary import _claims
from varswap.paper.tally import in_words, listed, tally_of

with (ROOT / "tables/claims.csv").open(encoding="utf-8") as file:
    CLAIMS = list(csv.DictReader(file))
TALLY = tally_of(CLAIMS)


def test_the_docs_list_exactly_the_claims_that_do_not_hold():
    listed = {}
    for section in (ROOT / "docs/discrepancies.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        verdict = re.search(r"Verdict: `(\w+)`", section)[1]
        listed |= dict.fromkeys(re.findall(r"`([\dA-E]-[\w-]+)`", section), verdict)
    assert listed == {
        claim["id"]: claim["verdict"] for claim in CLAIMS if claim["verdict"] != HOLDS
    }


def test_every_failure_and_nothing_else_is_weighed_as_the_docs_say():
    weighed = {claim["id"]: claim["severity"] for claim in CLAIMS if claim["severity"]}
    assert weighed.keys() == WEIGHTS.keys() == {c["id"] for c in CLAIMS if c["verdict"] == FAILS}
    page = (ROOT / "docs/discrepancies.md").read_text(encoding="utf-8")
    rows = re.findall(rf"\| `({'|'.join(MEANINGS)})` \| (.*) \|", page)
    assert {key: kind for kind, keys in rows for key in re.findall("`(.*?)`", keys)} == weighed


def test_the_docs_and_the_readme_quote_the_tally():
    page, readme = (
        " ".join((ROOT / name).read_text(encoding="utf-8").split())
        for name in ("docs/discrepancies.md", "README.md")
    )
    assert f"Of the paper's {TALLY.statements} statements, {TALLY.verdicts_in_words()}." in page
    assert f"the {TALLY.fails} failures are {len(TALLY.mistakes)} mistakes" in page
    assert f"Figures {listed(TALLY.figures_as_captioned)} match as captioned" in page
    assert f"Figures {listed(TALLY.figures_inferred)} need other parameters" in page
    assert in_words(TALLY.slips) in page
    assert in_words(TALLY.leading) in page
    assert in_words(TALLY.leading) in readme


def test_our_own_rows_are_not_counted_as_the_papers():
    assert (TALLY.statements, TALLY.own_statements) == (len(CLAIMS) - 2, 2)
    verdicts = TALLY.holds, TALLY.other_parameters, TALLY.fails, TALLY.not_checked
    assert sum(verdicts) == TALLY.statements


def test_a_repeated_mistake_counts_once_and_still_counts_alone():
    first, repeat = "3-simple-returns-finite", "C-well-defined"
    assert [row["id"] for row in TALLY.wrong_statements[0].repeats] == [repeat]
    without_first = tally_of([claim for claim in CLAIMS if claim["id"] != first])
    assert len(without_first.wrong_statements) == len(TALLY.wrong_statements) == 3


def test_the_summary_quotes_the_tally(monkeypatch):
    monkeypatch.chdir(ROOT)
    lines = "\n".join(_claims(Path()))
    assert f"Of the paper's {TALLY.statements} statements" in lines
    assert "3 wrong statements (model-labelled): Proposition 3.2, again in Appendix C;" in lines
    assert "that we inferred: 1, 4, 6 and 8" in lines


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("7-figure-5-quadratic", "(n = 12T), and there the gap does not vanish"),
        ("7-figure-5-quadratic", "0.001605 at T = 2.82 and 0.001617 at T = 0.02"),
        ("7-figure-5-quadratic", "At fixed n the gap vanishes linearly in T"),
        ("7-figure-2", "we inferred T = 1"),
        ("7-figure-1-options", "overvalues the call at 1 of the 3 strikes tried (0.25 Kc)"),
    ],
)
def test_the_evidence_states_its_conditions(claim, words):
    assert words in next(row["evidence"] for row in CLAIMS if row["id"] == claim)


def test_f_diverges_only_in_the_librarys_three_halves_model():
    assert f_is_finite(*THREE_MODELS).verdict == HOLDS
    assert f_is_finite(THREE_HALVES).verdict == FAILS
    model = vs.ThreeHalves(v0=0.07, kappa=18, theta=0.09, gamma=5, rho=-0.8)
    for name, coefficient in model.coefficients()._asdict().items():
        if callable(coefficient):
            derived = getattr(THREE_HALVES, name).subs(values_of(model) | {v: 0.3})
            assert float(derived) == pytest.approx(coefficient(0.3))


def test_every_part_of_the_paper_has_complete_rows():
    assert len({claim["id"] for claim in CLAIMS}) == len(CLAIMS)
    assert all(claim[key] for claim in CLAIMS for key in claim.keys() - {"severity"})
    numbered = ["2.1", "2.2", "3.1", "3.2", "4.1", "5.1", *(f"6.{i}" for i in range(1, 9))]
    assert {claim["place"] for claim in CLAIMS} >= {
        *(f"Proposition {number}" for number in numbered),
        *(f"Remark {number}" for number in ("2.1", "3.1", "6.1", "6.2", "6.3")),
        *(f"Figure {number}" for number in range(1, 9)),
        *(f"Appendix {letter}" for letter in "ABCDE"),
    }


def test_a_misprint_of_any_size_changes_the_verdict(monkeypatch):
    slip = rho * V0 * sympy.exp(-kappa * T / n) / 10**12
    monkeypatch.setattr(printed, "HESTON_DISCRETE", printed.HESTON_DISCRETE + slip)
    findings = {claim.id: claim.finding for claim in closed_forms.claims({})}
    assert (findings["3-discrete"].verdict, findings["4-discrete"].verdict) == (FAILS, HOLDS)
    assert findings["3-discrete"].evidence.startswith("At T = ")


def test_each_kind_of_check_can_fail():
    assert proved(printed.HESTON_IN_N[1], SCHOBEL_ZHU.in_n(1)).verdict == FAILS
    assert agree(sympy.exp(T), 1 + T).verdict == FAILS
    assert positive(HESTON.discrete - HESTON.continuous).verdict == FAILS
    with pytest.raises(ValueError, match="divides by zero"):
        agree(1 / sympy.floor(t), 7)


@pytest.mark.parametrize(
    "pole", [sympy.oo * T, 1 / (3 * kappa - 1), 1 / t, 1 / rho, sympy.log(t), sympy.tan(T)]
)
def test_a_pole_anywhere_is_not_finite(pole):
    assert finite(V0 / kappa).verdict == HOLDS
    assert finite(V0 / kappa + pole).verdict == FAILS


def test_no_call_is_overvalued_at_negative_correlation():
    set_1 = read_config(ROOT / "config").tables.table_1().settings["Set 1"]
    assert overvalues_a_call(set_1).verdict == FAILS


def test_only_an_exact_zero_agrees_with_a_root_finders_residue():
    assert agrees(0, "2.9e-9")
    assert not agrees(0, "2.9e-7")
    assert not agrees(1e-9, "2.9e-9")
    published, key = Published(ROOT / "published"), "table_1/Set 2/mu"
    assert published.compare(key, 0).status == MATCH
    # Older copies of published/ list it, and still pass.
    published.discrepancies[key] = {"printed": "2.9e-9", "computed": "0.000", "note": ""}
    assert published.compare(key, 0).status == DISCREPANCY


@pytest.mark.parametrize("integrand", [t**2 * sympy.exp(-kappa * t), (1 + sympy.exp(t / 2)) ** 2])
def test_our_integration_agrees_with_sympys(integrand):
    assert is_zero(integral(integrand, t, V0, T) - sympy.integrate(integrand, (t, V0, T)))


def test_a_rational_identity_is_told_from_a_near_miss():
    parts = 1 / (kappa - 1) - 1 / (kappa + 1)
    assert is_zero(parts - 2 / (kappa**2 - 1))
    assert is_zero(parts**-2 - (kappa**2 - 1) ** 2 / 4)
    assert not is_zero(parts - 2 / (kappa**2 + 1))
    with pytest.raises(ZeroDivisionError):
        is_zero(1 / (parts - 2 / (kappa**2 - 1)))


def test_a_derivative_is_sympys():
    function = T * (kappa + rho) ** 2 * sympy.exp(-kappa * T) / kappa + V0 * kappa + n
    assert sympy.simplify(derivative(function, kappa) - function.diff(kappa)) == 0
