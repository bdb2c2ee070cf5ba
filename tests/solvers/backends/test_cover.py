import subprocess
import sys
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkcodes.question import Question
from checkcodes_encodings import ENCODINGS
from checkcodes_encodings.model import Model
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.settings import Settings

VARIABLES = range(1, 7)
GROUPS = st.lists(st.lists(st.sampled_from(VARIABLES), max_size=4), max_size=3)
LITERALS = st.sampled_from([sign * variable for variable in VARIABLES for sign in (1, -1)])


@pytest.fixture(scope="module")
def cover():
    pytest.importorskip("xcover")
    return load_backend(Settings(solver="cover"))


def solutions(backend, model):
    found = []
    backend.enumerate(model, found.append)
    return sorted(map(sorted, found))


@settings(max_examples=300)
@given(GROUPS, GROUPS, st.lists(st.lists(LITERALS, min_size=1, max_size=3), max_size=5))
def test_it_lists_just_the_assignments_that_satisfy_a_model(cover, exactly, at_most, clauses):
    model = Model(len(VARIABLES))
    for group in exactly:
        model.add_exactly_one(group)
    for group in at_most:
        model.add_at_most_one(group)
    for clause in clauses:
        model.add_clause(*clause)
    expected = [
        [variable for variable in VARIABLES if true[variable]]
        for true in product([False], *[[False, True]] * len(VARIABLES))
        if all(sum(true[v] for v in group) == 1 for group in exactly)
        and all(sum(true[v] for v in group) <= 1 for group in at_most)
        and all(any(true[abs(v)] == (v > 0) for v in clause) for clause in clauses)
    ]
    assert solutions(cover, model) == sorted(expected)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_it_counts_the_latin_squares_of_order_4(cover, encoding):
    question = Question(base=4, codes=1, errors="single")
    model = ENCODINGS[encoding](question, Symmetry.none(question)).model
    assert len(solutions(cover, model)) == 576


def test_a_spent_budget_is_no_refutation(cover):
    hard, impossible = Question(codes=9), Question(base=2, codes=1, errors="classic")
    for question, answer in ((hard, NoSolution.UNDECIDED), (impossible, NoSolution.REFUTED)):
        model = ENCODINGS["direct"](question, Symmetry.none(question)).model
        assert cover.solve(model, 0, 5000) is answer


def test_its_entry_point_finds_a_family(cover, cli):
    run = cli("--codes", 6, "--no-triples", "--json", module="solvers.cover")
    assert (run.code, run.json["status"], run.json["solver"]) == (0, "found", "cover")


@pytest.mark.parametrize("command", [["search"], ["sweep", "--out", "out"]])
def test_without_xcover_the_error_says_what_to_install(command, tmp_path):
    program = (
        "import sys; sys.modules['xcover'] = None; import solvers.__main__ as m; exit(m.main())"
    )
    arguments = [sys.executable, "-c", program, *command, "--solver", "cover"]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and "pip install xcover" in done.stderr
