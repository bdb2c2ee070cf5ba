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

from checkcodes.exceptions import InputError
from checkcodes_encodings.symmetries.symmetry import Generators
from solvers.running.settings import Settings
from solvers.sweep import parts
from solvers.sweep.attempts import (
    MAX_LISTING,
    MAX_ROUND,
    Attempt,
    Share,
    Verdict,
    WarmUp,
    budget,
    methods_for,
    round_for,
)
from solvers.sweep.cases import Case, GroupCase
from solvers.sweep.focus import EVERYTHING, Focus
from solvers.sweep.history import History
from solvers.sweep.ledger import Entry, Extended, Spread, Tried
from solvers.sweep.sources import LARGE_BASE, Discovery, Extension
from solvers.sweep.standing import Standing, decisive

Job = Attempt | Extension | Discovery | WarmUp

SHRINKING = 3  # about how many times smaller the models of an extended group are
VARIABLES_PER_DECADE = 60  # about so many more make the search tree ten times as large
LONG_SHOT = 64  # how much dearer a case is whose first images may be a family, though not all
GIVEN_SIZE = 500  # given words leave little symmetry and much to propagate, as in a model so small
SETTLING_SIZE = 300  # where all cases must be settled, only the budget tells them apart


class Agenda:
    """An iterator of jobs that may run dry, and have more once it has heard of their results.

    The jobs in `first` go before all others. If the last job was a piece, `spanning` is its case.
    """

    def __init__(self, standing: Standing, settings: Settings, focus: Focus = EVERYTHING) -> None:
        self.standing, self.settings, self.question = standing, settings, standing.question
        self.focus = focus
        self.spanning: History | None = None
        if focus.only is not None and focus.only not in standing.histories:
            raise InputError(f"the sweep has no case {focus.only!r:.40}")
        self._heap: list[tuple[int, float, int, Attempt | Generators, bool]] = []
        self._serial = count()
        self._extending = set(standing.extended)
        self._begun: set[tuple[str, str, int, int | None]] = set()
        self._deferred: set[int] = set()
        self._planned: set[tuple[str, str]] = set()  # a case has one try by a method at a time
        self.first: list[Job] = []
        if not focus.narrow and settings.seed not in standing.seeds:
            self.first.append(Discovery(self.question, standing.ambient, settings.seed))
        # A stored verdict on the whole question is never repeated on trust. Its case runs again.
        self._checked = {(t.case.id, t.method): t for t in filter(decisive, standing.tries)}
        for tried in self._checked.values():
            found = tried.verdict is Verdict.FOUND  # in one of the pieces that are left, if any
            if not (found and self._plan_pieces(tried.case, tried.method)):
                attempt = self._attempt(tried.case, tried.method, tried.round)
                self.first.append(replace(attempt, settings=replace(settings, seed=tried.seed)))
        large = self.question.base >= LARGE_BASE
        self._extend((), large * self.question.base ** (self.question.length - 1) * SHRINKING)
        # The trivial group has the largest models. An idle worker should not start on them while
        # another is still listing the groups of prime order.
        for history in standing.histories.values():
            if () in standing.extended or focus.only or not history.case.structure.trivial:
                self._admit(history.case)

    def __iter__(self) -> "Agenda":
        return self

    def __next__(self) -> Job:
        if self.first:
            return self.first.pop()
        while self._heap:
            price, tie, serial, job, scout = heapq.heappop(self._heap)
            if not isinstance(job, Attempt):
                if self.standing.needs_extending(job):
                    ambient, known = self.standing.ambient, frozenset(self.standing.groups)
                    return Extension(self.question, ambient, job, self.settings.seed, known)
            elif self._is_due(job, scout):
                if serial not in self._deferred and self.standing.is_barren(job.case) and price:
                    self._deferred.add(serial)
                    if not scout:
                        heapq.heappush(self._heap, (price * LONG_SHOT, tie, serial, job, scout))
                    continue
                self._begun.add(_key(job))
                self.spanning = self.standing.histories[job.case.id] if job.share else None
                return job
        raise StopIteration

    def hear(self, entry: Entry) -> None:
        cases = self.standing.add(entry)
        if isinstance(entry, Extended) and not entry.generators:
            cases += self.standing.groups[()]
        for case in cases:
            self._admit(case)
        if isinstance(entry, Spread):
            self._plan_pieces(entry.case, entry.method, len(entry.pieces))
        if isinstance(entry, Tried):
            self._consider_extending(entry.case)
            if entry.verdict is not Verdict.FAILED:  # it would only fail again, until a new start
                self._planned.discard((entry.case.id, entry.method))
            for method in methods_for(self.question, entry.case):
                self._plan(entry.case, method)

    def _is_due(self, job: Attempt, scout: bool) -> bool:
        case, history = job.case, self.standing.histories[job.case.id]
        if scout and isinstance(case, GroupCase) and case.generators in self._extending:
            return False
        spread = history.spreads.get(job.method)
        if job.share and not (spread and job.share.number in spread.waiting):
            return False
        if job.method != "solve" and history.first(Verdict.NEAR_MISS):
            return False
        checked = job.share is not None and (case.id, job.method) in self._checked
        return _key(job) not in self._begun and (checked or self.standing.is_open(case))

    def _admit(self, case: Case) -> None:
        # At length 3 every code is a chain, so there the choice of encoding drops no case.
        encoding = self.settings.encoding if self.question.length > 3 else None
        if not encoding or case.chains_only == (encoding == "chain"):
            self._consider_extending(case)
            for method in methods_for(self.question, case):
                if not (self._wants(case) and self._plan_pieces(case, method)):
                    self._plan(case, method)

    def _wants(self, case: Case) -> bool:
        return self.focus.settles(case, self.standing) and self.standing.is_open(case)

    def _consider_extending(self, case: Case) -> None:
        if isinstance(case, GroupCase) and not case.parent:
            tried = self.standing.histories[case.id].tries
            if tried and not self.standing.is_barren(case):
                self._extend(case.generators, 0 if self.focus.narrow else case.size // SHRINKING)

    def _extend(self, generators: Generators, size: int) -> None:
        if generators not in self._extending and self.focus.only is None:
            self._extending.add(generators)
            self._push(generators, budget(1) * size**3)

    def _plan(self, case: Case, method: str) -> None:
        history = self.standing.histories[case.id]
        round_ = self._next_round(history, method)
        if round_ is None or round_ > MAX_ROUND or (case.id, method) in self._planned:
            return
        self._planned.add((case.id, method))
        attempt, size = self._attempt(case, method, round_), self._size(history, method, round_)
        self._push(attempt, budget(round_) * size**3)
        if (method, round_) == ("solve", 1) and isinstance(case, GroupCase) and not case.parent:
            self._push(attempt, budget(round_) * (size // SHRINKING) ** 3, scout=True)

    def _next_round(self, history: History, method: str) -> int | None:
        case, last = history.case, history.rounds(method)
        if not self._wants(case):
            first = (method, last) == ("solve", 0) and not case.parent
            return 1 if first and self.focus.scouts(case, self.standing) else None
        if history.first(Verdict.NEAR_MISS):
            # A search would meet the same family again, and the namings have cases of their own.
            return last + 1 if method == "solve" and not self.focus.narrow else None
        if method == "solve":
            exhausts = self.focus.narrow and len(methods_for(self.question, case)) > 1
            return None if exhausts and last else last + 1
        scouted = any(tried.method == "solve" for tried in history.tries)
        if method in history.spreads or (method == "walk" and not scouted):
            return None
        if method == "pack" and history.is_unlisted:
            if last >= (longest := round_for(MAX_LISTING)):
                return None
            return longest if self.focus.narrow and last > 1 else last + 1
        if self.focus.only is not None:
            packs = "pack" in methods_for(self.question, case) and not history.is_unlisted
            waits = method == "walk" and packs and history.rounds("pack") < MAX_ROUND
            return None if waits or not scouted else max(MAX_ROUND, last + 1)
        if (estimate := history.estimate(method)) is None:
            return last + 1
        # A larger budget tunes the tree better, so a high estimate is first made again.
        enough, spreading = round_for(10**estimate), round_for(parts.PIECE_NODES + 1)
        if last < spreading:
            enough = min(enough, last + (2 if method == "walk" else 1), spreading)
        return max(enough, last + 1)

    def _size(self, history: History, method: str, round_: int) -> int:
        case = history.case
        if self.focus.narrow:
            return SETTLING_SIZE // (2 if method == "pack" else 1)
        if not isinstance(case, GroupCase):
            return case.size if history.tries else 0  # each was picked for its promise
        size = max(case.sizes) if method == "pack" else case.size
        if history.log_nodes is not None:
            decades = max(history.log_nodes, log10(budget(round_)))  # it may have proved too low
            size = min(size, round(decades * VARIABLES_PER_DECADE))
        if self.question.given and not case.relaxed and case.structure.trivial:
            size = min(size, GIVEN_SIZE)
        return size

    def _plan_pieces(self, case: Case, method: str, newest: int | None = None) -> bool:
        history = self.standing.histories[case.id]
        if (spread := history.spreads.get(method)) is None:
            return False
        round_ = round_for(spread.nodes + spread.nodes_left)  # it grows dearer if it overruns
        price = budget(round_) * self._size(history, method, round_) ** 3
        price *= (case.id, method) not in self._checked
        attempt, waiting = self._attempt(case, method, spread.round), list(spread.waiting.items())
        for number, piece in waiting[0 if newest is None else len(waiting) - newest :]:
            self._push(replace(attempt, share=Share(number, piece, spread.fingerprint)), price)
        return True

    def _attempt(self, case: Case, method: str, round_: int) -> Attempt:
        """It depends on earlier rounds alone, so that a try can be repeated as it was."""
        tries = self.standing.histories[case.id].tries
        before = History(case, [t for t in tries if t.method == method and t.round < round_])
        near, ambient = before.first(Verdict.NEAR_MISS), self.standing.ambient
        easy = near.round if near else None
        return Attempt(self.question, ambient, self.settings, case, method, round_, easy)

    def _push(self, job: Attempt | Generators, price: int, scout: bool = False) -> None:
        """The pieces of a case stay together, the newest first, which keeps their number down."""
        name = _key(job)[:3] if isinstance(job, Attempt) else job
        tie = Random(f"{self.settings.seed} {name}").random()
        heapq.heappush(self._heap, (price, tie, -next(self._serial), job, scout))


def _key(job: Attempt) -> tuple[str, str, int, int | None]:
    return job.case.id, job.method, job.round, job.share.number if job.share else None
