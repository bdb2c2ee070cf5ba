"""A local search for the last few misses: keep one move of a family's group, and vary the rest.

Take a move of prime order that fixes every code and some digits. Put fixed digits in all places of
a word but two. Which orbits of digits can stand together in those two is the family's pattern, and
once the pattern is chosen a solver soon settles the rest. A step frees part of the pattern, and
asks for a new one with about as few misses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappush, heapreplace
from math import gcd
from random import Random
from typing import TYPE_CHECKING, Any

from checkcodes.question import Question
from checkcodes.words import DIGITS
from checkcodes_encodings.confusions import word_pairs
from checkcodes_encodings.constraints import price_misses
from checkcodes_encodings.model import Solution
from checkcodes_encodings.space import Space
from checkcodes_encodings.symmetries.groups import cycle_lengths, is_prime
from checkcodes_encodings.symmetries.moves import Move, generated_group
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.backends.cnf import clauses_of
from solvers.optimise.jobs import Candidate, Codes, harmless_namings
from solvers.optimise.objective import Objective
from solvers.running.processes import Emit
from solvers.running.settings import ENGINES, Settings
from solvers.search.attempts import FIRST_BUDGET

if TYPE_CHECKING:
    from pysat.solvers import Solver

_MOST = 8  # the highest cost that the counter can tell, in units of the prices' common divisor
_MAX_PAIRS = 5_000  # that the counter watches, each as often as it costs units
_CONFLICTS = 3_000  # for each question to the solver
_STEPS = 30  # in a row without a cheaper family, after which a walk ends
_PATIENCE = 20  # steps from a family that count as much as one miss
_FALSE_STARTS = 10  # in a row, after which a group is dropped

Places = tuple[int, tuple[tuple[int, str], ...]]  # a code, and positions with their fixed digits


@dataclass(frozen=True)
class Walk:
    """Start again and again from the groups of these spaces. It ends if none gives a start."""

    question: Question
    objective: Objective
    spaces: list[Space]
    settings: Settings

    @property
    def suits(self) -> bool:
        """Is there a move to keep, and are the kinds so rare that a few misses are in reach?"""
        question, prices = self.question, self.objective.prices
        if question.base**question.length > 10**4 or not any(map(_moves, self.spaces)):
            return False
        pairs = sum(
            price * sum(1 for _ in word_pairs(kind, question.base, question.length))
            for kind, price in prices.items()
        )
        return 0 < question.codes * pairs <= _MAX_PAIRS * gcd(*prices.values())

    def __call__(self, emit: Emit) -> None:
        question, seed = self.question, self.settings.seed
        random, backend = Random(seed), load_backend(self.settings)
        signature = load_backend(Settings(engine="glucose", seed=seed)).signature
        failures = {space: 0 for space in self.spaces if _moves(space)}
        best = _MOST + 1
        while live := [space for space in failures if failures[space] < _FALSE_STARTS]:
            for space in live:
                failures[space] += 1
                formulation = space.formulate(question)
                solution = backend.solve(formulation.model, random.getrandbits(32), FIRST_BUDGET)
                if solution is NoSolution.REFUTED:
                    failures[space] = _FALSE_STARTS
                if isinstance(solution, NoSolution):
                    continue
                naming = random.choice(harmless_namings(question, random))
                start = [naming.apply(code) for code in formulation.decode(solution)]
                move = naming.conjugates([random.choice(_moves(space))])
                name = f"one move of {space.structure.name}"
                kept = Symmetry(name, question.base, question.length, move, (move,) * len(start))
                patterns = _Patterns(question, self.objective, kept)
                for found in patterns.walk(start, random):
                    failures[space] = 0
                    if (cost := patterns.cost(found)) < best:
                        best, notes = cost, Space(kept, "direct").provenance(*signature)
                        emit(Candidate(patterns.formulation.decode(found), notes))


def _moves(space: Space) -> list[Move]:
    """The moves that a walk can keep: they fix every code, and enough digits to fill a word."""
    group = space.structure
    if not isinstance(group, Symmetry) or space.encoding != "direct":
        return []
    shape = group.base, group.length
    stabilisers = [set(generated_group(moves, *shape)) for moves in group.stabilisers]
    return [
        move
        for move in group.group
        if not move.moves_positions
        and is_prime(order := max(lengths := cycle_lengths(move.digits)))
        and set(lengths) == {1, order}
        and lengths.count(1) > 1
        and all(by.inverse().conjugates([move])[0] in stabilisers[i] for i, by in group.images)
    ]


class _Patterns:
    """The model under one move, with variables for the pattern and a counter of the cost."""

    def __init__(self, question: Question, objective: Objective, kept: Symmetry) -> None:
        from pysat.card import ITotalizer

        self.formulation = Space(kept, "direct").formulate(question)
        model, holds = self.formulation.model, self.formulation.holds
        unit = gcd(*objective.prices.values())
        prices = {kind: price // unit for kind, price in objective.prices.items()}
        price_misses(self.formulation, question, prices)
        self.cost = model.price

        # A block is some fixed digits in their places, and an orbit in each of the other two.
        digits = DIGITS[: question.base]
        orbit = {d: {DIGITS[move.digits[i]] for move in kept.group} for i, d in enumerate(digits)}
        self.blocks: dict[Places, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        occupied: dict[tuple[int, str], int] = defaultdict(model.new_variable)
        for index, code in enumerate(holds):
            for word, held in code.items():
                fixed = tuple((i, digit) for i, digit in enumerate(word) if len(orbit[digit]) == 1)
                if len(fixed) == question.length - 2:
                    block = occupied[index, "".join(min(orbit[digit]) for digit in word)]
                    self.blocks[index, fixed][block].add(held)
        for blocks in self.blocks.values():
            for block, members in blocks.items():
                model.add_clause(-block, *members)
                for held in members:
                    model.add_clause(block, -held)

        # A code has one word on a line, so the pairs between two parallel lines share a variable.
        slips: dict[tuple[Any, ...], int] = defaultdict(model.new_variable)
        for kind in prices:
            for u, v in word_pairs(kind, question.base, question.length):
                at = next((i for i in range(len(u)) if u[i] == v[i]), len(u))
                lines = at, u[:at] + u[at + 1 :], v[:at] + v[at + 1 :]
                for index, code in enumerate(holds):
                    model.add_clause(-code[u], -code[v], slips[kind, index, lines])
        counted = [slip for (kind, *_), slip in slips.items() for _ in range(prices[kind])]
        with ITotalizer(counted, _MOST, model.variables) as counter:
            self.clauses = [*clauses_of(model), *counter.cnf.clauses]
            self.at_most = [-more for more in counter.rhs]

    def walk(self, start: Codes, random: Random) -> Iterator[Solution]:
        """Ever cheaper families, from the best that has the pattern of the start."""
        from pysat.solvers import Solver

        pairs = zip(self.formulation.holds, start, strict=True)
        with Solver(ENGINES["glucose"], bootstrap_with=self.clauses) as solver:
            first = {code[word] for code, words in pairs for word in words}
            answer = self._ask(solver, _MOST, self._pattern(first, list(self.blocks)))
            if isinstance(answer, NoSolution):
                return
            found, freed = self._polished(solver, answer), len(self.blocks) / 3
            pool = [(float(self.cost(found)), 0, found)]
            best, idle = self.cost(found), 0
            yield found
            while best and (idle := idle + 1) <= _STEPS:
                # The best family goes next, and each turn counts a little against it.
                rank, serial, found = pool[0]
                heapreplace(pool, (rank + 1 / _PATIENCE, serial, found))
                kept = self._pattern(found, self._loosest_first(random)[int(freed) :])
                answer = self._ask(solver, self.cost(found) + (random.random() < 0.5), kept)
                if answer is NoSolution.REFUTED:
                    freed = min(freed + 1, len(self.blocks))
                elif answer is NoSolution.UNDECIDED:
                    freed = max(freed - 1.5, len(self.blocks) / 12)
                else:
                    found = self._polished(solver, answer)
                    solver.add_clause([-it for it in self._pattern(found, list(self.blocks))])
                    heappush(pool, (self.cost(found), -len(pool), found))
                    if self.cost(found) < best:
                        best, idle = self.cost(found), 0
                        yield found

    def _pattern(self, found: Solution, places: list[Places]) -> list[int]:
        return [
            -block if members.isdisjoint(found) else block
            for own in places
            for block, members in self.blocks[own].items()
        ]

    def _loosest_first(self, random: Random) -> list[Places]:
        """At random, or the places that involve few digits, or those that share a digit's place."""
        weight: dict[object, float] = defaultdict(random.random)
        key: Callable[[Places], Any] = random.choice(
            [
                lambda own: weight[own],
                lambda own: (max(weight[digit] for _, digit in own[1]), weight[own]),
                lambda own: min(weight[place] for place in own[1]),
            ]
        )
        return sorted(self.blocks, key=key)

    def _ask(self, solver: "Solver", most: int, assumptions: list[int]) -> Solution | NoSolution:
        most = min(most, _MOST)
        solver.conf_budget(_CONFLICTS)
        if not (answer := solver.solve_limited([*self.at_most[most : most + 1], *assumptions])):
            return NoSolution.UNDECIDED if answer is None else NoSolution.REFUTED
        return {literal for literal in solver.get_model() if literal > 0}

    def _polished(self, solver: "Solver", found: Solution) -> Solution:
        """The cheapest family that the solver soon finds with this one's pattern."""
        pattern = self._pattern(found, list(self.blocks))
        while cost := self.cost(found):
            better = self._ask(solver, cost - 1, pattern)
            if isinstance(better, NoSolution):
                break
            found = better
        return found
