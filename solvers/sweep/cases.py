"""A case is one model: the question under one symmetry, in one encoding."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm, prod
from typing import Any, NamedTuple

from checkcodes.exceptions import InputError, require_choice
from checkcodes.question import Question
from checkcodes_encodings import ENCODINGS
from checkcodes_encodings.space import Space
from checkcodes_encodings.symmetries.counting import has_room
from checkcodes_encodings.symmetries.groups import (
    Ambient,
    Group,
    cycle_lengths,
    is_prime,
)
from checkcodes_encodings.symmetries.moves import Move, Permutation, generated_group
from checkcodes_encodings.symmetries.relaxing import relaxed
from checkcodes_encodings.symmetries.stabilisers import Stabilisers
from checkcodes_encodings.symmetries.symmetry import Generators, Symmetry
from solvers.running.processes import Emit


class Action(NamedTuple):
    cycles: tuple[int, ...]  # of the digits
    positions: Permutation
    fixed: int  # codes
    moved: int


@dataclass(frozen=True)
class Case:
    """With `relaxed`, it asks the relaxed question, and so stands for all conjugates at once.

    `parent` is the relaxed case of which this one is a single naming.
    """

    symmetry: Symmetry
    encoding: str
    relaxed: bool = False
    parent: str | None = None

    @staticmethod
    def of(
        question: Question,
        generators: Generators,
        stabilisers: tuple[Generators, ...],
        encoding: str,
        relaxed: bool = False,
    ) -> "Case":
        name = f"sweep-{_digest([generators, stabilisers])}" if generators else "none"
        symmetry = Symmetry(name, question.base, question.length, generators, stabilisers)
        return Case(symmetry, encoding, relaxed)

    @cached_property
    def id(self) -> str:
        moves = [self.symmetry.generators, self.symmetry.stabilisers]
        return _digest([*moves, self.encoding, self.relaxed])

    @property
    def space(self) -> Space:
        return Space(self.symmetry, self.encoding)

    @property
    def chains_only(self) -> bool:
        return self.space.chains_only

    def asks(self, question: Question) -> Question:
        return relaxed(question) if self.relaxed else question

    def named(self, question: Question, naming: Move) -> "Case":
        """The whole question, under the conjugate that fixes this case's families once renamed."""
        renamed = self.symmetry.renamed(naming)
        case = Case.of(question, renamed.generators, renamed.stabilisers, self.encoding)
        return replace(case, parent=self.id if renamed.generators else None)

    @cached_property
    def sizes(self) -> list[int]:
        """About how many variables each base code takes."""
        base, length = self.symmetry.base, self.symmetry.length
        groups = [generated_group(moves, base, length) for moves in self.symmetry.stabilisers]
        if self.chains_only:  # the free ends, then the squares and their gates
            return [2 * base**3 + 4 * (length - 2) * base**3 // len(group) for group in groups]
        return [sum(map(_fixed_words, group)) // len(group) for group in groups]  # Burnside

    def has_surplus(self, question: Question) -> bool:
        """Are there more images than codes? The case then asks nothing of the last ones."""
        return self.symmetry.codes > question.codes

    def actions(self, codes: int) -> set[Action]:
        """What each move of prime order does, if it permutes the first so many images."""
        return {
            Action(cycles, positions, fixed, codes - fixed)
            for cycles, positions, images in self._prime_moves
            if max(images[:codes]) < codes
            for fixed in [sum(old == new for old, new in enumerate(images[:codes]))]
        }

    @cached_property
    def _prime_moves(self) -> set[tuple[tuple[int, ...], Permutation, Permutation]]:
        """The cycles of the digits, the positions, and where each image goes."""
        symmetry, moves = self.symmetry, set()
        subgroups = [
            generated_group(s, symmetry.base, symmetry.length) for s in symmetry.stabilisers
        ]
        number = {
            (index, image.after(fixing)): place
            for place, (index, image) in enumerate(symmetry.images)
            for fixing in subgroups[index]
        }
        for move in symmetry.group:
            cycles = tuple(sorted(cycle_lengths(move.digits)))
            if is_prime(lcm(*cycles, *cycle_lengths(move.positions))):
                images = tuple(number[i, move.after(image)] for i, image in symmetry.images)
                moves.add((cycles, move.positions, images))
        return moves

    def to_json(self) -> dict[str, Any]:
        data = {"case": self.id, "group": self.symmetry.to_json(), "encoding": self.encoding}
        return {**data, "relaxed": self.relaxed, "parent": self.parent}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Case":
        require_choice("encoding", data["encoding"], ENCODINGS)
        symmetry = Symmetry.from_json(data["group"], question)
        case = Case(symmetry, data["encoding"], data["relaxed"], data["parent"])
        if case.id != data["case"] or not isinstance(case.parent, str | None):
            raise InputError("the name of a case does not fit its group")
        return case


def cases_of(question: Question, group: Group) -> Iterator[Case]:
    """The group's cases in every encoding that makes a difference. Counting may leave none."""
    return _cases(Stabilisers(question, group))


def _cases(stabilisers: Stabilisers) -> Iterator[Case]:
    question = stabilisers.question
    relax = relaxed(question) != question
    for way in stabilisers.ways():
        case = Case.of(question, stabilisers.group.generators, way, "direct", relax)
        yield case
        if question.length > 3 and case.symmetry.on_squares():
            yield replace(case, encoding="chain")


@dataclass(frozen=True)
class Extension:
    """The job of finding the groups that are one prime larger than this one, with their cases."""

    question: Question
    ambient: Ambient
    generators: Generators
    seed: int
    known: frozenset[Generators]

    def __call__(self, emit: Emit) -> tuple[list[Case], int, bool]:
        """The new cases, how many groups counting rejects, and whether no limit cut them short."""
        cases: list[Case] = []
        smaller = Group.canonical(self.ambient, self.generators)
        known, rejected, complete = set(self.known), 0, smaller.extends_fully
        for generators in smaller.extensions(self.seed):
            if not has_room(self.question, self.ambient.elements(generators)[1:]):
                rejected += 1
                continue
            group = Group.canonical(self.ambient, generators)
            if group.generators not in known:
                known.add(group.generators)
                stabilisers = Stabilisers(self.question, group)
                new = list(_cases(stabilisers))
                cases += new
                rejected += not new
                complete &= stabilisers.complete
        return cases, rejected, complete


def _fixed_words(move: Move) -> int:
    """A fixed word is told by one digit for each cycle of positions, which must come back to it."""
    digits, places = cycle_lengths(move.digits), cycle_lengths(move.positions)
    return prod(
        int(sum(place % cycle == 0 for cycle in digits) ** (places.count(place) // place))
        for place in set(places)
    )


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:12]
