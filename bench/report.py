"""The figures as Markdown."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import geometric_mean

from measure import Peer, Row

LARGE = ("w5", "desargues+1", "k33+1", "banana+16", "banana+56", "banana8+45", "banana8+56")

# The circuits that the paper computes with Algorithm 2 as it stands.
PAPER_FOUR = ("w5", "desargues+1", "banana+16", "banana+56")

# Malić and Streinu, "Combinatorial Resultants in the Algebraic Rigidity Matroid", Table 1.
PAPER_SECONDS = {
    "w4": 0.013,
    "double-banana": 0.029,
    "w5": 7.07,
    "desargues+1": 14.62,
    "k33+1": 1402.0,
    "banana+16": 38.14,
    "banana+56": 89.86,
}

ABSENT = "–"


@dataclass(frozen=True)
class Ratio:
    """A column of ratios, which gets geometric means."""

    of: Callable[[Row], float | None]
    to: Callable[[Row], float]

    def value(self, row: Row) -> float | None:
        numerator = self.of(row)
        return numerator / self.to(row) if numerator else None

    def __call__(self, row: Row) -> str:
        value = self.value(row)
        return ABSENT if value is None else f"{figure(value)}×"

    def mean(self, rows: list[Row]) -> str:
        values = [value for row in rows if (value := self.value(row)) is not None]
        return f"**{figure(geometric_mean(values))}×**" if len(values) == len(rows) else ABSENT


Columns = dict[str, Callable[[Row], str]]


def figure(value: float) -> str:
    """Three significant digits, or a whole number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ABSENT
    return f"{figure(seconds * 1000)} ms" if seconds < 1 else f"{figure(seconds)} s"


def megabytes(size: int) -> str:
    return f"{figure(size / 1e6)} MB"


def line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(title: str, rows: list[Row], columns: Columns) -> str:
    lines = [
        f"### {title}",
        "",
        line(["circuit", *columns]),
        line(["---"] + ["--:"] * len(columns)),
    ]
    lines += [line([f"`{row.circuit}`", *(cell(row) for cell in columns.values())]) for row in rows]
    for label, circuits in (("all seven", LARGE), ("the four†", PAPER_FOUR)):
        group = [row for row in rows if row.circuit in circuits]
        if len(group) == len(circuits):
            means = [c.mean(group) if isinstance(c, Ratio) else "" for c in columns.values()]
            if set(means) - {"", ABSENT}:
                lines.append(line([f"geometric mean, {label}", *means]))
    return "\n".join(lines)


def ours(row: Row) -> float:
    return row.two_threads.seconds


def flint(row: Row) -> float | None:
    return row.flint.seconds if row.flint else None


def flint_resultants(row: Row) -> float | None:
    return row.flint.resultant_seconds if row.flint else None


def peak(row: Row) -> int:
    return max(row.one_thread.peak_bytes, row.two_threads.peak_bytes)


def memory_limit(row: Row) -> str:
    limit = 40 * row.terms + 64_000_000
    return megabytes(limit) + (" **exceeded**" if peak(row) > limit else "")


def markdown(rows: list[Row], setting: dict[str, str], singular_limit: int) -> str:
    def singular(time: Callable[[Peer], float | None]) -> Callable[[Row], str]:
        def cell(row: Row) -> str:
            if row.singular is None:
                return ABSENT
            seconds = time(row.singular)
            return f"stopped at {singular_limit} s" if seconds is None else duration(seconds)

        return cell

    speed: Columns = {
        "terms": lambda row: f"{row.terms:,}",
        "Eliminant": lambda row: duration(ours(row)),
        "FLINT, Algorithm 2": lambda row: duration(flint(row)),
        "÷ Eliminant": Ratio(flint, ours),
        "FLINT, resultants alone": lambda row: duration(flint_resultants(row)),
        "alone ÷ Eliminant": Ratio(flint_resultants, ours),
    }
    others: Columns = {
        "Singular, Algorithm 2": singular(lambda peer: peer.seconds),
        "÷ Eliminant": Ratio(lambda row: row.singular.seconds if row.singular else None, ours),
        "Singular, resultants alone": singular(lambda peer: peer.resultant_seconds),
        "the paper (another machine)": lambda row: duration(PAPER_SECONDS.get(row.circuit)),
    }
    threads: Columns = {
        "one thread": lambda row: duration(row.one_thread.seconds),
        "two threads": lambda row: duration(ours(row)),
        "one ÷ two": Ratio(lambda row: row.one_thread.seconds, ours),
        "floor": lambda row: duration(row.floor_seconds),
        "two threads ÷ floor": Ratio(ours, lambda row: row.floor_seconds),
    }
    space: Columns = {
        "peak memory": lambda row: megabytes(peak(row)),
        "limit (40 bytes a term + 64 MB)": memory_limit,
        "FLINT's peak": lambda row: megabytes(row.flint.peak_bytes) if row.flint else ABSENT,
        "certificate": lambda row: megabytes(row.certificate_bytes),
        "bytes a term": lambda row: figure(row.certificate_bytes / row.terms),
    }
    checking: Columns = {
        "exact": lambda row: duration(row.exact.seconds),
        "FLINT's Algorithm 2 ÷ exact": Ratio(flint, lambda row: row.exact.seconds),
        "peak memory": lambda row: megabytes(row.exact.peak_bytes),
        "`--fast`": lambda row: duration(row.fast.seconds),
        "`--fast`, µs a term": lambda row: figure(row.fast.seconds * 1e6 / row.terms),
    }
    parts = [
        table("Against FLINT 3, two threads each", rows, speed),
        table("Singular and the paper", rows, others),
        table("Threads, and the floor of hashing and writing", rows, threads),
        table("Memory and size", rows, space),
        table("The checker", rows, checking),
    ]
    if any("†" in part for part in parts):
        parts.append("† " + ", ".join(f"`{name}`" for name in PAPER_FOUR) + ".")
    parts += ["### Setting", "\n".join(f"- {name}: {value}" for name, value in setting.items())]
    return "\n\n".join(parts)
