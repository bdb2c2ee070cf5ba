import ast
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checkcodes import Family, InputError, Question, load, verifier, verify
from checkcodes.kinds import KINDS
from checkcodes.verifier import confused_groups, objections
from checkcodes.words import all_words
from checkcodes_encodings.confusions import word_pairs

# For each kind: a pair that it confuses, and a near miss that it does not.
PLANTED = {
    "single": (("1234", "1274"), ("1234", "1277")),
    "transposition": (("1234", "1243"), ("1234", "1432")),
    "twin": (("1223", "1553"), ("1223", "1554")),
    "jump-transposition": (("1234", "1432"), ("1234", "4231")),
    "jump-twin": (("1232", "1535"), ("1232", "1545")),
    "triple": (("1222", "1555"), ("1222", "2555")),
    "phonetic": (("5137", "5307"), ("5117", "5107")),
    "cyclic": (("9123", "9231"), ("9123", "1239")),
    "permutation": (("1234", "3142"), ("1123", "1223")),
    "end-phonetic": (("7451", "0457"), ("1451", "0451")),
    "set": (("1123", "1223"), ("1123", "1124")),
}


def pairs_missed(words, kind, base=10):
    groups = confused_groups(words, kind, base)
    return [pair for group in groups for pair in combinations(group, 2)]


@pytest.mark.parametrize("kind", KINDS)
def test_a_planted_error_is_caught_and_a_near_miss_is_not(kind):
    confused, innocent = PLANTED[kind]
    assert pairs_missed(confused, kind) == [tuple(sorted(confused))]
    assert pairs_missed(innocent, kind) == []


@pytest.mark.parametrize("kind", KINDS)
def test_an_error_planted_in_a_published_code_fails_it(kind):
    code = set(load("paper").codes[1])
    u, v = max(word_pairs(kind, 10, 3))
    planted = [*sorted(code - {u, v})[:98], u, v]
    report = verify(Family(10, 3, [planted]), kind)
    assert not report.ok
    assert (u, v) in pairs_missed(planted, kind)
    assert report.codes[0].missed[kind] == len(pairs_missed(planted, kind))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("base", "length"), [(2, 3), (12, 3), (4, 4), (3, 5), (3, 6)])
def test_the_verifier_and_the_search_define_the_same_pairs(kind, base, length):
    stated = pairs_missed(all_words(base, length), kind, base)
    assert sorted(stated) == sorted(word_pairs(kind, base, length))


def test_verhoeffs_code_has_its_known_misses():
    missed = verify(load("verhoeff"), "paper").codes[0].missed
    expected = {"triple": 45, "cyclic": 16, "permutation": 16}
    assert {kind: count for kind, count in missed.items() if count} == expected


def test_each_of_the_papers_codes_misses_one_set_pair_and_nothing_else():
    report = verify(load("paper"), KINDS)
    assert [sum(code.missed.values()) for code in report.codes] == [1, 1, 1]
    assert report.codes[1].examples == {"set": ("588", "855")}
    assert report.shared_words == ()


@given(st.sets(st.sampled_from(all_words(3, 3)), min_size=9, max_size=9))
def test_single_misses_are_the_pairs_at_distance_one(words):
    close = sum(sum(map(str.__ne__, u, v)) == 1 for u, v in combinations(words, 2))
    assert verify(Family(3, 3, [words]), "single").codes[0].missed == {"single": close}


def test_a_set_of_the_wrong_size_is_refused():
    with pytest.raises(InputError, match="code 1 is not a full code: it has 99 words"):
        verify(Family(10, 3, [load("paper").codes[0][1:]]))


@pytest.mark.parametrize("words", [["00", "1111"], ["000", "0x0"], ["000", 111], ["000", b"111"]])
def test_a_family_holds_only_words(words):
    with pytest.raises(InputError, match=r"code 1: .* is not a word"):
        Family(2, 3, [words])


def test_a_word_listed_twice_is_named_and_is_no_miss():
    with pytest.raises(InputError, match="code 1 lists the word 011 twice"):
        Family(2, 3, [["011", "000", "011"]])
    assert all(confused_groups(["011", "011"], kind, 2) == [] for kind in KINDS)


def test_a_repeated_code_shares_every_word():
    report = verify(Family(10, 3, [load("paper").codes[0]] * 2))
    assert not report.ok
    assert len(report.shared_words) == 100


@pytest.mark.parametrize(
    ("name", "asked", "objection"),
    [
        ("paper", {"codes": 4}, "asks for (10, 3, 4)"),
        ("paper", {"errors": "set"}, "code 2 misses set: 588 and 855"),
        ("paper", {"share": "010"}, "code 1 lacks 010"),
        ("paper", {"given": [[], ["100"]]}, "code 2 lacks 100"),
        ("verhoeff", {"codes": 1, "errors": "jump", "no_triples": True}, "code 1 holds 777"),
    ],
)
def test_a_family_must_answer_the_whole_question(name, asked, objection):
    assert objections(Question(no_triples=True), load("paper")) == []
    assert any(objection in text for text in objections(Question(**asked), load(name)))


def test_imports_run_one_way():
    root = Path(verifier.__file__).parents[1]
    solving = {"solvers", "ortools", "pysat", "z3"}
    banned = {"checkcodes": {*solving, "checkcodes_encodings"}, "encodings": solving}
    for folder, names in banned.items():
        files = list((root / folder).rglob("*.py"))
        assert files
        for node in (n for file in files for n in ast.walk(ast.parse(file.read_text()))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = [getattr(node, "module", None) or alias.name for alias in node.names]
                assert not names & {module.split(".")[0] for module in modules}
    assert not (root / "encodings" / "__init__.py").exists()
