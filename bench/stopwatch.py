"""Times whole processes, through stopwatch.c."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path


class BenchmarkError(Exception):
    """A program failed or two programs disagree, so there is no figure to report."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str
    stopped: bool


class Stopwatch:
    def __init__(self, scratch: Path) -> None:
        self.program = scratch / "stopwatch"
        source = Path(__file__).with_suffix(".c")
        compiler = shlex.split(os.environ.get("CC", "cc"))
        subprocess.run([*compiler, "-O2", source, "-o", self.program], check=True)

    def run(self, *command: str | Path, limit: int = 0) -> Run:
        """Runs a command, which must succeed unless it is stopped after `limit` seconds."""
        done = subprocess.run(
            [self.program, str(limit), *command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise BenchmarkError(done.stderr.strip())
        errors, _, report = done.stderr.rstrip().rpartition("\n")
        seconds, peak, code, stopped = report.split()
        if code != "0" and stopped == "0":
            line = shlex.join(map(str, command))
            raise BenchmarkError(f"{line} ended with {code}:\n{errors}{done.stdout}".strip())
        return Run(float(seconds), int(peak), done.stdout, stopped == "1")
