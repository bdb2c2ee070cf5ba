"""The clause auditor: does the formula say no more than the claim?

Suppose that the claim is false, so that some family answers the question. Let a variable be true
when the code holds the word that the map gives it. The auditor admits a clause only if that
assignment satisfies it. So an unsatisfiable formula of admitted clauses proves the claim.

It shares no code with the encodings: the kinds of error are the verifier's.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes.verifier import confused_groups
from checkcodes.words import DIGITS, all_words
from solvers.certificates.trusted.claim import Claim, Clause, Rejected, is_list_of, require
from solvers.certificates.trusted.files import VARIABLES_FORMAT
from solvers.certificates.trusted.group import read_assumption
from solvers.certificates.trusted.least import excluded_patterns


class Auditor:
    def __init__(self, claim: Claim, variables: Any, only: Family | None = None) -> None:
        """`variables` is the parsed variable map, and `only` the family that is to be unique."""
        claim.require_coherent()
        question = claim.question
        words = all_words(question.base, question.length)
        self._holds = holds = checked_map(claim, variables, words)
        self._clauses: set[frozenset[int]] = set()
        self._rivalries: dict[int, set[frozenset[int]]] = defaultdict(set)

        confusable = {
            frozenset(group)
            for kind in question.errors
            for group in confused_groups(words, kind, question.base)
        }
        unavoidable = list(_unavoidable(question, words))
        for index, code in enumerate(holds):
            for rivals in {tuple(sorted(map(code.__getitem__, group))) for group in confusable}:
                self._at_most_one(rivals)
            for line in unavoidable:
                self._admit(code[word] for word in line)
            for word in question.given[index] if index < len(question.given) else ():
                self._admit([code[word]])
            if question.share:
                self._admit([code[question.share]])
            for digit in DIGITS[: question.base] if question.no_triples else ():
                self._admit([-code[digit * question.length]])
        for word in words:
            if word != question.share:
                self._at_most_one([code[word] for code in holds])
                if question.codes >= question.base:
                    # Some line through the word avoids the shared one. Any q codes meet that
                    # line in q different words, and it has no more.
                    self._admit(code[word] for code in holds[: question.base])
        for pattern in excluded_patterns(claim, confusable, variables["relabellings"]):
            self._admit(-holds[index][word] for index, word in pattern)
        if only is not None:
            # Any other family has as many words, so it lacks one of these.
            self._admit(-holds[i][word] for i, code in enumerate(only.codes) for word in code)

    def _admit(self, literals: Iterable[int]) -> None:
        self._clauses.add(frozenset(literals))

    def _at_most_one(self, variables: Sequence[int]) -> None:
        """Of these different facts one at most is true. A variable for two of them is false."""
        group = frozenset(variables)
        for variable, count in Counter(variables).items():
            self._rivalries[variable].add(group)
            if count > 1:
                self._admit([-variable])

    def follows(self, clause: Clause) -> bool:
        if len(clause) == 2 and clause[0] != clause[1] and max(clause) < 0:
            first, second = (self._rivalries.get(-literal, set()) for literal in clause)
            if not first.isdisjoint(second):
                return True
        return frozenset(clause) in self._clauses

    def audit(self, clauses: list[Clause], cube: Clause = ()) -> None:
        """Every clause must follow from the claim, or be one of the literals of the cube."""
        assumed = {(literal,) for literal in cube}
        for number, clause in enumerate(clauses, 1):
            if not (self.follows(clause) or clause in assumed):
                reading = " or ".join(map(self._reading, clause[:4])) or "false"
                raise Rejected(
                    f"clause {number:,} does not follow from the question: "
                    + reading
                    + " or ..." * (len(clause) > 4)
                )

    def _reading(self, literal: int) -> str:
        for number, code in enumerate(self._holds, 1):
            for word, variable in code.items():
                if variable == abs(literal):
                    return f"code {number} {'holds' if literal > 0 else 'lacks'} {word}"
        return f"the unmapped literal {literal}"


def _unavoidable(question: Question, words: list[str]) -> Iterator[list[str]]:
    """Sets of words of which every code holds one.

    A code has q^(n-1) words, no two on a line, and each direction has q^(n-1) lines: it meets all.
    So q^(n-2) of its words have equal digits in two chosen places. If it detects the twin error
    in those places, these words differ elsewhere, and so show all q^(n-2) choices of the rest.
    """
    length, digits = question.length, DIGITS[: question.base]
    choices: list[tuple[int, ...]] = [(i,) for i in range(length)]
    if "twin" in question.errors:
        choices += [(i, i + 1) for i in range(length - 1)]
    if "jump-twin" in question.errors:
        choices += [(i, i + 2) for i in range(length - 2)]
    for places in choices:
        for word in words:
            if all(word[i] == "0" for i in places):
                blanked = "".join("?" if i in places else d for i, d in enumerate(word))
                yield [blanked.replace("?", digit) for digit in digits]


def checked_map(claim: Claim, variables: Any, words: list[str]) -> list[dict[str, int]]:
    """The map names every word of every code, and merges only what the symmetry makes equal."""
    question = claim.question
    require(
        isinstance(variables, dict)
        and set(variables) == {"format", "holds", "relabellings"}
        and variables["format"] == VARIABLES_FORMAT
        and is_list_of(dict, variables["holds"]),
        f"the variable map is not of the format {VARIABLES_FORMAT}",
    )
    holds: list[dict[str, int]] = variables["holds"]
    require(
        len(holds) == question.codes,
        f"the variable map is for {len(holds)} codes, and the claim for {question.codes}",
    )
    origins: Iterator[dict[str, tuple[int, str]]]
    if claim.symmetry is None:
        origins = ({word: (index, word) for word in words} for index in range(len(holds)))
    else:
        origins = read_assumption(claim.symmetry, question).origins(words)
    meaning: dict[int, tuple[int, str]] = {}
    for number, (code, origin) in enumerate(zip(holds, origins, strict=True), 1):
        require(
            code.keys() == origin.keys(),
            f"the variable map of code {number} does not list just the words of base "
            f"{question.base} and length {question.length}",
        )
        for word, variable in code.items():
            if type(variable) is not int or variable < 1:
                raise Rejected(f"the variable map gives {word} in code {number} no variable")
            if meaning.setdefault(variable, origin[word]) != origin[word]:
                raise Rejected(
                    f"the variable map ties {word} in code {number} to another word, and the "
                    "claim assumes no symmetry that does"
                )
    return holds
