"""Run the `varswap` command in this process, as a shell would."""

import csv
import io
import sys
import warnings
from typing import NamedTuple

import pytest

from varswap.cli import main
from varswap.cli.messages import text_of


class Result(NamedTuple):
    out: str
    error: str
    warnings: str

    @property
    def rows(self):
        assert not self.error
        return list(csv.DictReader(io.StringIO(self.out, newline="")))


@pytest.fixture
def varswap(monkeypatch, capsys, tmp_path):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["varswap", *map(str, arguments)])
        with warnings.catch_warnings(record=True) as caught, pytest.raises(SystemExit) as stop:
            warnings.simplefilter("always")
            main()
        out, err = capsys.readouterr()
        error = f"{stop.value.code} {err}" if stop.value.code else ""
        return Result(out, error, " ".join(text_of(warning.message) for warning in caught))

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(warnings, "formatwarning", warnings.formatwarning)
    return run
