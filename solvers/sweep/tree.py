"""The exact-cover tree of a case: how large it is and, if it is small, whether it has a solution.

A node branches on the first exactly-one group with the fewest choices. In the model's own order
that keeps to one corner of the table, and often meets a contradiction there within a few thousand
nodes, where clause learning and a shuffled search both wander.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import log10
from random import Random

from checkcodes_encodings.model import Model

PROBES = 30

Node = list[int]  # for each group still to cover, its variables that may yet be true, as bits


class Tree:
    """It reads groups and unit clauses, which are all that the direct encoding writes."""

    def __init__(self, model: Model) -> None:
        units = [clause[0] for clause in model.clauses if len(clause) == 1]
        usable = ~sum(1 << -unit for unit in units if unit < 0)
        groups = [*model.exactly_one, *((unit,) for unit in units if unit > 0)]
        self.root = [sum(1 << variable for variable in group) & usable for group in groups]
        self.clashes: dict[int, int] = defaultdict(int)
        for group in (*model.exactly_one, *model.at_most_one):
            members = sum(1 << variable for variable in group)
            for variable in group:
                self.clashes[variable] |= members

    def log_size(self, seed: int) -> float:
        """The base-10 logarithm of the number of nodes, by Knuth's random probes.

        The product of the numbers of choices along a random path is an unbiased estimate of the
        width of a level. A few probes miss the rare deep branches, so the figure is usually low.
        """
        random, nodes = Random(seed), PROBES
        for _ in range(PROBES):
            width, node = 1, self.root
            while node and (choices := _choices(node)):
                width *= len(choices)
                nodes += width
                node = self._child(node, random.choice(choices))
        return log10(nodes) - log10(PROBES)

    def refutes(self, nodes: int) -> bool:
        """Does a walk of at most so many nodes see the whole tree, and no solution in it?"""
        path = [iter([self.root])]
        while path:
            node = next(path[-1], None)
            if node is None:
                path.pop()
            elif not node or (nodes := nodes - 1) < 0:
                return False
            else:
                path.append(self._children(node))
        return True

    def _children(self, node: Node) -> Iterator[Node]:
        return (self._child(node, variable) for variable in _choices(node))

    def _child(self, node: Node, variable: int) -> Node:
        chosen, alive = 1 << variable, ~self.clashes[variable]
        return [group & alive for group in node if not group & chosen]


def _choices(node: Node) -> list[int]:
    return list(members(min(node, key=int.bit_count)))


def members(bits: int) -> Iterator[int]:
    while bits:
        last = bits.bit_length() - 1
        yield last
        bits ^= 1 << last
