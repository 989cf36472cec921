import json
import shutil
import warnings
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
from varswap.pipeline.market import drawing
from varswap.pipeline.market.pricing import study_chain
from varswap.pipeline.market.specs import Chain, Reading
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


def table_of(text):
    """The printed table's headings, its cells after each expiry, and its width."""
    lines = text.split("\n\n")[1].splitlines()
    headings = lines[1].split()[1:]
    cells = np.array([line.split()[-len(headings) :] for line in lines[2:]], float)
    return headings, cells, max(map(len, lines))


def test_the_table_leads_with_the_contracts_strike_and_fits_nothing(varswap, monkeypatch):
    monkeypatch.setattr(vs, "calibrate", pytest.fail)
    text = varswap("market", CHAIN).out
    headings, cells, width = table_of(text)
    assert headings == [
        "N",
        "strike",
        "mid",
        "spread",
        "wings",
        "daily",
        "+/-",
        "weekly",
        "monthly",
    ]
    assert width <= 67 and max(map(len, text.splitlines())) <= 100
    curve = vs.variance_curve(vs.read_market(CHAIN))
    curve["spread"] = curve["replicated_ask"] - curve["replicated_bid"]
    shown = ["returns", "contract_strike", "replicated_mid", "spread", "wing_allowance"]
    shown += ["daily_strike", "daily_allowance", "weekly_strike", "monthly_strike"]
    assert cells == pytest.approx(curve[shown].to_numpy(float), abs=0.0051)


def test_with_a_model_the_table_shows_parts_that_add_up(varswap):
    _, cells, width = table_of(varswap("market", CHAIN, "--model", "bates").out)
    assert width <= 76
    mid, jumps, sampling, strikes = (cells[:, at] for at in (2, 5, 6, 7))
    assert strikes == pytest.approx(mid + jumps + sampling, abs=0.011)
    replicated = vs.variance_curve(vs.read_market(CHAIN))["replicated_mid"]
    assert mid == pytest.approx(replicated, abs=0.005)


def test_without_dates_or_a_spread_the_table_has_no_empty_columns(varswap):
    flat = {"maturity": 0.25, "strike": range(60, 160, 2), "forward": 100, "iv": 0.2}
    pd.DataFrame(flat).to_csv("flat.csv", index=False)
    text = varswap("market", "flat.csv", "--rate", "0").out
    headings, cells, _ = table_of(text)
    assert headings == ["mid", "wings", "daily", "+/-", "weekly", "monthly"]
    assert cells[0, 0] == 20
    assert "needs dates" in text and "spread" not in text and "maturities: none" in text


def test_a_diffusion_has_the_papers_slope(varswap):
    market_of(INDEX, np.array([4, 7, 14]) / 365).quotes.to_csv("chain.csv", index=False)
    slope = strict(varswap("market", "chain.csv", "--json").out)["excess_slope"]
    assert slope == pytest.approx(1, abs=0.1)
    assert f"{slope:.2f} (Proposition 6.2 gives 1)" in varswap("market", "chain.csv").out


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
    sets = read_config(Path("config")).sets
    heston = vs.calibrate("heston", vs.read_market(CHAIN))
    assert sets.setting("fitted").numbers == heston.parameters | {"maturity": 1}
    assert sets.label("fitted") == f"Heston fitted to {name}"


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


def test_files_take_no_correction_from_a_model_that_was_not_named(varswap, no_matplotlib):
    report = strict(varswap("market", CHAIN, "-o", "out", "--json").out)
    assert (report["sampling_from"], report["model"]["name"]) == ("quotes", "heston")
    market, written = vs.read_market(CHAIN), pd.read_csv("out/curve.csv")
    curve = vs.variance_curve(market)
    for name in ("daily", "weekly", "monthly"):
        parts = written[["replicated_mid", "jump_correction", f"{name}_correction"]].sum(axis=1)
        assert list(written[f"{name}_strike"]) == pytest.approx(curve[f"{name}_strike"])
        assert list(parts) == pytest.approx(curve[f"{name}_strike"])
    # A Bates model made the chain. Its jumps add about 0.1 points, and daily sampling 0.006.
    bates = vs.variance_curve(market, vs.calibrate("bates", market).model)
    for name in ("jump_correction", "daily_correction"):
        assert list(written[name]) == pytest.approx(list(bates[name]), rel=0.5)
    portfolio = pd.read_csv("out/portfolio.csv")
    assert list(portfolio.pop("expiry").unique()) == list(written["expiry"])
    pd.testing.assert_frame_equal(portfolio, vs.replicating_portfolio(market), check_dtype=False)


@pytest.mark.parametrize(("model", "is_warned"), [("heston", True), (None, False)])
def test_the_figures_warn_of_a_named_model_that_the_quotes_contradict(tmp_path, model, is_warned):
    crashes = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.1, mean=-0.4, std=0.1))
    quotes = market_of(crashes, (14 / 365, 0.5, 1), deviations=(-20, 4)).quotes
    quotes.to_csv(path := tmp_path / "chain.csv", index=False)
    with warnings.catch_warnings(action="ignore"):
        study = study_chain(
            Chain(path=str(path), reading=Reading(), model=model), str, for_files=True
        )
    assert ("one_period_excess" in " ".join(study.warnings)) == is_warned
    for draw in (drawing.draw_smiles, drawing.draw_term_structure, drawing.draw_excess):
        small_print = " ".join(text.get_text() for text in draw(study).texts)
        assert ("one_period_excess" in small_print) == is_warned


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
