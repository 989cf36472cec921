"""Put the graph that Snakemake drew into the README, where GitHub renders it."""

import re
from pathlib import Path

readme = Path("README.md")
drawn = Path("build/rule_graph.mmd").read_text(encoding="utf-8")
lines = drawn[drawn.index("flowchart") :].splitlines()
# Without Snakemake's colours, the graph follows the reader's light or dark theme.
graph = "".join(f"{line}\n" for line in lines if line.strip() and "style" not in line.split())
block = re.compile(r"(?<=^```mermaid\n).*?(?=^```)", re.M | re.S)
text = block.sub(graph, readme.read_text(encoding="utf-8"), count=1)
readme.write_text(text, encoding="utf-8")
