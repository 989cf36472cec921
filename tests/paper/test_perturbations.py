"""Change what the paper prints, one formula or number at a time, and see a verdict flip.

What fails as printed is mended first, so that every flip is from holding to failing.
"""

import functools
import importlib
import inspect
import pkgutil
from dataclasses import replace
from decimal import Decimal
from types import ModuleType

import numpy as np
import pytest
import sympy
from cases import ROOT

from varswap.paper import claims
from varswap.paper.claims import curves, figures, quoted_numbers, short_maturity
from varswap.paper.claims.algebra import V0, T, gamma, kappa, mu, s, theta, u, v
from varswap.paper.claims.findings import FAILS, HOLDS
from varswap.paper.claims.formulas import PARTS
from varswap.paper.config import read_config
from varswap.paper.priced import Priced
from varswap.paper.published import MISMATCH, Published
from varswap.paper.tables import pricing
from varswap.paper.tables.comparisons import TABLES
from varswap.pipeline.figures.priced import read_figure
from varswap.pipeline.figures.pricing import cache_figure

CONFIG = read_config(ROOT / "config")
SETS = CONFIG.tables.claims().settings
MODULES = {
    module.name: importlib.import_module(f"{claims.__name__}.{module.name}")
    for module in pkgutil.iter_modules(claims.__path__)
    if module.name.startswith("printed")
}
SLIP = sympy.Rational(1001, 1000)

_decay = sympy.exp(-kappa * (u - s))
_given, _noise = (v - theta) * _decay + theta, gamma**2 / (2 * kappa) * (1 - _decay**2)
_a1 = MODULES["printed"].PROPOSITION_6_1
MENDED_FORMULAS = {
    ("printed", "PROPOSITION_3_1"): replace(MODULES["printed"].PROPOSITION_3_1, definitions={}),
    ("printed", "PROPOSITION_6_1"): replace(
        _a1, formula=_a1.formula.xreplace({sympy.Symbol("c₁"): sympy.Symbol("c₁ᴴ")})
    ),
    ("printed", "drift_of_square"): lambda y: gamma**2 + 2 * kappa * (theta * y - y**2),
    ("printed_appendices", "HULL_WHITE_CONTINUOUS"): V0 * (sympy.exp(mu * T) - 1) / (mu * T),
    ("printed_appendices", "CONDITIONAL_MEAN"): _given,
    ("printed_appendices", "STEP_1_2"): v * (_given**2 + _noise),
}
MENDED_NUMBERS = {"table_1/Set 2/critical_rate": "4.5%", "figure_4/hull_white/rho0/2": "1.06"}


def formulas():
    """The module, the name and, within a tuple, the index of each."""
    for key, module in MODULES.items():
        imported = vars(importlib.import_module(f"{claims.__name__}.algebra"))
        for name, value in vars(module).items():
            is_function = inspect.isfunction(value) and value.__module__ == module.__name__
            if not name.startswith("_") and name not in imported:
                if is_function or (name.isupper() and isinstance(value, sympy.Expr)):
                    yield key, name, None
                elif isinstance(value, tuple):
                    yield from ((key, name, index) for index in range(len(value)))


def perturbed(value, index):
    if index is not None:
        return (*value[:index], SLIP * value[index], *value[index + 1 :])
    return (
        (lambda *arguments: SLIP * value(*arguments)) if inspect.isfunction(value) else SLIP * value
    )


@pytest.fixture(scope="module")
def mended():
    with pytest.MonkeyPatch.context() as patch:
        for (key, name), formula in MENDED_FORMULAS.items():
            patch.setattr(MODULES[key], name, formula)
        yield


@pytest.fixture(scope="module")
def judged(mended):
    """Each claim's verdict, and for each formula the parts of the paper that read it."""
    verdicts, readers = {}, {}

    class Watched(ModuleType):
        def __getattribute__(self, name):
            readers.setdefault((super().__getattribute__("__name__"), name), {})[part] = None
            return super().__getattribute__(name)

    for part in PARTS:
        with pytest.MonkeyPatch.context() as patch:
            for module in MODULES.values():
                patch.setattr(module, "__class__", Watched)
            verdicts |= {claim.id: claim.finding.verdict for claim in part(SETS)}
    return verdicts, readers


def test_mending_the_misprints_leaves_only_the_false_statements(judged):
    assert {key for key, verdict in judged[0].items() if verdict == FAILS} == {
        *("2-f-three-halves", "3-simple-returns-finite", "C-well-defined", "6-hull-white-above")
    }


@pytest.mark.parametrize(("key", "name", "index"), list(formulas()))
def test_a_slip_in_a_formula_fails_a_claim(judged, monkeypatch, key, name, index):
    (verdicts, readers), module = judged, MODULES[key]
    monkeypatch.setattr(module, name, perturbed(getattr(module, name), index))
    again = (claim for part in readers[module.__name__, name] for claim in part(SETS))
    assert any((verdicts[c.id], c.finding.verdict) == (HOLDS, FAILS) for c in again)


@pytest.fixture(scope="module")
def priced(tmp_path_factory):
    folder, panels = tmp_path_factory.mktemp("priced"), {}
    for name, figure in CONFIG.figures.items():
        cache_figure(figure.spec, folder / "table", folder / "points")
        panels[name] = read_figure(folder / "table")
    tables = {
        # No verdict here turns on a simulation.
        name: getattr(pricing, name)(
            getattr(CONFIG.tables, name)().model_copy(update={"paths": 500})
        )
        for name in CONFIG.tables.sets_named
    }
    return Priced(panels, tables)


class Recorded(Published):
    """The published numbers, mended. It notes which of them were compared."""

    def __init__(self, **changes):
        super().__init__(ROOT / "published")
        self.printed |= MENDED_NUMBERS | changes
        self.discrepancies = {
            k: r for k, r in self.discrepancies.items() if k not in MENDED_NUMBERS
        }
        self.compared = set()

    def compare(self, key, computed):
        self.compared.add(key)
        return super().compare(key, computed)


def off_by_two(printed):
    """In its last digit, but by more than a root finder's tolerance."""
    number = Decimal(printed.removesuffix("%"))
    step = max(Decimal(2).scaleb(number.as_tuple().exponent), Decimal("1e-7"))
    return f"{number + step}{'%' * printed.endswith('%')}"


def number_verdicts(published, priced):
    # The overlays take longest, and read no printed number.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(figures, "_overlay", lambda *_: curves.unchecked(""))
        judged = [*quoted_numbers.claims(published, priced), *figures.claims(published, priced)]
    return {claim.id: claim.finding.verdict for claim in judged}


@pytest.fixture(scope="module")
def numbers_judged(priced):
    published = Recorded()
    return number_verdicts(published, priced), published.compared


@pytest.mark.parametrize("key", Recorded().printed)
def test_a_slip_in_a_number_fails_the_check_and_any_claim_on_it(priced, numbers_judged, key):
    def statuses(published):
        comparisons = (item for build in TABLES.values() for item in build(published, priced)[1])
        return {item.status for item in comparisons if item.key == key}

    slipped = Recorded(**{key: off_by_two(Recorded().printed[key])})
    assert MISMATCH not in statuses(Recorded())
    assert statuses(slipped) == {MISMATCH}
    verdicts, claimed = numbers_judged
    # Of Zhu and Lian's own number at n = 4, the paper says only that it is not the strike.
    if key in claimed and key != "zhu_lian/formula/4":
        assert number_verdicts(slipped, priced) != verdicts


def test_zhu_and_lians_being_right_would_fail_the_papers_correction(priced):
    published = Recorded(**{"zhu_lian/formula/4": "263.2"})
    del published.discrepancies["zhu_lian/formula/4"]
    assert number_verdicts(published, priced)["3-zhu-lian-quarterly"] == FAILS


@pytest.mark.parametrize("number", range(1, 9))
def test_one_moved_point_fails_a_figure(priced, number):
    name, published = f"figure_{number}", Recorded()
    judge = functools.partial(figures._overlay, name, priced.figures[name], published)
    assert judge().verdict == HOLDS
    point = next(point for point in published.figure_points if point["figure"] == str(number))
    point["y"] = str(float(point["y"]) + 5 * float(point["resolution"]))
    assert judge().verdict == FAILS


@pytest.mark.parametrize("index", [0, 1])
def test_figure_6_is_held_to_the_printed_expansion(priced, monkeypatch, index):
    panels, printed = priced.figures["figure_6"], MODULES["printed"]
    assert curves.starts_as_expanded(panels).verdict == HOLDS
    slipped = perturbed(printed.HULL_WHITE_IN_SIGMA, index)
    monkeypatch.setattr(printed, "HULL_WHITE_IN_SIGMA", slipped)
    assert curves.starts_as_expanded(panels).verdict == FAILS


@pytest.mark.parametrize(
    ("power", "verdict", "words"),
    [
        (0, FAILS, "there the gap does not vanish"),
        (1, FAILS, "there the gap vanishes linearly"),
        (2, HOLDS, "there the gap vanishes quadratically"),
    ],
)
def test_figure_5_is_judged_on_its_plotted_points(priced, power, verdict, words):
    def with_gap(panel):
        limits = [line for line in panel.lines if line.quantity == "continuous"]
        gap = 1e-3 * np.array(panel.x) ** power
        strikes = [line._replace(quantity="discrete", y=list(line.y + gap)) for line in limits]
        return panel._replace(lines=limits + strikes)

    panels = {name: with_gap(panel) for name, panel in priced.figures["figure_5"].items()}
    finding = short_maturity.vanishes_quadratically(panels)
    assert finding.verdict == verdict
    assert words in finding.evidence


def test_a_shape_is_judged_on_the_plotted_curves_not_the_captioned_ones(priced):
    panels = priced.figures["figure_8"]
    lifted = {
        name: panel._replace(lines=[line._replace(y=np.add(line.y, 1)) for line in panel.lines])
        for name, panel in panels.items()
    }
    changed = priced._replace(figures=priced.figures | {"figure_8": lifted})
    assert number_verdicts(Recorded(), changed)["7-figure-8-below"] == FAILS


@pytest.mark.parametrize(
    ("number", "judge", "quantity", "change"),
    [
        (1, curves.crosses_once, "discrete", lambda x, y: y + 1e-4),
        (2, curves.turns, "discrete", lambda x, y: 1 / x),
        (3, curves.violates, "discrete", lambda x, y: y + 0.01),
        (4, curves.dips_below, "gap", lambda x, y: 1e-5 * x),
        (4, curves.is_linear, "gap", lambda x, y: y + 1e-8 * x**2),
        (4, curves.root_exceeds_one, "gap", lambda x, y: y - 1e-6),
        (5, curves.flat_at_theta, "continuous", lambda x, y: y + 1e-6 * x),
        (6, curves.flat, "continuous", lambda x, y: y + 1e-6 * x),
        (6, curves.is_parabola, "discrete", lambda x, y: x),
        (6, curves.is_parabola, "discrete", lambda x, y: y + 1e-5 * x**3),
        (6, curves.grows, "discrete", lambda x, y: y - 1e-3 * x),
        (6, curves.wider, "discrete", lambda x, y: y - 1e-3),
    ],
)
def test_curves_of_another_shape_fail(priced, number, judge, quantity, change):
    def changed(panel):
        return [
            line._replace(y=list(map(change, panel.x, line.y)))
            if line.quantity == quantity
            else line
            for line in panel.lines
        ]

    panels = priced.figures[f"figure_{number}"]
    assert judge(panels).verdict == HOLDS
    assert judge({key: p._replace(lines=changed(p)) for key, p in panels.items()}).verdict == FAILS
