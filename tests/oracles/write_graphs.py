"""Writes random graphs into the folder given, in every form that NetworkX and Graphviz have for them.

Prints a line of JSON for each file: its name, its count of nodes, and the least cost from node to node.
"""

import json
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx

PLAIN = ["source", "target", "set", "graph", "node", "Zürich", "दिल्ली", "R&D", "7", "a.b", "x_1", "puts"]
AWKWARD = ["New York", 'the "hub"', "a<b>", "Rome, Italy", "-1", "a -- b", "{x}", "#1", "[0]"]


def graph_of(seed: int) -> nx.Graph:
    chance = random.Random(seed)
    names = chance.sample(PLAIN + (AWKWARD if seed % 3 == 0 else []), chance.randint(4, 12))
    graph = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph][seed % 4]()
    pairs = list(zip(names, names[1:])) + [tuple(chance.sample(names, 2)) for _ in names]
    for a, b in pairs:
        graph.add_edge(a, b, weight=chance.randint(1, 40), delay=chance.randint(1, 99) / 4)
    return graph


def dot_of(graph: nx.Graph) -> str:
    def quoted(name: str) -> str:
        return '"' + name.replace('"', '\\"') + '"'

    kind, arrow = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    edges = (f"{quoted(a)} {arrow} {quoted(b)} [weight={cost}]" for a, b, cost in graph.edges(data="weight"))
    return f"{kind} {{ {'; '.join(edges)} }}"


def write(graph: nx.Graph, stem: Path) -> list[Path]:
    def path(ending: str) -> Path:
        paths.append(stem.with_suffix(ending))
        return paths[-1]

    paths: list[Path] = []
    nx.write_graphml_xml(graph, path(".graphml"))
    nx.write_graphml_xml(graph, path(".named.graphml"), named_key_ids=True, prettyprint=False)
    nx.write_gml(graph, path(".gml"))
    if set(graph) <= set(PLAIN):
        nx.write_edgelist(graph, path(".edgelist"))
        nx.write_edgelist(graph, path(".txt"), delimiter=",")
        nx.write_weighted_edgelist(graph, path(".edges"))
    for ending, command in [(".canon.gv", ["dot", "-Tcanon"]), (".dot", ["dot", "-Txdot"]), (".neato.gv", ["neato", "-Tdot"]), (".nop", ["nop"])]:
        path(ending).write_bytes(subprocess.run(command, input=dot_of(graph).encode(), capture_output=True, check=True).stdout)
    return paths


for seed in range(int(sys.argv[2])):
    graph = graph_of(seed)
    costs: dict[tuple[str, str], int] = {}
    for a, b, cost in graph.edges(data="weight"):
        for way in [(a, b)] if graph.is_directed() else [(a, b), (b, a)]:
            costs[way] = min(cost, costs.get(way, cost))
    for written in write(graph, Path(sys.argv[1]) / f"graph-{seed}"):
        print(json.dumps({"file": written.name, "nodes": len(graph), "costs": [[*way, cost] for way, cost in costs.items()]}))
