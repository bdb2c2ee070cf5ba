import pickle
from contextlib import suppress

import pytest

from checkcodes import Family, Question, load, verify
from checkcodes.verifier import objections
from checkcodes_encodings.registry import structure_from_json
from places import ROOT
from solvers.optimise.driver import Minimiser
from solvers.optimise.objective import Objective
from solvers.optimise.survey import Survey
from solvers.optimise.walk import Walk
from solvers.running.settings import Settings
from solvers.search.plan import plan

FOUR = Question(length=4)


def candidates_until(job, cost):
    """What the job emits until it is that cheap, each verified and cheaper than the last."""
    found, costs = [], []

    def emit(candidate):
        family = Family(job.question.base, job.question.length, candidate.codes)
        assert objections(job.question, family) == []
        found.append(candidate)
        costs.append(job.objective.cost(job.objective.missed(family)))
        if costs[-1] <= cost:
            raise KeyboardInterrupt

    with suppress(KeyboardInterrupt):
        pickle.loads(pickle.dumps(job))(emit)
    assert costs == sorted(set(costs), reverse=True)
    assert costs[-1] <= cost
    return found


def walk(question, kinds):
    spaces = plan(question, "auto", Settings())
    return Walk(question, Objective.parse(kinds, question), spaces, Settings())


def test_a_survey_reaches_two_phonetic_misses_and_claims_no_quotient_once_renamed():
    found = candidates_until(Survey(FOUR, Objective.parse("phonetic", FOUR), Settings()), 2)
    assert {"quotient" in it.notes for it in found} == {True, False}
    assert all(("quotient" in it.notes) != ("renamed" in it.notes["symmetry"]) for it in found)


def test_a_survey_keeps_the_names_of_given_digits():
    question = Question(length=4, given=[["0123"]])
    job = Survey(question, Objective.parse("phonetic", question), Settings())
    assert all("quotient" in it.notes for it in candidates_until(job, 14))


def test_a_survey_with_nothing_to_discover_ends():
    question, emitted = Question(base=5, errors="classic"), []
    Survey(question, Objective.parse("jump", question), Settings())(emitted.append)
    assert emitted == []


def test_a_walk_keeps_the_move_that_it_names():
    (*_, found) = candidates_until(walk(FOUR, "phonetic=2.5"), 15)
    (move,) = structure_from_json(found.notes["group"], FOUR).generators
    assert set(move.apply(found.codes[0])) == set(found.codes[0])


@pytest.mark.parametrize(
    ("kinds", "symmetry", "jobs"),
    [
        ("phonetic", "auto", ["Explore", "Survey", "Walk"]),
        ("jump,phonetic", "auto", ["Explore", "Survey"]),
        ("phonetic", "order-6", ["Explore", "Exhaust"]),
    ],
)
def test_a_walk_is_for_rare_kinds_and_neither_leaves_a_named_symmetry(kinds, symmetry, jobs):
    minimiser = Minimiser(FOUR, Objective.parse(kinds, FOUR), Settings(), symmetry, print, print)
    assert [type(pickle.loads(pickle.dumps(job))).__name__ for job in minimiser._jobs()] == jobs


def test_the_archived_code_has_two_phonetic_misses():
    family = load(ROOT / "proofs/length4-two-phonetic-misses/family.json")
    missed = verify(family, "classic,phonetic").codes[0].missed
    assert missed == {"single": 0, "transposition": 0, "twin": 0, "phonetic": 2}
