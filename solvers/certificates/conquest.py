"""Cube-and-conquer: refute cube after cube, and split those that prove too hard."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from solvers.certificates.checkpoint import Checkpoint
from solvers.certificates.cubes import Conquer, Satisfied, Split
from solvers.certificates.folder import Pair
from solvers.certificates.formula import Cnf
from solvers.running.cluster import run_anywhere
from solvers.running.processes import Failed, Finished
from solvers.running.settings import Settings
from solvers.trusted import MAX_CUBES, Clause

CONFLICTS = 150_000  # for one cube; its proof is then some 30 MB of text, and is checked in memory


class Undecided(Exception):
    """The run ended without a verdict. The message says why."""


@dataclass
class Conquest:
    """At all times the cubes that are refuted, running or waiting cover every case."""

    cnf: Cnf
    settings: Settings
    command: str
    checkpoint: Checkpoint
    pieces: int
    conflicts: int
    refuted: list[Clause] = field(default_factory=list)
    reused: int = 0
    _total: int = 1
    _waiting: deque[Clause] = field(default_factory=lambda: deque([()]))

    def run(
        self, deadline: float, scheduler: str | None, progress: Callable[[str], None]
    ) -> Satisfied | None:
        """A solution, or None once every cube is refuted and in the checkpoint."""
        workers, preload = self.settings.workers, ("solvers.backends.pysat",)
        with run_anywhere(self, workers, deadline, scheduler, preload) as events:
            for event in events:
                match event:
                    case Finished(_, Satisfied() as solution):
                        return solution
                    case Finished(job, outcome):
                        self.checkpoint.save(job.cube, outcome)
                        self._take(job.cube, outcome)
                    case Failed(_, cause):
                        raise Undecided(f"the solver failed: {cause}")
                progress(f"{len(self.refuted):,} of {self._total:,} cubes refuted")
        if len(self.refuted) < self._total:
            raise Undecided(self.settings.out_of_time)
        return None

    def __iter__(self) -> Iterator[Conquer]:
        return self

    def __next__(self) -> Conquer:
        """Unlike a generator, this may be asked again after it has run dry: a split refills it."""
        while self._waiting:
            cube = self._waiting.popleft()
            if (outcome := self.checkpoint.load(cube)) is None:
                # Half the limit leaves room for the splits of the jobs in flight.
                conflicts = self.conflicts if self._total < MAX_CUBES // 2 else None
                pieces = 1 if cube else self.pieces
                return Conquer(self.cnf, cube, self.settings, self.command, conflicts, pieces)
            self.reused += isinstance(outcome, Pair)
            self._take(cube, outcome)
        raise StopIteration

    def _take(self, cube: Clause, outcome: Pair | Split) -> None:
        if isinstance(outcome, Split):
            self._total += len(outcome.cubes) - 1
            self._waiting.extendleft(reversed(outcome.cubes))  # depth first reaches proofs soonest
        else:
            self.refuted.append(cube)
