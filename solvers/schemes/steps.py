"""The graph whose cycles are the schemes of a class.

A step is two successive tables that detect all transpositions. Its twin and phonetic misses are its
own, and jump misses belong to two steps that overlap. So steps are the nodes, an arc adds a third
table, and a scheme's rates in the limit are the means along its cycle.

A node stands for all the steps that differ by a renaming of digits or states, and an arc says how
to rename on arrival. Only phonetic errors care about names, so they are counted for each choice of
the two digits that are called 0 and 1.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.schemes.classes import BASE, SchemeClass
from solvers.schemes.tables import Lister, Tables

Integers = NDArray[np.integer[Any]]

_SCALE = 1800  # a multiple of the 45 twins, 450 jumps and 8 phonetic errors from one state
_X, _Y = np.triu_indices(BASE, 1)
_OTHER = ~np.eye(BASE, dtype=bool)


@dataclass(frozen=True)
class Graph:
    """Misses are whole numbers, of which `unit` means that all are missed."""

    unit: int
    source: Integers  # [arc]
    target: Integers  # [arc]
    table: Tables  # [arc], from the source's states and digits to the target's states
    digits: Tables  # [arc, the source's digit] is the target's digit
    misses: dict[str, Integers]  # [arc], for twins and jumps
    phonetic: Integers  # [node, the digit called 0, the digit called 1]
    stabilisers: list[list[tuple[Tables, Tables]]]  # [node]: renamings of last states and of digits


@dataclass(frozen=True)
class _Renaming:
    """It makes a table normal in the digit `origin`, and renames what is then left."""

    origin: int
    before: Tables  # [state before the table] is its new name
    after: Tables  # [state after it]
    order: Tables  # [new digit] is the old one

    def of_table(self, table: Tables) -> Tables:
        renamed: Tables = self.after[table[np.argsort(self.before)][:, self.order]]
        return renamed


@dataclass(frozen=True)
class _Shape:
    """A table that stands for all its renamings, with every table that can follow it."""

    table: Tables
    stabiliser: list[_Renaming]
    followers: Tables
    nodes: Integers  # [follower] is the node of the step
    arrivals: Tables  # [follower] is itself, leading to the states of that node
    digits: Tables  # [follower, digit] is the digit of that node


def graph_of(kind: SchemeClass, lister: Lister, show: Callable[[str], None]) -> Graph:
    steps: list[tuple[_Shape, Tables]] = []
    forms: dict[bytes, tuple[_Shape, _Renaming]] = {}  # each table, as a renaming of its shape
    for table in lister.first_tables():
        if table.tobytes() not in forms:
            show(f"listing the steps: {len(steps):,} so far")
            images = [(way.of_table(table).tobytes(), way) for way in _renamings(kind, table)]
            stabiliser = [way for image, way in images if image == table.tobytes()]
            shape = _shape(kind, table, stabiliser, lister.followers(table), steps)
            forms |= {image: (shape, way) for image, way in images}

    alike = np.zeros((kind.states, kind.states), np.int8)
    for target in kind.targets:
        alike[np.ix_(target, target)] += 1
    arcs, misses = [], []
    for node, (first, b) in enumerate(steps):
        show(f"counting the misses after step {node + 1:,} of {len(steps):,}")
        tidy = next(_renamings(kind, b))  # it keeps the states, and at most sorts the digits
        shape, way = forms[tidy.of_table(b).tobytes()]
        order = way.order[np.argsort(tidy.order)]  # [digit of b] is the digit of its shape
        a = np.argsort(way.before).astype(np.uint8)[first.table][:, np.argsort(order)]
        misses.append(_misses(kind, alike, a, shape.table, shape.followers))
        tables = shape.arrivals[:, np.argsort(way.after)][:, :, order]
        arcs.append((np.full(len(tables), node), shape.nodes, tables, shape.digits[:, order]))
    source, target_nodes, tables, digits = map(np.concatenate, zip(*arcs, strict=True))
    return Graph(
        _SCALE * kind.states * len(kind.targets[0]),
        source,
        target_nodes,
        tables,
        digits,
        {name: np.concatenate([part[name] for part in misses]) for name in misses[0]},
        np.array([_phonetic(alike, first.table, b) for first, b in steps]),
        [list(_stabiliser(first, b)) for first, b in steps],
    )


def _renamings(kind: SchemeClass, table: Tables) -> Iterator[_Renaming]:
    """If the group moves no digit, any order of them will do, and the first row is sorted."""
    free = len(kind.fixed_digits) == BASE
    for origin, (states, digits) in product(kind.fixed_digits, kind.renamings):
        before = np.array(states, np.uint8)
        after = before[np.argsort(table[:, origin])]
        order = np.argsort(after[table[states.index(0)]] if free else digits)
        yield _Renaming(origin, before, after, order.astype(np.uint8))


def _seconds(way: _Renaming, followers: Tables, rows: list[int] | slice) -> tuple[Tables, Tables]:
    """These rows of the renamed followers, and the new names of the states after each."""
    names = np.empty_like(followers[:, :, 0])
    np.put_along_axis(names, followers[:, :, way.origin], way.after[None], axis=1)
    entries = followers[:, np.argsort(way.after)[rows]][:, :, way.order]
    return np.take_along_axis(names[:, :, None], entries, axis=1), names


def _shape(
    kind: SchemeClass,
    table: Tables,
    stabiliser: list[_Renaming],
    followers: Tables,
    steps: list[tuple[_Shape, Tables]],
) -> _Shape:
    """Its steps join `steps`, once for all that its stabiliser makes alike."""
    rows, width = list(kind.rows), len(kind.rows) * BASE
    forms = np.array([_seconds(way, followers, rows)[0] for way in stabiliser])
    texts = np.frombuffer(forms.tobytes(), f"S{width}").reshape(len(stabiliser), -1)
    least = texts.argmin(axis=0)
    seconds, states = np.empty_like(followers), np.empty_like(followers[:, :, 0])
    for index in np.unique(least):
        own = least == index
        seconds[own], states[own] = _seconds(stabiliser[index], followers[own], slice(None))
    distinct, nodes = np.unique(seconds, axis=0, return_inverse=True)
    shape = _Shape(
        table,
        stabiliser,
        followers,
        nodes.ravel() + len(steps),
        np.take_along_axis(states[:, :, None], followers, axis=1),
        np.argsort([way.order for way in stabiliser]).astype(np.uint8)[least],
    )
    steps += [(shape, second) for second in distinct]
    return shape


def _stabiliser(first: _Shape, b: Tables) -> Iterator[tuple[Tables, Tables]]:
    for way in first.stabiliser:
        (second,), (states,) = _seconds(way, b[None], slice(None))
        if np.array_equal(second, b):
            yield states, np.argsort(way.order).astype(np.uint8)


def _misses(
    kind: SchemeClass, alike: Integers, a: Tables, b: Tables, c: Tables
) -> dict[str, Integers]:
    """For the tables a, b and each of c: the twins of the last two, and the jumps of all three."""
    totals = {name: np.zeros(len(c), int) for name in ("twin", "jump-transposition", "jump-twin")}
    x, y = _X[:, None], _Y[:, None]
    for s, size in kind.rows.items():
        after_x, after_y = b[a[s, _X]], b[a[s, _Y]]  # [pair, middle digit]
        for name, u, v in (
            ("twin", c[:, b[s, x], x], c[:, b[s, y], y]),
            ("jump-transposition", c[:, after_x, y], c[:, after_y, x]),
            ("jump-twin", c[:, after_x, x], c[:, after_y, y]),
        ):
            totals[name] += (
                alike[u, v].sum(axis=(1, 2)) * size * _SCALE // (u.shape[1] * u.shape[2])
            )
    return totals


def _phonetic(alike: Integers, a: Tables, b: Tables) -> Integers:
    """Read from the right, 1x is x and then 1, and x0 is 0 and then x."""
    ends = b[a]  # [state, first digit, second digit]
    missed = alike[ends[:, :, :, None], ends[:, None]].sum(axis=0)  # [zero, x, one]
    counts: Integers = (missed * _OTHER[:, :, None] * _OTHER).sum(axis=1) * _SCALE // (BASE - 2)
    return counts
