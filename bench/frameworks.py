"""Graphs with planted integer coordinates, for the benchmark of `localize`."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import chain, combinations, groupby, permutations, product
from random import Random

Edge = tuple[int, int]
Graph = tuple[Edge, ...]
Point = tuple[float, float]

PRISM: Graph = ((0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (3, 5), (4, 5))
K33: Graph = tuple((u, v) for u in range(3) for v in range(3, 6))


def neighbours(graph: Graph) -> list[list[int]]:
    around: list[list[int]] = [[] for _ in range(max(map(max, graph)) + 1)]
    for u, v in graph:
        around[u].append(v)
        around[v].append(u)
    return around


def canonical(graph: Graph) -> Graph:
    """The least list of edges, over the labellings that sort the vertices by an invariant."""
    around = neighbours(graph)
    colours = [sorted(len(around[u]) for u in own) for own in around]
    order = sorted(range(len(around)), key=colours.__getitem__)
    classes = [permutations(list(same)) for _, same in groupby(order, colours.__getitem__)]

    def relabelled(order: list[int]) -> Graph:
        pairs = ((order.index(u), order.index(v)) for u, v in graph)
        return tuple(sorted((min(pair), max(pair)) for pair in pairs))

    return min(relabelled(list(chain(*choice))) for choice in product(*classes))


@cache
def laman_graphs(n: int) -> list[Graph]:
    """Every Laman graph with n vertices, once up to isomorphism, by Henneberg's two steps."""
    if n == 2:
        return [((0, 1),)]
    new, found = n - 1, set()
    for graph, (u, v) in product(laman_graphs(new), combinations(range(new), 2)):
        joined = (*graph, (u, new), (v, new))
        found.add(canonical(joined))
        if (u, v) in graph:
            split = [edge for edge in joined if edge != (u, v)]
            found.update(canonical((*split, (w, new))) for w in range(new) if w not in (u, v))
    return sorted(found)


def network(n: int) -> Graph:
    """Each vertex after the first three has three earlier neighbours, chosen at random."""
    random = Random(n)
    return tuple((u, v) for v in range(1, n) for u in random.sample(range(v), min(v, 3)))


@dataclass(frozen=True)
class Planted:
    graph: Graph
    points: list[tuple[int, int]]

    def squared(self, edge: Edge) -> int:
        (a, b), (c, d) = (self.points[end] for end in edge)
        return (a - c) ** 2 + (b - d) ** 2

    def exact_file(self) -> str:
        return "".join(f"{u} {v} {self.squared((u, v))}\n" for u, v in self.graph)

    def rounded_file(self, decimals: int) -> str:
        rows = (f"{u} {v} {math.sqrt(self.squared((u, v))):.{decimals}f}\n" for u, v in self.graph)
        return "".join(rows)

    def is_among(self, placements: list[dict[str, Point]], within: float) -> bool:
        """Compares the distances from the first eight vertices to all."""
        n = len(self.points)
        pairs = list(product(range(min(n, 8)), range(n)))
        return any(
            all(
                abs(math.dist(own[str(u)], own[str(v)]) - math.sqrt(self.squared((u, v)))) <= within
                for u, v in pairs
            )
            for own in placements
        )


def plant(graph: Graph, side: int) -> Planted:
    """Random points of a grid. The first edge starts at the origin and runs along the x axis."""
    random = Random(str(graph))
    cells = random.sample(range(side, side * side), len(neighbours(graph)))
    points = [(cell % side, cell // side) for cell in cells]
    u, v = graph[0]
    points[u], points[v] = (0, 0), (random.randrange(side // 2, side), 0)
    return Planted(graph, points)
