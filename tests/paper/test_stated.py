"""What the paper states comes from published/, and `as_plotted` hides no edit."""

import shutil
import warnings
from pathlib import Path

import pytest
from cases import ROOT

from varswap.paper.config import read_config
from varswap.paper.published import Published
from varswap.paper.stated import as_stated, remarks
from varswap.pipeline.figures.captions import plain_text
from varswap.pipeline.figures.priced import read_figure
from varswap.pipeline.figures.pricing import cache_figure

PUBLISHED = Published(ROOT / "published")
SET_1 = "parameter_sets/set_1.yaml"


@pytest.fixture
def edited(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "config", "config")

    def edit(name=SET_1, old="", new=""):
        path = Path("config", name)
        assert old in path.read_text(encoding="utf-8")
        path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        return read_config(Path("config"))

    return edit


def warned(config):
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        config.warn_of_hidden_edits(PUBLISHED)
    return [str(warning.message) for warning in raised]


def remark(config, name):
    cache_figure(config.figures[name].spec, Path("table"), Path("points"))
    (text,) = remarks(name, read_figure(Path("table")), PUBLISHED)
    return plain_text(text)


def test_the_shipped_config_is_what_the_paper_states(edited):
    config = edited()
    assert warned(config) == []
    for number in (1, 4, 6, 8):
        panels = config.figures[f"as_captioned/figure_{number}"].spec.curves.panels
        for name, panel in as_stated(f"figure_{number}", panels, PUBLISHED).items():
            assert panel.setting == panels[name].setting
            assert panel.curves.points() == pytest.approx(panels[name].curves.points())
    assert remark(config, "figure_4") == (
        "These reproduce the published curves. "
        "The paper states V₀ = 0.010201; r = 3.2%; n = 250 for Hull-White."
    )


def test_an_edit_that_as_plotted_hides_gets_a_warning_and_is_not_put_in_the_papers_mouth(edited):
    config = edited(SET_1, "v0: 0.010201", "v0: 0.04")
    said = warned(config)
    assert [Path(text.split(":")[0]).stem for text in said] == ["figure_1", "figure_4", "figure_8"]
    assert all("as_plotted: V₀ = 0.04 has no effect" in text for text in said)
    assert remark(config, "figure_1").endswith("The paper states V₀ = 0.010201.")
    assert remark(config, "as_captioned/figure_1") == (
        "These do not reproduce the published curves. The paper states V₀ = 0.010201."
    )


@pytest.mark.parametrize(
    ("name", "old", "new", "hidden"),
    [
        ("figures/figure_6.yaml", "[0.072, 0.09, 0.108]", "[0.1]", "V₀ = 0.1 has no effect"),
        ("figures/figure_4.yaml", "{n: 250}", "{n: 12}", "n = 12 has no effect"),
    ],
)
def test_so_does_an_edit_of_the_figure(edited, name, old, new, hidden):
    (said,) = warned(edited(name, old, new))
    assert hidden in said


def test_an_edit_that_takes_effect_needs_no_warning_and_ends_the_match(edited):
    config = edited(SET_1, "kappa: 6.21", "kappa: 5")
    assert warned(config) == []
    assert remark(config, "figure_1") == (
        "These do not reproduce the published curves. The paper states V₀ = 0.010201; κ = 6.21."
    )


def test_the_build_shows_the_warning(unbuilt):
    unbuilt.edit(f"config/{SET_1}", "v0: 0.010201", "v0: 0.04")
    said = unbuilt.make("tables/figure_data/figure_1.csv")
    assert "Warning: config/figures/figure_1.yaml: as_plotted: V₀ = 0.04 has no effect" in said
