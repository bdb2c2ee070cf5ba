"""The two ways to lower misses. Each runs in a child process, and emits candidates."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, permutations
from random import Random
from typing import Any

from checkcodes.family import Family
from checkcodes.kinds import PHONETIC_KINDS
from checkcodes.question import Question
from checkcodes_encodings.constraints import price_misses
from checkcodes_encodings.model import Model, Solution
from checkcodes_encodings.moves import Move
from checkcodes_encodings.relabelling import relabellings
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.optimise.objective import Objective
from solvers.processes import Emit
from solvers.search.attempts import FIRST_BUDGET
from solvers.search.plan import Space
from solvers.settings import Settings

_MAX_RELABELLINGS = 300  # a decimal `classic` code has a few dozen at each end
_MAX_NAMINGS = 90  # all choices of 0 and 1 in base 10

Codes = list[list[str]]


@dataclass(frozen=True)
class Candidate:
    codes: Codes
    notes: dict[str, Any]
    price: int | None = None  # as the model reckons it, where optimality rests on that


@dataclass(frozen=True)
class Exhaust:
    """Hand one whole space to the solver's optimiser. To finish is to prove the optimum."""

    question: Question
    objective: Objective
    space: Space
    settings: Settings

    def __call__(self, emit: Emit) -> None:
        # Kissat solves a formula only once, and MaxSAT needs many calls.
        engine = "cadical" if self.settings.engine == "kissat" else self.settings.engine
        backend = load_backend(replace(self.settings, engine=engine))
        encoded = self.space.encode(self.question)
        price_misses(encoded, self.question, self.objective.prices)
        notes = self.space.provenance(backend)
        backend.minimise(
            encoded.model,
            lambda found: emit(Candidate(encoded.decode(found), notes, encoded.model.price(found))),
        )


@dataclass(frozen=True)
class Explore:
    """Solve again and again in every space and, if `relabel` allows, improve each solution."""

    question: Question
    objective: Objective
    spaces: list[Space]
    settings: Settings
    relabel: bool

    def __call__(self, emit: Emit) -> None:
        random = Random(self.settings.seed)
        best = float("inf")
        for codes, notes in self._starts(random):
            emit(Candidate(codes, notes))
            if not self.relabel:
                continue
            # The relabelled family has lost its group, so the notes must not claim one.
            notes = {**notes, "symmetry": f"{notes['symmetry']}, then relabelled"}
            del notes["group"]
            for naming in self._namings(random):
                better = self._relabel_ends([naming.apply(code) for code in codes])
                if better is None:
                    continue
                missed = self.objective.missed(
                    Family(self.question.base, self.question.length, better)
                )
                if (price := self.objective.price(missed)) < best:
                    best = price
                    emit(Candidate(better, notes))
                if self.objective.price({**missed, **dict.fromkeys(PHONETIC_KINDS, 0)}) >= best:
                    break  # another naming would change the phonetic misses alone

    def _starts(self, random: Random) -> Iterator[tuple[Codes, dict[str, Any]]]:
        """In each space, a solution that detects as many of the dearest kinds as it readily can."""
        backend = load_backend(self.settings)
        kinds = list(self.objective.prices)
        refuted = set()
        for round_ in count(1):
            for space in self.spaces:
                solution = None
                for hard in range(len(kinds) + 1):
                    if (space, hard) in refuted:
                        break
                    errors = [*self.question.errors, *kinds[:hard]]
                    encoded = space.encode(replace(self.question, errors=tuple(errors)))
                    seed = random.getrandbits(32)
                    answer = backend.solve(encoded.model, seed, FIRST_BUDGET * round_)
                    if isinstance(answer, NoSolution):
                        if answer is NoSolution.REFUTED:
                            refuted.add((space, hard))
                        break
                    solution = encoded.decode(answer)
                if solution:
                    yield solution, space.provenance(backend)

    def _namings(self, random: Random) -> list[Move]:
        """Ways to choose which digits are called 0 and 1, the present one first."""
        identity = Move.of(self.question.base, self.question.length)
        if not PHONETIC_KINDS & set(self.objective.weights):
            return [identity]
        choices = list(permutations(identity.digits, 2))[1:]
        random.shuffle(choices)
        orders = [(*two, *(d for d in identity.digits if d not in two)) for two in choices]
        renamings = [tuple(map(order.index, identity.digits)) for order in orders]
        return [identity, *(Move(digits, identity.positions) for digits in renamings)][
            :_MAX_NAMINGS
        ]

    def _relabel_ends(self, codes: Codes) -> Codes | None:
        """The cheapest relabelling of the first digit and then of the last, if any is allowed."""
        for position in (0, self.question.length - 1):
            encoded = relabellings(self.question, codes, position)
            solutions = _some_solutions(encoded.model)
            if not solutions:
                return None
            price_misses(encoded, self.question, self.objective.prices)
            codes = encoded.decode(min(solutions, key=encoded.model.price))
        return codes


class _EnoughError(Exception):
    """Stops a listing."""


def _some_solutions(model: Model) -> list[Solution]:
    """These models are tiny, so CaDiCaL lists them whichever solver finds the starts."""
    solutions: list[Solution] = []

    def keep(solution: Solution) -> None:
        solutions.append(solution)
        if len(solutions) == _MAX_RELABELLINGS:
            raise _EnoughError

    with suppress(_EnoughError):
        load_backend(Settings(solver="pysat", engine="cadical")).enumerate(model, keep)
    return solutions
