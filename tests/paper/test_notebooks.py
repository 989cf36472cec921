import re
import subprocess

import pytest
from cases import ROOT

from varswap.pipeline.jobs.cache import command


def run_notebook(script, folder):
    job = command("varswap.paper.report.notebook:run_notebook")
    files = [f"script={script}", "html=page.html"]
    return subprocess.run([*job, *files], cwd=folder, capture_output=True, text=True)


def test_from_quotes_to_a_trade_in_a_folder_without_the_chain(tmp_path):
    run = run_notebook(ROOT / "notebooks/quotes_to_trade.py", tmp_path)
    assert (run.returncode, run.stderr) == (0, "")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "model-generated" in page
    assert str(ROOT) not in page
    assert "Warning" not in page
    rows = re.findall(r"^(?:quotes|bates) +([\d.]+) +([\d.]+)", page, re.M)
    (level, from_quotes), (same_level, from_model) = rows
    assert level == same_level
    assert float(from_quotes) == pytest.approx(float(from_model), abs=0.05)
    assert page.count("data:image/png") == 1


def test_a_page_shows_last_values_and_a_failing_cell_fails_the_job(tmp_path):
    script = tmp_path / "short.py"
    script.write_text("# %%\nx = 1234\n\n# %%\n2 * x\n")
    run_notebook(script, tmp_path)
    assert "<pre>2468</pre>" in (tmp_path / "page.html").read_text(encoding="utf-8")
    script.write_text("# %%\n1 / 0\n")
    run = run_notebook(script, tmp_path)
    assert run.returncode == 1
    assert "ZeroDivisionError" in run.stderr
