"""One try at one case, by one method, within one budget. It runs in a child or on a worker."""

import os
import time
from dataclasses import dataclass, replace
from enum import StrEnum
from importlib.util import find_spec
from math import log10

from checkcodes.question import Question
from checkcodes_encodings import ENCODINGS
from checkcodes_encodings.model import Formulation
from checkcodes_encodings.symmetries.groups import Ambient
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.namings import Codes, Namings, Renamed
from solvers.backends import load_backend
from solvers.backends.base import Backend, NoSolution
from solvers.running.processes import Emit
from solvers.running.settings import PORTFOLIO, Settings
from solvers.sweep.cases import Case
from solvers.sweep.packing import pack
from solvers.sweep.tree import Tree

FIRST_BUDGET = 3000  # conflicts
GROWTH = 4
COVER_BUDGET = 40_000  # from here on, xcover's speed repays the second that it takes to load
NODES_PER_CONFLICT = 20  # of xcover's tree, at which the two take about as long
MAX_TREE = 4500  # variables; past this many, even to probe the tree is slow
WALK = "a walk of the exact-cover tree"
METHODS = ("solve", "pack")


class Verdict(StrEnum):
    FOUND = "found"
    REFUTED = "refuted"
    NEAR_MISS = "near-miss"  # the relaxed question has a family, but no naming of it is an answer
    UNDECIDED = "undecided"
    FAILED = "failed"


@dataclass(frozen=True)
class Outcome:
    """Nothing here is verified yet."""

    verdict: Verdict
    solver: str
    version: str
    best: Renamed | None = None
    listed: int | None = None
    log_nodes: float | None = None  # of a complete search, if it was estimated
    namings: tuple[Move, ...] = ()  # those that are now worth a case of their own
    every_naming: bool = False  # whether they stand for all
    seconds: float = 0.0  # of the processor


@dataclass(frozen=True)
class Attempt:
    """What earlier tries have shown comes last: `near_miss` is the first round in which the relaxed
    question was solved, and `log_nodes` the estimate of the case's exact-cover tree.
    """

    question: Question
    ambient: Ambient
    settings: Settings
    case: Case
    method: str
    round: int
    near_miss: int | None = None
    log_nodes: float | None = None

    @property
    def budget(self) -> int:
        return budget(self.round)

    def __call__(self, emit: Emit) -> Outcome:
        start = _processor_seconds()
        case, seed = self.case, self.settings.seed + self.round
        namings = Namings(self.question, self.ambient, case.symmetry, case.chains_only, seed)
        outcome = self._pack(namings) if self.method == "pack" else self._solve(namings)
        # A finished list that is too long to pack is much shorter under any one naming.
        too_long = outcome.verdict is Verdict.UNDECIDED and outcome.listed
        if self.case.relaxed and (outcome.verdict is Verdict.NEAR_MISS or too_long):
            classes = tuple(namings.classes())
            outcome = replace(outcome, namings=classes, every_naming=namings.complete)
        return replace(outcome, seconds=_processor_seconds() - start)

    def _solve(self, namings: Namings) -> Outcome:
        """The first try that a solver leaves undecided measures the tree. A small one is walked."""
        encoding = self.case.encoding
        if encoding == "direct" and self.settings.encoding == "table":
            encoding = "table"
        formulation = ENCODINGS[encoding](self.case.asks(self.question), self.case.symmetry)
        if encoding != "direct" or formulation.model.variables > MAX_TREE:
            return self._ask_solver(formulation, namings)
        outcome, log_nodes = None, self.log_nodes
        if log_nodes is None:
            outcome = self._ask_solver(formulation, namings)
            if outcome.verdict is not Verdict.UNDECIDED:
                return outcome
            log_nodes = round(Tree(formulation.model).log_size(self.settings.seed), 1)
        if log_nodes <= log10(self.budget) and Tree(formulation.model).refutes(self.budget):
            return Outcome(Verdict.REFUTED, WALK, WALK)
        return replace(outcome or self._ask_solver(formulation, namings), log_nodes=log_nodes)

    def _ask_solver(self, formulation: Formulation, namings: Namings) -> Outcome:
        """Once the relaxed question is known to be easy, a larger budget buys more solutions."""
        nodes = log10(self.budget * NODES_PER_CONFLICT)
        in_reach = self.log_nodes is not None and self.log_nodes <= nodes
        cover = in_reach and self.budget >= COVER_BUDGET and not self.near_miss
        backend = _backend(solver_for(self.settings, self.round), prefer_cover=cover)
        each = budget(self.near_miss or self.round)
        outcome = Outcome(Verdict.UNDECIDED, backend.settings.solver, backend.version)
        for try_ in range(self.budget // each):
            seed = self.settings.seed + (self.round << 32) + (try_ << 40)
            answer = backend.solve(formulation.model, seed, each)
            if answer is NoSolution.REFUTED:
                return replace(outcome, verdict=Verdict.REFUTED)
            if not isinstance(answer, NoSolution):
                new = self._judge(formulation.decode(answer), namings, backend)
                if new.best and (not outcome.best or new.best.score > outcome.best.score):
                    outcome = new
                if outcome.verdict is Verdict.FOUND:
                    break
        return outcome

    def _pack(self, namings: Namings) -> Outcome:
        settings = Settings(solver="cover" if self.settings.solver == "cover" else "pysat")
        lister = _backend(settings, prefer_cover=self.budget >= COVER_BUDGET)
        packing = pack(self.case.asks(self.question), self.case.symmetry, lister, self.budget)
        outcome = Outcome(Verdict.UNDECIDED, lister.settings.solver, lister.version)
        if packing.codes:
            outcome = self._judge(packing.codes, namings, lister)
        if packing.exhausted:
            outcome = replace(outcome, verdict=Verdict.REFUTED)
        return replace(outcome, listed=packing.listed)

    def _judge(self, codes: Codes, namings: Namings, backend: Backend) -> Outcome:
        best = (
            namings.best(codes) if self.case.relaxed else Renamed(self.ambient.identity, codes, 0)
        )
        verdict = Verdict.UNDECIDED
        if len(codes) == self.question.codes:
            whole = len(best.codes) == len(codes) and not best.misses
            verdict = Verdict.FOUND if whole else Verdict.NEAR_MISS
        return Outcome(verdict, backend.settings.solver, backend.version, best)


def budget(round_: int) -> int:
    """Rounds count from 1."""
    return int(FIRST_BUDGET * GROWTH ** (round_ - 1))


def solver_for(settings: Settings, round_: int) -> Settings:
    """The workers share out the cases, so each solver has one thread. A portfolio takes turns."""
    turn = PORTFOLIO[(round_ - 1) % len(PORTFOLIO)]
    return replace(
        settings, solver=turn if settings.solver == "portfolio" else settings.solver, workers=1
    )


def _backend(settings: Settings, prefer_cover: bool) -> Backend:
    if prefer_cover and find_spec("xcover"):
        settings = Settings(solver="cover")
    return load_backend(settings)


def _processor_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system
