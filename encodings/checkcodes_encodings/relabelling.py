"""The neighbours of a family: relabel the digit in one position of each code.

A relabelled code is still a code, and keeps its misses away from that position. The model has a
permutation matrix for each code and no other variable, however long the words are.
"""

from collections.abc import Iterable

from checkcodes.question import Question
from checkcodes.words import DIGITS
from checkcodes_encodings.constraints import disjointness, prescribed_words
from checkcodes_encodings.direct import error_detection
from checkcodes_encodings.model import Formulation, Model


def relabellings(question: Question, codes: Iterable[Iterable[str]], position: int) -> Formulation:
    model, holds = Model(), []
    digits = DIGITS[: question.base]
    for code in codes:
        becomes = dict(zip(digits, model.new_permutation(question.base), strict=True))
        holds.append(
            {
                word[:position] + digit + word[position + 1 :]: variable
                for word in code
                for digit, variable in zip(digits, becomes[word[position]], strict=True)
            }
        )
    error_detection(model, question, holds)
    disjointness(model, question, holds)
    prescribed_words(model, question, holds)
    return Formulation.word_by_word(model, holds, exact=False)
