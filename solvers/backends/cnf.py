"""A model as clauses. Its variables keep their numbers, and auxiliary ones follow them."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from checkcodes_encodings.model import Literals, Model


def clauses_of(model: Model, amo: str = "pairwise") -> Iterator[Literals]:
    """The clauses are streamed, because there can be tens of millions."""
    model = model.without_integers()
    used = model.variables
    yield from model.clauses
    yield from model.exactly_one
    for group in (*model.exactly_one, *model.at_most_one):
        if amo == "pairwise" or len(group) <= 2:
            yield from combinations([-variable for variable in group], 2)
        else:
            extra, pattern = _pattern(amo, len(group))
            names = (*group, *range(used + 1, used + extra + 1))
            literal = (0, *names, *(-name for name in reversed(names)))
            yield from (tuple([literal[i] for i in clause]) for clause in pattern)
            used += extra


@cache
def _pattern(amo: str, size: int) -> tuple[int, list[list[int]]]:
    """At most one of the variables 1 to `size`: the number of auxiliaries, and the clauses."""
    from pysat.card import CardEnc, EncType

    formula = CardEnc.atmost(range(1, size + 1), bound=1, encoding=getattr(EncType, amo))
    return max(formula.nv - size, 0), formula.clauses
