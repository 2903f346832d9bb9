"""The resultant trees that the peers follow, and what both need to know about them."""

import random
from dataclasses import dataclass

Edge = tuple[int, int]


@dataclass(frozen=True)
class Minor:
    """A 5×5 minor of the Cayley matrix, whose border has the index 0."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]

    def matrix(self) -> list[list[Edge | int]]:
        def entry(i: int, j: int) -> Edge | int:
            if i == j:
                return 0
            return 1 if 0 in (i, j) else (min(i, j), max(i, j))

        return [[entry(i, j) for j in self.columns] for i in self.rows]

    def support(self) -> set[Edge]:
        return {entry for row in self.matrix() for entry in row if isinstance(entry, tuple)}

    def variables(self) -> set[Edge]:
        return self.support()


@dataclass(frozen=True)
class Resultant:
    left: "Tree"
    right: "Tree"
    edge: Edge

    def support(self) -> set[Edge]:
        return (self.left.support() | self.right.support()) - {self.edge}

    def variables(self) -> set[Edge]:
        """The support, and the edges eliminated on the way."""
        return self.left.variables() | self.right.variables()

    def least_dependent(self) -> int:
        """The 2n − 2 edges that the factor to keep must have. For a circuit that is all of them."""
        return 2 * len({vertex for edge in self.support() for vertex in edge}) - 2


Tree = Minor | Resultant


def k4(*vertices: int) -> Minor:
    return Minor((0, *vertices), (0, *vertices))


def variable(edge: Edge) -> str:
    return f"x{edge[0]}_{edge[1]}"


def planar_point(edges: list[Edge]) -> list[int]:
    """The squared distances of a random configuration: members of the ideal vanish there."""
    draw = random.Random(0).getrandbits
    at = {v: (draw(60), draw(60)) for v in sorted({v for edge in edges for v in edge})}
    return [(at[i][0] - at[j][0]) ** 2 + (at[i][1] - at[j][1]) ** 2 for i, j in edges]


def _k33_plus_one() -> Tree:
    """No tree of K4s is affordable here, so one leaf is a minor that is linear in x3_6."""
    first = Resultant(Minor((0, 4, 5, 2, 3), (0, 4, 5, 2, 6)), k4(1, 2, 3, 6), (3, 6))
    return Resultant(Resultant(first, k4(2, 3, 4, 5), (2, 3)), k4(2, 4, 5, 6), (2, 6))


_W4 = Resultant(k4(1, 2, 4, 5), k4(2, 3, 4, 5), (2, 4))
_BANANA = Resultant(k4(1, 2, 3, 4), k4(1, 4, 5, 6), (1, 4))

# In the trees of K4s every resultant is irreducible, so none could have a lower degree.
TREES: dict[str, Tree] = {
    "w4": _W4,
    "double-banana": _BANANA,
    "w5": Resultant(Resultant(k4(1, 2, 5, 6), k4(2, 4, 5, 6), (2, 5)), k4(2, 3, 4, 6), (2, 4)),
    "desargues+1": Resultant(_W4, k4(2, 3, 5, 6), (3, 5)),
    "k33+1": _k33_plus_one(),
    "banana+16": Resultant(_BANANA, k4(1, 5, 6, 7), (1, 6)),
    "banana+56": Resultant(_BANANA, k4(4, 5, 6, 7), (5, 6)),
    "banana8+45": Resultant(_BANANA, k4(4, 5, 7, 8), (4, 5)),
    "banana8+56": Resultant(_BANANA, k4(5, 6, 7, 8), (5, 6)),
}
