"""A model as an exact cover: choose options so that each item has just one, and no two clash."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain
from random import Random
from typing import NamedTuple

from checkcodes_encodings.model import Model, Solution

Group = tuple[int, ...]  # of options


class Cube(NamedTuple):
    """The solutions that have all the options `taken`, and none of those `barred`."""

    taken: tuple[int, ...] = ()
    barred: tuple[int, ...] = ()


WHOLE = Cube()


@dataclass(frozen=True)
class Cover:
    """Each of the `items` takes exactly one of its options, and each of the `rivals` at most one.

    Option v - 1 makes variable v true. Those from `variables` on are the translation's own.
    """

    variables: int
    options: int
    items: tuple[Group, ...]
    rivals: tuple[Group, ...]

    @staticmethod
    def of(model: Model) -> "Cover":
        """Its solutions and the model's correspond one to one."""
        model = model.without_integers()
        false = {-clause[0] for clause in model.clauses if len(clause) == 1}
        exactly_one, at_most_one, clauses = list(model.exactly_one), list(model.at_most_one), []
        for clause in model.clauses:
            if len(clause) == 1 and clause[0] > 0:
                exactly_one.append(clause)
            elif len(clause) == 2 and max(clause) < 0 and clause[0] != clause[1]:
                at_most_one.append((-clause[0], -clause[1]))
            elif not any(-literal in false or -literal in clause for literal in clause):
                clauses.append(clause)
        # Groups speak of true variables. Any other use of one needs an option for "false" too.
        loose = set(range(1, model.variables + 1)).difference(*exactly_one)
        loose.update(abs(literal) for clause in clauses for literal in clause)
        loose.update(-lit for group in chain(exactly_one, at_most_one) for lit in group if lit < 0)
        exactly_one += [(variable, -variable) for variable in sorted(loose)]
        literals = [*range(1, model.variables + 1), *(-variable for variable in sorted(loose))]
        option = {literal: number for number, literal in enumerate(literals)}

        def options(group: Iterable[int]) -> Group:
            return tuple([option[lit] for lit in group if lit < 0 or lit not in false])

        items, rivals = list(map(options, exactly_one)), list(map(options, at_most_one))
        total = len(literals)
        for clause in clauses:  # an option for each literal that may be its first true one
            items.append(tuple(range(total, total + len(clause))))
            for index, literal in enumerate(clause):
                rivals += [(total, *options([lit])) for lit in (-literal, *clause[:index])]
                total += 1
        rivals = [group for group in rivals if len(group) > 1]
        return Cover(model.variables, total, tuple(items), tuple(rivals))

    def solution(self, options: Iterable[int]) -> Solution:
        return {option + 1 for option in options if option < self.variables}

    def shuffled(self, seed: int) -> "Cover":
        """Each item tries its options in a random order.

        The items keep theirs, which holds the search to one corner of a table. There it meets a
        contradiction far sooner than a search that hops about.
        """
        random = Random(seed)
        return replace(self, items=tuple(tuple(random.sample(i, len(i))) for i in self.items))
