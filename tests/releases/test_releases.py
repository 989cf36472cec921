"""Programs written against each release still work, and the files stored with it still open."""

import json
import shutil

import pytest
from releases import usage
from releases.comparison import Comparison, signature_differences

import varswap as vs

RELEASES = [usage.Release(plan.parent.name) for plan in sorted(usage.HERE.glob("*/plan.yaml"))]
COMMANDS = [
    pytest.param(release, name, id=f"{release.name}-{name}")
    for release in RELEASES
    for name in release.plan["commands"]
]


def each_release_with(key):
    """Run a test for each release whose plan has that key."""
    releases = [release for release in RELEASES if key in release.plan]
    return pytest.mark.parametrize("release", releases, ids=lambda release: release.name)


each_release = each_release_with("commands")


def text(path):
    return path.read_text(encoding="utf-8")


def differences(release, desk, name, today):
    comparison = Comparison(release.plan["tolerances"], release.plan["unpinned"])
    return comparison.files(name, text(desk / "written" / name), today)


def expect_none(breaks):
    assert not breaks, "\n".join([f"{len(breaks)} differences:", *breaks[:40]])


def test_every_release_is_among_those_tested():
    assert {"b22b7a4", "5f7bb88", "8603bbe"} <= {release.name for release in RELEASES}


@each_release
def test_public_names_take_the_same_calls(release):
    recorded = json.loads(text(release.written / "signatures.json"))
    assert set(recorded) <= set(vs.__all__)
    today = {name: usage.signature(getattr(vs, name)) for name in recorded}
    expect_none(
        [
            f"{name}: {difference}"
            for name, old in recorded.items()
            for difference in signature_differences(old, today[name])
        ]
    )


@each_release
def test_commands_keep_their_flags(release):
    for command, flags in json.loads(text(release.written / "flags.json")).items():
        assert set(flags) <= set(usage.flags(command)), command


@each_release
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_program_gets_the_same_results(release, tmp_path):
    desk = release.unpack(tmp_path)
    expect_none(differences(release, desk, "library.json", release.program_output(desk)))


@pytest.mark.parametrize(("release", "name"), COMMANDS)
def test_a_command_writes_the_same(release, name, tmp_path):
    desk = release.unpack(tmp_path)
    expect_none(differences(release, desk, name, release.command_output(name, desk)))


@each_release_with("targets")
def test_targets_remain(release, tmp_path):
    usage.reproduce([*release.plan["targets"], "--dry-run"], release.unpack(tmp_path))


@each_release
def test_targets_plan_the_same_files(release, tmp_path):
    desk = release.unpack(tmp_path)
    assert set(text(release.written / "files.txt").splitlines()) <= set(release.planned_files(desk))


@each_release_with("built")
def test_a_stored_study_is_kept_and_gives_the_same_tables(release, tmp_path):
    desk = release.unpack(tmp_path)
    study = desk / "study"
    shutil.copytree(desk / "written" / "results", study / "results" / "earlier")
    stored = {path: path.read_bytes() for path in study.rglob("*") if path.is_file()}

    usage.reproduce(release.plan["built"], desk)

    assert [path for path, content in stored.items() if path.read_bytes() != content] == []
    tables = usage.tables_in(desk / "written")
    assert tables
    breaks = []
    for name in tables:
        breaks += differences(release, desk, name, text(study / name))
    expect_none(breaks)
