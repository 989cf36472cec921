import shutil

import pandas as pd
import pytest
import yaml

import varswap as vs
from varswap.paper.extensions import like_models, pricing
from varswap.paper.extensions.config import read_extensions
from varswap.paper.extensions.table_layouts import TABLES
from varswap.paper.project import project_root
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result

CONFIG = project_root() / "config"


def spec_in(folder):
    sets = read_sets([CONFIG / "parameter_sets/set_1.yaml"])
    return read_extensions(folder / "extensions.yaml", sets)["models"]


def write_extensions(folder, **models):
    terms = yaml.safe_load((CONFIG / "extensions.yaml").read_text(encoding="utf-8"))
    del terms["models"]
    text = yaml.safe_dump(terms | ({"models": models} if models else {}))
    (folder / "extensions.yaml").write_text(text, encoding="utf-8")


def test_the_gaps_agree_with_their_asymptotics():
    spec = spec_in(CONFIG)
    table = pricing.models(spec).set_index("model")
    assert table["continuous"].tolist() == pytest.approx([0.04] * 10, rel=1e-6)
    rough, smooth = table.loc["Rough Heston"], table.drop("Rough Heston")
    assert rough["order"] == pytest.approx(spec.hurst + 0.5, abs=2e-3)
    assert "a₁ is infinite" in rough["reasons"]
    assert smooth["order"].tolist() == pytest.approx([1] * 9, abs=1e-3)
    assert smooth["a1"].tolist() == pytest.approx((spec.n * smooth["gap"]).tolist(), rel=2e-2)
    assert smooth["critical_correlation"].between(0, 1).all()


@pytest.mark.parametrize("name", ["Hull-White", "Schöbel-Zhu", "3/2", "GARCH", "Jacobi"])
def test_the_variance_starts_with_hestons_level_and_noise(name):
    # Over a short time, only those and ρ decide the gap.
    candidates = like_models.candidates(spec_in(CONFIG))
    heston, other = (candidates[key].kind(**candidates[key].numbers) for key in ("Heston", name))
    gap = vs.discretization_gap(heston, 1e-6, 1)
    assert vs.discretization_gap(other, 1e-6, 1) == pytest.approx(gap, rel=1e-4)


def test_a_folder_without_the_key_or_the_files_gets_the_shipped_table(tmp_path):
    write_extensions(tmp_path)
    assert spec_in(tmp_path) == spec_in(CONFIG)


def test_an_edited_model_file_is_a_note_and_no_failure(tmp_path):
    write_extensions(tmp_path)
    (tmp_path / "models").mkdir()
    shutil.copy(CONFIG / "models/double_heston.yaml", tmp_path / "models/garch.yaml")
    spec, priced = spec_in(tmp_path), tmp_path / "models.parquet"
    row = like_models.answer("GARCH", like_models.candidates(spec)["GARCH"], spec)
    save_result(pd.DataFrame([row]), spec, priced)
    table = TABLES["models"](priced)
    assert table.cells == [["GARCH", *["none"] * 5]]
    assert any(note.startswith("GARCH: it could not be made like") for note in table.notes)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ({"name": "schobel_zhu", "v0": 0.2}, "must be heston"),
        ({"name": "heston", "v0": 0}, "v0 must be above 0"),
    ],
)
def test_the_model_to_imitate_is_checked(tmp_path, model, cause):
    write_extensions(tmp_path, model=model | {"kappa": 1, "theta": 0.1, "gamma": 0.2, "rho": 0})
    with pytest.raises(vs.InputError, match=f"models.model.*{cause}"):
        spec_in(tmp_path)
