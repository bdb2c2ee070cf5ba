"""Symmetry breaking: what may be assumed of the least family that answers a question.

Write a family as the words of its first code in ascending order, then those of its second, and so
on, and compare families as such lists. If any family answers the question, a least one does. Each
step names changes that turn an answer into an answer, and so can never make that one smaller. All
steps speak of the same least family, which is why they can be combined.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

from checkcodes.question import Question
from checkcodes.words import DIGITS, all_words
from solvers.certificates.trusted.claim import (
    ORDER_CODES,
    RELABEL_DIGITS,
    Claim,
    Rejected,
    is_list_of,
    require,
)

Pattern = list[tuple[int, str]]  # codes, each with a word that it holds


def excluded_patterns(
    claim: Claim, confusable: set[frozenset[str]], relabellings: Any
) -> Iterator[Pattern]:
    """Patterns that the least family cannot contain, by the steps that the claim names."""
    require(len(claim.breaking) <= 2, "there are only two steps of symmetry breaking")
    for step in claim.breaking:
        if step == {"step": ORDER_CODES}:
            yield from _codes_out_of_order(claim.question)
        elif set(step) == {"step", "classes"} and step["step"] == RELABEL_DIGITS:
            _require_interchangeable(step["classes"], claim.question, confusable)
            yield from _lowered_by_relabelling(claim.question, step["classes"], relabellings)
        else:
            raise Rejected(f"unknown step of symmetry breaking: {step!a:.80}")


def _codes_out_of_order(question: Question) -> Iterator[Pattern]:
    """Two codes without given words may change places, so their least words ascend."""
    first_line = ["0" * (question.length - 1) + digit for digit in DIGITS[: question.base]]
    for code, following in pairwise(range(len(question.given), question.codes)):
        for lower, higher in combinations(first_line, 2):
            yield [(code, higher), (following, lower)]


def _require_interchangeable(
    classes: Any, question: Question, confusable: set[frozenset[str]]
) -> None:
    """Swaps of neighbours generate every permutation of a class, so it is enough to try those."""
    require(is_list_of(str, classes), "the classes of digits must be a list of strings")
    listed = "".join(classes)
    require(
        len(set(listed)) == len(listed) and set(listed) <= set(DIGITS[: question.base]),
        "the classes must be disjoint sets of digits of the base",
    )
    required = [*question.given, [question.share] if question.share else []]
    for a, b in (pair for digits in classes for pair in pairwise(digits)):
        swap = str.maketrans(a + b, b + a)
        require(
            all(frozenset(w.translate(swap) for w in words) in confusable for words in confusable),
            f"the kinds of error tell {a} from {b}, so they may not be relabelled",
        )
        require(
            all({w.translate(swap) for w in words} == set(words) for words in required),
            f"the given or shared words tell {a} from {b}, so they may not be relabelled",
        )


def _lowered_by_relabelling(
    question: Question, classes: list[str], relabellings: Any
) -> Iterator[Pattern]:
    """Each entry lists words, and a relabelling that lowers any first code which holds them."""
    digits = DIGITS[: question.base]
    known_words = set(all_words(question.base, question.length))
    cells = all_words(question.base, question.length - 1)
    require(is_list_of(list, relabellings), "the relabellings must be a list of lists")
    for number, entry in enumerate(relabellings, 1):
        require(entry and is_list_of(str, entry), f"relabelling {number} is no list of strings")
        renamed, *words = entry
        require(
            sorted(renamed) == list(digits) and known_words.issuperset(words),
            f"relabelling {number} is not a permutation of the digits followed by words",
        )
        require(
            all(
                old == new or any(old in members and new in members for members in classes)
                for old, new in zip(digits, renamed, strict=True)
            ),
            f"relabelling {number} moves a digit out of its class",
        )
        images = [word.translate(str.maketrans(digits, renamed)) for word in words]
        require(_is_lower(images, words, cells), f"relabelling {number} does not lower the code")
        yield [(0, word) for word in words]


def _is_lower(these: Sequence[str], those: Sequence[str], cells: list[str]) -> bool:
    """Is every code that holds `these` less than every code that holds `those`?"""
    # A code has one word in each cell, a cell being all the digits of a word but the last.
    ours, theirs = ({word[:-1]: word for word in words} for words in (these, those))
    for cell in cells:
        if cell not in ours or cell not in theirs:
            return False
        if ours[cell] != theirs[cell]:
            return ours[cell] < theirs[cell]
    return False
