"""The jobs that make new cases."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, product

from checkcodes.question import Question
from checkcodes_encodings.model import Model
from checkcodes_encodings.registry import candidates
from checkcodes_encodings.symmetries.counting import has_room
from checkcodes_encodings.symmetries.groups import Ambient, Group, with_cycles
from checkcodes_encodings.symmetries.relaxing import relaxed
from checkcodes_encodings.symmetries.stabilisers import Stabilisers
from checkcodes_encodings.symmetries.symmetry import Generators
from solvers.running.processes import Emit
from solvers.sweep.cases import Case, GroupCase

MAX_CANDIDATES = 8  # for one seed
LARGE_BASE = 11  # from here on, the groups of prime order are a poor start


def cases_of(question: Question, group: Group) -> Iterator[GroupCase]:
    """The group's cases in every encoding that makes a difference. Counting may leave none."""
    return _cases(Stabilisers(question, group))


@dataclass(frozen=True)
class Extension:
    """The job of finding the groups that are one prime larger than this one, with their cases."""

    question: Question
    ambient: Ambient
    generators: Generators
    seed: int
    known: frozenset[Generators]

    def __call__(self, emit: Emit) -> tuple[list[GroupCase], int, bool]:
        """The new cases, how many groups counting rejects, and whether no limit cut them short."""
        group = Group.canonical(self.ambient, self.generators)
        larger = group.extensions(self.seed)
        cases, rejected, complete = _listed(self.question, self.ambient, larger, self.known)
        return cases, rejected, complete and group.extends_fully


@dataclass(frozen=True)
class Discovery:
    """The job of finding the cases that extension reaches late, or never.

    They are the structures that are no groups and, in a large base, a few long cycles.
    """

    question: Question
    ambient: Ambient
    seed: int

    def __call__(self, emit: Emit) -> list[Case]:
        cases = []
        for structure in islice(candidates(self.question, self.seed), MAX_CANDIDATES):
            structure.literals(model := Model(), self.question.codes)
            cases.append(Case(structure, "direct", variables=model.variables))
        if self.question.base >= LARGE_BASE:
            cases += _listed(self.question, self.ambient, self._long_cycles(), frozenset())[0]
        return cases

    def _long_cycles(self) -> Iterator[Generators]:
        """Up to three fixed digits, and the others in up to four equal cycles."""
        ambient, free = self.ambient, self.ambient.free
        for fixed, cycles in product(range(4), range(1, 5)):
            length, rest = divmod(len(free) - fixed, cycles)
            if length > 2 and not rest:
                images = with_cycles([1] * fixed + [length] * (length * cycles))
                digits = ambient.renaming([free[image] for image in images])
                yield (ambient.identity._replace(digits=digits),)


def _listed(
    question: Question, ambient: Ambient, groups: Iterable[Generators], known: Iterable[Generators]
) -> tuple[list[GroupCase], int, bool]:
    cases: list[GroupCase] = []
    seen, rejected, complete = set(known), 0, True
    for generators in groups:
        if not has_room(question, ambient.elements(generators)[1:]):
            rejected += 1
            continue
        group = Group.canonical(ambient, generators)
        if group.generators not in seen:
            seen.add(group.generators)
            stabilisers = Stabilisers(question, group)
            new = list(_cases(stabilisers))
            cases += new
            rejected += not new
            complete &= stabilisers.complete
    return cases, rejected, complete


def _cases(stabilisers: Stabilisers) -> Iterator[GroupCase]:
    question = stabilisers.question
    relax = relaxed(question) != question
    for way in stabilisers.ways():
        case = GroupCase.of(question, stabilisers.group.generators, way, "direct", relax)
        yield case
        if question.length > 3 and case.structure.on_squares():
            yield replace(case, encoding="chain")
