"""What every back end does at the edges: a constraint with no literal, and a budget."""

import pytest

from checkcodes import Question
from checkcodes_encodings import direct
from checkcodes_encodings.model import Model
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.processes import run_jobs
from solvers.running.settings import BACKENDS, ENGINES, Settings

EVERY = [
    *(Settings(solver=name) for name in BACKENDS if name != "pysat"),
    *(Settings(engine=name) for name in ENGINES),
    pytest.param(Settings(engine_command="cadical"), marks=pytest.mark.needs("cadical")),
]


@pytest.mark.parametrize("settings", EVERY, ids=lambda s: f"{s.solver}-{s.engine}")
@pytest.mark.parametrize(
    ("kind", "answer"),
    [("clauses", NoSolution.REFUTED), ("exactly_one", NoSolution.REFUTED), ("at_most_one", {1})],
)
def test_a_constraint_with_no_literal(settings, kind, answer):
    model = Model(1, exactly_one={(1,): None})
    getattr(model, kind)[()] = None
    assert load_backend(settings).solve(model, 0) == answer


@pytest.mark.parametrize("workers", [1, 2, 8])
def test_cp_sat_stops_at_its_budget_with_any_number_of_workers(workers):
    question = Question(base=7, codes=3, errors="jump,phonetic,permutation")
    model = direct.formulate(question, Symmetry.none(question)).model
    backend = load_backend(Settings(solver="cpsat", workers=workers))
    with run_jobs([lambda emit: backend.solve(model, 0, 200)], 1) as events:  # a hang can be killed
        assert [event.value for event in events if event] == [NoSolution.UNDECIDED]
