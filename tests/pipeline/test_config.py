from datetime import date

import matplotlib
import pytest
import yaml
from cases import ROOT

from varswap.errors import DataWarning, InputError
from varswap.paper.config import read_config
from varswap.pipeline.config.added import read_added
from varswap.pipeline.config.style import read_style

SET = "config/parameter_sets/set_1.yaml"
FIGURE = "config/figures/figure_4.yaml"
BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(12)
)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (SET, "kappa:", "kapa:", "kapa: unknown key; did you mean kappa"),
        (SET, "kappa: 6.21\n", "", "heston needs kappa"),
        (SET, "rho: -0.7", "rho: -7", "rho must be between -1 and 1, not -7"),
        (SET, "rho: -0.7", "rho: high", "rho: 'high' is not a number"),
        (SET, "rho: -0.7", "rho: -0.7\nrho: 0", "row 9: rho: duplicate key"),
        (SET, "rho: -0.7", "rho: -0.7\nρ: 0", "rho is given twice"),
        (SET, "rho: -0.7", "rho: -0.7\nsigma: 1", "sigma is not a parameter of heston"),
        (SET, "r: 0.0319", "r:", "r: has no value"),
        (SET, "kappa: 6.21", "kappa: 6,210", "kappa: '6,210' could be 6210 or 6.21"),
        (SET, "maturity: 1", "maturity: 0", "maturity must be finite and greater than 0"),
        (SET, "model: heston", "model: sabr", "model: unknown model 'sabr'"),
        (SET, "model: heston", "model: svjj", "svjj needs intensity"),
        (SET, "model: heston", "model: [heston", "row 4"),
        (SET, "model: heston", BOMB, "limit of 100,000 values"),
        (SET, "model: heston", "model: &a [*a]", "refers to nothing"),
        (SET, "model: heston", "model: " + "[" * 30, "limit of 20 levels"),
        (SET, "model: heston", "#" * 1_000_001, "limit of 1 MB"),
        (SET, "r: 0.0319", "sweep: {grid: {rho: [0, 2]}}", "sweep.grid.rho: rho must be between"),
        (SET, "r: 0.0319", "sweep: {grid: {n: [1]}, format: xls}", "sweep.format: .*'parquet'"),
        (SET, "r: 0.0319", "sweep: {grid: {n: {start: 1}}}", "grid.n: give either values, or"),
        (FIGURE, "{n: 250}", "{n: 250, setting: 1}", "setting is not a parameter of heston"),
        (SET, "r: 0.0319", "sweep: {grid: {rho: [0]}}", "sweep: give n"),
        (SET, "r: 0.0319", "sweep: {grid: {r: [0,5, 1,2]}}", "0,5 could be one number or two"),
        (SET, "r: 0.0319", "sweep: {grid: {rho: [0,1,2]}}", "rho must be between -1 and 1, not 2"),
        ("config/style.mplstyle", "font.size", "font.sise", "row 4: font.sise: not a key"),
        ("config/style.mplstyle", "font.size: 9.5", "font.size: big", "row 4: .*font.size.*big"),
        (FIGURE, "set_1", "set_9", "parameters: there is no set 'set_9'"),
        (FIGURE, "step: 0.01", "step: 1e-9", "x: more than the limit"),
        (FIGURE, "stop: 0.99", "stop: 1.5", "panels.heston: rho must be between"),
        (FIGURE, "{n: 50}", "{n: 50.5}", "as_plotted.panels.hull_white: n must be a whole"),
        (FIGURE, "{n: 250}", "{}", "n or periods_per_year is needed"),
        ("config/extensions.yaml", "name: three_halves", "name: heston", "must be three_halves"),
        ("config/tables.yaml", "{theta: 0.01}", "{theta: -1}", "relative_gaps.*theta must be"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_mistake_names_its_file_key_and_cause(unbuilt, name, old, new, message):
    unbuilt.edit(name, old, new)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read_config(unbuilt.folder / "config")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_set_as_people_write_it(unbuilt, encoding):
    clean = read_config(unbuilt.folder / "config")
    (unbuilt.folder / SET).write_text(
        "Label: Set 1\r\nModel: Heston\r\nV₀: 10201e-6\r\nκ: 6,21\r\nθ: 1.9 %\r\nγ: '0.31'\r\n"
        "ρ: −7/10\r\nr: 3.19%\r\nT: 1\r\n",
        encoding=encoding,
    )
    assert read_config(unbuilt.folder / "config").figures == clean.figures


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_style_means_what_it_means_to_matplotlib(unbuilt, encoding):
    unbuilt.edit("config/style.mplstyle", "ececec", '"#ececec"  # Light.')
    path = unbuilt.folder / "config/style.mplstyle"
    expected = dict(matplotlib.rc_params_from_file(path, use_default_template=False))
    path.write_text(path.read_text(), encoding=encoding)
    assert read_style(path) == expected


def test_a_users_set_is_analysed_even_if_a_figure_names_it(unbuilt):
    (unbuilt.folder / "config/parameter_sets/mine.yaml").write_text(unbuilt.read(SET))
    mine = unbuilt.read(FIGURE).replace("set_1", "mine")
    (unbuilt.folder / "config/figures/my_figure.yaml").write_text(mine)
    assert read_config(unbuilt.folder / "config").users_sets == ["mine"]
    unbuilt.edit(SET, "r: 0.0319", "r: 0.0319\nsweep: {grid: {n: [1, 2]}}")
    assert read_config(unbuilt.folder / "config").users_sets == ["mine", "set_1"]


def test_no_job_runs_after_a_mistake(unbuilt):
    unbuilt.edit("config/parameter_sets/zhu_lian.yaml", "gamma: 0.618", "gamma: -1")
    output = unbuilt.run("figure_1", succeeds=False)
    assert "config/parameter_sets/zhu_lian.yaml: gamma must be" in output
    assert "Traceback" not in output
    assert not (unbuilt.folder / "build").exists()


def test_snakemakes_config_means_what_a_file_means():
    folder = ROOT / "config"
    terms = yaml.safe_load((folder / "parameter_sets/set_1.yaml").read_bytes())
    figure = yaml.safe_load((folder / "figures/figure_8.yaml").read_bytes())
    market = {"market": ROOT / "examples/model_chain.csv", "as_of": date(2025, 1, 21)}
    added = {"parameter_sets": {2024: terms, "desk": market}, "figures": {"mine": figure}}
    config = read_config(folder, read_added(added | {"samples": []}, is_module=True))
    assert config.users_sets == ["2024", "desk"]
    assert config.sets.setting("2024") == config.sets.setting("set_1")
    assert config.sets.markets["desk"].as_of == "2025-01-21"
    assert config.figures["mine"].spec == config.figures["figure_8"].spec
    assert read_added({"figures": {"dpi": 300}}, is_module=True).figures == ()


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"parameter_set": {}}, "config: parameter_set: unknown key"),
        ({"figures": ["a"]}, "config: figures: expected names"),
        ({"figures": {"a": 1}}, "config: figures.a: expected `key: value` lines"),
        ({"figures": {"../a": {}}}, "a name may hold only"),
        (
            {"figures": {"figure_1": {}}},
            "figures.figure_1: it has the same name as .*figure_1.yaml",
        ),
        ({"parameter_sets": {"set_1": {}}}, "parameter_sets.set_1: it has the same name"),
        ({"parameter_sets": {"a": {"market": "a", "rat": 1}}}, "config: parameter_sets.a: .*rat"),
    ],
)
def test_a_mistake_in_snakemakes_config_names_its_key(config, message):
    with pytest.raises(InputError, match=message):
        read_config(ROOT / "config", read_added(config))


def test_a_mistake_carries_its_place_as_data(unbuilt):
    unbuilt.edit(SET, "r: 0.0319", "sweep: {grid: {rho: [0, 2]}}")
    with pytest.raises(InputError) as refusal:
        read_config(unbuilt.folder / "config")
    assert refusal.value.source == str(unbuilt.folder / SET)
    assert refusal.value.field == "rho"
    assert refusal.value.problem.key == "sweep.grid.rho"


def test_a_likely_wrong_unit_gets_a_warning(unbuilt):
    unbuilt.edit(SET, "r: 0.0319", "r: 3.19")
    with pytest.warns(DataWarning, match=f"{SET}: r = 3.19 is unusually large"):
        read_config(unbuilt.folder / "config")
