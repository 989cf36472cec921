"""Run the examples in the README and the docs."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from cases import ROOT
from projects import Project

from varswap.paper.config import read_config

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"(?:`([\w/.]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.M | re.S)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8").lower(), re.M)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_examples(page, varswap):
    shutil.copytree(ROOT / "config", "config")
    shutil.copytree(ROOT / "examples", "examples")
    session = "\n".join(text for _, language, text in blocks(page) if language == "pycon")
    for name, language, text in blocks(page):
        if language in ("csv", "yaml"):
            # A block without a name adds to the file before it.
            if name:
                file, content = Path(name), ""
            content += text
            file.write_text(content, encoding="utf-8")
        for example in text.split("$ varswap ")[1:] if language == "console" else ():
            command, _, expected = example.partition("\n")
            result = varswap(*shlex.split(command))
            warned = re.findall(r"^Warning: (.*)\n", expected, re.M)
            expected = re.sub(r"(?m)^Warning: .*\n", "", expected)
            assert not result.error
            assert doctest.OutputChecker().check_output(" ".join(warned), result.warnings, FLAGS)
            assert doctest.OutputChecker().check_output(expected, result.out, FLAGS), result.out
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert not doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed
    sets = read_config(Path("config")).users_sets
    assert sets == (["desk", "mine", "two_factors"] if page.stem == "your-own-study" else [])


def test_the_listed_targets_exist(tmp_path):
    page = (ROOT / "docs/workflow.md").read_text(encoding="utf-8")
    (table,) = (part for part in page.split("\n\n") if part.startswith("| Target |"))
    targets = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|(.*?)\|", table, re.M)))
    assert {"draw_figure", "report", "price_extension"} <= Project(tmp_path).planned(*targets)[
        0
    ].keys()


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(
            r"\]\((?!https://)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors(target), (page.name, path, anchor)


def test_the_readme_lists_every_page_by_its_title():
    readme, *pages = (page.read_text(encoding="utf-8") for page in PAGES)
    listed = re.findall(r"\| \[(.*?)\]\(((?:docs|config)/.*?)\) \|", readme)
    titles = (text.splitlines()[0].removeprefix("# ") for text in pages)
    paths = (page.relative_to(ROOT).as_posix() for page in PAGES[1:])
    assert sorted(listed) == sorted(zip(titles, paths, strict=True))


def test_the_pages_that_the_source_names_exist():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("src/**/*.py"))
    named = set(re.findall(r"docs/[\w-]+\.md", source))
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []
