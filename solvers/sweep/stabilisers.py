"""The ways in which a group can make a family: one stabiliser for each base code."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from checkcodes.question import Question
from checkcodes_encodings.moves import Move
from checkcodes_encodings.symmetry import Generators
from solvers.sweep.groups import Group, conjugates, cycle_lengths

MAX_WAYS = 2000  # for one group; base 10 stays far below

Way = tuple[int, ...]  # for each base code, the index of its stabiliser's class


def limits(question: Question, move: Move) -> tuple[int, int]:
    """How many codes of a family a move other than the identity can fix, and how many it can move.

    Say that it fixes f digits, and maps a line to itself. It then fixes f of the line's q words.
    Each code has its own word on the line, and is fixed just when that word is.
    """
    base, cycles, places = question.base, cycle_lengths(move.digits), cycle_lengths(move.positions)
    f = cycles.count(1)
    if not move.moves_positions:
        # In a fixed code, the words of fixed digits are a code of base f: a proper subsquare.
        binary_fails = f == 2 and {"transposition", "twin"} <= set(question.errors)
        if 2 * f > base or binary_fails:
            return 0, base if question.share else base - f
    # A line is kept when its own position is fixed, and the rest of its words can be. A cycle of
    # positions can be filled with fixed content by the digits of a cycle whose length divides it.
    keeps_a_line = 1 in places and all(
        any(place % cycle == 0 for cycle in cycles) for place in sorted(places)[1:]
    )
    if question.share or not keeps_a_line:
        return base, base
    return f - (question.no_triples and f > 0), base - f


def most_images(question: Question) -> int:
    """A few codes too many can be easier to find, when the larger number has more symmetry."""
    room = question.base - (question.no_triples or question.share is not None)
    return max(question.codes, min(room, question.codes * 3 // 2))


@dataclass(frozen=True)
class _Class:
    """A conjugacy class of subgroups."""

    generators: Generators  # of one member
    members: frozenset[frozenset[Move]]
    index: int
    fixed: tuple[int, ...]  # for each element but the identity, how many images it fixes


class Stabilisers:
    """The subgroups of a group that counting allows to fix a code, and their combinations."""

    def __init__(self, question: Question, group: Group) -> None:
        self.question, self.group = question, group
        self.limits = [limits(question, move) for move in group.elements[1:]]

    def ways(self) -> list[tuple[Generators, ...]]:
        """The choices that make enough codes, one from each class under the normaliser."""
        seen: set[Way] = set()
        ways = []
        for way in islice(self._completions((), 0, [0] * len(self.limits)), MAX_WAYS):
            if way not in seen:
                seen.update(_moved(way, action) for action in set(self._actions))
                ways.append(tuple(self._classes[index].generators for index in way))
        return ways

    def automorphisms(self, stabilisers: Sequence[Generators]) -> list[Move]:
        """Generators for the renamings that map these stabilisers' case to itself."""
        elements = self.group.ambient.elements
        way = tuple(sorted(self._class_of[frozenset(elements(moves))] for moves in stabilisers))
        acting = zip(self.group.automorphisms, self._actions, strict=True)
        keeping = [move for move, action in acting if _moved(way, action) == way]
        return [*self.group.centraliser(), *keeping]

    def _completions(self, way: Way, codes: int, fixed: list[int]) -> Iterator[Way]:
        """Long orbits come first, so every orbit is needed once there are just enough codes."""
        bounds = zip(fixed, self.limits, strict=True)
        if codes > most_images(self.question) or any(
            count > most_fixed or codes - count > most_moved
            for count, (most_fixed, most_moved) in bounds
        ):
            return
        if codes >= self.question.codes:
            yield way
            return
        for index in range(way[-1] if way else 0, len(self._classes)):
            added = self._classes[index]
            total = [a + b for a, b in zip(fixed, added.fixed, strict=True)]
            yield from self._completions((*way, index), codes + added.index, total)

    @cached_property
    def _classes(self) -> list[_Class]:
        everything, elements = self.group.elements, self.group.ambient.elements
        able = [move for move, (most, _) in zip(everything[1:], self.limits, strict=True) if most]
        allowed = {everything[0], *able}
        classes: list[_Class] = []
        known: set[frozenset[Move]] = set()
        candidates: list[Generators] = [()]
        for generators in candidates:
            subgroup = frozenset(elements(generators))
            if subgroup in known or not subgroup <= allowed:
                continue
            members = frozenset(frozenset(conjugates(subgroup, by)) for by in everything)
            known.update(members)
            index = len(everything) // len(subgroup)
            share = index // len(members)  # so many images have each conjugate as their stabiliser
            fixed = (share * sum(move in member for member in members) for move in everything[1:])
            classes.append(_Class(generators, members, index, tuple(fixed)))
            covered = set(subgroup)
            for move in able:
                if move not in covered:
                    covered.update(move.after(inside) for inside in subgroup)
                    candidates.append((*generators, move))
        useful = (each for each in classes if each.index <= most_images(self.question))
        return sorted(useful, key=lambda each: -each.index)

    @cached_property
    def _class_of(self) -> dict[frozenset[Move], int]:
        return {member: i for i, each in enumerate(self._classes) for member in each.members}

    @cached_property
    def _actions(self) -> list[Way]:
        """How each automorphism permutes the classes."""
        elements = self.group.ambient.elements
        return [
            tuple(
                self._class_of[frozenset(elements(conjugates(each.generators, by)))]
                for each in self._classes
            )
            for by in self.group.automorphisms
        ]


def has_room(question: Question, elements: Iterable[Move]) -> bool:
    """A quick test of a group's elements one by one, the identity left out."""
    return all(sum(limits(question, move)) >= question.codes for move in elements)


def _moved(way: Way, action: Way) -> Way:
    return tuple(sorted(action[index] for index in way))
