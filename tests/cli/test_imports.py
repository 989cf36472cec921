"""A command starts quickly because it loads no slow library for work that it does not do."""

import subprocess
import sys

import pytest
from cases import ROOT

# Typer itself loads pydantic, and SciPy's interpolation loads its optimisers.
SLOW = {"pandas", "pyarrow", "scipy", "rich", "exchange_calendars"}
SLOW |= {"babel", "openpyxl", "numba", "mpmath", "matplotlib"}
FLAGS = "--model heston --v0 0.04 --kappa 2 --theta 0.04 --gamma 0.5 --rho -0.7 --r 3% --maturity 1"
TRADE = """
start: 2025-01-21
end: 2025-07-18
calendar: XNYS
strike: 19
vega_notional: 100000
model: {name: heston, v0: 0.04, kappa: 2, theta: 0.04, gamma: 0.5, rho: -0.7, r: 0.04}
"""
FILES = {
    "sets.csv": "n\n252\n",
    "trade.yaml": TRADE,
    "chain.csv": (ROOT / "examples/model_chain.csv").read_text(encoding="utf-8"),
}
RUN = """
import atexit, pathlib, sys
from varswap.cli import main
atexit.register(lambda: pathlib.Path("loaded").write_text(" ".join(sys.modules)))
main()
"""


@pytest.mark.parametrize(
    ("command", "needed"),
    [
        (f"price {FLAGS} --n 252", set()),
        (f"price {FLAGS} --n 252 --json -o set.json", set()),
        (f"price {FLAGS} --n 252 --format table", {"rich"}),
        (f"price sets.csv {FLAGS}", {"pandas", "pyarrow"}),
        ("value trade.yaml", {"pandas", "pyarrow", "exchange_calendars"}),
        ("market chain.csv", {"pandas", "pyarrow", "scipy"}),
    ],
    ids=["flags", "flags to JSON", "flags as a table", "a table", "a trade", "a chain"],
)
def test_a_command_loads_only_what_its_work_needs(command, needed, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    subprocess.run([sys.executable, "-c", RUN, *command.split()], cwd=tmp_path, check=True)
    loaded = set((tmp_path / "loaded").read_text().split())
    assert "numpy" in loaded
    assert loaded & SLOW <= needed
