"""The tables of a class, listed by a solver as exact covers of orbits of cells.

Renaming the states between two tables changes no valid number. So a digit that the group fixes is
taken to leave every state as it is: the table is then normal.
"""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from checkcodes_encodings.model import Model, Solution
from solvers.backends.base import Backend
from solvers.schemes.classes import BASE, SchemeClass

Tables = NDArray[np.uint8]  # [..., state, digit] is the next state


class Lister:
    def __init__(self, kind: SchemeClass, backend: Backend) -> None:
        self._class, self._backend = kind, backend
        states = range(kind.states)
        self._variable: dict[tuple[int, int, int], int] = {}  # for T[s][x] = t
        self._count = 0
        for s, x, t in product(states, range(BASE), states):
            if (s, x, t) not in self._variable:
                self._count += 1
                self._variable |= {(p[s], r[x], p[t]): self._count for p, r in kind.group}
        self._entries = np.zeros((self._count + 1, kind.states, BASE), np.uint8)
        for (s, x, t), variable in self._variable.items():
            self._entries[variable, s, x] = t

    def first_tables(self) -> Tables:
        """Every normal table. If the group moves no digit, just those whose first row rises."""
        model = self._model()
        if len(self._class.fixed_digits) == BASE:
            for x, (t, u) in product(range(BASE - 1), combinations(range(self._class.states), 2)):
                model.add_at_most_one([self._variable[0, x, u], self._variable[0, x + 1, t]])
        return self._listed(model)

    def followers(self, table: Tables) -> Tables:
        """Every normal table with which this one detects all transpositions."""
        model = self._model()
        for s, (x, y) in product(self._class.rows, combinations(range(BASE), 2)):
            ways = ((int(table[s, x]), y), (int(table[s, y]), x))
            for target in self._class.targets:
                model.add_at_most_one([self._variable[*way, t] for way in ways for t in target])
        return self._listed(model)

    def _model(self) -> Model:
        model, states = Model(self._count), range(self._class.states)
        for group in self._lines():
            model.add_exactly_one([self._variable[cell] for cell in group])
        for s in states:
            model.add_clause(self._variable[s, self._class.fixed_digits[0], s])
        return model

    def _lines(self) -> Iterator[list[tuple[int, int, int]]]:
        states, digits = range(self._class.states), range(BASE)
        for s in self._class.rows:
            for x in digits:
                yield [(s, x, t) for t in states]
                yield [(t, x, s) for t in states]
            for target in self._class.targets:
                yield [(s, x, t) for x in digits for t in target]

    def _listed(self, model: Model) -> Tables:
        """In an order that does not depend on the solver."""
        solutions: list[Solution] = []
        self._backend.enumerate(model, solutions.append)
        chosen = np.array(sorted(map(sorted, solutions)), np.intp)
        if not solutions:
            return self._entries[:0]
        tables: Tables = self._entries[chosen].sum(axis=1, dtype=np.uint8)
        return tables
