import re

from cases import ROOT

from varswap.paper.report.notebook import run_notebook


def test_from_quotes_to_a_trade_in_a_folder_without_the_chain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_notebook(ROOT / "notebooks/quotes_to_trade.py", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "model-generated" in page
    assert str(ROOT) not in page
    assert "Warning" not in page
    rows = re.findall(r"^(?:heston|bates) +([\d.]+) +([\d.]+)", page, re.M)
    (level, without_jumps), (same_level, with_jumps) = rows
    assert level == same_level
    assert float(with_jumps) > float(without_jumps) + 0.05
