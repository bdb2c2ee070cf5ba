"""Each statement of docs/why-seven.md, for the very permutations that the page prints."""

import doctest
import re
import subprocess
import sys
from collections import Counter
from itertools import combinations

import pytest
from pysat.solvers import Solver

from checkcodes import Family, load, verify
from checkcodes.kinds import KINDS, PHONETIC_KINDS, PROFILES
from checkcodes.page import why_seven
from checkcodes.verifier import confused_groups
from checkcodes.words import all_words
from places import ROOT
from solvers.cli import main

PAGE = ROOT / "docs/why-seven.md"
TEXT = " ".join(PAGE.read_text("utf-8").split())
DIGITS, WORDS, SEVEN = "0123456789", all_words(10, 3), load("seven")
C = frozenset(SEVEN.codes[0])


def printed(name):
    cycles = re.findall(r"\d+", re.search(rf"\*{name}\* = ([()\d]+)", TEXT)[1])
    return str.maketrans("".join(cycles), "".join(cycle[1:] + cycle[0] for cycle in cycles))


T, M = printed("t"), printed("m")


def affine(a, b):
    return str.maketrans(DIGITS[3:], "".join(str(3 + (a * x + b) % 7) for x in range(7)))


def orbit(word, *moves):
    words = {word}
    while len(words) < len(words := words | {w.translate(move) for w in words for move in moves}):
        pass
    return frozenset(words)


def image(words, move):
    return frozenset(word.translate(move) for word in words)


def test_the_group():
    assert len(orbit(DIGITS, T, M)) == 21
    assert DIGITS.translate(T).translate(M) != DIGITS.translate(M).translate(T)
    assert DIGITS.translate(T) == DIGITS.translate(affine(1, 1))
    assert DIGITS.translate(M) == "120" + DIGITS[3:].translate(affine(2, 0))
    images = {image(C, str.maketrans(DIGITS, renamed)) for renamed in orbit(DIGITS, T, M)}
    assert image(C, M) == C
    assert images == set(map(frozenset, SEVEN.codes))
    assert (len(images), len(frozenset.union(*images))) == (7, 700)


@pytest.mark.parametrize("kind", KINDS)
def test_which_renamings_keep_an_error(kind):
    groups = set(map(frozenset, confused_groups(WORDS, kind, 10)))
    generators = str.maketrans("01", "10"), str.maketrans(DIGITS, DIGITS[1:] + "0")
    kept = [{image(group, move) for group in groups} == groups for move in (T, *generators)]
    assert kept[0] and all(kept) == (kind not in PHONETIC_KINDS)


def test_the_orbits():
    orbits = {orbit(word, T, M) for word in WORDS}
    table = {int(size): int(count) for count, size in re.findall(r"\| (\d+) \| (\d+) \|", TEXT)}
    assert Counter(map(len, orbits)) == table
    small = {word for word in WORDS if len(orbit(word, T, M)) == 3}
    assert small == set(all_words(3, 3)) == {w for w in WORDS if w.translate(T) == w}
    assert orbit("333", T, M) == {digit * 3 for digit in DIGITS[3:]}
    assert [word for word in WORDS if word.translate(M) == word] == ["333"]
    for word in (min(words) for words in orbits if len(words) == 21):  # so two triples would clash
        assert {w for start in orbit(word, M) for w in orbit(start, T)} == orbit(word, T, M)
    held = Counter((len(words), len(words & C)) for words in orbits)
    assert held == {(3, 0): 9, (7, 1): 1, (21, 3): 33, (21, 0): 46 - 33}


def test_there_are_six_solutions_and_they_are_one():
    triples = sorted({orbit(word, M) for word in WORDS}, key=min)
    variable = {word: number for number, words in enumerate(triples, 1) for word in words}
    clashes = [group for kind in PROFILES["paper"] for group in confused_groups(WORDS, kind, 10)]
    clashes += [sorted(orbit(word, T)) for word in WORDS]
    clauses = [[-variable[u], -variable[v]] for words in clashes for u, v in combinations(words, 2)]
    clauses += [[variable[w] for w in line] for line in confused_groups(WORDS, "single", 10)]
    clauses += [[-variable[word]] for word in WORDS if word.translate(T) == word]
    with Solver("cadical195", clauses) as solver:
        codes = {
            frozenset(w for w in WORDS if variable[w] in true)
            for true in map(set, solver.enum_models())
        }
    assert f"each of the {len(triples)} orbits" in TEXT
    assert codes == {image(C, affine(a, 0)) for a in range(1, 7)}
    assert len(codes) == 6
    for result in verify(Family(10, 3, codes), KINDS).codes:
        assert {kind: n for kind, n in result.missed.items() if n} == {"end-phonetic": 1}


def test_the_listing():
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


def test_the_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"checkcodes ((?:search|convert) [^`]*)`", TEXT)
    assert [main(command.split()) for command in commands] == [0, 0, 1]
    assert "impossible: 8 disjoint codes" in capsys.readouterr().out
    assert load("seven.tex") == SEVEN


def test_what_the_group_does_not_give():
    for family, triples, misses in (SEVEN, 1, 1), (load("paper"), 0, 0):
        for code, result in zip(family.codes, verify(family, KINDS).codes, strict=True):
            assert sum(len(set(word)) == 1 for word in code) == triples
            assert result.missed["end-phonetic"] == misses
    assert "in *C* {} and {},".format(*confused_groups(C, "end-phonetic", 10)[0]) in TEXT


def test_the_picture_is_drawn_by_its_command():
    command = [sys.executable, *re.search(r"`python (-m \S+)`", TEXT)[1].split()]
    svg = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert svg == (ROOT / "docs/why-seven.svg").read_text()
    assert (why_seven.T, why_seven.M) == (T, M)
    assert set(re.findall(r">(\d{3})<", svg)) == orbit("006", T, M)
    assert svg.count('width="27" height="27" fill="#8ecbf0"') == 34
