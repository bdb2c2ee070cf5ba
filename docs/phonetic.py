"""Look for a decimal 4-digit `classic` code with few phonetic misses, by local search.

    python docs/phonetic.py SEED STEPS FILE

It starts from a code that a group of order 6 fixes, and keeps only the subgroup of order 3. That
has two orbits of three digits, and fixes the other four. Put fixed digits in two places of a word:
the other two then come either always from one orbit or always from different ones. These 96 choices
are the code's pattern, and once they are made the rest is easy. A step frees some of them, and asks
for another pattern with about as few misses.
"""

from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Callable, Iterator
from heapq import heappush, heapreplace
from pathlib import Path
from random import Random
from typing import Any

from pysat.card import ITotalizer
from pysat.solvers import Solver

from checkcodes.files import save
from checkcodes.question import Question
from checkcodes.verifier import verify
from checkcodes_encodings import direct
from checkcodes_encodings.confusions import word_pairs
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.backends.cnf import clauses_of
from solvers.running.settings import Settings
from solvers.verdicts import verified

QUESTION = Question(length=4)
TURN, MIRROR = Move.of(10, 4, "(023)(145)"), Move.of(10, 4, "(23)(45)(67)", "(14)(23)")
PAIRS = list(word_pairs("phonetic", 10, 4))
MOST = 8  # misses that the counter can tell apart
CONFLICTS = 3000  # for each question to the solver
PATIENCE = 20  # turns that count as much as one miss
ENGINE = "glucose4"

Code = set[str]
Places = tuple[tuple[int, str], ...]  # two positions, each with its fixed digit


def fixed_by(*moves: Move) -> Symmetry:
    return Symmetry("custom", 10, 4, moves, (moves,))


def misses(code: Code) -> int:
    return sum(u in code and v in code for u, v in PAIRS)


def mirrored_codes(random: Random) -> Iterator[Code]:
    encoded, backend = direct.formulate(QUESTION, fixed_by(TURN, MIRROR)), load_backend(Settings())
    while True:
        answer = backend.solve(encoded.model, random.getrandbits(32), 30_000)
        if not isinstance(answer, NoSolution):
            yield set(encoded.decode(answer)[0])


class Walk:
    def __init__(self) -> None:
        encoded = direct.formulate(QUESTION, fixed_by(TURN))
        self.holds, model = encoded.holds[0], encoded.model
        choices: dict[Places, int] = defaultdict(model.new_variable)
        slips: dict[tuple[str, ...], int] = defaultdict(model.new_variable)
        self.choice: dict[str, int] = {}  # word -> the literal of the pattern that it implies
        for word, held in self.holds.items():
            orbits = [digit in "023" for digit in word if digit < "6"]
            if len(orbits) == 2:
                places = tuple((i, digit) for i, digit in enumerate(word) if digit >= "6")
                self.choice[word] = choices[places] * (1 if orbits[0] == orbits[1] else -1)
                model.add_clause(-held, self.choice[word])
        self.places = {variable: places for places, variable in choices.items()}
        for u, v in PAIRS:  # a code has one word on each line, so one miss at most
            line = 0 if u[0] == v[0] else 3
            key = tuple(word[:line] + "?" + word[line + 1 :] for word in (u, v))
            model.add_clause(-self.holds[u], -self.holds[v], slips[key])
        with ITotalizer(list(slips.values()), MOST, model.variables) as counter:
            self.clauses = [*clauses_of(model), *counter.cnf.clauses]
            self.at_most = [-more for more in counter.rhs]

    def pattern(self, code: Code) -> list[int]:
        return sorted({self.choice[word] for word in code if word in self.choice})

    def loosest_first(self, code: Code, random: Random) -> list[int]:
        """At random, or the choices that involve few digits, or those that share a place."""
        digits = {digit: random.random() for digit in "6789"}
        places = {(i, digit): random.random() for i in range(4) for digit in "6789"}
        key: Callable[[Places], Any] = random.choice(
            [
                lambda own: random.random(),
                lambda own: (max(digits[digit] for _, digit in own), random.random()),
                lambda own: min(places[place] for place in own),
            ]
        )
        return sorted(self.pattern(code), key=lambda literal: key(self.places[abs(literal)]))

    def ask(self, solver: Solver, most: int, assumptions: list[int]) -> Code | NoSolution:
        solver.conf_budget(CONFLICTS)
        if not (answer := solver.solve_limited([self.at_most[min(most, MOST)], *assumptions])):
            return NoSolution.UNDECIDED if answer is None else NoSolution.REFUTED
        true = set(solver.get_model())
        return {word for word, held in self.holds.items() if held in true}

    def first_code(self, random: Random) -> Code:
        with Solver(ENGINE, bootstrap_with=self.clauses) as solver:
            tried = (self.ask(solver, MOST, self.pattern(code)) for code in mirrored_codes(random))
            return next(code for code in tried if not isinstance(code, NoSolution))

    def codes(self, random: Random) -> Iterator[Code]:
        """A code after each step: the best of a new pattern, or else the one it set out from."""
        code, freed = self.first_code(random), 30.0
        pool: list[tuple[float, int, Code]] = [(misses(code), 0, code)]
        seen: list[list[int]] = []
        while True:
            with Solver(ENGINE, bootstrap_with=[*self.clauses, *seen]) as solver:
                for _ in range(100):
                    # The best code goes next, and each turn counts a little against it.
                    rank, serial, code = pool[0]
                    heapreplace(pool, (rank + 1 / PATIENCE, serial, code))
                    kept = self.loosest_first(code, random)[int(freed) :]
                    answer = self.ask(solver, misses(code) + (random.random() < 0.5), kept)
                    if answer is NoSolution.REFUTED:
                        freed = min(freed + 1, len(self.places))
                    elif answer is NoSolution.UNDECIDED:
                        freed = max(freed - 1.5, 8)
                    else:
                        code = self.polished(solver, answer)
                        seen.append([-literal for literal in self.pattern(code)])
                        solver.add_clause(seen[-1])
                        heappush(pool, (misses(code), -len(pool), code))
                    yield code

    def polished(self, solver: Solver, code: Code) -> Code:
        while misses(code):
            better = self.ask(solver, misses(code) - 1, self.pattern(code))
            if isinstance(better, NoSolution):
                break
            code = better
        return code


def main(seed: int, steps: int, path: Path) -> None:
    random, best = Random(seed), None
    command = f"python docs/phonetic.py {seed} {steps} {path.name}"
    walk = Walk().codes(random)
    for step, code in zip(range(1, steps + 1), walk, strict=False):
        if best is None or misses(code) < best:
            family = verified(QUESTION, [code], group=fixed_by(TURN).to_json(), command=command)
            best = verify(family, "phonetic").codes[0].missed["phonetic"]
            save(family, path)
            print(f"step {step}: {best} phonetic misses", flush=True)
        if best == 0:
            break


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    parser.add_argument("steps", type=int)
    parser.add_argument("path", type=Path, help="gets the best code so far")
    main(**vars(parser.parse_args()))
