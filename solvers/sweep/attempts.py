"""One try at one case, by one method, within one budget. It runs in a child or on a worker."""

import time
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import count
from math import log10

from checkcodes.question import Question
from checkcodes_encodings import ENCODINGS
from checkcodes_encodings.symmetries.groups import Ambient
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.namings import Codes, Namings, Renamed
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.processes import Emit
from solvers.running.settings import PORTFOLIO, Settings
from solvers.sweep import parts
from solvers.sweep.cases import Case, GroupCase
from solvers.sweep.parts import Exhaustive, Piece, in_pieces, weight

FIRST_BUDGET = 3000  # conflicts
GROWTH = 4
MAX_ROUND = 10  # the next budget would not fit a solver's counter
NODES_PER_CONFLICT = 100  # of the kernel, at which it and a solver take about as long
MAX_WALKED = 6000  # variables; past this many, even to survey the tree is slow
MAX_PACKED = 600  # variables of one base code; past this many, its list has no end in sight
MAX_LISTING = 100_000_000  # nodes; every piece of a packing makes the lists again
OVERRUN = 4  # how far a piece may pass its estimate before it hands back what is left
WORTH_WALKING = 30  # how far an estimate may pass the budget, since it may be too high
METHODS = ("solve", "pack", "walk")


class Verdict(StrEnum):
    FOUND = "found"
    REFUTED = "refuted"
    NEAR_MISS = "near-miss"  # the relaxed question has a family, but no naming of it is an answer
    UNDECIDED = "undecided"
    FAILED = "failed"


@dataclass(frozen=True)
class Outcome:
    """Nothing here is verified yet.

    With `pieces`, the try is not over: those are what is left of the piece that it was given or, if
    it started `afresh`, of the whole case.
    """

    verdict: Verdict
    solver: str
    version: str
    best: Renamed | None = None
    listed: int | None = None
    log_nodes: float | None = None  # of a complete search, if it was estimated
    namings: tuple[Move, ...] = ()  # those that are now worth a case of their own
    every_naming: bool = False  # whether they stand for all
    seconds: float = 0.0  # of the processor
    nodes: int = 0
    pieces: tuple[Piece, ...] | None = None
    afresh: bool = True
    fingerprint: str = ""


@dataclass(frozen=True)
class Share:
    """One numbered piece of a try that is spread over the workers."""

    number: int
    piece: Piece
    fingerprint: str


@dataclass(frozen=True)
class Attempt:
    """`near_miss` is the first round in which the relaxed question was solved."""

    question: Question
    ambient: Ambient
    settings: Settings
    case: Case
    method: str
    round: int
    near_miss: int | None = None
    share: Share | None = None

    def __call__(self, emit: Emit) -> Outcome:
        start = time.process_time()
        outcome = self._solve() if self.method == "solve" else self._exhaust()
        # A finished list that is too long to pack is much shorter under any one naming.
        too_long = (
            outcome.verdict is Verdict.UNDECIDED and outcome.listed and outcome.pieces is None
        )
        if (outcome.verdict is Verdict.NEAR_MISS or too_long) and (namings := self._namings()):
            classes = tuple(namings.classes())
            outcome = replace(outcome, namings=classes, every_naming=namings.complete)
        return replace(outcome, seconds=time.process_time() - start)

    def _solve(self) -> Outcome:
        """Once the relaxed question is known to be easy, a larger budget buys more solutions."""
        case = self.case
        table = case.encoding == "direct" and self.settings.encoding == "table"
        formulate = ENCODINGS["table" if table else case.encoding]
        formulation = formulate(case.asks(self.question), case.structure)
        backend = load_backend(solver_for(self.settings, self.round))
        each = budget(self.near_miss or self.round)
        outcome = blank = Outcome(Verdict.UNDECIDED, backend.settings.solver, backend.version)
        for try_ in range(budget(self.round) // each):
            seed = self.settings.seed + (self.round << 32) + (try_ << 40)
            answer = backend.solve(formulation.model, seed, each)
            if answer is NoSolution.REFUTED:
                return replace(outcome, verdict=Verdict.REFUTED)
            if not isinstance(answer, NoSolution):
                new = self._judge(formulation.decode(answer), blank)
                if new.best and (not outcome.best or new.best.score > outcome.best.score):
                    outcome = new
                if outcome.verdict is Verdict.FOUND:
                    break
        return outcome

    def _exhaust(self) -> Outcome:
        """A budget of more than one piece is not spent here, but handed out."""
        nodes = budget(self.round) * NODES_PER_CONFLICT
        backend = load_backend(Settings(solver="cover"))
        outcome = Outcome(Verdict.UNDECIDED, "cover", backend.version)
        if (search := self._search(nodes)) is None:
            return outcome
        outcome = replace(outcome, listed=search.listed, fingerprint=search.fingerprint)
        spreads = nodes > parts.PIECE_NODES
        if self.share and self.share.fingerprint == search.fingerprint:
            todo, outcome = list(self.share.piece), replace(outcome, afresh=False)
            restarts = self.method == "pack"  # a part that it drops must start again
            nodes = OVERRUN * max(parts.PIECE_NODES, weight(todo) * restarts)
        else:
            todo = search.split(nodes)
            estimate = weight(todo)
            outcome = replace(outcome, log_nodes=_log(estimate))
            if spreads and estimate > parts.PIECE_NODES:
                in_reach = estimate <= OVERRUN * nodes or self.round == MAX_ROUND or self.share
                return replace(outcome, pieces=in_pieces(todo) if in_reach else None)
            if self.method == "walk" and estimate > WORTH_WALKING * nodes:
                return outcome
            nodes = min(nodes, OVERRUN * parts.PIECE_NODES)
        codes, spent, left = search.search(todo, nodes)
        outcome = replace(outcome, nodes=spent)
        if codes:
            outcome = self._judge(codes, outcome)
        if outcome.verdict is not Verdict.UNDECIDED:
            return outcome
        if not outcome.afresh or (spreads and left):
            return replace(outcome, pieces=in_pieces(left))
        if left:
            return replace(outcome, log_nodes=_log(spent + weight(left)))
        return replace(outcome, verdict=Verdict.REFUTED)

    def _search(self, nodes: int) -> Exhaustive | None:
        """Numba is slow to import, and many sweeps end before they need it."""
        from solvers.sweep.packing import packer
        from solvers.sweep.walking import Walker

        asked = self.case.asks(self.question)
        if self.method == "pack" and isinstance(self.case, GroupCase):
            return packer(asked, self.case.structure, min(nodes, MAX_LISTING))
        return Walker(asked, self.case, nodes)

    def _namings(self) -> Namings | None:
        case, seed = self.case, self.settings.seed + self.round
        if not (case.relaxed and isinstance(case, GroupCase)):
            return None
        return Namings(self.question, self.ambient, case.structure, case.chains_only, seed)

    def _judge(self, codes: Codes, outcome: Outcome) -> Outcome:
        namings = self._namings()
        best = namings.best(codes) if namings else Renamed(self.ambient.identity, codes, 0)
        verdict = Verdict.UNDECIDED
        if len(codes) == self.question.codes:
            whole = len(best.codes) == len(codes) and not best.misses
            verdict = Verdict.FOUND if whole else Verdict.NEAR_MISS
        return replace(outcome, verdict=verdict, best=best)


def methods_for(question: Question, case: Case) -> list[str]:
    """Listing pays when it serves several base codes, and can end only if each is small."""
    if case.chains_only:
        return ["solve"]
    packs = (
        isinstance(case, GroupCase)
        and len(set(stabilisers := case.structure.stabilisers)) < len(stabilisers)
        and all(stabilisers)
        and max(case.sizes) <= MAX_PACKED
        and not (case.has_surplus(question) or case.asks(question).given)
    )
    return ["solve", *["pack"] * packs, *["walk"] * (case.size <= MAX_WALKED)]


def budget(round_: int) -> int:
    """Rounds count from 1."""
    return int(FIRST_BUDGET * GROWTH ** (round_ - 1))


def round_for(nodes: float) -> int:
    """The first whose budget covers so many nodes. It may be past the last."""
    return next(each for each in count(1) if budget(each) * NODES_PER_CONFLICT >= nodes)


@dataclass(frozen=True)
class WarmUp:
    """The job of compiling a method, or of loading it if that is done."""

    method: str

    def __call__(self, emit: Emit) -> None:
        question, cycle = Question(base=3, codes=2, errors="single"), (Move.of(3, 3, "(012)"),)
        case = GroupCase.of(question, cycle, (cycle, cycle), "direct")
        Attempt(question, Ambient.of(question), Settings(), case, self.method, 1)(emit)


def _log(nodes: int) -> float:
    return round(log10(1 + nodes), 1)


def solver_for(settings: Settings, round_: int) -> Settings:
    """The workers share out the cases, so each solver has one thread. A portfolio takes turns."""
    turn = PORTFOLIO[(round_ - 1) % len(PORTFOLIO)]
    return replace(
        settings, solver=turn if settings.solver == "portfolio" else settings.solver, workers=1
    )
