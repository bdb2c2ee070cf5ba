"""The list of cases: each group of given orders, with each way in which it can permute q codes."""

from collections.abc import Collection, Iterator

from checkcodes.question import Question
from checkcodes_encodings.symmetries.groups import Ambient, Group, is_prime
from checkcodes_encodings.symmetries.stabilisers import Stabilisers
from checkcodes_encodings.symmetries.symmetry import Generators, Symmetry


def groups(question: Question, orders: Collection[int]) -> Iterator[Group]:
    """One from each conjugacy class. An order is a prime, or a product of two."""
    ambient = Ambient.of(question)
    seen: set[Generators] = set()
    waiting = [Group.canonical(ambient, ())]
    for smaller in waiting:
        for generators in smaller.extensions(0):
            order = len(ambient.elements(generators))
            extend = is_prime(order) and any(each % order == 0 < each - order for each in orders)
            if extend or order in orders:
                group = Group.canonical(ambient, generators)
                if group.generators not in seen:
                    seen.add(group.generators)
                    waiting += [group] * extend
                    yield from [group] * (order in orders)


def cases(question: Question, group: Group) -> list[Symmetry]:
    """All the ways, also those that counting rejects, since the mass formula weighs them too."""
    ways = Stabilisers(question, group, counting=False).ways()
    return [Symmetry("census", question.base, 3, group.generators, way) for way in ways]
