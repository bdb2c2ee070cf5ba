"""What has been done for one case: its tries, and the pieces of a try that is under way."""

from dataclasses import dataclass, field
from math import log10

from solvers.running.bar import Bar
from solvers.sweep.attempts import Verdict
from solvers.sweep.cases import Case
from solvers.sweep.ledger import Spread, Tried
from solvers.sweep.parts import Piece, weight


@dataclass
class Spreading:
    """The pieces that are done were `promised` so many nodes, and `proved` to hold so many."""

    round: int
    fingerprint: str
    waiting: dict[int, Piece] = field(default_factory=dict)
    nodes: int = 0
    seconds: float = 0.0
    promised: int = 0
    proved: int = 0

    @property
    def nodes_left(self) -> float:
        """The estimates of the pieces, corrected by how far out they have been so far."""
        estimate = sum(map(weight, self.waiting.values()))
        return estimate * self.proved / self.promised if self.promised else estimate


@dataclass
class History:
    case: Case
    tries: list[Tried] = field(default_factory=list)
    namings: list[str] = field(default_factory=list)  # the cases that stand for this one's namings
    every_naming: bool = False
    spreads: dict[str, Spreading] = field(default_factory=dict)  # by method
    _made: dict[str, int] = field(default_factory=dict)  # pieces

    def add(self, entry: Tried | Spread) -> None:
        if isinstance(entry, Tried):
            self.tries.append(entry)
            # One that found an answer is kept, so that a later run can find it there again.
            if entry.verdict is not Verdict.FOUND:
                self.spreads.pop(entry.method, None)
            return
        if entry.done is None or entry.method not in self.spreads:
            self.spreads[entry.method] = Spreading(entry.round, entry.fingerprint)
        spread, made = self.spreads[entry.method], self._made.get(entry.method, 0)
        if entry.done is not None:
            spread.promised += weight(spread.waiting.pop(entry.done, ()))
            spread.proved += entry.nodes + sum(map(weight, entry.pieces))
        spread.nodes += entry.nodes
        spread.seconds += entry.seconds
        spread.waiting.update(enumerate(entry.pieces, made))
        self._made[entry.method] = made + len(entry.pieces)

    def first(self, verdict: Verdict) -> Tried | None:
        return next((tried for tried in self.tries if tried.verdict is verdict), None)

    def completed(self, method: str | None = None) -> list[Tried]:
        """A try that crashed has used up no round, and shows nothing."""
        tries = (tried for tried in self.tries if method in (None, tried.method))
        return [tried for tried in tries if tried.verdict is not Verdict.FAILED]

    def rounds(self, method: str | None = None) -> int:
        return max((tried.round for tried in self.completed(method)), default=0)

    def estimate(self, method: str) -> float | None:
        """The latest, of the nodes that the method has still to see, as a power of ten."""
        if method in self.spreads:
            return log10(1 + self.spreads[method].nodes_left)
        known = (t.log_nodes for t in reversed(self.tries) if t.method == method)
        return next((each for each in known if each is not None), None)

    @property
    def is_unlisted(self) -> bool:
        """Has packing been tried, and not got so far as to list the base codes?"""
        packed = self.completed("pack")
        return bool(packed) and packed[-1].listed is None

    @property
    def log_nodes(self) -> float | None:
        """For the better method. In early ledgers a solver's try holds the estimate."""
        known = [each for each in map(self.estimate, ("pack", "walk")) if each is not None]
        return min(known, default=self.estimate("solve"))

    @property
    def seconds(self) -> float:
        under_way = (s for method, s in self.spreads.items() if s.round > self.rounds(method))
        return sum(t.seconds for t in self.tries) + sum(s.seconds for s in under_way)


class Gauge:
    """The progress of one try at a time, at the pace since it was last taken up."""

    def __init__(self) -> None:
        self._spread: Spreading | None = None
        self._bar = Bar()

    def __call__(self, history: History) -> str | None:
        if not history.spreads:
            return None
        spread = min(history.spreads.values(), key=lambda each: each.nodes_left)
        if spread is not self._spread:
            self._spread, self._bar = spread, Bar()
        bar = self._bar(spread.nodes, spread.nodes + spread.nodes_left)
        pieces = f"pieces to go: {len(spread.waiting):,}"
        return f"case {history.case.id}: {bar} (estimates err low); {pieces}"
