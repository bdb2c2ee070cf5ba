"""What a ledger's entries add up to, case by case."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from checkcodes.question import Question
from checkcodes_encodings.symmetry import Generators
from solvers.sweep.attempts import Verdict
from solvers.sweep.cases import Case
from solvers.sweep.ledger import Entry, Extended, Tried
from solvers.sweep.namings import score
from solvers.sweep.questions import relaxed


class State(StrEnum):
    FOUND = "found"
    REFUTED = "refuted"  # just what the case asks
    EVERY_NAMING = "refuted for every naming"  # one by one, where the relaxed case is not
    UNDECIDED = "undecided"
    UNTRIED = "untried"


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
        self.groups: set[Generators] = {()}
        self.extended: set[Generators] = set()
        self.tries: list[Tried] = []
        self.rejected = 0
        self.best: Tried | None = None
        for relax in {False, relaxed(question) != question}:
            for encoding in ("direct", "chain")[: 1 + (question.length > 3)]:
                self._meet(Case.of(question, (), ((),) * question.codes, encoding, relax))
        for entry in entries:
            self.add(entry)

    def add(self, entry: Entry) -> list[Case]:
        """Take in an entry, and return the cases that it brings to light."""
        if isinstance(entry, Extended):
            self.extended.add(entry.generators)
            self.groups.update(case.symmetry.generators for case in entry.cases)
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
        return [case for case in named if self._meet(case)]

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
        return State.UNDECIDED if history.tries else State.UNTRIED

    def is_open(self, case: Case) -> bool:
        parent = self.histories.get(case.parent or "")
        if parent and parent.first(Verdict.REFUTED):
            return False
        return self.state(case) in (State.UNDECIDED, State.UNTRIED)

    def unextended(self) -> int:
        """The groups that may have a family, and whose extensions are not yet listed."""
        cases = (history.case for history in self.histories.values() if not history.case.parent)
        alive = {case.symmetry.generators for case in cases if self.state(case) != State.REFUTED}
        return len(alive - self.extended)

    def _meet(self, case: Case) -> bool:
        new = case.id not in self.histories
        if new:
            self.histories[case.id] = History(case)
        return new


def decisive(tried: Tried) -> bool:
    """Only a family, or a refutation that assumes nothing, answers the question."""
    unrestricted = tried.case.symmetry.trivial and not tried.case.chains_only
    return tried.verdict is Verdict.FOUND or (tried.verdict is Verdict.REFUTED and unrestricted)
