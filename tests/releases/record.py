"""Write a release's written/ folder, with that release's code. README.md has the steps."""

import gzip
import io
import json
import sys
import tarfile
import tempfile
from pathlib import Path

from releases import usage

import varswap


def pack(target, folder, names):
    """An archive without owners or times, so that the same files give the same bytes."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name in names:
            content, member = (folder / name).read_bytes(), tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    target.write_bytes(gzip.compress(packed.getvalue(), mtime=0))


def record(release, checkout, scratch):
    """Add what written/ lacks. A file that is there is never recorded again."""

    def fresh_desk():  # It holds all that is recorded so far, which a later command may read.
        return release.unpack(Path(tempfile.mkdtemp(dir=scratch)))

    def is_missing(name):
        return not (release.written / name).exists()

    def write(name, text):
        (release.written / name).parent.mkdir(exist_ok=True)
        (release.written / name).write_text(text, encoding="utf-8", newline="\n")

    if is_missing("shipped.tar.gz"):
        tops = [checkout / "config", checkout / "published"]
        shipped = [path for top in tops for path in top.rglob("*.*")]
        names = sorted(path.relative_to(checkout).as_posix() for path in shipped)
        pack(release.written / "shipped.tar.gz", checkout, names)
    if is_missing("files.txt"):
        write("files.txt", "\n".join(release.planned_files(fresh_desk())) + "\n")
    if "built" in release.plan and is_missing("tables.tar.gz"):
        desk = fresh_desk()
        usage.reproduce(release.plan["built"], desk)
        pack(release.written / "tables.tar.gz", desk / "study", usage.tables_in(desk / "study"))
    if is_missing("signatures.json"):
        write("signatures.json", json.dumps(usage.signatures(), indent=1) + "\n")
    if is_missing("flags.json"):
        flags = {command: usage.flags(command) for command in usage.commands()}
        write("flags.json", json.dumps(flags, indent=1) + "\n")
    if is_missing("library.json"):
        write("library.json", release.program_output(fresh_desk()))
    for name in release.plan["commands"]:
        if is_missing(name):
            write(name, release.command_output(name, fresh_desk()))


def main(name, checkout):
    release, checkout = usage.Release(name), Path(checkout).resolve()
    if not Path(varswap.__file__).resolve().is_relative_to(checkout):
        sys.exit(f"varswap comes from {varswap.__file__}: put {checkout / 'src'} on PYTHONPATH")
    release.written.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        record(release, checkout, Path(scratch))


if __name__ == "__main__":
    main(*sys.argv[1:])
