"""Use the installed varswap as a release's user did: by its public names and its command."""

import inspect
import json
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
import warnings
from contextlib import chdir, redirect_stdout
from importlib.metadata import entry_points
from pathlib import Path
from unittest.mock import patch

import yaml

import varswap

HERE = Path(__file__).parent
(COMMAND,) = entry_points(group="console_scripts", name="varswap")
TABLE_FOLDERS = ("tables", "extensions", "results")


class Release:
    def __init__(self, name):
        self.name, self.folder = name, HERE / name
        self.written = self.folder / "written"
        self.plan = yaml.safe_load((self.folder / "plan.yaml").read_text(encoding="utf-8"))

    def unpack(self, desk):
        """Lay out the user's files in `desk`, with what the release wrote in `desk`/written."""
        shutil.copytree(self.folder / "inputs", desk, dirs_exist_ok=True)
        shutil.copytree(self.written, desk / "written")
        _extract(self.written / "shipped.tar.gz", desk / "study")
        if (self.written / "tables.tar.gz").exists():  # Only once the plan's targets are built.
            _extract(self.written / "tables.tar.gz", desk / "written")
        return desk

    def command_output(self, name, desk):
        """The file that a command of the plan writes, or else what it prints."""
        arguments = shlex.split(self.plan["commands"][name])
        printed = run(arguments, desk)
        file_or_folder = name.partition("/")[0]
        return (desk / name).read_text(encoding="utf-8") if file_or_folder in arguments else printed

    def program_output(self, desk):
        with chdir(desk):
            results = runpy.run_path(str(self.folder / "program.py"))["results"]()
        return json.dumps(results, indent=1, default=_for_json) + "\n"

    def planned_files(self, desk):
        """The files that the planned targets would make. Those in build/ are the workflow's own."""
        lines = reproduce([*self.plan["planned"], "--summary"], desk).splitlines()
        names = {line.partition("\t")[0] for line in lines[1:] if "\t" in line}
        return sorted(n for n in names if not n.startswith("build/") or n == "build/check.txt")


def run(arguments, desk):
    """What the command prints. It runs in this process, which saves a second of imports a call."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as printed:
        with (
            chdir(desk),
            redirect_stdout(printed),
            patch.object(sys, "argv", ["varswap", *arguments]),
            patch.object(warnings, "formatwarning", warnings.formatwarning),
            warnings.catch_warnings(action="ignore"),  # A new warning breaks no promise.
        ):
            try:
                COMMAND.load()()
            except SystemExit as stop:
                assert not stop.code, f"varswap {shlex.join(arguments)}: {stop.code}"
        printed.seek(0)
        return printed.read()


def reproduce(arguments, desk):
    start = f"from {COMMAND.module} import {COMMAND.attr} as main; main()"
    command = [sys.executable, "-c", start, "reproduce", "study", *arguments]
    done = subprocess.run(command, cwd=desk, capture_output=True, encoding="utf-8", check=False)
    assert not done.returncode, done.stderr[-4000:]
    return done.stdout


def tables_in(folder):
    paths = [path for top in TABLE_FOLDERS for path in (folder / top).rglob("*.csv")]
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def flags(command):
    """Each spelling of each option in the help of a command, such as `varswap price`."""
    text = run([*command.split()[1:], "--help"], HERE)
    listed = re.findall(r"^  ((?:-[\w-]+(?:, )?)+)", text, re.MULTILINE)
    return [flag for spellings in listed for flag in spellings.split(", ")]


def commands():
    listed = run(["--help"], HERE).partition("Commands:\n")[2].partition("\n\n")[0]
    return ["varswap", *(f"varswap {name}" for name in re.findall(r"^  (\w+)", listed, re.M))]


def signature(function):
    """The arguments that can be given by position, in order; the defaults; and the rest."""
    arguments = inspect.signature(function).parameters.values()
    named = [one for one in arguments if one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)]
    return {
        "positional": [one.name for one in named if one.kind != one.KEYWORD_ONLY],
        "required": [one.name for one in named if one.default is one.empty],
        "defaults": {one.name: repr(one.default) for one in named if one.default is not one.empty},
    }


def signatures():
    public = {name: getattr(varswap, name) for name in varswap.__all__}
    return {name: signature(thing) for name, thing in public.items() if callable(thing)}


def _extract(path, folder):
    with tarfile.open(path) as archive:
        for member in archive:
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())


def _for_json(value):
    return value.tolist() if hasattr(value, "tolist") else value.isoformat()
