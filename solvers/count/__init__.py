"""Count the single codes that answer a question. Each one passes the verifier."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from checkcodes.exceptions import InputError
from checkcodes.question import Question
from checkcodes_encodings.model import Solution
from checkcodes_encodings.space import Space
from checkcodes_encodings.structure import Structure
from solvers.backends import load_backend
from solvers.running.processes import Emit, Failed, Finished, Message, run_jobs
from solvers.running.settings import Settings
from solvers.search.plan import plan
from solvers.verdicts import verified

__all__ = ["Count", "count"]

_REPORT_SECONDS = 0.05


@dataclass(frozen=True)
class Count:
    codes: int
    cut_short: str | None = None  # why there may be more


@dataclass(frozen=True)
class _Listing:
    question: Question
    space: Space
    settings: Settings

    def __call__(self, emit: Emit) -> int:
        formulation = self.space.formulate(self.question)
        assert formulation.exact
        seen, reported = 0, 0.0

        def visit(solution: Solution) -> None:
            nonlocal seen, reported
            verified(self.question, formulation.decode(solution))
            seen += 1
            if time.monotonic() - reported > _REPORT_SECONDS:
                reported = time.monotonic()
                emit(seen)

        load_backend(self.settings).enumerate(formulation.model, visit)
        return seen


def count(
    question: Question,
    settings: Settings | None = None,
    symmetry: str | Structure = "none",
    progress: Callable[[int], None] | None = None,
) -> Count:
    """Count the codes that answer a question for one code, or those that have a symmetry.

    Without `settings`, the exact-cover kernel lists them. `progress` hears the number so far.

    >>> count(Question(base=4, codes=1, errors="classic"), Settings(solver="pysat"))
    Count(codes=16, cut_short=None)
    """
    settings = settings or Settings(solver="cover")
    if question.codes != 1:
        raise InputError(f"count counts single codes, so --codes must be 1, not {question.codes}")
    if symmetry == "auto":
        raise InputError("a count is of one space: give --symmetry none, a recipe or a file")
    (space,) = plan(question, symmetry, settings)
    if space.chains_only:
        raise InputError("most codes longer than 3 are not chains: count with direct or table")
    if space.structure.codes > 1:
        raise InputError(
            f"the symmetry {symmetry} makes several codes; to count, give one that makes a "
            'single code: cycles, fixed-digit, a group without "base_codes", or a quotient '
            'with one of "sums"'
        )
    seen = 0
    with run_jobs([_Listing(question, space, settings)], 1, settings.deadline()) as events:
        for event in events:
            match event:
                case Finished(_, total):
                    return Count(total)
                case Failed(_, cause):
                    return Count(seen, f"{settings.solver} failed: {cause}")
                case Message(_, so_far):
                    seen = so_far
            if progress:
                progress(seen)
    return Count(seen, settings.out_of_time)
