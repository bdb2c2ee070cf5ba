"""Statistics over runs. A run that did not solve its instance never passes for a time."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import mean, median

from solvers.bench.overhead import EXPERIMENTS
from solvers.bench.rows import Row
from solvers.verdicts import Status


def grouped(rows: Iterable[Row], *by: str) -> dict[tuple[str, ...], list[Row]]:
    """The searches among the rows, by the values of these fields."""
    groups = defaultdict(list)
    for row in rows:
        if row.experiment not in EXPERIMENTS:
            groups[tuple(getattr(row, field) for field in by)].append(row)
    return dict(sorted(groups.items()))


def summarise(rows: list[Row], cutoff: float, *by: str) -> Iterator[dict[str, object]]:
    """PAR-2 is the mean time when an unsolved run counts as twice the cutoff."""
    for key, group in grouped(rows, *by).items():
        times = [row.seconds if row.solved else math.inf for row in group]
        spread = {"median": median(times), "min": min(times), "max": max(times)}
        yield {
            **dict(zip(by, key, strict=True)),
            "solved": sum(row.solved for row in group),
            "timeouts": sum(row.status == "timeout" for row in group),
            "runs": len(group),
            **{name: round(s, 2) if s < math.inf else None for name, s in spread.items()},
            "par2": round(mean(row.seconds if row.solved else 2 * cutoff for row in group), 2),
            "peak_mb": round(max(row.peak_mb for row in group)),
        }


def comparable(rows: list[Row]) -> list[Row]:
    """The rows of those instances and seeds that every configuration of their experiment ran."""
    ways = {
        key: {row.configuration for row in own} for key, own in grouped(rows, "experiment").items()
    }
    rounds = grouped(rows, "experiment", "instance", "seed")
    return [row for key, own in rounds.items() if len(own) == len(ways[key[:1]]) for row in own]


def mishaps(rows: list[Row]) -> list[str]:
    """Why runs ended early with no answer, which a table would show only as a missing time."""
    ended = (row for row in rows if not row.solved and row.status != "timeout")
    return sorted({f"{row.instance}, {row.configuration}: {row.remark}" for row in ended})


def disagreements(rows: list[Row]) -> Iterator[str]:
    """Each refutation of an instance that another run answered with a verified family."""
    for (instance,), group in grouped(rows, "instance").items():
        found = [row for row in group if row.status == Status.FOUND]
        for row in group:
            for witness in found:
                same_space = row.symmetry == witness.symmetry and witness.encoding != "chain"
                if row.status == Status.IMPOSSIBLE or (
                    row.status == Status.IMPOSSIBLE_UNDER_SYMMETRY and same_space
                ):
                    yield (
                        f"{instance}: {row.configuration} (seed {row.seed}) says {row.status}, "
                        f"but {witness.configuration} found a verified family"
                    )
                    break
