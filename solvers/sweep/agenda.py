"""What to do next: always the job that promises the most for the least.

A job's price is its budget times the cube of its model's size. So small models are tried first,
and are tried again with a larger budget before much larger ones are tried at all.
"""

import heapq
from dataclasses import replace
from itertools import count
from random import Random

from checkcodes_encodings.symmetry import Generators
from solvers.settings import Settings
from solvers.sweep import packing
from solvers.sweep.attempts import METHODS, Attempt, Verdict, budget
from solvers.sweep.cases import Case, Extension
from solvers.sweep.ledger import MAX_ROUND, Entry, Extended, Tried
from solvers.sweep.standing import Standing, decisive

Job = Attempt | Extension

# A refuted case rules out all that its group's extensions could add to it. So a group is extended
# only once a case has outlived its first try, or if one has too many variables to wait for that.
SMALL = 500
SHRINKING = 3  # about how many times smaller the models of an extended group are


class Agenda:
    """An iterator of jobs that may run dry, and have more once it has heard of their results."""

    def __init__(self, standing: Standing, settings: Settings) -> None:
        self.standing, self.settings, self.question = standing, settings, standing.question
        self.ambient = standing.ambient
        self._heap: list[tuple[int, float, int, Attempt | Generators]] = []
        self._serial = count()
        self._extending = set(standing.extended)
        # A stored verdict on the whole question is never repeated on trust. Its case runs again.
        for tried in filter(decisive, standing.tries):
            again = self._attempt(tried.case, tried.method, tried.round)
            self._push(-1, "", replace(again, settings=replace(settings, seed=tried.seed)))
        # The trivial group has the largest models. An idle worker should not start on them while
        # another is still listing the groups of prime order.
        self._extend((), 0)
        if () in standing.extended:
            for history in standing.histories.values():
                self._admit(history.case)

    def __iter__(self) -> "Agenda":
        return self

    def __next__(self) -> Job:
        while self._heap:
            price, _, _, job = heapq.heappop(self._heap)
            if isinstance(job, Attempt):
                if price < 0 or self.standing.is_open(job.case):
                    return job
            elif self.standing.needs_extending(job):
                known = frozenset(self.standing.groups)
                return Extension(self.question, self.ambient, job, self.settings.seed, known)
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
        self._consider_extending(case)
        for method in METHODS:
            if method == "solve" or packing.suits(self.question, case):
                self._plan(case, method)

    def _wanted(self, case: Case) -> bool:
        """At length 3 every code is a chain, so there the choice of encoding drops no case."""
        encoding = self.settings.encoding
        return (
            not encoding or self.question.length == 3 or case.chains_only == (encoding == "chain")
        )

    def _consider_extending(self, case: Case) -> None:
        history, size = self.standing.histories[case.id], sum(case.sizes)
        outlived = any(
            tried.method == "solve" and tried.verdict is not Verdict.REFUTED
            for tried in history.tries
        )
        if self._wanted(case) and not case.parent and (outlived or size > SMALL):
            self._extend(case.symmetry.generators, size // SHRINKING)

    def _extend(self, generators: Generators, size: int) -> None:
        if generators not in self._extending:
            self._extending.add(generators)
            self._push(budget(1) * size**3, str(generators), generators)

    def _plan(self, case: Case, method: str) -> None:
        history = self.standing.histories[case.id]
        round_ = history.rounds(method) + 1
        if not self._wanted(case) or round_ > MAX_ROUND or not self.standing.is_open(case):
            return
        if method == "pack" and any(t.verdict is Verdict.NEAR_MISS for t in history.tries):
            return  # it would find the same family again; the namings have cases of their own
        size = max(case.sizes) if method == "pack" else sum(case.sizes)
        if self.question.given and not case.relaxed and case.symmetry.trivial:
            size = min(size, SMALL)  # given words leave little symmetry, and much to propagate
        self._push(budget(round_) * size**3, case.id, self._attempt(case, method, round_))

    def _attempt(self, case: Case, method: str, round_: int) -> Attempt:
        near = self.standing.histories[case.id].first(Verdict.NEAR_MISS)
        since = near.round if near and near.method == "solve" and near.round < round_ else None
        return Attempt(self.question, self.ambient, self.settings, case, method, round_, since)

    def _push(self, price: int, name: str, job: Attempt | Generators) -> None:
        tie = Random(f"{self.settings.seed} {name}").random()
        heapq.heappush(self._heap, (price, tie, next(self._serial), job))
