"""DIMACS graphs (.col, .clq), as the parameters `nodes` and `edges`."""

import re

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.formats.data.values import Data, Setting

HEADER = re.compile(r"p\s+(?:edges?|col)\s+([0-9]{1,18})\s+([0-9]{1,18})")
EDGE = re.compile(r"e\s+([0-9]{1,18})\s+([0-9]{1,18})(\s+-?[0-9]+)?")
NODE_WEIGHT = re.compile(r"n\s+[0-9]+\s+-?[0-9]+")
EXPECTED_HEADER = "expected the header 'p edge NODES EDGES'"


def read_graph(source: Source, notices: list[Notice]) -> dict[str, Setting]:
    lines = (Span(source, *line.span(1)) for line in re.finditer(r"(?m)^[^\S\n]*([^c\s].*)", source.text))
    heading = next(lines, Span(source, 0, 0))
    if not (header := HEADER.fullmatch(heading.text.strip())):
        raise TollensError(EXPECTED_HEADER, heading)
    nodes, declared, listed = int(header[1]), int(header[2]), 0
    edges: dict[frozenset[int], Data] = {}  # many published graphs list each edge in both directions
    oddities: dict[str, Span] = {}
    for line in lines:
        edge = EDGE.fullmatch(line.text.strip())
        if not edge and not NODE_WEIGHT.fullmatch(line.text.strip()):
            raise TollensError("expected an edge, 'e NODE NODE'", line)
        if not edge or edge[3]:
            oddities.setdefault("the weights in this graph are ignored", line)
        if edge:
            u, v = int(edge[1]), int(edge[2])
            if not (1 <= u <= nodes and 1 <= v <= nodes):
                raise TollensError(f"the nodes of this graph are 1 to {nodes}", line)
            if u == v:
                oddities.setdefault("this edge joins a node to itself", line)
            edges.setdefault(frozenset((u, v)), [u, v])
            listed += 1
    if declared not in (listed, len(edges), 2 * len(edges)):
        message = f"the header declares {declared} edges, but the file has {listed}"
        if listed < declared:
            raise TollensError(message, heading, "is the file cut short?")
        oddities[message] = heading
    notices += (Notice(message, span) for message, span in oddities.items())
    return {"nodes": Setting(nodes, heading), "edges": Setting(list(edges.values()), heading)}
