import shutil

from cases import ROOT

from varswap.paper import moved_pictures
from varswap.paper.rule_graph.layout import Edge, lay_out, without_shortcuts


def edges(text):
    return {Edge(*pair) for pair in text.split()}


def test_only_an_edge_that_a_longer_path_implies_is_dropped():
    assert without_shortcuts(edges("ab bc cd ad ac ed")) == edges("ab bc cd ed")


def test_edges_run_left_to_right_and_never_behind_a_node():
    graph = edges("ab bc cd ed af fd")
    nodes, routes = lay_out(graph)
    assert len(set(nodes.values())) == 6
    assert {(route[0], route[-1]) for route in routes} == {(nodes[a], nodes[b]) for a, b in graph}
    for route in routes:
        columns = [point.column for point in route]
        assert columns == list(range(columns[0], columns[-1] + 1))
        assert not set(route[1:-1]) & set(nodes.values())


def test_a_needless_crossing_is_undone():
    nodes, _ = lay_out(edges("az by"))
    assert (nodes["a"].row, nodes["b"].row) == (nodes["z"].row, nodes["y"].row)


def test_the_users_own_sets_do_not_change_the_picture(unbuilt):
    sets = unbuilt.folder / "config/parameter_sets"
    shutil.copy(sets / "set_1.yaml", sets / "mine.yaml")
    shutil.copy(ROOT / "examples/model_chain.csv", unbuilt.folder / "quotes.csv")
    (sets / "desk.yaml").write_text("market: quotes.csv\n", encoding="utf-8")
    unbuilt.run("rule_graph")
    picture = "figures/rule_graph.png"
    assert moved_pictures.in_png(ROOT / picture, unbuilt.folder / picture, exact=False) == []
