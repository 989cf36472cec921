"""formulas.tex says what the library computes, and fits the page."""

import math
import re
import shutil
import subprocess

import pytest
from cases import ROOT

import varswap as vs
from varswap.pipeline.analysis.formulas import formulas_tex

VALUES = {
    "v0": 0.04,
    "kappa": 2,
    "theta": 0.05,
    "gamma": 0.6,
    "rho": -0.7,
    "low": 0.01,
    "high": 0.3,
}
AWKWARD = {
    "price": "abs(s) * S * exp(s) * dW",
    "state": {"s": "speed_of_mean_reversion * (b1 - s) * dt + T * ж * κ * kappa * 0.3 * dZ"},
    "correlations": {"dW dZ": "ρ"},
}


def shipped(name):
    return vs.define_model(ROOT / "config/models" / f"{name}.yaml")


def read_back(latex, values):
    """The value of a printed formula."""
    text = re.sub(r"\\penalty-?\d+|\\[Bb]ig[lr]|\\,|\\mathit|\n", " ", latex)
    text = text.replace("h i g h", "high").replace("l o w", "low")
    text = text.replace(r"\mathcal{B}_0", " growth ").replace("v_{0}", " v0 ")
    text = re.sub(r"\^\{(.*?)\}", r"**(\1)", text).replace("^", "**")
    text = text.replace("}{", ")/(").replace(r"\frac", " ").replace("\\", " ")
    tokens = re.findall(r"[a-z]+0?|\d+|\*\*|\S", text.replace("{", "(").replace("}", ")"))
    code = ""
    for before, token in zip(["+", *tokens], tokens, strict=False):
        is_product = re.match(r"[\w)]", before) and re.match(r"[\w(]", token) and before != "sqrt"
        code += f" * {token}" if is_product else f" {token}"
    return eval(code, {"sqrt": math.sqrt, **values})


@pytest.mark.parametrize("name", ["garch", "jacobi"])
def test_the_printed_expansion_has_the_librarys_values(name):
    kind = shipped(name)
    model = kind(**{key: VALUES[key] for key in VALUES if key in kind.domains}, r=0.07)
    formulas = re.findall(r"formula\{b_\d\}\{(.*?)\}\n(?!\\penalty)", formulas_tex(kind), re.S)
    values = VALUES | {"n": 3, "growth": 0.05}
    printed = [read_back(formula, values) for formula in formulas]
    assert printed == pytest.approx(vs.expansion_in_maturity(model, 3), rel=1e-12)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_it_compiles_alone_and_in_a_manuscript(tmp_path):
    (tmp_path / "one.tex").write_text(formulas_tex(shipped("double_heston")), encoding="ascii")
    (tmp_path / "two.tex").write_text(formulas_tex(vs.define_model(AWKWARD)), encoding="ascii")
    (tmp_path / "both.tex").write_text(
        r"\documentclass{article}\begin{document}\input{one}\input{two}\end{document}"
    )
    for name in ("one", "both"):
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
        assert "Output written" in log and "Overfull" not in log, log
