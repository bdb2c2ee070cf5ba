"""A structure that no encoding has heard of, whose words are variables, negations and FALSE."""

import json
from dataclasses import dataclass
from itertools import permutations

import pytest

from checkcodes import Family, Question, verify
from checkcodes.exceptions import InputError
from checkcodes.words import all_words
from checkcodes_encodings import ENCODINGS, registry
from checkcodes_encodings.constraints import price_misses
from checkcodes_encodings.model import FALSE
from checkcodes_encodings.recipes import named_structure, named_symmetry
from checkcodes_encodings.structure import Structure
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.running.settings import Settings
from squares import latin_squares


@dataclass(frozen=True)
class Avoiding(Structure):
    """No code holds these words, and the variable for any other word says that it is left out."""

    words: tuple[str, ...]
    name, base, length, codes, note, format = "avoiding", 4, 3, 2, "avoidance", "avoiding/1"

    def literals(self, model, codes):
        return [
            {w: FALSE if w in self.words else -model.new_variable() for w in all_words(4, 3)}
            for _ in range(codes)
        ]

    def assumption(self, question):
        return self.name

    def to_json(self):
        return {"format": self.format, "words": list(self.words)}

    @staticmethod
    def from_json(data, question):
        Avoiding.read_head(data, question, "words")
        return Avoiding(tuple(data["words"]))

    @staticmethod
    def discover(question, seed):
        yield AVOIDING


AVOIDING = Avoiding(("000", "001", "123", "230"))


def allowed(errors):
    codes = (code for code in latin_squares(4) if set(AVOIDING.words).isdisjoint(code))
    return [code for code in codes if verify(Family(4, 3, [code]), errors).ok]


@pytest.mark.parametrize("solver", ["cpsat", "pysat", "z3", "cover"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_solutions_are_those_of_brute_force(solver, encoding):
    formulation = ENCODINGS[encoding](Question(base=4, codes=2, errors="classic"), AVOIDING)
    model, restore = formulation.model.shuffled(1)
    found = []
    load_backend(Settings(solver=solver)).enumerate(
        model, lambda solution: found.append(Family(4, 3, formulation.decode(restore(solution))))
    )
    pairs = permutations(allowed("classic"), 2)
    expected = {Family(4, 3, (a, b)) for a, b in pairs if set(a).isdisjoint(b)}
    assert expected
    assert (len(found), set(found)) == (len(expected), expected)


@pytest.mark.parametrize("solver", ["cpsat", "pysat", "z3", "milp", "cover"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_line_or_a_given_word_that_is_false_refutes(solver, encoding):
    for given, words in (((), ("000", "001", "002", "003")), ([["123"]], ("123",))):
        question = Question(base=4, codes=1, errors="single", given=given)
        model = ENCODINGS[encoding](question, Avoiding(words)).model
        assert load_backend(Settings(solver=solver)).solve(model, 0) is NoSolution.REFUTED


@pytest.mark.parametrize("solver", ["cpsat", "pysat", "z3"])
def test_the_optimum_is_that_of_brute_force(solver):
    question = Question(base=4, codes=1, errors="twin")
    formulation = ENCODINGS["direct"](question, AVOIDING)
    price_misses(formulation, question, {"set": 1})
    found = []
    load_backend(Settings(solver=solver)).minimise(formulation.model, found.append)
    reports = (verify(Family(4, 3, [code]), "set").codes[0] for code in allowed("twin"))
    assert formulation.model.price(found[-1]) == min(it.missed["set"] for it in reports) > 0


def test_one_registration_has_it_read_and_discovered(tmp_path, monkeypatch):
    question, path = Question(base=4, codes=1), tmp_path / "avoiding.json"
    path.write_text(json.dumps(AVOIDING.to_json()))
    with pytest.raises(InputError, match=r"checkcodes-symmetry/1.*not 'avoiding/1'"):
        named_structure(str(path), question)
    monkeypatch.setattr(registry, "STRUCTURES", [*registry.STRUCTURES, Avoiding])
    assert named_structure(str(path), question) == AVOIDING
    assert AVOIDING in registry.candidates(question)
    with pytest.raises(InputError, match="takes only a group"):
        named_symmetry(str(path), question)
