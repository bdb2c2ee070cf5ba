"""Exact cover by Knuth's dancing cells, from the optional library xcover.

A variable is an option, an exactly-one group a primary item and an at-most-one group a secondary
one. It learns nothing from a dead end, but lists solutions far faster than blocking clauses do.
"""

import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterator
from importlib.metadata import version
from itertools import accumulate

from checkcodes.exceptions import InputError
from checkcodes_encodings.model import Model, Solution
from solvers.backends.base import Backend, NoSolution, Visit
from solvers.running.allowance import within_budget

try:
    import numpy

    with warnings.catch_warnings(action="ignore"):  # Numba's, when it first compiles the library
        from xcover import algorithm_c
except ImportError:
    raise InputError("the solver cover needs xcover: pip install xcover") from None

_PLAIN, _FALSE, _TRUE = range(3)  # colours; options may share an item that they colour alike


class Solver(Backend):
    @property
    def version(self) -> str:
        return f"xcover {version('xcover')}"

    def _solve(self, model: Model, conflicts: int | None) -> Solution | NoSolution:
        def first() -> Solution | NoSolution:
            return next(_solutions(model), NoSolution.REFUTED)

        answer = first() if conflicts is None else within_budget(conflicts, first)
        return NoSolution.UNDECIDED if answer is None else answer

    def enumerate(self, model: Model, visit: Visit) -> None:
        for solution in _solutions(model):
            visit(solution)


def _solutions(model: Model) -> Iterator[Solution]:
    variables, options, primary = _translate(model.without_integers())
    number = {item: index for index, item in enumerate(primary)}
    items = [number.setdefault(item, len(number)) for option in options for item in option]
    colours = [colour for option in options for colour in option.values()]
    starts = [0, *accumulate(map(len, options))]
    arrays = (numpy.array(values, numpy.uint32) for values in (items, starts, colours))
    for cover in algorithm_c(*arrays, len(number), len(number) - len(primary)):
        yield {variables[option] for option in cover if option < len(variables)}


def _translate(model: Model) -> tuple[list[int], list[dict[Hashable, int]], list[Hashable]]:
    """The variables that the leading options make true, all the options, and the primary items."""
    false = {-clause[0] for clause in model.clauses if len(clause) == 1 and clause[0] < 0}
    exactly_one, at_most_one, clauses = list(model.exactly_one), list(model.at_most_one), []
    for clause in model.clauses:
        if len(clause) == 1 and clause[0] > 0:
            exactly_one.append(clause)
        elif len(clause) == 2 and max(clause) < 0 and clause[0] != clause[1]:
            at_most_one.append((-clause[0], -clause[1]))
        elif not any(-literal in false or -literal in clause for literal in clause):
            clauses.append(clause)

    # xcover mistakes a problem for solved if one item is in every option, so there is a spare.
    primary: list[Hashable] = [*range(len(exactly_one)), "spare", "another"]
    others: list[dict[Hashable, int]] = [{"spare": _PLAIN}, {"another": _PLAIN}]
    true: dict[int, dict[Hashable, int]] = defaultdict(dict)
    for item, group in enumerate((*exactly_one, *at_most_one)):
        for variable in group:
            true[variable][item] = _PLAIN

    # What groups cannot say, colours can: a variable gets an option for either value, and a
    # clause one for each literal that may be its first true one.
    loose = set(range(1, model.variables + 1)).difference(*exactly_one)
    for variable in sorted(loose.union(abs(literal) for clause in clauses for literal in clause)):
        primary.append(("set", variable))
        true[variable] |= {("set", variable): _PLAIN, ("value", variable): _TRUE}
        others.append({("set", variable): _PLAIN, ("value", variable): _FALSE})
    for clause in clauses:
        primary.append(("clause", clause))
        earlier: dict[Hashable, int] = {("clause", clause): _PLAIN}
        for literal in clause:
            value = ("value", abs(literal))
            others.append({**earlier, value: _TRUE if literal > 0 else _FALSE})
            earlier[value] = _FALSE if literal > 0 else _TRUE

    variables = sorted(true.keys() - false)
    return variables, [*(true[variable] for variable in variables), *others], primary
