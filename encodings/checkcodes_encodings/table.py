"""The table encoding: an integer S(r, c) for each cell, as the paper writes its conditions.

A cell is a word without its last digit but one, so at length 3 its entry is the middle digit.
"""

from checkcodes.question import Question
from checkcodes.words import DIGITS, all_words
from checkcodes_encodings.confusions import beyond_single, word_cliques, word_pairs
from checkcodes_encodings.constraints import prescribed_words
from checkcodes_encodings.model import Formulation, Literals, Membership, Model
from checkcodes_encodings.structure import Structure

Table = dict[str, Literals]  # cell -> integer


def formulate(question: Question, structure: Structure) -> Formulation:
    model = Model()
    holds = structure.membership(model, question.codes)
    digits = DIGITS[: question.base]
    cells = all_words(question.base, question.length - 1)
    tables = [
        {cell: model.new_integer(code[cell[:-1] + s + cell[-1]] for s in digits) for cell in cells}
        for code in holds
    ]
    latin_square(model, question, tables)
    error_detection(model, question, holds)
    disjointness(model, question, tables)
    prescribed_words(model, question, holds)
    return Formulation.word_by_word(model, holds)


def latin_square(model: Model, question: Question, tables: list[Table]) -> None:
    """Every row and every column is a permutation."""
    for line in word_cliques("single", question.base, question.length - 1):
        for table in tables:
            model.add_all_different(table[cell] for cell in line)


def error_detection(model: Model, question: Question, holds: Membership) -> None:
    """For confusable words rsc and r's'c': S(r, c) = s implies S(r', c') != s'."""
    for kind in beyond_single(question.errors):
        for u, v in word_pairs(kind, question.base, question.length):
            for code in holds:
                model.add_clause(-code[u], -code[v])


def disjointness(model: Model, question: Question, tables: list[Table]) -> None:
    """The tables differ in every cell, but for that of the shared word."""
    shared_cell = question.share and question.share[:-2] + question.share[-1]
    if question.codes > 1:
        for cell in tables[0]:
            if cell != shared_cell:
                model.add_all_different(table[cell] for table in tables)
