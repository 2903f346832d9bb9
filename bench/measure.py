"""The measurements. Each also checks the answer that it timed."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

from blake3 import blake3

import peer_singular
from stopwatch import BenchmarkError, Stopwatch
from trees import TREES

# For every program that can use several, so that figures from larger machines compare.
THREADS = 2


@dataclass(frozen=True)
class Timing:
    """Of several runs of a process: the median time, the extremes, and the largest peak."""

    seconds: float
    fastest: float
    slowest: float
    peak_bytes: int


@dataclass(frozen=True)
class Peer:
    """A time is None if the peer was stopped before that point."""

    seconds: float | None
    resultant_seconds: float | None
    peak_bytes: int


@dataclass
class Row:
    circuit: str
    terms: int
    digest: str
    certificate_bytes: int
    one_thread: Timing
    two_threads: Timing
    exact: Timing
    fast: Timing
    floor_seconds: float
    flint: Peer | None = None
    singular: Peer | None = None


def agree(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise BenchmarkError(f"{what} is {found}, not {expected}")


class Bench:
    def __init__(self, programs: Path, scratch: Path, repeats: int, check_repeats: int) -> None:
        self.eliminant = programs / "eliminant"
        self.checker = programs / "eliminant-check"
        self.scratch = scratch
        self.repeats = repeats
        self.check_repeats = check_repeats
        self.stopwatch = Stopwatch(scratch)
        self.files = 0

    def fresh_file(self) -> Path:
        """Replacing a file costs more than making one, and some file systems flush on it."""
        self.files += 1
        return self.scratch / f"{self.files}.cert"

    def repeat(self, times: int, *command: str | Path, writes: bool = False) -> tuple[Timing, Any]:
        """Times a command, which must print the same JSON every time, and returns that too."""
        runs = []
        for _ in range(times):
            file = self.fresh_file()
            output = ["-o", str(file)] if writes else []
            runs.append(self.stopwatch.run(*command, *output))
            if writes:
                file.unlink()
        answers = [json.loads(run.output) for run in runs]
        for answer in answers:
            agree(f"a digest from {command[0]}", answer["digest"], answers[0]["digest"])
        seconds = [run.seconds for run in runs]
        peak = max(run.peak_bytes for run in runs)
        return Timing(median(seconds), min(seconds), max(seconds), peak), answers[0]

    def eliminant_row(self, circuit: str) -> Row:
        # This first run warms the caches, and its certificate is the one that is checked.
        certificate = self.fresh_file()
        command = (self.eliminant, "compute", circuit, "--json")
        summary = json.loads(self.stopwatch.run(*command, "-o", certificate).output)
        digest = summary["digest"]

        def compute(threads: int) -> Timing:
            timing, answer = self.repeat(
                self.repeats, *command, f"--threads={threads}", writes=True
            )
            agree(f"{circuit}: the digest on {threads} threads", answer["digest"], digest)
            return timing

        def check(mode: str, *flags: str) -> Timing:
            arguments = (str(certificate), "--json", f"--threads={THREADS}", *flags)
            timing, answer = self.repeat(self.check_repeats, self.checker, *arguments)
            found = (answer["verdict"], answer["mode"], answer["digest"])
            agree(f"{circuit}: the checker's answer", found, ("verified", mode, digest))
            return timing

        return Row(
            circuit,
            summary["terms"],
            digest,
            certificate.stat().st_size,
            one_thread=compute(1),
            two_threads=compute(THREADS),
            exact=check("exact"),
            fast=check("fast", "--fast"),
            floor_seconds=self.floor(certificate, digest),
        )

    def floor(self, certificate: Path, digest: str) -> float:
        """The time just to hash the `terms` text and write the certificate, both from memory."""
        export: list[str | Path] = [self.eliminant, "export", certificate, "--format", "terms"]
        text = subprocess.run(export, stdout=subprocess.PIPE, check=True).stdout
        contents = certificate.read_bytes()
        seconds = []
        for _ in range(self.repeats):
            hasher, file = blake3(max_threads=THREADS), self.fresh_file()
            start = perf_counter()
            found = hasher.update(text).hexdigest()
            file.write_bytes(contents)
            seconds.append(perf_counter() - start)
            file.unlink()
            agree("the hash of the exported text", found, digest)
        return median(seconds)

    def flint(self, row: Row) -> Peer:
        program = Path(__file__).with_name("peer_flint.py")
        run = self.stopwatch.run(sys.executable, program, row.circuit, str(THREADS))
        answer = json.loads(run.output)
        agree(f"{row.circuit}: FLINT's number of terms", answer["terms"], row.terms)
        return Peer(answer["seconds"], answer["resultant_seconds"], run.peak_bytes)

    def singular(self, row: Row, limit: int) -> Peer:
        script = self.scratch / "algorithm2.sing"
        script.write_text(peer_singular.script(TREES[row.circuit]))
        run = self.stopwatch.run("Singular", "--quiet", "--no-rc", script, limit=limit)
        printed = {key: int(n) for key, n in re.findall(r"^(\w+) (\d+)$", run.output, re.MULTILINE)}
        # Singular reports an error with a question mark, and carries on.
        if "?" in run.output:
            raise BenchmarkError(f"{row.circuit}: Singular failed:\n{run.output}")
        resultants = printed["resultants"] / 1000 if "resultants" in printed else None
        if run.stopped:
            return Peer(None, resultants, run.peak_bytes)
        agree(f"{row.circuit}: Singular's number of terms", printed.get("terms"), row.terms)
        return Peer(printed["total"] / 1000, resultants, run.peak_bytes)
