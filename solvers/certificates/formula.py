"""A claim as clauses, each of a shape that the auditor knows.

That means the direct encoding with pairwise clauses: an auxiliary variable would stand for no word.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes.verifier import objections
from checkcodes_encodings import breaking, direct
from checkcodes_encodings.model import Formulation, Membership, Model
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends.cnf import clauses_of
from solvers.certificates.checking import claiming
from solvers.trusted import (
    FOUND,
    IMPOSSIBLE,
    ORDER_CODES,
    RELABEL_DIGITS,
    UNDER_SYMMETRY,
    VARIABLES_FORMAT,
    Claim,
    Clause,
)

MAX_CLAUSES = 5_000_000


@dataclass(frozen=True)
class Cnf:
    """Clauses as the lines of a DIMACS file, which is also a compact way to send them to a job."""

    variables: int
    lines: str

    @staticmethod
    def of(variables: int, clauses: Iterable[Clause]) -> "Cnf":
        return Cnf(variables, "".join([" ".join(map(str, (*c, 0))) + "\n" for c in clauses]))

    def assuming(self, cube: Clause) -> "Cnf":
        return Cnf(self.variables, self.lines + "".join(f"{literal} 0\n" for literal in cube))

    def clauses(self) -> list[list[int]]:
        return [list(map(int, line.split()[:-1])) for line in self.lines.splitlines()]

    def __len__(self) -> int:
        return self.lines.count("\n")

    def dimacs(self, *comments: str) -> bytes:
        # A command line may hold any character, and a line break would end its comment.
        head = (text.encode("unicode_escape").decode()[:2000] for text in comments)
        header = "".join(f"c {text}\n" for text in head) + f"p cnf {self.variables} {len(self)}\n"
        return (header + self.lines).encode()


@dataclass(frozen=True)
class Formula:
    """If `cnf` is unsatisfiable, the claim holds. `variables` is the map that says why."""

    claim: Claim
    variables: dict[str, Any]
    cnf: Cnf


@dataclass(frozen=True)
class Goal:
    """What to refute: any answer to the question, any with the symmetry, or any but `only`."""

    question: Question
    symmetry: Symmetry | None = None
    only: Family | None = None
    breaking: bool = True

    def __post_init__(self) -> None:
        if self.symmetry is not None:
            self.symmetry.require_fit(self.question)
            if self.symmetry.trivial:
                object.__setattr__(self, "symmetry", None)
        if self.only is not None:
            if self.symmetry is not None:
                raise InputError("--only speaks of all families, so it takes no --symmetry")
            if faults := objections(self.question, self.only):
                raise InputError(f"the family of --only does not answer the question: {faults[0]}")
        if self.symmetry is None:  # the clauses of the lines alone, known before any is built
            q, n = self.question.base, self.question.length
            _require_size(self.question.codes * n * q ** (n - 1) * comb(q, 2))

    def formula(self) -> Formula:
        question, symmetry = self.question, self.symmetry
        formulation = direct.formulate(question, symmetry or Symmetry.none(question))
        model, holds = formulation.model, formulation.holds
        _add_counting(model, question, holds)
        groups = (*model.exactly_one, *model.at_most_one)
        _require_size(len(model.clauses) + sum(comb(len(group), 2) + 1 for group in groups))
        relabellings: list[breaking.Relabelling] = []
        if self.only is not None:
            pairs = zip(holds, self.only.codes, strict=True)
            model.add_clause(*(-code[word] for code, words in pairs for word in words))
            claim = claiming(FOUND, question, unique=True)
        elif symmetry is not None:
            claim = claiming(UNDER_SYMMETRY, question, symmetry=symmetry.to_json())
        else:
            steps, relabellings = (
                _break_symmetry(formulation, question) if self.breaking else ((), [])
            )
            claim = claiming(IMPOSSIBLE, question, symmetry_breaking=list(steps))
        variables = {
            "format": VARIABLES_FORMAT,
            "holds": [dict(sorted(code.items())) for code in holds],
            "relabellings": list(map(list, relabellings)),
        }
        clauses = dict.fromkeys(clauses_of(model, "pairwise"))
        return Formula(claim, variables, Cnf.of(model.variables, clauses))


def decode(holds: Membership, true: Iterable[int]) -> list[list[str]]:
    held = set(true)
    return [[word for word, variable in code.items() if variable in held] for code in holds]


def _require_size(clauses: int) -> None:
    if clauses > MAX_CLAUSES:
        raise InputError(
            f"the formula is too large: about {clauses:,} clauses or more, "
            f"and the limit is {MAX_CLAUSES:,}"
        )


def _add_counting(model: Model, question: Question, holds: Membership) -> None:
    """The first q codes leave no word out. That spares the solver every counting bound."""
    if question.codes >= question.base:
        for word in holds[0]:
            if word != question.share:
                model.add_clause(*(code[word] for code in holds[: question.base]))


def _break_symmetry(
    formulation: Formulation, question: Question
) -> tuple[tuple[dict[str, Any], ...], list[breaking.Relabelling]]:
    steps: list[dict[str, Any]] = []
    if breaking.order_codes(formulation, question):
        steps.append({"step": ORDER_CODES})
    classes = breaking.interchangeable_digits(question)
    if relabellings := breaking.relabel_digits(formulation, question, classes):
        steps.append({"step": RELABEL_DIGITS, "classes": classes})
    return tuple(steps), relabellings
