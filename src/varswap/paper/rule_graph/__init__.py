"""The picture of the workflow's rules, in figures/rule_graph.png."""
