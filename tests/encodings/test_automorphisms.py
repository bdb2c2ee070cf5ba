"""The permutations of a model's variables are as many as the mathematics says, and no more."""

from math import factorial

import pytest
from sympy.combinatorics import Permutation, PermutationGroup

from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.symmetries.automorphisms import model_automorphisms, preserves
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.running.settings import Settings

CYCLE = (Move.of(5, 3, "(02143)"),)


def automorphisms(question, stabilisers):
    symmetry = Symmetry("", 5, 3, CYCLE, stabilisers)
    formulation = direct.formulate(question, symmetry)
    return formulation.model, model_automorphisms(question, symmetry, formulation)


@pytest.mark.parametrize(
    ("question", "stabilisers", "order"),
    [
        # The normaliser of a 5-cycle has order 20, and the cycle itself fixes each variable.
        (Question(base=5, codes=3, errors="classic"), (CYCLE,) * 3, 4 * 2 * factorial(3)),
        (Question(base=5, codes=2, errors="single"), (CYCLE,) * 2, 4 * 6 * 2),
        (Question(base=5, codes=5, errors="classic"), ((),), 20 * 2),
        (Question(base=5, codes=2, errors="classic,phonetic"), (CYCLE,) * 2, 2),
        (Question(base=5, codes=3, errors="classic", given=[["001"]]), (CYCLE,) * 3, 2),
    ],
    ids=str,
)
def test_they_generate_the_expected_group_and_permute_the_solutions(question, stabilisers, order):
    model, found = automorphisms(question, stabilisers)
    assert PermutationGroup([Permutation(list(each)) for each in found]).order() == order
    if len(stabilisers) > 1:
        solutions = set()
        load_backend(Settings()).enumerate(model, lambda true: solutions.add(frozenset(true)))
        for images in found:
            assert {frozenset(images[v] for v in true) for true in solutions} == solutions


def test_a_permutation_that_breaks_a_constraint_is_not_kept():
    model, (images, *_) = automorphisms(Question(base=5, codes=1, errors="classic"), (CYCLE,))
    assert preserves(model, images)
    assert not preserves(model, (0, images[2], images[1], *images[3:]))
    assert not preserves(model, (0, *[1] * model.variables))
