"""List every base code that a stabiliser allows, then look for disjoint ones in the list.

A solver that is asked for several base codes at once meets each family once for every order of
them, and finds the same base codes again and again. A list has neither fault.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import or_

from checkcodes.question import Question
from checkcodes.words import DIGITS
from checkcodes_encodings import direct
from checkcodes_encodings.model import Membership, Solution
from checkcodes_encodings.symmetries.namings import Codes
from checkcodes_encodings.symmetries.relaxing import with_codes
from checkcodes_encodings.symmetries.symmetry import Generators, Symmetry
from solvers.backends.base import Backend
from solvers.running.allowance import within_budget
from solvers.sweep.cases import Case
from solvers.sweep.tree import members

MAX_LISTED = 200_000  # for one stabiliser
NODES_PER_CONFLICT = 4  # at which the two take about as long

BaseCode = tuple[int, ...]  # the variables that are true


def suits(question: Question, case: Case) -> bool:
    """Listing pays when it serves several base codes, and can end only if each has symmetry."""
    stabilisers = case.symmetry.stabilisers
    return (
        len(set(stabilisers)) < len(stabilisers)
        and all(stabilisers)
        and len(case.symmetry.images) == question.codes
        and not (case.chains_only or case.asks(question).given)
    )


@dataclass(frozen=True)
class Packing:
    """`codes` are the most that were seen. If `exhausted`, enough of them do not exist."""

    codes: Codes
    exhausted: bool
    listed: int | None  # base codes, if the lists were finished


@dataclass(frozen=True)
class _Listing:
    holds: Membership
    base_codes: list[BaseCode]

    def images(self, index: int) -> Codes:
        true = set(self.base_codes[index])
        return [[word for word, held in code.items() if held in true] for code in self.holds]


class _Enough(Exception):
    pass


def pack(question: Question, symmetry: Symmetry, lister: Backend, conflicts: int) -> Packing:
    needs = Counter(symmetry.stabilisers)
    listings = {}
    for stabiliser in reversed(needs):  # the largest has the shortest list, and may have none
        listing = _list(question, symmetry, stabiliser, lister, conflicts)
        if listing is None:
            return Packing([], False, None)
        if not listing.base_codes:
            return Packing([], True, 0)
        listings[stabiliser] = listing
    packer = _Packer(question, [listings[moves] for moves in needs], list(needs.values()))
    packer.nodes = conflicts * NODES_PER_CONFLICT
    exhausted = False
    try:
        if not packer.reaches(question.codes):
            exhausted = True
            while packer.reaches(packer.most + 1):  # what is left goes to the next best family
                pass
    except _Enough:
        pass
    return Packing(packer.best(), exhausted, len(packer.origins))


def _list(
    question: Question, symmetry: Symmetry, stabiliser: Generators, lister: Backend, conflicts: int
) -> _Listing | None:
    alone = replace(symmetry, stabilisers=(stabiliser,))
    formulation = direct.formulate(with_codes(question, len(alone.images)), alone)
    found: list[BaseCode] = []

    def visit(solution: Solution) -> None:
        found.append(tuple(sorted(solution)))
        if len(found) > MAX_LISTED:
            raise _Enough

    def everything() -> list[BaseCode] | None:
        try:
            lister.enumerate(formulation.model, visit)
        except _Enough:
            return None
        return sorted(found)

    base_codes = within_budget(conflicts, everything)
    return None if base_codes is None else _Listing(formulation.holds, base_codes)


class _Packer:
    """A search for a clique. The candidates are numbered, and a set of them is one long integer."""

    def __init__(self, question: Question, listings: Sequence[_Listing], needs: list[int]) -> None:
        self.listings, self.needs, self.nodes = listings, needs, 0
        self.origins = [(k, i) for k, it in enumerate(listings) for i in range(len(it.base_codes))]
        self.most, self.chosen = 0, list[int]()
        self.kinds: list[int] = []  # the candidates of each listing
        self.holders: dict[str, int] = {}  # the candidates whose images hold a word
        start = 0
        for listing in listings:
            self.kinds.append((1 << len(listing.base_codes)) - 1 << start)
            having = _by_variable(listing.base_codes)
            for code in listing.holds:
                for word, variable in code.items():
                    self.holders[word] = (
                        self.holders.get(word, 0) | having.get(variable, 0) << start
                    )
            start += len(listing.base_codes)
        self.holders.pop(question.share or "", None)
        # The images of a base code use all of an orbit of words or none, so one word tells.
        self.words = [{held: word for word, held in it.holds[0].items()} for it in listings]
        digits = DIGITS[: question.base]
        lines = (
            [first * (question.length - 2) + digits[-1] + d for d in digits] for first in digits
        )
        self.line = next(line for line in lines if question.share not in line)
        self.clashes = cache(self._clashes) if start <= 30_000 else self._clashes

    def reaches(self, target: int) -> bool:
        """Are there so many disjoint codes, with no more of any stabiliser than the case has?"""
        return self._extend([], 0, sum(self.kinds), [self.holders[w] for w in self.line], target)

    def best(self) -> Codes:
        origins = (self.origins[candidate] for candidate in sorted(self.chosen))
        return [code for kind, index in origins for code in self.listings[kind].images(index)]

    def _extend(
        self, chosen: list[int], codes: int, alive: int, line: list[int], target: int
    ) -> bool:
        """Every code has its own word on the line. Give the rarest word to a code, or to none."""
        self.nodes -= 1 + len(self.origins) // 10_000
        if self.nodes < 0:
            raise _Enough
        if codes > self.most:
            self.most, self.chosen = codes, chosen
        if codes >= target:
            return True
        while len(line := [left for word in line if (left := word & alive)]) >= target - codes:
            rarest = min(line, key=int.bit_count)
            for candidate in members(rarest):
                kind, more = self.origins[candidate][0], [*chosen, candidate]
                rest = alive & ~self.clashes(candidate)
                if sum(self.origins[each][0] == kind for each in more) == self.needs[kind]:
                    rest &= ~self.kinds[kind]
                if self._extend(more, codes + len(self.listings[kind].holds), rest, line, target):
                    return True
            alive &= ~rarest
        return False

    def _clashes(self, candidate: int) -> int:
        kind, index = self.origins[candidate]
        words = (self.words[kind][variable] for variable in self.listings[kind].base_codes[index])
        return reduce(or_, (self.holders.get(word, 0) for word in words))


def _by_variable(base_codes: list[BaseCode]) -> dict[int, int]:
    bits: dict[int, bytearray] = {}
    for index, base_code in enumerate(base_codes):
        for variable in base_code:
            if variable not in bits:
                bits[variable] = bytearray(len(base_codes) // 8 + 1)
            bits[variable][index // 8] |= 1 << index % 8
    return {variable: int.from_bytes(row, "little") for variable, row in bits.items()}
