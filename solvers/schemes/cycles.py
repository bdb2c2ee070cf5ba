"""The cycles of least mean cost, found by OR-Tools and proved least in whole numbers.

Take m from every cost. No cycle has a mean below m just when the nodes have potentials p with
cost - m + p(target) - p(source) >= 0 on every arc, as the potentials cancel around a cycle. The
cycles of mean m are then those of the tight arcs, where equality holds.

The library sees only a few of the arcs. Its cheapest circulation lowers m until they have
potentials; then the arcs that break the inequality join them, until there are none.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from checkcodes.exceptions import InternalError
from solvers.schemes.steps import Integers


def least_mean(
    source: Integers, target: Integers, cost: Integers
) -> tuple[Fraction, NDArray[np.bool_]] | None:
    """The least mean of a cycle and the tight arcs, or None if there is no cycle.

    >>> least_mean(np.array([0, 0, 1]), np.array([0, 1, 0]), np.array([3, 1, 4]))
    (Fraction(5, 2), array([False,  True,  True]))
    """
    if not len(cost):
        return None
    nodes = int(max(source.max(), target.max())) + 1
    mean = too_dear = Fraction(int(cost.max()) + 1)
    few = np.zeros(0, int)

    def lowered(arcs: Integers | slice) -> Integers:
        return cost[arcs] * mean.denominator - mean.numerator

    while True:
        while cycles := _negative_cycles(source[few], target[few], lowered(few)):
            mean = min(Fraction(int(cost[few[cycle]].sum()), len(cycle)) for cycle in cycles)
        potential = _potentials(nodes, source[few], target[few], lowered(few))
        slack = lowered(slice(None)) + potential[target] - potential[source]
        worst = np.zeros(nodes, int)
        np.minimum.at(worst, source, slack)
        if not worst.any():
            break
        broken = np.flatnonzero((slack < 0) & (slack == worst[source]))
        few = np.append(few, broken[np.unique(source[broken], return_index=True)[1]])
    if mean == too_dear:
        return None
    # From all the arcs, so that nodes with the same futures get the same potential.
    potential = _potentials(nodes, source, target, lowered(slice(None)))
    return mean, lowered(slice(None)) + potential[target] == potential[source]


def _negative_cycles(source: Integers, target: Integers, cost: Integers) -> list[list[int]]:
    """The arcs of those cycles in a cheapest circulation that cost less than nothing."""
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(source, target, np.ones_like(cost), cost)
    if (status := flow.solve()) != flow.OPTIMAL:
        raise InternalError(f"OR-Tools found no cheapest circulation: {status.name}")
    leaving: dict[int, list[int]] = {}
    for arc in np.flatnonzero(flow.flows(arcs)):
        leaving.setdefault(source[arc], []).append(int(arc))
    cycles = []
    for node in leaving:
        path: dict[int, int] = {}  # the arc by which each node was left
        while leaving[node]:
            path[node] = leaving[node].pop()
            node = target[path[node]]
            if node in path:
                cycles.append([path.pop(left) for left in list(path)[list(path).index(node) :]])
    return [cycle for cycle in cycles if cost[cycle].sum() < 0]


def _potentials(nodes: int, source: Integers, target: Integers, cost: Integers) -> Integers:
    """The least cost of a path from each node, by Bellman and Ford."""
    potential = np.zeros(nodes, int)
    for _ in range(nodes + 1):
        before = potential.copy()
        np.minimum.at(potential, source, cost + before[target])
        if np.array_equal(potential, before):
            return potential
    raise InternalError("a cycle is cheaper than the cheapest")
