"""Choose among the structures that can be discovered, their solutions and the names of the digits.

A quotient has a handful of solutions, one for each way to colour the components of its graph. So
they are listed and priced one by one, on the model's variables and not word by word.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, count
from random import Random

from checkcodes.kinds import PHONETIC_KINDS
from checkcodes.question import Question
from checkcodes_encodings.confusions import word_pairs
from checkcodes_encodings.constraints import penalties
from checkcodes_encodings.model import Formulation, Model, Solution
from checkcodes_encodings.registry import candidates
from checkcodes_encodings.space import Space
from checkcodes_encodings.structure import Structure
from checkcodes_encodings.symmetries.moves import Move
from solvers.backends import load_backend
from solvers.optimise.jobs import CADICAL, Candidate, harmless_namings, some_solutions
from solvers.optimise.objective import Objective
from solvers.running.processes import Emit
from solvers.running.settings import Settings

_PATIENCE = 50  # seeds in a row that bring no new structure


@dataclass(frozen=True)
class Survey:
    """It ends when the discoveries run out, which proves nothing."""

    question: Question
    objective: Objective
    settings: Settings

    def __call__(self, emit: Emit) -> None:
        question, prices = self.question, self.objective.prices
        random, best = Random(self.settings.seed), math.inf
        same = Move.of(question.base, question.length)
        anonymous = {kind: price for kind, price in prices.items() if kind not in PHONETIC_KINDS}
        phonetic = {kind: price for kind, price in prices.items() if kind in PHONETIC_KINDS}
        words: dict[str, list[str]] = {}  # the pairs of each kind, end to end

        def costs(
            formulation: Formulation, found: list[Solution], prices: Mapping[str, int], by: Move
        ) -> list[int]:
            """What each solution would cost once renamed."""
            priced = Model()
            for kind, price in prices.items():
                if kind not in words:
                    words[kind] = [*chain(*word_pairs(kind, question.base, question.length))]
                old = words[kind] if by == same else by.inverse().apply(words[kind])
                pairs = zip(old[::2], old[1::2], strict=True)
                priced.penalties.update(penalties(formulation, pairs, price))
            return list(map(priced.price, found))

        for structure in self._structures():
            space = Space(structure, "direct")
            formulation = space.formulate(question)
            solutions = some_solutions(formulation.model)
            floors = costs(formulation, solutions, anonymous, same)
            for naming in harmless_namings(question, random) if phonetic else [same]:
                hopeful = [index for index, floor in enumerate(floors) if floor < best]
                if not hopeful:
                    break
                more = costs(formulation, [solutions[i] for i in hopeful], phonetic, naming)
                price, index = min((floors[i] + it, i) for i, it in zip(hopeful, more, strict=True))
                if price < best:
                    best, codes = price, formulation.decode(solutions[index])
                    signature = load_backend(replace(CADICAL, seed=self.settings.seed)).signature
                    found = Candidate(codes, space.provenance(*signature))
                    renamed = [naming.apply(code) for code in codes]
                    emit(found if naming == same else found.altered(renamed, "renamed"))

    def _structures(self) -> Iterator[Structure]:
        seen: set[Structure] = set()
        idle = 0
        for seed in count(self.settings.seed << 32):
            idle += 1
            for structure in candidates(self.question, seed):
                if structure not in seen:
                    seen.add(structure)
                    idle = 0
                    yield structure
            if idle == _PATIENCE or not seen:
                return
