"""Run a search under its time limit, and say no more than its outcome warrants."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes_encodings.recipes import require_known
from checkcodes_encodings.structure import Structure
from solvers.running.processes import Failed, Finished, Message, run_jobs
from solvers.running.settings import PORTFOLIO, Settings
from solvers.search.attempts import Attempts, Conclusion
from solvers.search.plan import plan
from solvers.verdicts import Status, counting_bound, verified


@dataclass(frozen=True)
class Result:
    """`family` is set just when the status is `found`.

    `statistics` holds, where a solver concluded, the size of its last model (`model`) and the
    seconds spent to import, encode, solve and verify (`phases`).
    """

    status: Status
    reason: str
    family: Family | None = None
    statistics: Mapping[str, Any] = field(default_factory=dict)


def search(
    question: Question,
    settings: Settings | None = None,
    symmetry: str | Structure = "auto",
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Answer the question. `symmetry` is `auto`, `none`, a recipe's name or a file's path."""
    settings = settings or Settings()
    start, deadline = time.monotonic(), settings.deadline()
    if isinstance(symmetry, str):
        require_known(symmetry)
    if bound := counting_bound(question):
        return Result(Status.IMPOSSIBLE, bound)
    spaces = plan(question, symmetry, settings)
    jobs = [Attempts(question, spaces, runner) for runner in runners(settings)]
    status, failures = "starting", []
    with run_jobs(jobs, len(jobs), deadline) as events:
        for event in events:
            match event:
                case Finished(job, conclusion):
                    return _judge(job, conclusion, start)
                case Failed(job, cause):
                    failures.append(f"{job.settings.solver} failed: {cause}")
                case Message(_, text):
                    status = text
            if progress:
                progress(status)
    if len(failures) < len(jobs):
        failures.insert(0, settings.out_of_time)
    return Result(Status.UNKNOWN, "; ".join(failures))


def runners(settings: Settings) -> list[Settings]:
    """The processes that race. CP-SAT has threads of its own; the others race their seeds."""
    if settings.solver == "cpsat":
        return [settings]
    solvers = PORTFOLIO if settings.solver == "portfolio" else (settings.solver,)
    return [
        replace(settings, solver=solvers[i % len(solvers)], workers=1, seed=settings.seed + i)
        for i in range(max(settings.workers, len(solvers)))
    ]


def _judge(job: Attempts, conclusion: Conclusion, start: float) -> Result:
    space, solver = conclusion.space, conclusion.notes["solver_version"]
    symmetry = space.assumption(job.question)
    statistics: dict[str, Any] = {"model": conclusion.size, "phases": dict(conclusion.seconds)}
    if conclusion.codes is not None:
        solved = time.monotonic()
        notes = {**conclusion.notes, "seconds": round(solved - start, 3)}
        family = verified(job.question, conclusion.codes, **notes)
        statistics["phases"]["verify"] = time.monotonic() - solved
        reason = f"by {solver}, encoding {space.encoding}, symmetry {symmetry}"
        return Result(Status.FOUND, reason, family, statistics)
    if conclusion.exact and space.structure.trivial:
        status, reason = Status.IMPOSSIBLE, f"{solver} refuted it, with no symmetry assumed"
    elif conclusion.exact and len(job.spaces) == 1:
        status = Status.IMPOSSIBLE_UNDER_SYMMETRY
        reason = f"{solver} refuted it under the symmetry {symmetry}. The question stays open."
    else:
        status, reason = Status.UNKNOWN, f"{solver} ruled out chains, but most codes are not chains"
    return Result(status, reason, None, statistics)
