"""Algorithm 2 as a script for Singular, which works on one thread."""

from trees import Minor, Tree, planar_point, variable

_PROCEDURES = """
system("--ticks-per-sec", 1000);
int spent = 0;
proc timed_resultant(poly f, poly g, poly x) {
  int before = rtimer;
  poly p = resultant(f, g, x);
  spent = spent + rtimer - before;
  return(p);
}
proc kept_factor(poly p, int edges) {
  ideal factors = factorize(p, 1);
  ideal kept;
  int i;
  for (i = 1; i <= ncols(factors); i++) {
    if (size(variables(factors[i])) >= edges) { kept = kept + factors[i]; }
  }
  if (size(kept) > 1) {
    ideal values = planar(kept);
    for (i = 1; i <= ncols(kept); i++) {
      if (values[i] == 0) { return(kept[i]); }
    }
  }
  return(kept[1]);
}
int start = rtimer;
"""


def script(tree: Tree) -> str:
    """Prints `resultants MS` after the last resultant, then `total MS` and `terms N`."""
    edges = sorted(tree.variables())
    lines = [
        f"ring r = 0, ({', '.join(map(variable, edges))}), lp;",
        f"map planar = r, {', '.join(map(str, planar_point(edges)))};",
        _PROCEDURES,
    ]

    def declare(node: Tree, name: str) -> None:
        if isinstance(node, Minor):
            entries = (e for row in node.matrix() for e in row)
            cells = ", ".join(str(e) if isinstance(e, int) else variable(e) for e in entries)
            lines.append(f"matrix m{name}[5][5] = {cells};")
            lines.append(f"poly {name} = cleardenom(det(m{name}));")
            return
        declare(node.left, f"{name}l")
        declare(node.right, f"{name}r")
        lines.append(f"poly {name} = timed_resultant({name}l, {name}r, {variable(node.edge)});")
        if node is tree:
            lines.append('print("resultants " + string(spent));')
        lines.append(f"{name} = kept_factor({name}, {node.least_dependent()});")

    declare(tree, "root")
    lines += ['print("total " + string(rtimer - start));', 'print("terms " + string(size(root)));']
    return "\n".join([*lines, "quit;", ""])
