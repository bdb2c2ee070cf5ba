"""Constraints on single words, which read the same in every encoding."""

from collections.abc import Mapping

from checkcodes.question import Question
from checkcodes.words import DIGITS, all_words
from checkcodes_encodings.confusions import word_pairs
from checkcodes_encodings.model import Formulation, Membership, Model


def disjointness(model: Model, question: Question, holds: Membership) -> None:
    """No word is in two codes, but for the shared one."""
    if question.codes == 1:
        return
    # q disjoint codes have q^n words between them, so they leave none out.
    partition = question.codes == question.base and not question.share
    add = model.add_exactly_one if partition else model.add_at_most_one
    for word in all_words(question.base, question.length):
        if word != question.share:
            add([code[word] for code in holds])


def prescribed_words(model: Model, question: Question, holds: Membership) -> None:
    """The words that `--given` and `--share` require, and that `--no-triples` forbids."""
    for code, words in zip(holds, question.given, strict=False):
        for word in words:
            model.add_clause(code[word])
    for code in holds:
        if question.share:
            model.add_clause(code[question.share])
        if question.no_triples:
            for digit in DIGITS[: question.base]:
                model.add_clause(-code[digit * question.length])


def price_misses(formulation: Formulation, question: Question, prices: Mapping[str, int]) -> None:
    """Make each miss of these kinds cost its price."""
    model, false = formulation.model, formulation.model.false
    for kind, price in prices.items():
        for u, v in word_pairs(kind, question.base, question.length):
            for code in formulation.holds:
                if false not in (code[u], code[v]):
                    model.penalties[tuple(sorted({-code[u], -code[v]}))] += price
