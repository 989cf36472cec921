import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from cases import ROOT
from chains import INDEX, market_of

import varswap as vs
from varswap.cli import market_folder
from varswap.paper.config import read_config
from varswap.pipeline.targets import MARKET_FIGURES, MARKET_TABLES

CHAIN = ROOT / "examples/model_chain.csv"


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setattr(market_folder, "find_spec", lambda _: None)


@pytest.fixture
def narrow(tmp_path):
    """Too few strikes for any expiry."""
    pd.read_csv(CHAIN).query("4800 <= strike <= 5200").to_csv(tmp_path / "narrow.csv", index=False)
    return "narrow.csv"


def test_json_is_the_librarys_and_its_model_serves_a_trade(varswap):
    result = varswap("market", CHAIN, "--model", "Bates", "--json")
    assert not result.error + result.warnings
    report, market = strict(result.out), vs.read_market(CHAIN)
    fit = vs.calibrate("bates", market)
    assert (report["index"], report["rmse"]) == (vs.volatility_index(market), fit.rmse)
    curve = vs.variance_curve(market, fit.model).select_dtypes("number")
    pd.testing.assert_frame_equal(pd.DataFrame(report["curve"])[curve.columns], curve)

    trade = {"start": "2025-01-21", "end": "2025-06-20", "calendar": "XNYS", "strike": 20}
    trade |= {"vega_notional": 1, "model": report["model"]}
    Path("trade.yaml").write_text(json.dumps(trade))
    fair = strict(varswap("value", "trade.yaml", "--json").out)["fair_strike"]
    assert fair == pytest.approx(report["curve"][3]["daily_strike"], abs=0.05)


def test_the_table_shows_parts_that_add_up_to_the_markets_strike(varswap):
    lines = varswap("market", CHAIN, "--model", "heston").out.splitlines()
    assert max(map(len, lines)) <= 100
    rows = np.array([line.split()[1:] for line in lines if line[:4] in ("2025", "2026")])
    mid, jumps, sampling, strikes = (rows[:, at].astype(float) for at in np.s_[2:3, 5:6, 6:9, 9:])
    assert strikes == pytest.approx(mid + jumps + sampling, abs=0.011)
    replicated = vs.variance_curve(vs.read_market(CHAIN))["replicated_mid"]
    assert mid[:, 0] == pytest.approx(replicated, abs=0.005)


def test_what_cannot_be_had_is_null_and_explained(varswap, narrow):
    result = varswap("market", narrow, "--json")
    report = strict(result.out)
    assert (report["index"], report["model"], report["rmse"]) == (None, None, None)
    assert {row["replicated_mid"] for row in report["curve"]} == {None}
    assert "no index" in result.warnings and "strikes" in result.warnings
    assert " ".join(report["warnings"]) == result.warnings
    assert varswap("market", narrow, "-o", "out").out.count("none: ") == 7
    assert Path("out/term_structure.png").exists()


def test_the_folder_and_its_parameter_set(varswap):
    shutil.copy(CHAIN, name := "=a $b^$ & #c.csv")
    assert not varswap("market", name, "--model", "bates", "-o", "a/b").error
    assert names("a/b") == sorted(MARKET_TABLES + MARKET_FIGURES)
    assert r"\$b\^{}\$ \& \#c" in Path("a/b/curve.tex").read_text()
    smiles = pd.read_csv("a/b/smiles.csv").query("is_fitted")
    rmse = strict(Path("a/b/market.json").read_text())["rmse"]
    assert np.sqrt(np.mean((smiles["model"] - smiles["mid"]) ** 2)) == pytest.approx(rmse)

    shutil.copytree(ROOT / "config", "config")
    shutil.copy("a/b/parameters.yaml", "config/parameter_sets/fitted.yaml")
    summary = read_config(Path("config")).analyses["fitted"].summary
    heston = vs.calibrate("heston", vs.read_market(CHAIN))
    assert summary.setting.numbers == heston.parameters | {"maturity": 1}
    assert summary.label == f"Heston fitted to {name}"


def test_without_matplotlib_the_tables_are_still_written(varswap, no_matplotlib):
    assert "matplotlib is missing" in varswap("market", CHAIN, "-o", "out").warnings
    assert names("out") == sorted(MARKET_TABLES)
    assert yaml.safe_load(Path("out/parameters.yaml").read_text())["model"] == "heston"


def test_a_failure_writes_nothing(varswap, no_matplotlib):
    assert "one of heston" in varswap("market", CHAIN, "--model", "sabr", "-o", "out").error
    assert "--rate" in varswap("market", CHAIN, "--rate", "high", "-o", "out").error
    assert "absent.csv" in varswap("market", "absent.csv", "-o", "out").error
    assert names(".") == []
    Path("out/smiles.csv").mkdir(parents=True)
    assert "cannot write" in varswap("market", CHAIN, "-o", "out").error
    assert names("out") == ["smiles.csv"]
    shutil.copy(CHAIN, "curve.csv")
    assert "overwrite the input" in varswap("market", "curve.csv", "-o", ".").error
    assert "cannot make this folder" in varswap("market", CHAIN, "-o", "curve.csv").error
    assert Path("curve.csv").read_bytes() == CHAIN.read_bytes()


def test_a_rate_may_be_a_percentage(varswap):
    curve = strict(varswap("market", CHAIN, "--rate", "3.5%", "--json").out)["curve"]
    assert [row["rate"] for row in curve] == pytest.approx([0.035] * 7)


def test_a_large_correction_for_jumps_is_warned_of(varswap):
    crashes = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.2, mean=-0.5, std=0.2))
    market_of(crashes, deviations=(-8, 3), count=30).quotes.to_csv("chain.csv", index=False)
    assert "for jumps reaches" in varswap("market", "chain.csv", "--model", "bates").warnings


def test_columns_are_named_by_a_flag_that_the_refusal_shows(varswap):
    pd.read_csv(CHAIN).rename(columns={"strike": "Ejercicio"}).to_csv("own.csv", index=False)
    error = varswap("market", "own.csv").error
    assert "Ejercicio" in error and "--field strike=HEADING" in error
    named = strict(varswap("market", "own.csv", "--field", "strike=Ejercicio", "--json").out)
    assert named["curve"] == strict(varswap("market", CHAIN, "--json").out)["curve"]


def test_a_note_names_a_flag_in_the_command_and_a_keyword_in_python(varswap):
    Path("smile.csv").write_text("maturity,strike,forward,iv\n1,90,100,0.2\n")
    assert strict(varswap("market", "smile.csv", "--json").out)["notes"][0].endswith("give --rate.")
    assert vs.read_market("smile.csv").notes[0].endswith("give rate=...")
