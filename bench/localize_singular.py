"""The equations of a framework as a script for Singular, which works on one thread."""

from frameworks import Planted

# `solve` takes a Groebner basis in the degree order, converts it by FGLM, splits it into
# triangular sets and finds their roots.
_SOLVE = """
system("--ticks-per-sec", 1000);
int start = rtimer;
option(redSB);
ideal basis = groebner(bars);
def roots = solve(basis, 15, 0, 60, "nodisplay");
int spent = rtimer - start;
setring roots;
print("milliseconds " + string(spent));
print("solutions " + string(size(SOL)));
quit;
"""


def script(planted: Planted) -> str:
    """Pins the first bar to the x axis, so each placement is found with its mirror image."""
    pinned = planted.graph[0]
    coordinates = [
        [str(c) for c in point] if v in pinned else [f"x{v}", f"y{v}"]
        for v, point in enumerate(planted.points)
    ]
    unknowns = [name for v, own in enumerate(coordinates) if v not in pinned for name in own]

    def equation(u: int, v: int) -> str:
        squares = (f"({a} - {b})^2" for a, b in zip(coordinates[u], coordinates[v], strict=True))
        return f"{' + '.join(squares)} - {planted.squared((u, v))}"

    equations = ",\n  ".join(equation(u, v) for u, v in planted.graph[1:])
    ring = f"ring r = 0, ({', '.join(unknowns)}), dp;"
    return f'LIB "solve.lib";\n{ring}\nideal bars =\n  {equations};{_SOLVE}'
