"""Measures every job beside an earlier commit's, in turns, and prints a Markdown table.

Times are of whole processes. Run this on a machine that is doing nothing else.
"""

import argparse
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory

import eliminate_cases as cases
from frameworks import K33, PRISM, Graph, network, plant
from localize import duration, heading, row
from main import ROOT, TARGET, exit_on_failure, find_programs, machine, positive
from report import LARGE
from stopwatch import Run, Stopwatch

# Circuits that cannot be expanded.
WHEEL_7 = "1-2,1-7,1-8,2-3,2-8,3-4,3-8,4-5,4-8,5-6,5-8,6-7,6-8,7-8"
K34 = "1-2,1-6,1-7,2-3,2-4,2-5,3-6,3-7,4-6,4-7,5-6,5-7"
# A Laman graph on 8 vertices with 68 complex placements.
CORE: Graph = (
    *((0, 1), (0, 3), (0, 7), (1, 2), (1, 4), (1, 6), (2, 3)),
    *((2, 7), (3, 4), (3, 5), (4, 5), (5, 6), (6, 7)),
)

# A name, and the arguments of `eliminant`. The folder of the inputs is the working one.
Case = tuple[str, list[str]]


def circuit_cases() -> Iterator[Case]:
    for name in ["k4", *LARGE]:
        yield f"compute {name}", ["compute", name, "-o", f"{name}.cert"]
    yield "compute w5 on the CAS", ["compute", "w5", "--method=cas"]
    yield "export, a million terms", ["export", "banana+16.cert", "--format=text", "-o", "p.txt"]
    yield "verify, a million terms", ["verify", "p.txt"]
    yield "convert w5", ["convert", "w5.cert", "w5.json"]
    yield "info, 7-wheel", ["info", WHEEL_7]
    yield "tree --all, 7-wheel", ["tree", WHEEL_7, "--all"]
    yield "circuits 9", ["circuits", "9"]
    for name, graph, free in ("7-wheel", WHEEL_7, 2), ("K3,4", K34, 1):
        lengths = (f"{e}={100 + 7 * i * i}" for i, e in enumerate(graph.split(",")[free:]))
        yield f"specialize, {name}", ["specialize", graph, "--set", ",".join(lengths)]


def localize_cases() -> Iterator[Case]:
    graphs = {"prism": PRISM, "K3,3": K33, "8 vertices": CORE, "2,000 vertices": network(2000)}
    for name, graph in graphs.items():
        planted = plant(graph, 100_000 if len(graph) > 100 else 1000)
        Path(f"{name}.txt").write_text(planted.exact_file())
        Path(f"{name}.measured").write_text(planted.rounded_file(3))
        yield f"localize, {name}", ["localize", f"{name}.txt", "--squared"]
        yield f"localize, {name}, measured", ["localize", f"{name}.measured", "--tolerance=0.01"]
    yield "distance, prism", ["distance", "prism.txt", "--squared", "--pair=0-4"]
    yield "distance, 8 vertices", ["distance", "8 vertices.txt", "--squared", "--pair=0-2"]


def eliminate_cases() -> Iterator[Case]:
    for system in cases.systems():
        Path("system.txt").write_text(system.text)
        yield f"eliminate, {system.name}", ["eliminate", "system.txt", "-o", "system.cert"]
    for case in [*cases.resultants(), *cases.compositions()]:
        files = [f"operand{i}.txt" for i in range(len(case.polynomials))]
        for file, terms in zip(files, case.polynomials, strict=True):
            Path(file).write_text(cases.text(terms, case.names))
        arguments = [*files[:2], "--var=x", *(f"--inner={file}" for file in files[2:])]
        modulus = [f"--modulus={case.modulus}"] if case.modulus else []
        name = f"resultant, {case.name}{', modular' if modulus else ''}"
        yield name, ["resultant", *arguments, *modulus]


def solver_cases() -> Iterator[Case]:
    for name in "five-point", "02-e-f-6pt", "04-e-lambda-6pt", "06-p4pfr", "18-pnp-hesch":
        system = str(ROOT / f"examples/solver/{name}.txt")
        yield f"solver generate, {name}", ["solver", "generate", system, "-o", "solver.cert"]
        yield f"solver bench, {name}", ["solver", "bench", "solver.cert", "--instances=1000"]
    Path("circle.txt").write_text("unknowns: x, y\nx^2 + y^2 = r\ny = a*x + b\n")
    yield "solver generate, circle", ["solver", "generate", "circle.txt", "-o", "solver.cert"]
    random = Random(0)
    rows = (",".join(str(random.gauss(0, 1)) for _ in range(3)) for _ in range(100_000))
    Path("data.csv").write_text("\n".join(["a,b,r", *rows]))
    yield "solver run, 100,000 rows", ["solver", "run", "solver.cert", "data.csv"]


def build(revision: str) -> Path:
    """The folder of a commit's programs, as its plain release build makes them."""
    commit = subprocess.check_output(["git", "rev-parse", revision], cwd=ROOT, text=True).strip()
    folder = TARGET / "earlier" / commit
    if not (folder / "Cargo.toml").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    command = ["cargo", "build", "--release", "--locked", "--target-dir=target"]
    subprocess.run(command, cwd=folder, check=True)
    return folder / "target/release"


def compare(programs: list[Path], stopwatch: Stopwatch, seconds: int, only: str) -> Iterator[str]:
    yield heading("job", "runs", "earlier", "now", "now ÷ earlier", "output")
    ratios = []
    for group in circuit_cases, localize_cases, eliminate_cases, solver_cases:
        if only not in group.__name__:
            continue
        for name, arguments in group():
            runs: list[list[Run]] = [[], []]
            while len(runs[0]) < 3 or sum(run.seconds for run in runs[0]) < seconds / 2:
                # Whichever goes second finds the caches warm.
                for side in (0, 1) if len(runs[0]) % 2 else (1, 0):
                    runs[side].append(stopwatch.run(programs[side] / "eliminant", *arguments))
            earlier, now = ([run.seconds for run in side] for side in runs)
            ratios.append(median(b / a for a, b in zip(earlier, now, strict=True)))
            output = "same" if runs[0][0].output == runs[1][0].output else "**differs**"
            times = duration(median(earlier)), duration(median(now))
            yield row(name, len(now), *times, f"{ratios[-1]:.2f}", output)
    yield row("geometric mean", "", "", "", f"{geometric_mean(ratios):.2f}", "")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/regression", description=__doc__)
    add = parser.add_argument
    add("earlier", help="a commit, which is built, or a folder that holds its programs")
    add("--only", choices=["circuit", "localize", "eliminate", "solver"], default="")
    add("--seconds", type=positive, default=2, metavar="S", help="at least this long a job (2)")
    add("--programs", type=Path, metavar="DIR", help="measure the programs in DIR; build nothing")
    options = parser.parse_args()
    with exit_on_failure("bench/regression"):
        given = Path(options.earlier)
        earlier = given.resolve() if given.is_dir() else build(options.earlier)
        programs = [earlier, find_programs(options.programs)]
        print(f"- Machine: {machine()}")
        with TemporaryDirectory(prefix="bench-") as scratch:
            os.chdir(scratch)
            for line in compare(programs, Stopwatch(Path(scratch)), options.seconds, options.only):
                print(line, flush=True)


if __name__ == "__main__":
    main()
