"""docs/propositions.md covers the paper, and names only code that exists."""

import ast
import csv
import re

from cases import ROOT

PAGE = (ROOT / "docs/propositions.md").read_text(encoding="utf-8")


def defined_in(path):
    """The names of a file's functions, methods and module-level constants."""
    module = ast.parse((ROOT / path).read_bytes())
    functions = {node.name for node in ast.walk(module) if isinstance(node, ast.FunctionDef)}
    assignments = (node for node in module.body if isinstance(node, ast.Assign))
    return functions | {ast.unparse(node.targets[0]) for node in assignments}


def test_each_name_is_defined_in_the_file_that_it_links_to():
    links = re.findall(r"\[`(\w+)`\]\(\.\./(.*?)\)", PAGE)
    assert links
    assert [(name, path) for name, path in set(links) if name not in defined_in(path)] == []


def test_each_proposition_has_a_formula_a_function_and_a_test():
    with (ROOT / "tables/claims.csv").open(encoding="utf-8") as file:
        places = "\n".join(claim["place"] for claim in csv.DictReader(file))
    numbers = sorted(set(re.findall(r"Proposition (\d\.\d)", places)))
    assert numbers
    assert re.findall(r"^\| \[(\d\.\d)\].*\.\./src/.*`test_\w+`", PAGE, re.M) == numbers
    assert re.findall(r"^## Proposition (.*)\n[^#]*?```math", PAGE, re.M) == numbers
