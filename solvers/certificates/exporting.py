"""DIMACS out for any solver. Its comments say what a verdict would mean, and carry the map."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from checkcodes.exceptions import require_integer
from solvers.certificates.checking import claim_json
from solvers.certificates.formula import Cnf, Goal
from solvers.trusted import theorem

# The first is for a formula that the auditor reads, the second for one of which only models count.
EXPORT_FORMAT, MODELS_FORMAT = "checkcodes-export/1", "checkcodes-export-models/1"
MARK = b"c json "

_LINE = re.compile(rb".{0,99}\S")  # solvers limit a comment's length, and editors trim its end


@dataclass(frozen=True)
class Export:
    text: bytes
    variables: int
    clauses: int


def export(goal: Goal, command: str, seed: int | None = None) -> Export:
    """A seed shuffles the variables and the clauses."""
    if seed is not None:
        require_integer("the seed", seed, 0)
    meaning: dict[str, Any]
    if goal.unauditable:
        formulation, cnf, _, _ = goal.encode()
        cnf, names = _shuffled(cnf, seed)
        meaning = {"format": MODELS_FORMAT, "question": goal.question.to_json()}
        meaning["cause"] = goal.unauditable
        if goal.encoding == "chain":
            chains: Sequence[Any] = formulation.holds
            meaning["chains"] = _renamed([chain.steps for chain in chains], names)
        else:
            meaning["holds"] = _renamed(formulation.holds, names)
        comments = [
            _meaning_of_unsatisfiable(goal),
            f"no proof of it is audited: {goal.unauditable}",
        ]
    else:
        formula = goal.formula()
        cnf, names = _shuffled(formula.cnf, seed)
        meaning = {
            "format": EXPORT_FORMAT,
            "claim": claim_json(formula.claim),
            "variables": formula.variables | {"holds": _renamed(formula.variables["holds"], names)},
            "only": goal.only and goal.only.to_json(),
        }
        comments = [f"if this is unsatisfiable, {theorem(formula.claim)}"]
    text = json.dumps(meaning, separators=(",", ":")).encode()
    lines = [MARK + part + b"\n" for part in _LINE.findall(text)]
    head, header, rest = cnf.dimacs(command, *comments).partition(b"\np cnf ")
    return Export(head + b"\n" + b"".join(lines) + header.lstrip() + rest, cnf.variables, len(cnf))


def _meaning_of_unsatisfiable(goal: Goal) -> str:
    space, question = goal.space, goal.question
    limits = ["each code is a chain of Latin squares"] * space.chains_only
    limits += [space.assumption(question)] if goal.symmetry else []
    none = f"there is no family of {question}" + ", but that of --only" * bool(goal.only)
    if limits:
        none += f", with this structure: {'; '.join(limits)}. That says nothing of other families"
    return f"if this is unsatisfiable, {none}"


def _shuffled(cnf: Cnf, seed: int | None) -> tuple[Cnf, Sequence[int]]:
    """An equivalent formula, and the new name of each variable."""
    if seed is None:
        return cnf, range(cnf.variables + 1)
    random = Random(seed)
    names = [0, *random.sample(range(1, cnf.variables + 1), cnf.variables)]
    names += [-name for name in reversed(names[1:])]  # so that a negative index negates
    clauses = [tuple([names[literal] for literal in clause]) for clause in cnf.clauses()]
    random.shuffle(clauses)
    return Cnf.of(cnf.variables, clauses), names


def _renamed(value: Any, names: Sequence[int]) -> Any:
    """Nested lists and dictionaries of variables."""
    if isinstance(value, int):
        return names[value]
    if isinstance(value, dict):
        return {key: _renamed(item, names) for key, item in value.items()}
    return [_renamed(item, names) for item in value]
