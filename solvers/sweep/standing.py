"""What a ledger's entries add up to, case by case."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial

from checkcodes.question import Question
from checkcodes_encodings.symmetries.groups import Ambient, is_prime
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.namings import score
from checkcodes_encodings.symmetries.relaxing import relaxed
from checkcodes_encodings.symmetries.symmetry import Generators
from solvers.sweep.attempts import Verdict
from solvers.sweep.cases import Action, Case
from solvers.sweep.ledger import Entry, Extended, Tried


class State(StrEnum):
    FOUND = "found"
    REFUTED = "refuted"  # just what the case asks
    EVERY_NAMING = "refuted for every naming"  # one by one, where the relaxed case is not
    IMPLIED = "implied"  # by a case that is ruled out, and asks less
    UNDECIDED = "undecided"
    UNTRIED = "untried"


RULED_OUT = (State.REFUTED, State.EVERY_NAMING, State.IMPLIED)


@dataclass
class History:
    case: Case
    tries: list[Tried] = field(default_factory=list)
    namings: list[str] = field(default_factory=list)  # the cases that stand for this one's namings
    every_naming: bool = False

    def first(self, verdict: Verdict) -> Tried | None:
        return next((tried for tried in self.tries if tried.verdict is verdict), None)

    @property
    def log_nodes(self) -> float | None:
        return next((t.log_nodes for t in self.tries if t.log_nodes is not None), None)

    def rounds(self, method: str | None = None) -> int:
        return max((t.round for t in self.tries if method in (None, t.method)), default=0)


class Standing:
    """It starts with the trivial group, which no counting rejects and every sweep extends."""

    def __init__(self, question: Question, entries: Iterable[Entry] = ()) -> None:
        self.question = question
        self.histories: dict[str, History] = {}
        self.ambient = Ambient.of(question)
        self.groups: dict[Generators, list[Case]] = {}
        self.extended: set[Generators] = set()
        self.tries: list[Tried] = []
        self.rejected = 0
        self.best: Tried | None = None
        self._dead: set[tuple[bool, Action]] = set()  # with whether that holds for chains only
        for relax in sorted({False, relaxed(question) != question}):
            for encoding in ("direct", "chain")[: 1 + (question.length > 3)]:
                self._meet(Case.of(question, (), ((),) * question.codes, encoding, relax))
        for entry in entries:
            self.add(entry)

    def add(self, entry: Entry) -> list[Case]:
        """Take in an entry, and return the cases that it brings to light."""
        if isinstance(entry, Extended):
            self.extended.add(entry.generators)
            self.rejected += entry.rejected
            return [case for case in entry.cases if self._meet(case)]
        self._meet(entry.case)
        history = self.histories[entry.case.id]
        history.tries.append(entry)
        self.tries.append(entry)
        if self.improves(entry.codes, entry.misses):
            self.best = entry
        named = [entry.case.named(self.question, naming) for naming in entry.namings]
        if named:
            history.namings = list(dict.fromkeys([*history.namings, *(case.id for case in named)]))
            history.every_naming = entry.every_naming
        new = [case for case in named if self._meet(case)]
        self._bury(self.histories[entry.case.parent or entry.case.id].case)
        return new

    def improves(self, codes: int, misses: int) -> bool:
        best = self.best
        return codes > 0 and (not best or score(codes, misses) > score(best.codes, best.misses))

    def state(self, case: Case) -> State:
        history = self.histories[case.id]
        if history.first(Verdict.FOUND):
            return State.FOUND
        if history.first(Verdict.REFUTED):
            return State.REFUTED
        named = (self.histories[name] for name in history.namings)
        if history.every_naming and all(each.first(Verdict.REFUTED) for each in named):
            return State.EVERY_NAMING
        if self._implied(case):
            return State.IMPLIED
        return State.UNDECIDED if history.tries else State.UNTRIED

    def is_open(self, case: Case) -> bool:
        return self.state(case) in (State.UNDECIDED, State.UNTRIED)

    def needs_extending(self, generators: Generators) -> bool:
        """A group without a family has no larger group with one."""
        return generators not in self.extended and any(
            self.state(case) not in RULED_OUT for case in self.groups[generators]
        )

    def _implied(self, case: Case) -> bool:
        """A family would contain one of a case that is ruled out, whose group has prime order."""
        if case.parent and self.state(self.histories[case.parent].case) in RULED_OUT:
            return True
        return any(
            own.fixed >= action.fixed and own.moved >= action.moved
            for chains_only, action in self._dead
            if chains_only == case.chains_only
            for own in case.actions
            if (own.cycles, own.positions) == (action.cycles, action.positions)
        )

    def _bury(self, case: Case) -> None:
        """Note what no move can do, if this case is ruled out and its group has prime order."""
        symmetry = case.symmetry
        if is_prime(len(symmetry.group)) and self.state(case) in RULED_OUT:
            for by in map(partial(Move, symmetry.group[0].digits), self.ambient.arrangements):
                for action in case.actions:
                    (move,) = by.conjugates([by._replace(positions=action.positions)])
                    self._dead.add((case.chains_only, action._replace(positions=move.positions)))

    def _meet(self, case: Case) -> bool:
        new = case.id not in self.histories
        if new:
            self.histories[case.id] = History(case)
            if not case.parent:
                self.groups.setdefault(case.symmetry.generators, []).append(case)
        return new


def decisive(tried: Tried) -> bool:
    """Only a family, or a refutation that assumes nothing, answers the question."""
    unrestricted = tried.case.symmetry.trivial and not tried.case.chains_only
    return tried.verdict is Verdict.FOUND or (tried.verdict is Verdict.REFUTED and unrestricted)
