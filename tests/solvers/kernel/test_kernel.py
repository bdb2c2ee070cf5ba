from itertools import permutations
from random import Random

import pytest

from checkcodes.exceptions import InternalError
from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.recipes import named_symmetry
from checkcodes_encodings.symmetries.moves import Move
from solvers.kernel.cover import Cover
from solvers.kernel.pieces import split
from solvers.kernel.tree import Tree


def formulated(symmetry="none", **flags):
    question = Question(**{"codes": 1} | flags)
    formulation = direct.formulate(question, named_symmetry(symmetry, question))
    return formulation, Tree.of(Cover.of(formulation.model))


def listed(walk):
    return sorted(map(sorted, walk))


@pytest.mark.parametrize(
    ("flags", "known"),
    [
        ({"base": 5, "errors": "single"}, 161_280),
        ({"errors": "jump", "symmetry": "cycles"}, 99_120),
        ({"base": 7}, 480),
    ],
)
def test_counts_are_as_known_and_estimates_are_near(flags, known):
    tree = formulated(**flags)[1].tuned()
    walk = tree.walk()
    assert (walk.count(), walk.exhausted) == (known, True)
    assert walk.nodes / 2 < tree.size(crowd=1000) < walk.nodes * 2


@pytest.mark.parametrize("budget", [0, 1, 7, 100, 1000, 4000, 10**6])
def test_a_budget_repeats_exactly_and_the_rest_is_just_the_rest(budget):
    _, tree = formulated(base=4, errors="single")
    walk, again = tree.walk(budget), tree.walk(budget)
    seen = list(walk)
    assert (again.count(), again.nodes, again.rest()) == (len(seen), walk.nodes, walk.rest())
    assert walk.exhausted == (budget == 10**6) and walk.nodes <= budget + 16
    others = [solution for cube in walk.rest() for solution in tree.walk(cube=cube)]
    assert listed(seen + others) == listed(tree.walk())


def test_tuning_shrinks_a_tree_whose_contradiction_comes_last():
    """Thirty free choices stand before five pigeons that want four holes."""
    free = [(3 * i, 3 * i + 1, 3 * i + 2) for i in range(30)]
    pigeons = [tuple(range(90 + 4 * i, 94 + 4 * i)) for i in range(5)]
    tree = Tree.of(Cover(110, 110, (*free, *pigeons), tuple(zip(*pigeons, strict=True))))
    plain, tuned = tree.walk(10**5), tree.tuned().walk(10**5)
    assert (plain.count(), plain.exhausted, tuned.count(), tuned.exhausted) == (0, False, 0, True)


def as_permutation(formulation, move):
    (holds,) = formulation.holds
    return [holds[image] - 1 for image in move.apply(holds)]


@pytest.mark.parametrize("pieces", [1, 5, 50, 10**6])
@pytest.mark.parametrize(("base", "errors"), [(4, "single"), (5, "classic")])
def test_the_pieces_hold_an_image_of_every_solution(base, errors, pieces):
    formulation, tree = formulated(base=base, errors=errors)
    group = [
        as_permutation(formulation, Move(digits, places))
        for digits in permutations(range(base))
        for places in [(0, 1, 2), (2, 1, 0)]
    ]
    everything = set(map(frozenset, tree.walk()))
    for generators in ([], group[1:], Random(pieces).sample(group, 2)):
        parts = split(tree, generators, pieces, nodes=0).pieces
        kept = [solution for part in parts for solution in tree.walk(cube=part.cube)]
        images = {frozenset(move[o] for o in solution) for solution in kept for move in group}
        assert images == everything
        if not generators:
            assert len(kept) == len(everything)
        elif len(generators) > 2 and pieces > 5:
            assert len(kept) < len(everything) / 5


def test_a_cover_that_the_counts_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="twice"):
        Tree.of(Cover(3, 3, ((0, 0, 1), (1, 2)), ()))
    with pytest.raises(ValueError, match="at most 127 choices"):
        Tree.of(Cover(128, 128, (tuple(range(128)),), ()))
    assert Tree.of(Cover(127, 127, (tuple(range(127)),), ())).walk().count() == 127


def test_a_permutation_that_is_no_automorphism_is_refused():
    formulation, tree = formulated(base=4, errors="classic")
    for wrong in (as_permutation(formulation, Move.of(4, 3, positions="(12)")), [0] * 64):
        with pytest.raises(InternalError, match="no automorphism"):
            split(tree, [wrong])
