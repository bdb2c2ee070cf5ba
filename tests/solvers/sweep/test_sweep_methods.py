"""Renaming and packing, each against plain solving, and what their verdicts are taken to mean."""

from dataclasses import replace
from itertools import permutations, product

import pytest

from checkcodes.family import Family
from checkcodes.named import named_family
from checkcodes.question import Question
from checkcodes.verifier import objections, verify
from checkcodes_encodings import direct
from checkcodes_encodings.model import Model
from checkcodes_encodings.symmetries.groups import Ambient, Group
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.namings import Namings
from checkcodes_encodings.symmetries.relaxing import relaxed
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.allowance import within_budget
from solvers.running.settings import Settings
from solvers.sweep import packing
from solvers.sweep.attempts import WALK, Attempt, Verdict
from solvers.sweep.cases import cases_of
from solvers.sweep.tree import Tree

PYSAT = load_backend(Settings())


def cases(question, *generators):
    moves = [Move.of(question.base, question.length, *each) for each in generators]
    return list(cases_of(question, Group.canonical(Ambient.of(question), moves)))


def solvable(question, symmetry):
    return PYSAT.solve(direct.formulate(question, symmetry).model, 0) is not NoSolution.REFUTED


def namings(question, case=None):
    case = case or cases(question)[0]
    return Namings(question, Ambient.of(question), case.symmetry, case.chains_only, 0)


def test_renaming_repairs_a_family_whose_digits_were_swapped():
    swapped = [Move.of(10, 3, "(07)(13)").apply(code) for code in named_family("paper").codes]
    assert objections(Question(), Family(10, 3, swapped))
    best = namings(Question()).best(swapped)
    assert not objections(Question(), Family(10, 3, best.codes))
    assert best.codes == [best.naming.apply(code) for code in swapped]


def test_the_fewest_misses_are_those_that_the_verifier_counts():
    question = Question(length=4, errors="classic,phonetic")
    (case, _) = cases(question, ["(147)(285)"], ["(036)(147)(258)"])
    formulation = direct.formulate(relaxed(question), case.symmetry)
    best = namings(question, case).best(formulation.decode(PYSAT.solve(formulation.model, 0)))
    report = verify(Family(10, 4, best.codes), "phonetic")
    assert best.misses == report.codes[0].missed["phonetic"] > 0


@pytest.mark.parametrize(
    "question",
    [
        Question(base=5, codes=2, errors="jump,phonetic"),
        Question(base=5, codes=3, errors="classic,phonetic,end-phonetic"),
        Question(base=5, codes=1, errors="twin,phonetic", share="111"),
    ],
    ids=str,
)
def test_one_naming_from_each_class_decides_as_much_as_all_of_them(question):
    ambient = Ambient.of(question)
    cycle = "(0234)" if question.share else "(01234)"

    def count(case, naming):
        found = []
        model = direct.formulate(question, case.named(question, naming).symmetry).model
        PYSAT.enumerate(model, found.append)
        return len(found)

    exact = [c for c in cases(question, [cycle]) if len(c.symmetry.images) == question.codes]
    assert exact
    for case in exact:
        classes = namings(question, case).classes()
        every = [
            Move(ambient.renaming(order), positions)
            for order in permutations(ambient.free)
            for positions in ambient.arrangements
        ]
        assert len(classes) < len(every) / 10
        assert {count(case, n) for n in classes} == {count(case, n) for n in every}


def test_namings_are_not_called_complete_where_more_digits_matter():
    assert namings(Question()).complete
    assert not namings(Question(base=11)).complete
    assert not namings(Question(given=[["012"]])).complete


@pytest.mark.parametrize(
    ("base", "errors", "generators"),
    [
        (5, "classic", [["(01234)"]]),
        (5, "jump", [["(01234)"], ["(14)(23)"]]),
        (6, "classic", [["(012)(345)"]]),
        (7, "jump,permutation", [["(0123456)"]]),
        (7, "jump", [["(0123456)"], ["", "(123)"]]),
    ],
)
def test_packing_agrees_with_the_solver(base, errors, generators):
    verdicts = set()
    for codes in range(2, base + 1):
        question = Question(base=base, codes=codes, errors=errors)
        for case in cases(question, *generators):
            if packing.suits(question, case):
                packed = packing.pack(question, case.symmetry, PYSAT, 10**6)
                assert packed.exhausted != solvable(question, case.symmetry)
                assert packed.exhausted != (len(packed.codes) == codes)
                if packed.codes:
                    smaller = Question(base=base, codes=len(packed.codes), errors=errors)
                    assert not objections(smaller, Family(base, 3, packed.codes))
                verdicts.add(packed.exhausted)
    assert verdicts


def test_a_packed_family_has_the_symmetry_of_its_case_and_may_share_a_word():
    question = Question(base=8, codes=3, errors="jump", share="777")
    (case,) = [c for c in cases(question, ["(0123456)"]) if packing.suits(question, c)]
    codes = packing.pack(question, case.symmetry, PYSAT, 10**6).codes
    assert not objections(question, Family(8, 3, codes))
    assert solvable(Question.from_json({**question.to_json(), "given": codes}), case.symmetry)


def test_a_list_or_a_search_that_is_cut_short_refutes_nothing(monkeypatch):
    question = Question(base=7, codes=7, errors="jump,permutation")
    (case,) = [c for c in cases(question, ["(0123456)"]) if packing.suits(question, c)]
    assert packing.pack(question, case.symmetry, PYSAT, 10**6).exhausted
    monkeypatch.setattr(packing, "NODES_PER_CONFLICT", 0)
    assert not packing.pack(question, case.symmetry, PYSAT, 10**6).exhausted
    monkeypatch.setattr(packing, "MAX_LISTED", 1)
    assert packing.pack(question, case.symmetry, PYSAT, 10**6) == packing.Packing([], False, None)


def test_work_past_its_budget_is_stopped_and_a_crash_is_not_taken_for_that():
    def forever():
        while True:
            pass

    assert within_budget(100, forever) is None
    assert within_budget(10**6, lambda: 7) == 7
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        within_budget(10**6, lambda: 1 / 0)


def test_the_estimate_is_exact_where_all_branches_are_alike():
    model = Model()
    model.new_permutation(5)
    assert 10 ** Tree(model).log_size(0) == pytest.approx(1 + 5 + 20 + 60 + 120 + 120)


def test_a_walk_refutes_just_what_the_solver_does_and_nothing_past_its_budget():
    verdicts = set()
    for base, errors, given in product((3, 4, 5), ("classic", "jump", "paper"), ([], [["001"]])):
        question = Question(base=base, codes=2, errors=errors, given=given)
        symmetry = Symmetry.none(question)
        tree = Tree(direct.formulate(question, symmetry).model)
        verdicts.add(refuted := tree.refutes(10**6))
        assert refuted != solvable(question, symmetry)
        assert not tree.refutes(0)
    assert verdicts == {True, False}


def test_a_walk_settles_a_case_on_which_clause_learning_gives_up():
    question = Question(codes=9, errors="jump")
    (case,) = [c for c in cases(question, ["(0123456789)"]) if c.symmetry.stabilisers == ((),)]
    first = Attempt(question, Ambient.of(question), Settings(), case, "solve", 1)
    outcome = first(print)
    assert outcome.verdict is Verdict.UNDECIDED
    outcome = replace(first, round=3, log_nodes=outcome.log_nodes)(print)
    assert (outcome.verdict, outcome.solver) == (Verdict.REFUTED, WALK)
