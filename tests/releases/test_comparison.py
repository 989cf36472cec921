"""The comparison with a release fails on each kind of break, and passes each kind of addition."""

import json

import pytest
from releases.comparison import Comparison, signature_differences
from releases.usage import signature

TABLE = "ticket,n,gap\n0071,12,0.25\n"
TRADE = {
    "status": "new",
    "strike": 20.5,
    "value": 100.0,
    "value_standard_error": 2.0,
    "sensitivities": {"v0": 50.0, "r": 3.0},
    "sensitivity_standard_errors": {"v0": 1.0, "r": 0.0},
}


@pytest.mark.parametrize(
    ("today", "is_a_break"),
    [
        ("ticket,n,gap,more\n0071,12,2.5e-1,x\n", False),
        ("ticket,n,gap\n0071,12,0.250000001\n", True),
        ("ticket,n,gap\n0071,12,nan\n", True),
        ("ticket,n,gap\n0071,12.0,0.25\n", True),
        ("ticket,n,gap\n71,12,0.25\n", True),
        ("ticket,gap,n\n0071,0.25,12\n", True),
        ("ticket,n\n0071,12\n", True),
        ("ticket,n,gap\n", True),
        ("", True),
    ],
)
def test_tables(today, is_a_break):
    assert bool(Comparison().files("a.csv", TABLE, today)) == is_a_break


@pytest.mark.parametrize(
    ("change", "is_a_break"),
    [
        ({"more": 1}, False),
        ({"value": 109.0, "value_standard_error": 0.0}, False),
        ({"sensitivities": {"v0": 54.0, "r": 3.0}}, False),
        ({"value": 111.0}, True),
        ({"value_standard_error": 5.0}, True),
        ({"sensitivities": {"v0": 50.0, "r": 3.001}}, True),
        ({"sensitivities": {"v0": 50.0}}, True),
        ({"strike": "20.5"}, True),
        ({"status": "seasoned"}, True),
    ],
)
def test_records(change, is_a_break):
    breaks = Comparison().files("a.json", json.dumps(TRADE), json.dumps(TRADE | change))
    assert bool(breaks) == is_a_break


def test_a_simulation_keeps_its_standard_error():
    old, new = (json.dumps({"value": 1.0, "standard_error": error}) for error in (0.1, 0.0))
    assert Comparison().files("a.json", old, new) == ["a.json/standard_error: was 0.1, and is 0.0"]


def test_an_exception_holds_only_at_its_place():
    loose = Comparison({"a.csv/*/gap": 1e-3}, unpinned=["b.csv/rows"])
    nearly = TABLE.replace("0.25", "0.2501")
    assert not loose.files("a.csv", TABLE, nearly)
    assert loose.files("c.csv", TABLE, nearly)
    assert not loose.files("b.csv", TABLE, "ticket,n,gap\n")
    assert loose.files("b.csv", TABLE, "ticket,n\n")


@pytest.mark.parametrize(
    ("today", "is_a_break"),
    [
        (lambda model, n=1, cap=2.5, more=0, *, seed=0: 0, False),
        (lambda model, n, cap=2.5, seed=0: 0, False),
        (lambda n, model, cap=2.5, *, seed=0: 0, True),
        (lambda model, periods, cap=2.5, *, seed=0: 0, True),
        (lambda model, n, *, cap=2.5, seed=0: 0, True),
        (lambda model, n, cap=2, *, seed=0: 0, True),
        (lambda model, n, cap=2.5: 0, True),
        (lambda model, n, cap=2.5, *, seed=0, more: 0, True),
    ],
)
def test_signatures(today, is_a_break):
    old = signature(lambda model, n, cap=2.5, *, seed=0: 0)
    assert bool(signature_differences(old, signature(today))) == is_a_break
