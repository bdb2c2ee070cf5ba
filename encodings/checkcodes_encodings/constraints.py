"""Constraints on single words, which read the same in every encoding."""

from collections import Counter
from collections.abc import Iterable, Mapping

from checkcodes.question import Question
from checkcodes.words import DIGITS, all_words
from checkcodes_encodings.confusions import word_pairs
from checkcodes_encodings.model import Formulation, Literals, Membership, Model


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
    for kind, price in prices.items():
        pairs = word_pairs(kind, question.base, question.length)
        formulation.model.penalties.update(penalties(formulation, pairs, price))


def penalties(
    formulation: Formulation, pairs: Iterable[tuple[str, str]], price: int
) -> Counter[Literals]:
    """The clauses that say no code holds both words of a pair, with what it costs to break each."""
    clauses: Counter[Literals] = Counter()
    false = formulation.model.false
    for u, v in pairs:
        for code in formulation.holds:
            if code[u] != false != code[v]:
                clauses[tuple(sorted({-code[u], -code[v]}))] += price
    return clauses
