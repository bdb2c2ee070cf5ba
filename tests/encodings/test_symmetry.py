import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checkcodes import Question
from checkcodes.words import all_words
from checkcodes_encodings.recipes import fitting_recipes, named_symmetry
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Symmetry
from places import SAMPLES

SAMPLE = SAMPLES / "order-21.symmetry-1.json"

moves = st.builds(Move, st.permutations(range(4)).map(tuple), st.permutations(range(4)).map(tuple))


def test_a_move_renames_digits_and_carries_them_to_new_positions():
    assert Move.of(12, 3, "(0 1 b)", "(123)").apply(["017", "B00"]) == ["71B", "101"]


@given(moves, moves)
def test_moves_compose_as_they_act_and_survive_a_file(first, second):
    words = all_words(4, 4)
    assert second.after(first).apply(words) == second.apply(first.apply(words))
    assert Move.from_json(first.to_json(), 4, 4) == first


@pytest.mark.parametrize(
    ("name", "codes", "order"),
    [
        ("cycles-rotations", 6, 15),
        ("order-21", 7, 21),
        ("order-20", 8, 20),
        ("three-by-three", 10, 9),
    ],
)
def test_a_recipe_has_its_order_and_makes_its_codes(name, codes, order):
    question = Question(codes=codes)
    symmetry = named_symmetry(name, question)
    assert (len(symmetry.group), len(symmetry.images)) == (order, codes)
    assert Symmetry.from_json(symmetry.to_json(), question) == symmetry


def test_a_recipe_that_reverses_words_gives_a_four_digit_code(cli):
    code = cli("search", "--length", 4, "--symmetry", "order-6", "--json").json["codes"][0]
    assert sorted(word[::-1].translate(str.maketrans("152367", "513276")) for word in code) == code


def test_the_likeliest_recipe_comes_first():
    assert fitting_recipes(Question(codes=7))[0].name == "order-21"
    assert "order-21" not in [recipe.name for recipe in fitting_recipes(Question(codes=8))]


def test_a_stored_symmetry_still_finds_seven_codes(cli):
    run = cli("search", "--codes", 7, "--symmetry", SAMPLE, "--json")
    assert (run.code, run.json["symmetry"], len(run.json["codes"])) == (0, "seven images", 7)


def test_without_base_codes_the_group_fixes_every_code(cli, tmp_path):
    group = {"format": "checkcodes-symmetry/1", "generators": ["(01234)(56789)"]}
    (tmp_path / "t.json").write_text(json.dumps(group), encoding="utf-16")
    codes = cli("search", "--codes", 2, "--symmetry", "t.json", "--json").json["codes"]
    move = Move.of(10, 3, "(01234)(56789)")
    assert [sorted(move.apply(code)) for code in codes] == codes


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"generators": ["(0110)"]}, "1 appears twice"),
        ({"generators": ["(0A)"]}, "moves A"),
        ({"generators": ["(10 23)"]}, "moves 10"),
        ({"generators": ["012"]}, "cycle notation"),
        ({"generators": [[1, 0, 2]]}, "cycle notation"),
        ({"generators": "(01)"}, "must be a list"),
        ({"generators": [{"positions": "(01)"}]}, "not one of 123"),
        ({"generators": [{"digit": "(01)"}]}, "choose from digits, positions"),
        ({"generators": ["(0123456789)", "(01)"]}, "limit of 50,000"),
        ({"base_codes": [{"fixed_by": ["(01)"]}]}, "not in the group"),
        ({"base_codes": [{"fixed_by": ["(3456789)"]}]}, "makes 3 codes"),
        ({"base_codes": [["(3456789)"]]}, "list of objects"),
        ({"base_codes": []}, "makes 0 codes"),
        ({"base": 12}, "its base is 12"),
        ({"stabilisers": []}, "unknown key"),
        ({"format": "checkcodes-symmetry/2"}, "checkcodes-symmetry/1"),
    ],
)
def test_a_bad_group_is_refused_with_its_cause(cli, tmp_path, change, cause):
    (tmp_path / "g.json").write_text(json.dumps({**json.loads(SAMPLE.read_text()), **change}))
    assert cli("search", "--codes", 7, "--symmetry", "g.json").refused("g.json", cause)
