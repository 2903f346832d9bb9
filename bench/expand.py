"""Measures an expansion beside BLAKE3 on as much text, and its check, in one run.

Run this on a machine that is doing nothing else.
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from blake3 import blake3

from localize import duration, heading, row
from main import exit_on_failure, find_programs, machine
from measure import THREADS
from stopwatch import Stopwatch

# Long enough to share among threads, and short enough to stay in the cache.
PIECE = bytes(range(256)) * (1 << 15)


def floor(size: int) -> float:
    """The seconds that hashing this many bytes takes."""
    hasher, start = blake3(max_threads=THREADS), perf_counter()
    for _ in range(size // len(PIECE)):
        hasher.update(PIECE)
    hasher.update(PIECE[: size % len(PIECE)]).digest()
    return perf_counter() - start


def report(programs: Path, scratch: Path, graph: str, part: list[str]) -> Iterator[str]:
    stopwatch, folder = Stopwatch(scratch), scratch / "expansion"
    options = [f"--threads={THREADS}", "--json"]
    run = stopwatch.run(programs / "eliminant", "expand", graph, "-o", folder, *options)
    size = sum(int(record.read_text().split()[1]) for record in (folder / "records").iterdir())
    hashing = floor(size)
    yield f"- Machine: {machine()}\n- Expansion: {run.output.strip()}\n- Text: {size:,} bytes"
    yield heading("", "time", "ratio", "peak memory")
    yield row("BLAKE3", duration(hashing), "", "")
    ratio = f"{run.seconds / hashing:.1f}× BLAKE3"
    yield row("`expand`", duration(run.seconds), ratio, f"{run.peak_bytes / 2**20:.0f} MiB")
    check = stopwatch.run(programs / "eliminant-check", folder, *options, *part)
    name = f"`eliminant-check`: {json.loads(check.output)['verdict']}"
    ratio = f"{check.seconds / run.seconds:.1f}× `expand`"
    yield row(name, duration(check.seconds), ratio, f"{check.peak_bytes / 2**20:.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/expand", description=__doc__)
    add = parser.add_argument
    add("graph", nargs="?", default="w6", help="the circuit (w6)")
    add("--sample", metavar="K", help="check only K slices")
    add("--programs", type=Path, metavar="DIR", help="measure the programs in DIR; build nothing")
    options = parser.parse_args()
    part = [f"--sample={options.sample}"] if options.sample else []
    with exit_on_failure("bench/expand"), TemporaryDirectory(prefix="bench-") as scratch:
        for line in report(find_programs(options.programs), Path(scratch), options.graph, part):
            print(line, flush=True)


if __name__ == "__main__":
    main()
