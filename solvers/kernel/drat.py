"""A tree without a solution, as a DRAT proof for the pairwise clauses of its groups.

The kernel's forced moves are unit propagation. So once a branch is exhausted, the clause that
forbids the choices leading to it follows by propagation from those of its own branches. The last
branch of a node needs no clause, nor a place in others: its siblings' clauses force it.
"""

from collections.abc import Iterable, Sequence
from itertools import chain


def drat(branches: Iterable[Sequence[int]]) -> bytes:
    """The branches come as `Walk.branches` gives them."""
    lines: list[str] = []
    path: list[tuple[int, str, list[str]]] = [(-1, "0\n", [])]  # depth, clause, those it replaces
    for depth, option, later in chain(branches, [(0, 0, 0)]):
        while path[-1][0] >= depth:
            _, clause, replaced = path.pop()
            lines.append("d ".join([clause, *replaced]))
            path[-1][2].append(clause)
        if later:
            path.append((depth, f"-{option + 1} {path[-1][1]}", []))
    return "".join([*lines, "0\n"]).encode()
