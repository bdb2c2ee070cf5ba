"""What a user waits for besides the solver: whole commands, and the growth of our own code.

Each figure is set against a reference that is measured in the same run.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

from solvers.bench.rows import Key, Row
from solvers.bench.runs import Run, run_python

_YARDSTICK, _BARE = "import CP-SAT", "bare Python"
_SEARCHES = (
    "cpsat --codes 4",
    "cpsat --codes 7",
    "pysat --codes 7",
    "z3 --codes 7",
    "pysat --length 4",
)
_GROWTH = (  # task, and the base and length of the small and the large case
    ("encode", (10, 3), (36, 3)),
    ("encode", (10, 4), (10, 5)),
    ("verify", (10, 5), (10, 6)),
)
EXPERIMENTS = ("commands", "growth")


@dataclass(frozen=True)
class _Probe:
    """`key` holds the probe's name as its instance, and its reference's as its configuration."""

    key: Key
    arguments: tuple[str, ...]

    def measure(self, cutoff: float) -> Row:
        process = run_python(self.arguments)
        if process.code:
            return Row(*self.key, "failed", process.seconds, process.peak_mb)
        if self.key[0] == "growth":  # it measures itself, without the interpreter's start
            return Row(*self.key, "done", **json.loads(process.output))
        return Row(*self.key, "done", process.seconds, process.peak_mb)


def overhead_runs(seed: int) -> list[Run]:
    def command(name: str, reference: str, *arguments: str) -> _Probe:
        return _Probe(("commands", name, reference, seed), arguments)

    runs: list[Run] = [
        command(_YARDSTICK, _YARDSTICK, "-c", "from ortools.sat.python import cp_model"),
        command(_BARE, _BARE, "-c", "pass"),
        command("--help", _BARE, "-m", "solvers", "--help"),
        command("verify seven", _BARE, "-m", "solvers", "verify", "seven"),
    ]
    for search in _SEARCHES:
        arguments = f"-m solvers.{search} --seed {seed}".split()
        runs.append(command(f"solvers.{search}", _YARDSTICK, *arguments))
    for task, *cases in _GROWTH:
        names = [f"{task} base {base}, length {length}" for base, length in cases]
        for name, case in zip(names, cases, strict=True):
            arguments = ["-m", "solvers.bench.growth", task, *map(str, case)]
            runs.append(_Probe(("growth", name, names[0], seed), tuple(arguments)))
    return runs


def ratios(rows: list[Row]) -> Iterator[dict[str, object]]:
    """Each probe's medians, and their ratios to those of its reference."""
    done = [row for row in rows if row.experiment in EXPERIMENTS and row.solved]

    def medians(name: str) -> tuple[float, float] | None:
        own = [row for row in done if row.instance == name]
        return (median(r.seconds for r in own), median(r.peak_mb for r in own)) if own else None

    for _, reference, name in sorted({(r.experiment, r.configuration, r.instance) for r in done}):
        own, other = medians(name), medians(reference)
        if own and other:
            yield {
                "probe": name,
                "seconds": round(own[0], 3),
                "peak_mb": round(own[1], 1),
                "reference": reference,
                "time_ratio": round(own[0] / other[0], 2),
                "seconds_more": round(own[0] - other[0], 3),
                "memory_ratio": round(own[1] / other[1], 2),
            }
