"""A full disk, a closed pipe and too little memory end every command in one line."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from cases import ROOT

FULL_DISK = Path("/dev/full")
TRADE = """\
start: 2025-01-21
end: 2025-07-18
calendar: XNYS
strike: 19
vega_notional: 100000
model: {name: heston, v0: 0.04, kappa: 2, theta: 0.04, gamma: 0.5, rho: -0.7}
"""
SETS = "model,v0,kappa,theta,gamma,rho,r,maturity,n\nheston,0.04,2,0.04,0.3,-0.7,0,1,12\n"
COMMANDS = {
    "price": ["price", "sets.csv"],
    "value": ["value", "trade.yaml"],
    "market": ["market", str(ROOT / "examples/model_chain.csv")],
}


@pytest.fixture(autouse=True)
def inputs(tmp_path):
    (tmp_path / "trade.yaml").write_text(TRADE)
    (tmp_path / "sets.csv").write_text(SETS)


def run(arguments, folder, stdout=subprocess.DEVNULL, setup="pass"):
    """In a process of its own, since Python writes what is left of its output as it exits."""
    code = f"from varswap.cli import main\n{setup}\nmain()"
    command = [sys.executable, "-c", code, *arguments]
    done = subprocess.run(command, cwd=folder, stdout=stdout, stderr=subprocess.PIPE, text=True)
    return done.returncode, done.stderr


@pytest.mark.skipif(not FULL_DISK.exists(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", [*COMMANDS.values(), ["--help"]], ids=lambda words: words[0])
def test_a_full_disk(arguments, tmp_path):
    with FULL_DISK.open("w") as full:
        ending = run(arguments, tmp_path, full)
    assert ending == (1, f"Error: cannot write the output: {os.strerror(errno.ENOSPC)}\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_pipe(command, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        ending = run(COMMANDS[command], tmp_path, pipe)
    assert ending == (141, "Error: the output's pipe was closed before all was written\n")


def test_a_file_that_cannot_grow_keeps_its_old_content(tmp_path):
    (tmp_path / "out.csv").write_text("old")
    setup = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))"
    ending = run([*COMMANDS["price"], "-o", "out.csv"], tmp_path, setup=setup)
    assert ending == (1, f"Error: out.csv: cannot write: {os.strerror(errno.EFBIG)}\n")
    assert (tmp_path / "out.csv").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "step"),
    [
        (COMMANDS["price"], "varswap.models.closed_form.evaluate"),
        (COMMANDS["value"], "varswap.trades.valuation.priced_together"),
        (COMMANDS["market"], "numpy.log"),
        (["reproduce", "paper"], "varswap.paper.project.copy_inputs"),
    ],
    ids=[*COMMANDS, "reproduce"],
)
def test_too_little_memory(arguments, step, varswap, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr(step, exhaust)
    error = varswap(*arguments).error.strip()
    assert error.startswith("Error: there is too little memory")
    assert "\n" not in error


def test_a_library_that_does_not_fit_in_memory(varswap, monkeypatch):
    def load(*_):
        cause = ImportError("failed to map segment from shared object", path="_fitpack.so")
        raise ImportError("the package's own advice,\nover several lines") from cause

    monkeypatch.setattr("varswap.models.closed_form.evaluate", load)
    assert varswap(*COMMANDS["price"]).error.strip() == (
        "Error: cannot load a library, perhaps for lack of memory: "
        "failed to map segment from shared object"
    )


def test_a_closed_output_matters_only_if_it_is_written_to(tmp_path):
    closed = "import sys; sys.stdout = None"  # As Python starts after `>&-`.
    assert run([*COMMANDS["price"], "-o", "out.csv"], tmp_path, setup=closed) == (0, "")
    ending = run(COMMANDS["price"], tmp_path, setup=closed)
    assert ending == (1, f"Error: cannot write the output: {os.strerror(errno.EBADF)}\n")
