"""What a certificate claims, with every assumption that it makes."""

from dataclasses import dataclass
from typing import Any

from checkcodes.exceptions import InputError, require_choice
from checkcodes.family import require_format
from checkcodes.question import Question

CLAIM_FORMAT = "checkcodes-claim/1"
FOUND, IMPOSSIBLE, UNDER_SYMMETRY = "found", "impossible", "impossible-under-symmetry"
ORDER_CODES, RELABEL_DIGITS = "order-codes", "relabel-digits"
MAX_CUBES = 100_000

_MEANING = ("format", "status", "question", "symmetry", "unique", "symmetry_breaking", "cubes")
_HISTORY = ("command", "solver", "second_opinions")  # never read, so never believed

Clause = tuple[int, ...]


class Rejected(Exception):
    """The files do not establish the claim. The message says why."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


@dataclass(frozen=True)
class Claim:
    """symmetry: only families with this symmetry, in the form of a symmetry file, are ruled out.
    unique: the family that was found is the only one.
    breaking: the steps of symmetry breaking that the formula may use.
    cubes: the cases into which the refutation is split, each a conjunction of literals.
    """

    status: str
    question: Question
    symmetry: Any = None
    unique: bool = False
    breaking: tuple[dict[str, Any], ...] = ()
    cubes: tuple[Clause, ...] = ()

    @property
    def stems(self) -> list[str]:
        """The names of its pairs STEM.cnf.xz and STEM.drat.xz. The cover of the cubes is last."""
        if self.cubes:
            return [*(f"cube-{n:05}" for n in range(1, len(self.cubes) + 1)), "cover"]
        return ["formula"] if self.status != FOUND or self.unique else []

    def to_json(self) -> dict[str, Any]:
        values = (CLAIM_FORMAT, self.status, self.question.to_json(), self.symmetry, self.unique)
        lists = (list(self.breaking), list(map(list, self.cubes)))
        return {key: value for key, value in zip(_MEANING, values + lists, strict=True) if value}

    @staticmethod
    def from_json(data: Any) -> "Claim":
        """Unknown keys are refused: one might be an assumption, and to ignore it would say more."""
        require_format(data, CLAIM_FORMAT, "status", "question")
        for key in data:
            require_choice("key of a claim", key, _MEANING + _HISTORY)
        require_choice("status", data["status"], (FOUND, IMPOSSIBLE, UNDER_SYMMETRY))
        question = Question.from_json(data["question"])
        for key in ("base", "length", "codes", "errors"):
            if data["question"].get(key) is None:
                raise InputError(f'the question does not state its "{key}"')
        unique = data.get("unique", False)
        breaking, cubes = data.get("symmetry_breaking", []), data.get("cubes", [])
        if not isinstance(unique, bool):
            raise InputError('"unique" must be true or false')
        if not is_list_of(dict, breaking):
            raise InputError('"symmetry_breaking" must be a list of objects')
        if not (is_list_of(list, cubes) and all(is_list_of(int, cube) for cube in cubes)):
            raise InputError('"cubes" must be a list of lists of literals')
        if len(cubes) > MAX_CUBES:
            raise InputError(f"there are more cubes than the limit of {MAX_CUBES:,}")
        status, symmetry = data["status"], data.get("symmetry")
        return Claim(status, question, symmetry, unique, tuple(breaking), tuple(map(tuple, cubes)))

    def require_coherent(self) -> None:
        restricted = self.symmetry is not None
        require(
            restricted == (self.status == UNDER_SYMMETRY),
            f"the status is {self.status}, but the claim names {'a' if restricted else 'no'} "
            "symmetry",
        )
        require(self.status == FOUND or not self.unique, "only a found family can be unique")
        # Breaking keeps one family of each class. That one may lack the prescribed symmetry, or
        # be the very family that a proof of uniqueness excludes.
        require(
            self.status == IMPOSSIBLE or not self.breaking,
            "symmetry breaking may serve only a refutation of the whole question",
        )
        require(self.status != FOUND or self.unique or not self.cubes, "its cubes refute nothing")


def is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and all(type(item) is kind for item in value)
