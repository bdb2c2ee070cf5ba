"""One suite for every pair of encoding and solver."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkcodes import Family, Question, verify
from checkcodes.kinds import KINDS
from checkcodes.verifier import objections
from checkcodes.words import DIGITS
from checkcodes_encodings import ENCODINGS
from checkcodes_encodings.recipes import named_symmetry
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.settings import AT_MOST_ONE, ENGINES, Settings
from squares import latin_squares

SOLVERS = ["cpsat", "pysat", "z3"]


def families(question, encoding, symmetry=None, **how):
    formulation = ENCODINGS[encoding](question, symmetry or Symmetry.none(question))
    found = []
    load_backend(Settings(**how)).enumerate(
        formulation.model, lambda s: found.append(formulation.decode(s))
    )
    return [Family(question.base, question.length, codes) for codes in found]


def solve(question, encoding, symmetry="none", seed=0, conflicts=None, **how):
    formulation = ENCODINGS[encoding](question, named_symmetry(symmetry, question))
    answer = load_backend(Settings(**how)).solve(formulation.model, seed, conflicts)
    if isinstance(answer, NoSolution):
        return answer
    return Family(question.base, question.length, formulation.decode(answer))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(("errors", "known"), [("single", 576), ("classic", 16)])
def test_models_are_counted_as_known(solver, encoding, errors, known):
    found = families(Question(base=4, codes=1, errors=errors), encoding, solver=solver)
    assert len(found) == len(set(found)) == known
    assert all(verify(family, errors).ok for family in found)


@pytest.mark.parametrize("amo", AT_MOST_ONE)
@pytest.mark.parametrize("engine", ["cadical", "glucose"])
def test_every_translation_of_at_most_one_keeps_the_count(amo, engine):
    question = Question(base=4, codes=1, errors="single")
    assert len(set(families(question, "direct", solver="pysat", amo=amo, engine=engine))) == 576


@pytest.mark.parametrize("solver", [*SOLVERS, "milp"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_pair_finds_and_refutes(solver, encoding):
    question = Question(base=5, codes=2, errors="classic", no_triples=True)
    assert objections(question, solve(question, encoding, solver=solver)) == []
    impossible = Question(base=5, codes=1, errors="jump")
    assert solve(impossible, encoding, solver=solver) is NoSolution.REFUTED


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_pair_finds_the_papers_three_and_a_longer_code(solver, encoding):
    for question, symmetry in (
        (Question(), "cycles-rotations"),
        (Question(base=5, length=4), "none"),
    ):
        assert objections(question, solve(question, encoding, symmetry, solver=solver)) == []


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "asked",
    [
        {"errors": "classic"},
        {"errors": "transposition", "no_triples": True},
        {"errors": "single", "share": "012", "given": [["000", "111"], ["001"]]},
        {"errors": "twin", "given": [["003"], ["121"]]},
    ],
)
def test_pairs_of_codes_are_those_that_brute_force_finds(encoding, asked):
    question = Question(base=4, codes=2, **asked)
    good = [c for c in latin_squares(4) if verify(Family(4, 3, [c]), question.errors).ok]
    good = [set(code) for code in good if question.share in (None, *code)]
    pairs = [Family(4, 3, (a, b)) for a, b in permutations(good, 2) if len(a & b) < 2]
    expected = {family for family in pairs if not objections(question, family)}
    assert expected
    assert set(families(question, encoding)) == expected


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("digits", ["(01)(23)", "(012)", "(0123)", "()"])
@pytest.mark.parametrize("positions", ["()", "(13)", "(123)"])
def test_a_stabiliser_keeps_just_the_codes_that_it_fixes(encoding, digits, positions):
    move = Move.of(4, 3, digits, positions)
    fixed = {Family(4, 3, [c]) for c in latin_squares(4) if set(move.apply(c)) == set(c)}
    symmetry = Symmetry("test", 4, 3, (move,), ((move,),))
    assert set(families(Question(base=4, codes=1, errors="single"), encoding, symmetry)) == fixed


@st.composite
def random_chains(draw):
    """Squares drawn from all of order 4 or from isotopes of a cyclic one, and composed."""
    base, length = draw(st.sampled_from([(3, 3), (4, 3), (5, 3), (7, 3), (4, 4), (5, 4), (3, 5)]))
    paths = [(DIGITS[state], state) for state in range(base)]
    for _ in range(length - 2):
        rows, columns, entries = (draw(st.permutations(range(base))) for _ in range(3))
        add = int.__xor__ if base == 4 and draw(st.booleans()) else int.__add__
        paths = [
            (prefix + DIGITS[x], entries[add(rows[state], columns[x]) % base])
            for prefix, state in paths
            for x in range(base)
        ]
    return Family(base, length, [[prefix + DIGITS[state] for prefix, state in paths]])


@pytest.mark.parametrize("encoding", ENCODINGS)
@settings(max_examples=60)
@given(family=random_chains(), kinds=st.sets(st.sampled_from(KINDS), min_size=1, max_size=2))
def test_an_encoding_accepts_just_what_the_verifier_passes(encoding, family, kinds):
    shape = {"base": family.base, "length": family.length, "codes": 1}
    answer = solve(Question(**shape, errors=kinds, given=family.codes), encoding)
    assert answer == (family if verify(family, kinds).ok else NoSolution.REFUTED)


def test_implied_constraints_lose_no_longer_code():
    question = Question(base=4, length=4, errors="twin,jump-twin")
    plain = set(families(question, "textbook"))
    assert plain
    assert set(families(question, "direct")) == plain


@pytest.mark.parametrize(
    "how",
    [{"solver": "cpsat"}, {"solver": "z3"}, *({"engine": engine} for engine in ENGINES)],
    ids=str,
)
def test_a_spent_budget_is_not_a_refutation(how):
    assert solve(Question(codes=2), "direct", conflicts=200, **how) is NoSolution.UNDECIDED
    question = Question(codes=7)
    assert objections(question, solve(question, "direct", "order-21", **how)) == []
