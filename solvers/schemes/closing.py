"""From the best arcs of the graph to a scheme with a short period.

A cycle of the graph may come back with its digits renamed, and must then go round again. So the
walk keeps track of the names, breadth first, until it is back at the very step where it began.
"""

from collections.abc import Iterable
from itertools import accumulate, permutations

import numpy as np

from checkcodes.schemes.scheme import Scheme
from solvers.schemes.classes import BASE, Permutation, SchemeClass
from solvers.schemes.steps import Graph, Integers
from solvers.schemes.tables import Tables

NAMINGS = list(permutations(range(BASE), 2))  # the digits that are called 0 and 1

_PATIENCE = 1_000_000  # arcs to try, after which the shortest period so far will do
_LOST_ZEROS = 4

Named = tuple[int, int, int]  # a node, and its digits for 0 and 1
Place = tuple[int, bytes]  # a node, and its digit for each of the scheme's


def scheme_of(
    kind: SchemeClass, graph: Graph, arcs: Iterable[tuple[int, int]], costs: list[Integers]
) -> Scheme:
    """A scheme of these arcs, each with a naming. Every one must lead on to another.

    Its period starts where the `costs` of its arcs come latest, for the sake of short numbers.
    """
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

    def earliness(first: int) -> list[int]:
        """An arc's errors end in its table, so those of the first table come round last."""
        order = [arc for arc, _ in best[first + 1 :] + best[: first + 1]]
        return [sum(accumulate(cost[order].tolist())) for cost in costs]

    first = min(range(len(best)), key=earliness)
    tables = _with_good_ends(kind, [table for _, table in best[first:] + best[:first]])
    return Scheme([table.tolist() for table in tables], "right", kind.targets[0])


def _closed(
    graph: Graph, ways: dict[Named, list[int]], start: Named, most: int, patience: int = _PATIENCE
) -> tuple[list[tuple[int, Tables]], int]:
    """The arcs and tables of a shortest closed walk, if it has at most so many, and the effort."""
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
                    walk = [(arc, goals[there][graph.table[arc][:, list(place[1])]])]
                    while place != first:
                        place, arc = came[place]
                        walk.append((arc, graph.table[arc][:, list(place[1])]))
                    return walk[::-1], tried
                if there not in came:
                    came[there] = (place, arc)
                    level.append(there)
            if tried >= patience:
                break
    return [], tried


def _with_good_ends(kind: SchemeClass, tables: list[Tables]) -> list[Tables]:
    """Rename the states between the tables, to choose which of them accept at each length.

    No rate in the limit changes. Leading zeros are read last: if zeros never lead from accepting to
    accepting, a number that loses them is invalid. And a twin in the leading digits is missed only
    if it ends in an accepting state, which some states see less often than others.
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

    def faults(choice: Permutation) -> list[int]:
        i, digits = len(names), np.arange(BASE)
        ends = tables[i - 1][tables[(i - 2) % period], digits]  # [state, x] is the state after xx
        accepted = np.isin(np.array(choice)[ends], list(accept)).sum(axis=1)
        one_zero, *more_zeros = unseen(choice)
        return [one_zero, int(accepted @ (accepted - 1)), *more_zeros]

    # The group moves state 0 through its orbit. A shift reaches any state outside it.
    choices = [states for states, _ in kind.group]
    choices += [tuple((s - row) % kind.states for s in range(kind.states)) for row in kind.rows]
    for _ in tables:
        names.append(min(choices, key=faults))
    return [
        np.array(names[(i + 1) % period], np.uint8)[table[np.argsort(names[i])]]
        for i, table in enumerate(tables)
    ]
