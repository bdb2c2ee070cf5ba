"""From the best arcs of the graph to a scheme with a short period.

A cycle of the graph may come back with its digits renamed, and must then go round again. So the
walk keeps track of the names, breadth first, until it is back at the very step where it began.
"""

from collections.abc import Iterable
from itertools import permutations

import numpy as np

from checkcodes.schemes.scheme import Scheme
from solvers.schemes.classes import BASE, Permutation, SchemeClass
from solvers.schemes.steps import Graph
from solvers.schemes.tables import Tables

NAMINGS = list(permutations(range(BASE), 2))  # the digits that are called 0 and 1

_PATIENCE = 1_000_000  # arcs to try, after which the shortest period so far will do
_LOST_ZEROS = 4

Named = tuple[int, int, int]  # a node, and its digits for 0 and 1
Place = tuple[int, bytes]  # a node, and its digit for each of the scheme's


def scheme_of(kind: SchemeClass, graph: Graph, arcs: Iterable[tuple[int, int]]) -> Scheme:
    """A scheme of these arcs, each with a naming. Every one must lead on to another."""
    ways: dict[Named, list[int]] = {}
    for arc, naming in arcs:
        ways.setdefault((int(graph.source[arc]), *NAMINGS[naming]), []).append(arc)

    def after(named: Named, arc: int) -> Named:
        zero, one = graph.digits[arc, list(named[1:])].tolist()
        return int(graph.target[arc]), zero, one

    # Taking the first way every time closes sooner or later. That is the period to beat.
    start, seen = next(iter(ways)), set()
    while start not in seen:
        seen.add(start)
        start = after(start, ways[start][0])
    best, _ = _closed(graph, {named: own[:1] for named, own in ways.items()}, start, _PATIENCE)

    onward = {named: {after(named, arc) for arc in own} for named, own in ways.items()}
    starts = set(ways)
    while (entered := set().union(*(onward[named] for named in starts))) != starts:
        starts = entered
    patience = _PATIENCE
    for start in sorted(starts):
        shorter, tried = _closed(graph, ways, start, len(best) - 1, patience)
        best, patience = shorter or best, patience - tried
    tables = _showing_lost_zeros(kind, best)
    return Scheme([table.tolist() for table in tables], "right", kind.targets[0])


def _closed(
    graph: Graph, ways: dict[Named, list[int]], start: Named, most: int, patience: int = _PATIENCE
) -> tuple[list[Tables], int]:
    """The tables of a shortest closed walk, if it has at most so many, and the arcs tried."""
    node, *named = start
    names = np.array([*named, *(x for x in range(BASE) if x not in named)], np.uint8)
    goals = {
        (node, np.argsort(digits).astype(np.uint8)[names].tobytes()): states
        for states, digits in graph.stabilisers[node]
    }
    first = (node, names.tobytes())
    came: dict[Place, tuple[Place, int]] = {}
    level, tried = [first], 0
    while level and most > 0 and tried < patience:
        places, level, most = level, [], most - 1
        for place in places:
            for arc in ways[place[0], place[1][0], place[1][1]]:
                tried += 1
                renamed = place[1].translate(graph.digits[arc].tobytes().ljust(256))
                there = (int(graph.target[arc]), renamed)
                if there in goals:
                    tables = [goals[there][graph.table[arc][:, list(place[1])]]]
                    while place != first:
                        place, arc = came[place]
                        tables.append(graph.table[arc][:, list(place[1])])
                    return tables[::-1], tried
                if there not in came:
                    came[there] = (place, arc)
                    level.append(there)
            if tried >= patience:
                break
    return [], tried


def _showing_lost_zeros(kind: SchemeClass, tables: list[Tables]) -> list[Tables]:
    """Rename the states between the tables, so that a few zeros spoil a valid number if they can.

    Leading zeros are read last. So a number that loses them is then invalid. No rate changes.
    """
    period, accept = len(tables), set(kind.targets[0])
    names: list[Permutation] = []

    def unseen(choice: Permutation) -> list[int]:
        """For 1, 2, ... zeros: how often they lead from accepting to accepting, as named so far."""
        chosen, counts = [*names, choice], [0] * _LOST_ZEROS
        for i, before in enumerate(chosen):
            states = [before.index(s) for s in accept]
            for k in range(_LOST_ZEROS):
                states = [tables[(i + k) % period][s, 0] for s in states]
                if (j := (i + k + 1) % period) < len(chosen):
                    counts[k] += len(accept & {chosen[j][s] for s in states})
        return counts

    for _ in tables:
        names.append(min((states for states, _ in kind.group), key=unseen))
    return [
        np.array(names[(i + 1) % period], np.uint8)[table[np.argsort(names[i])]]
        for i, table in enumerate(tables)
    ]
