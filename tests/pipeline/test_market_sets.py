"""A parameter set that names a chain."""

import os
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from cases import ROOT

import varswap as vs
from varswap.market.families import FAMILIES
from varswap.paper.config import read_config
from varswap.pipeline.market.pricing import study_for_a_set
from varswap.pipeline.market.specs import PAPERS_MODELS, TITLES

CHAIN, DAY = ROOT / "examples/model_chain.csv", "2025-01-21"
SET = "config/parameter_sets/desk.yaml"
DESK = f"""
market: examples/model_chain.csv
as_of: {DAY}
model: bates
maturity: 1/2
sweep: {{grid: {{rho: [-0.5, 0], n: [6]}}}}
"""


@pytest.fixture
def configured(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "config", "config")
    shutil.copy(CHAIN, "chain.csv")

    def read(text):
        Path(SET).write_text(text)
        return read_config(Path("config"))

    return read


def study_of(config):
    return study_for_a_set(config.sets.markets["desk"].chain(config.chains["desk"]))


def test_the_workflow_fits_once_and_analyses_the_fit(unbuilt):
    (unbuilt.folder / SET).write_text(DESK)
    folder, chain = unbuilt.folder / "results/desk", unbuilt.folder / "examples/model_chain.csv"
    files = ["curve.csv", "smiles.png", "strikes.csv", "sweep.csv", "figures/vol_of_vol.png"]
    targets = [f"results/desk/{name}" for name in (*files, "figure_data/vol_of_vol.csv")]
    assert "Warning" not in unbuilt.make(*targets)

    market = vs.read_market(CHAIN, DAY)
    bates, heston = (vs.calibrate(name, market) for name in ("bates", "heston"))
    expected = vs.variance_curve(market, bates.model)["monthly_strike"]
    assert list(pd.read_csv(folder / "curve.csv")["monthly_strike"]) == pytest.approx(expected)
    monthly = vs.discrete_strike(heston.model, 0.5, 6)
    assert pd.read_csv(folder / "strikes.csv")["variance_strike"][2] == pytest.approx(monthly)
    assert "not the market's" in unbuilt.read("results/desk/strikes.md")
    points = pd.read_csv(folder / "figure_data/vol_of_vol.csv").query("quantity == 'discrete'")
    middle = points.iloc[len(points) // 2]  # The fit's own v0 and γ.
    assert [middle["x"], middle["y"]] == pytest.approx([heston.model.gamma, monthly])
    swept = vs.Heston(**heston.parameters | {"rho": [-0.5, 0]})
    strikes = pd.read_csv(folder / "sweep.csv")["discrete_strike"]
    assert list(strikes) == pytest.approx(vs.discrete_strike(swept, 0.5, 6))

    os.utime(chain)
    unbuilt.edit("config/style.mplstyle", "14307d", "14307e")
    assert unbuilt.planned(*targets)[0] == {"draw_market": 1, "draw_analysis": 1}
    chain.write_text("these,are\nno,quotes\n")
    os.utime(chain, (0, 0))
    said = unbuilt.make(*targets, succeeds=False)
    assert "Error: examples/model_chain.csv" in said and "Traceback" not in said


def test_a_set_that_names_no_model_takes_its_strikes_from_the_quotes(configured):
    study = study_of(configured("market: chain.csv"))
    expected = vs.variance_curve(vs.read_market(CHAIN))["monthly_strike"]
    assert list(study.curve["monthly_strike"]) == pytest.approx(expected)
    assert (study.named_fit, study.papers_fit.name) == (None, "heston")


def test_the_chain_is_sought_beside_the_set_first_and_may_be_absent(configured):
    assert configured("Market: chain.csv\nmodel: Schöbel-Zhu").chains["desk"] == Path("chain.csv")
    shutil.copy(CHAIN, "config/parameter_sets/chain.csv")
    assert configured("market: chain.csv").chains["desk"] == Path(SET).with_name("chain.csv")
    with pytest.warns(UserWarning, match="desk.yaml: market: absent.csv is no file"):
        configured("market: absent.csv")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("kappa: 2", "kappa: unknown key"),
        ("model: hull_white", "one of heston, bates, schobel_zhu"),
        ("maturity: -1", "maturity"),
        ("sweep: {grid: {sigma: [1], n: [1]}}", "sigma"),
    ],
)
def test_mistakes_are_found_before_any_job(configured, line, message):
    with pytest.raises(ValueError, match=f"desk.yaml: .*{message}"):
        configured(f"market: chain.csv\n{line}")


def test_the_paper_cannot_name_a_market(configured):
    figure = Path("config/figures/figure_2.yaml")
    figure.write_text(re.sub("parameters: .*", "parameters: desk", figure.read_text()))
    with pytest.raises(ValueError, match="'desk' names a market"):
        configured("market: chain.csv")


def test_every_model_that_can_be_fitted_is_known():
    assert list(FAMILIES) == list(PAPERS_MODELS) == list(TITLES)


def test_a_refusal_names_the_key_of_the_set_that_settles_it(configured):
    pd.read_csv(CHAIN).rename(columns={"strike": "Ejercicio"}).to_csv("chain.csv", index=False)
    with pytest.raises(vs.InputError, match=r"give `fields: \{strike: HEADING\}` in the set"):
        study_of(configured("market: chain.csv"))
    assert (
        "replicated_mid"
        in study_of(configured("market: chain.csv\nfields: {strike: Ejercicio}")).curve
    )
