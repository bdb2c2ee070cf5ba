"""The part of a search that runs in a child process: try space after space."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from typing import Any

from checkcodes.question import Question
from checkcodes_encodings.space import Space
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.processes import Emit
from solvers.running.settings import Settings

FIRST_BUDGET = 30_000  # conflicts
GROWTH = 3
FAVOUR = 8  # the likeliest space gets about as much as all the others together


class Stopwatch:
    """Seconds spent, by phase."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def __call__(self, phase: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[phase] += time.perf_counter() - start


@dataclass(frozen=True)
class Conclusion:
    """What a solver says of the last space that it tried. Nothing here is verified yet."""

    space: Space
    codes: list[list[str]] | None  # None if the space is refuted
    exact: bool
    notes: dict[str, Any]
    size: dict[str, int]
    seconds: dict[str, float]


@dataclass(frozen=True)
class Attempts:
    """Visit the spaces in rounds with growing budgets, and drop each one that is refuted."""

    question: Question
    spaces: list[Space]
    settings: Settings

    def __call__(self, emit: Emit) -> Conclusion:
        timed = Stopwatch()
        with timed("import"):
            backend = load_backend(self.settings)
        remaining = list(self.spaces)
        for round_ in count():
            for space in list(remaining):
                emit(f"{self.settings.solver}, round {round_ + 1}: {space}")
                with timed("encode"):
                    formulation = space.formulate(self.question)
                share = FAVOUR if space is self.spaces[0] else 1
                budget = FIRST_BUDGET * GROWTH**round_ * share if len(remaining) > 1 else None
                with timed("solve"):
                    answer = backend.solve(
                        formulation.model, self.settings.seed + (round_ << 32), budget
                    )
                if answer is NoSolution.UNDECIDED:
                    if budget is None:
                        raise RuntimeError("the solver gave up of its own accord")
                    continue
                remaining.remove(space)
                codes = None if isinstance(answer, NoSolution) else formulation.decode(answer)
                settled = codes is not None or (formulation.exact and space.structure.trivial)
                if settled or not remaining:
                    notes, size = space.provenance(*backend.signature), formulation.model.size()
                    return Conclusion(space, codes, formulation.exact, notes, size, timed.seconds)
        raise AssertionError("the rounds never end")
