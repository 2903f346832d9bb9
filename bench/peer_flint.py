"""Algorithm 2 of Malić and Streinu on FLINT 3: `peer_flint.py CIRCUIT THREADS` prints JSON.

The clock starts after Python has, and the result is neither hashed nor written.
"""

import json
import sys
from time import perf_counter

import flint
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from trees import TREES, Edge, Minor, Tree, planar_point, variable


class Algorithm2:
    def __init__(self, edges: list[Edge]) -> None:
        self.edges = edges
        self.ring = fmpz_mpoly_ctx.get([variable(edge) for edge in edges], "lex")
        self.resultant_seconds = 0.0

    def determinant(self, matrix: list[list[Edge | int]]) -> fmpz_mpoly:
        if not matrix:
            return self.ring.constant(1)
        total = self.ring.constant(0)
        for j, entry in enumerate(matrix[0]):
            value = entry if isinstance(entry, int) else self.ring.gen(self.edges.index(entry))
            minor = self.determinant([row[:j] + row[j + 1 :] for row in matrix[1:]])
            total += minor * value * (-1 if j % 2 else 1)
        return total

    def polynomial(self, tree: Tree) -> fmpz_mpoly:
        if isinstance(tree, Minor):
            return self.determinant(tree.matrix()).primitive()[1]
        left, right = self.polynomial(tree.left), self.polynomial(tree.right)
        start = perf_counter()
        resultant = left.resultant(right, variable(tree.edge))
        self.resultant_seconds += perf_counter() - start

        factors = (f for f, _ in resultant.factor()[1])
        kept = [f for f in factors if sum(d > 0 for d in f.degrees()) >= tree.least_dependent()]
        if len(kept) > 1:
            point = planar_point(self.edges)
            kept = [f for f in kept if f(*point) == 0]
        (factor,) = kept
        return factor


def main(circuit: str, threads: str) -> None:
    flint.ctx.threads = int(threads)
    tree = TREES[circuit]
    start = perf_counter()
    algorithm = Algorithm2(sorted(tree.variables()))
    result = algorithm.polynomial(tree)
    seconds = perf_counter() - start
    figures = {"seconds": seconds, "resultant_seconds": algorithm.resultant_seconds}
    print(json.dumps({**figures, "terms": len(result)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
