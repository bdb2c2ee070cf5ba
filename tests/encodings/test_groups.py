"""The cases of a sweep: none missing, none twice, and none rejected that could have a family."""

from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checkcodes.question import Question
from checkcodes.words import all_words
from checkcodes_encodings import direct
from checkcodes_encodings.model import Model
from checkcodes_encodings.symmetries import stabilisers
from checkcodes_encodings.symmetries.groups import Ambient, Group, orbit
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.stabilisers import Stabilisers
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.settings import Settings
from solvers.sweep.sources import cases_of

DECIMAL = Ambient.of(Question())


def all_groups(ambient):
    def larger(generators):
        extensions = Group.canonical(ambient, generators).extensions(0)
        return [Group.canonical(ambient, each).generators for each in extensions]

    return [Group.canonical(ambient, generators) for generators in orbit((), larger)]


def group_of(*generators):
    return Group.canonical(DECIMAL, [Move.of(10, 3, *each) for each in generators])


@pytest.mark.parametrize(("degree", "classes"), [(3, 4), (4, 11), (5, 19 - 2), (6, 56 - 6)])
def test_it_finds_each_class_of_solvable_subgroups_of_a_symmetric_group(degree, classes):
    """S5 has 19 classes of subgroups and S6 has 56, of which 2 and 6 are not solvable."""
    assert len(all_groups(Ambient(degree, 3, tuple(range(degree)), ((0, 1, 2),)))) == classes


def test_with_positions_it_agrees_with_brute_force():
    ambient = Ambient.of(Question(base=3))
    everything = [Move(*pair) for pair in product(permutations(range(3)), repeat=2)]

    def joins(subgroup):
        return {frozenset(ambient.elements([*subgroup, move])) for move in everything}

    def conjugacy_class(subgroup):
        return frozenset(frozenset(by.conjugates(subgroup)) for by in everything)

    expected = set(map(conjugacy_class, orbit(frozenset(everything[:1]), joins)))
    found = [conjugacy_class(group.elements) for group in all_groups(ambient)]
    assert len(found) == len(expected) == 22 and set(found) == expected


@given(st.permutations(range(10)), st.permutations(range(3)))
def test_conjugate_groups_get_the_same_generators(digits, positions):
    group = group_of(["(01234)(56789)"], ["(1243)(6798)", "(12)"])
    other = Move(tuple(digits), tuple(positions)).conjugates(reversed(group.elements))
    assert Group.canonical(DECIMAL, other).generators == group.generators
    assert len(group.elements) == 20


def test_a_sampled_normaliser_follows_the_seed():
    ambient = Ambient.of(Question(base=16))
    group = Group.canonical(ambient, [Move.of(16, 3, "(01)(23)(45)(67)(89)(AB)(CD)(EF)")])
    first, again, other = (list(group.extensions(seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert {len(ambient.elements(moves)) for moves in first} == {4, 6, 10, 14}


@pytest.mark.parametrize(
    ("question", "count"),
    [
        (Question(), 6),
        (Question(errors="jump"), 6),
        (Question(errors="classic"), 2),
        (Question(length=4), 2),
        (Question(length=4, errors="jump"), 4),
        (Question(share="998"), 2),
        (Question(share="012"), 1),
    ],
)
def test_positions_move_only_as_far_as_the_question_allows(question, count):
    ambient = Ambient.of(question)
    assert len(ambient.arrangements) == count
    assert len(ambient.free) == 10 - len(set(question.share or ""))


def test_the_orbits_of_seven_codes_under_the_group_of_order_21():
    group = group_of(["(3456789)"], ["(012)(457)(698)"])
    (case,) = cases_of(Question(codes=7), group)
    assert case.relaxed and len(case.structure.images) == 7
    assert [len(DECIMAL.elements(moves)) for moves in case.structure.stabilisers] == [3]


def test_counting_rejects_two_codes_that_would_share_the_word_of_a_fixed_digit():
    group = group_of(["(012345678)"])
    orders = {
        tuple(len(DECIMAL.elements(moves)) for moves in way)
        for way in Stabilisers(Question(codes=2), group).ways()
    }
    assert orders == set()
    assert Stabilisers(Question(codes=1), group).ways()
    assert not Stabilisers(Question(codes=1, no_triples=True), group).ways()


@pytest.mark.parametrize(
    "question",
    [
        Question(base=4, codes=4, errors="single"),
        Question(base=4, codes=3, errors="single", no_triples=True),
        Question(base=4, codes=2, errors="classic"),
        Question(base=5, codes=2, errors="single", share="444"),
        Question(base=3, length=4, codes=3, errors="single"),
    ],
    ids=str,
)
def test_a_solver_refutes_whatever_counting_rejects(question, monkeypatch):
    groups = [group for group in all_groups(Ambient.of(question)) if len(group.elements) <= 6]
    kept = [Stabilisers(question, group).ways() for group in groups]
    monkeypatch.setattr(stabilisers, "limits", lambda question, move: (99, 99))
    backend, rejected = load_backend(Settings()), 0

    def shape(group, way):
        elements = group.ambient.elements
        return min(
            sorted(
                min(sorted(a.after(g).conjugates(elements(moves))) for g in group.elements)
                for moves in way
            )
            for a in group.automorphisms
        )

    for group, allowed in zip(groups, kept, strict=True):
        shapes = [shape(group, way) for way in allowed]
        assert all(shapes.count(each) == 1 for each in shapes)
        for way in Stabilisers(question, group).ways():
            if shape(group, way) not in shapes:
                symmetry = Symmetry("", question.base, question.length, group.generators, way)
                whole = Question.from_json({**question.to_json(), "codes": len(symmetry.images)})
                model = direct.formulate(whole, symmetry).model
                assert backend.solve(model, 0) is NoSolution.REFUTED, symmetry
                rejected += 1
    assert rejected


def test_the_size_of_a_case_is_its_number_of_variables():
    question = Question(codes=4)
    cases = list(cases_of(question, group_of(["(01234)(56789)"], ["(14)(23)(69)(78)", "(12)"])))
    assert cases
    for case in cases:
        model = Model()
        case.structure.membership(model, question.codes)
        assert sum(case.sizes) == model.variables < len(all_words(10, 3))
