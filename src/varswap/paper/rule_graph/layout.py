"""Place a directed acyclic graph in columns, so that every edge runs from left to right."""

from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import combinations, pairwise, permutations
from typing import NamedTuple


class Edge(NamedTuple):
    source: str
    target: str


class Point(NamedTuple):
    column: int
    row: float  # Each column is centred on row 0.


class Layout(NamedTuple):
    nodes: dict[str, Point]
    routes: list[list[Point]]  # For each edge, a point in every column from its start to its end.


def without_shortcuts(edges: set[Edge]) -> set[Edge]:
    """The transitive reduction: an edge is dropped if a longer path joins the same two nodes."""
    sources = _sources(edges)
    ancestors: dict[str, set[str]] = {}
    kept = set()
    for node in TopologicalSorter(sources).static_order():
        indirect = {ancestor for source in sources[node] for ancestor in ancestors[source]}
        ancestors[node] = indirect | sources[node]
        kept |= {Edge(source, node) for source in sources[node] - indirect}
    return kept


def lay_out(edges: set[Edge]) -> Layout:
    sources = _sources(edges)
    column_of: dict[str, int] = {}
    for node in TopologicalSorter(sources).static_order():
        column_of[node] = max((column_of[source] + 1 for source in sources[node]), default=0)
    nodes = sorted(column_of)

    # An edge takes a row in each column that it passes, so that it never runs behind a node.
    # The edges that leave one node share that row.
    paths = []
    for source, target in sorted(edges):
        passed = range(column_of[source] + 1, column_of[target])
        waypoints = {f"{source} in column {column}": column for column in passed}
        column_of |= waypoints
        paths.append([source, *waypoints, target])

    columns: list[list[str]] = [[] for _ in range(max(column_of.values()) + 1)]
    for name in sorted(column_of):
        columns[column_of[name]].append(name)
    _untangle(columns, {Edge(*step) for path in paths for step in pairwise(path)})
    points = _points(columns)
    return Layout(
        nodes={node: points[node] for node in nodes},
        routes=[[points[name] for name in path] for path in paths],
    )


def _sources(edges: set[Edge]) -> dict[str, set[str]]:
    sources = defaultdict(set)
    for source, target in edges:
        sources[target].add(source)
    return sources


def _points(columns: list[list[str]]) -> dict[str, Point]:
    return {
        name: Point(column, row - (len(names) - 1) / 2)
        for column, names in enumerate(columns)
        for row, name in enumerate(names)
    }


def _untangle(columns: list[list[str]], steps: set[Edge]) -> None:
    """Move one name at a time within its column, for as long as that tidies the picture."""
    least = _tangle(columns, steps)
    has_improved = True
    while has_improved:
        has_improved = False
        for names in columns:
            for old, new in permutations(range(len(names)), 2):
                names.insert(new, names.pop(old))
                tangle = _tangle(columns, steps)
                if tangle < least:
                    least, has_improved = tangle, True
                else:
                    names.insert(old, names.pop(new))


def _tangle(columns: list[list[str]], steps: set[Edge]) -> tuple[int, float]:
    """How often the edges cross and, to break a tie, how steep they are."""
    points = _points(columns)
    lines = [(points[source], points[target]) for source, target in steps]
    crossings = sum(
        a.column == c.column and (a.row - c.row) * (b.row - d.row) < 0
        for (a, b), (c, d) in combinations(lines, 2)
    )
    return crossings, sum((start.row - end.row) ** 2 for start, end in lines)
