"""The textbook encoding, a baseline: plain pairwise clauses and no implied constraint."""

from itertools import combinations, product

from checkcodes.question import Question
from checkcodes.words import all_words
from checkcodes_encodings.confusions import word_cliques, word_pairs
from checkcodes_encodings.constraints import prescribed_words
from checkcodes_encodings.model import Formulation, Model
from checkcodes_encodings.structure import Structure


def formulate(question: Question, structure: Structure) -> Formulation:
    model, base, length = Model(), question.base, question.length
    holds = structure.membership(model, question.codes)
    for code in holds:
        for line in word_cliques("single", base, length):
            model.add_clause(*(code[word] for word in line))
        for kind in question.errors:
            for u, v in word_pairs(kind, base, length):
                model.add_clause(-code[u], -code[v])
    for word, (one, other) in product(all_words(base, length), combinations(holds, 2)):
        if word != question.share:
            model.add_clause(-one[word], -other[word])
    prescribed_words(model, question, holds)
    return Formulation.word_by_word(model, holds)
