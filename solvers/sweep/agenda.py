"""What to do next: always the job that promises the most for the least.

A job's price is its budget times the cube of its model's size. So small models are tried first,
and are tried again with a larger budget before much larger ones are tried at all.

A group without a family has no larger group with one. So a group is extended only once one of its
cases has outlived a first try. Until then its cases are scouts, priced by the smaller models that
they may lead to.
"""

import heapq
from dataclasses import replace
from itertools import count
from math import log10
from random import Random

from checkcodes_encodings.symmetries.symmetry import Generators
from solvers.running.settings import Settings
from solvers.sweep import packing
from solvers.sweep.attempts import METHODS, Attempt, Verdict, budget
from solvers.sweep.cases import Case, Extension
from solvers.sweep.ledger import MAX_ROUND, Entry, Extended, Tried
from solvers.sweep.standing import History, Standing, decisive

Job = Attempt | Extension

SHRINKING = 3  # about how many times smaller the models of an extended group are
VARIABLES_PER_DECADE = 80  # about so many more make the search tree ten times as large
LONG_SHOT = 64  # how much dearer a case is whose first images may be a family, though not all
GIVEN_SIZE = 500  # given words leave little symmetry and much to propagate, as in a model so small


class Agenda:
    """An iterator of jobs that may run dry, and have more once it has heard of their results."""

    def __init__(self, standing: Standing, settings: Settings) -> None:
        self.standing, self.settings, self.question = standing, settings, standing.question
        self._heap: list[tuple[int, float, int, Attempt | Generators, bool]] = []
        self._serial = count()
        self._extending = set(standing.extended)
        self._begun: set[tuple[str, str, int]] = set()
        self._deferred: set[int] = set()
        # A stored verdict on the whole question is never repeated on trust. Its case runs again.
        self._checks = [
            replace(
                self._attempt(t.case, t.method, t.round), settings=replace(settings, seed=t.seed)
            )
            for t in filter(decisive, standing.tries)
        ]
        # The trivial group has the largest models. An idle worker should not start on them while
        # another is still listing the groups of prime order.
        self._extend((), 0)
        if () in standing.extended:
            for history in standing.histories.values():
                self._admit(history.case)

    def __iter__(self) -> "Agenda":
        return self

    def __next__(self) -> Job:
        if self._checks:
            return self._checks.pop()
        while self._heap:
            price, tie, serial, job, scout = heapq.heappop(self._heap)
            if not isinstance(job, Attempt):
                if self.standing.needs_extending(job):
                    ambient, known = self.standing.ambient, frozenset(self.standing.groups)
                    return Extension(self.question, ambient, job, self.settings.seed, known)
            elif not (scout and job.case.symmetry.generators in self._extending):
                key = (job.case.id, job.method, job.round)
                if key in self._begun or not self.standing.is_open(job.case):
                    continue
                if serial not in self._deferred and self.standing.is_barren(job.case):
                    self._deferred.add(serial)
                    if not scout:
                        heapq.heappush(self._heap, (price * LONG_SHOT, tie, serial, job, scout))
                    continue
                self._begun.add(key)
                return job
        raise StopIteration

    def hear(self, entry: Entry) -> None:
        cases = self.standing.add(entry)
        if isinstance(entry, Extended) and not entry.generators:
            cases += self.standing.groups[()]
        for case in cases:
            self._admit(case)
        if isinstance(entry, Tried):
            self._consider_extending(entry.case)
            if entry.verdict is not Verdict.FAILED:  # it would only fail again, until a new start
                self._plan(entry.case, entry.method)

    def _admit(self, case: Case) -> None:
        # At length 3 every code is a chain, so there the choice of encoding drops no case.
        encoding = self.settings.encoding if self.question.length > 3 else None
        if encoding and case.chains_only != (encoding == "chain"):
            return
        self._consider_extending(case)
        for method in METHODS:
            if method == "solve" or packing.suits(self.question, case):
                self._plan(case, method)

    def _consider_extending(self, case: Case) -> None:
        tried = self.standing.histories[case.id].rounds("solve")
        if tried and not case.parent and not self.standing.is_barren(case):
            self._extend(case.symmetry.generators, sum(case.sizes) // SHRINKING)

    def _extend(self, generators: Generators, size: int) -> None:
        if generators not in self._extending:
            self._extending.add(generators)
            self._push(generators, 1, size)

    def _plan(self, case: Case, method: str) -> None:
        history = self.standing.histories[case.id]
        round_ = history.rounds(method) + 1
        if round_ > MAX_ROUND or not self.standing.is_open(case):
            return
        if method == "pack" and history.first(Verdict.NEAR_MISS):
            return  # it would find the same family again; the namings have cases of their own
        size = max(case.sizes) if method == "pack" else sum(case.sizes)
        if method == "solve" and history.log_nodes is not None:
            decades = max(history.log_nodes, log10(budget(round_)))  # it may have proved too low
            size = min(size, round(decades * VARIABLES_PER_DECADE))
        if self.question.given and not case.relaxed and case.symmetry.trivial:
            size = min(size, GIVEN_SIZE)
        attempt = self._attempt(case, method, round_)
        self._push(attempt, round_, size)
        if (method, round_) == ("solve", 1) and not case.parent:
            self._push(attempt, round_, size // SHRINKING, scout=True)

    def _attempt(self, case: Case, method: str, round_: int) -> Attempt:
        """It depends on earlier rounds alone, so that a try can be repeated as it was."""
        tries = self.standing.histories[case.id].tries
        before = History(case, [t for t in tries if t.method == method and t.round < round_])
        near, ambient = before.first(Verdict.NEAR_MISS), self.standing.ambient
        known = (near.round if near else None, before.log_nodes)
        return Attempt(self.question, ambient, self.settings, case, method, round_, *known)

    def _push(self, job: Attempt | Generators, round_: int, size: int, scout: bool = False) -> None:
        name = (job.case.id, job.method, round_) if isinstance(job, Attempt) else job
        tie = Random(f"{self.settings.seed} {name}").random()
        heapq.heappush(self._heap, (budget(round_) * size**3, tie, next(self._serial), job, scout))
