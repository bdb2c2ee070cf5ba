"""Every figure, listing and test vector in docs/schemes.md is what the program gives."""

import doctest
import json
import re
from random import Random
from xml.etree import ElementTree

import pytest

import checkcodes
from checkcodes.schemes.frequencies import VERHOEFF
from places import ROOT

PAGE = ROOT / "docs/schemes.md"
TEXT = PAGE.read_text("utf-8")
OURS = ("any-length", "few-twins")
DESIGNS = re.findall(r"^\| `(--[^`]*)` \| ([^|]*) \| ([\d. |]+) \|$", TEXT, re.MULTILINE)


def test_the_commands(run):
    examples = re.findall(r"^\$ checkcodes (.*)\n((?:[^$`].*\n)+)", TEXT, re.MULTILINE)
    assert len(examples) == 5
    for line, output in examples:
        assert run(line).out == output


def test_the_library_the_file_and_the_frequencies(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert (result.attempted, result.failed) == (11, 0)
    (text,) = re.findall(r"```json\n(.*?)```", TEXT, re.DOTALL)
    assert checkcodes.Scheme.from_json(json.loads(text)).base == 3
    assert " | ".join(VERHOEFF) in TEXT
    assert " | ".join(VERHOEFF.values()) in TEXT


@pytest.mark.parametrize("index", [0, 1], ids=OURS)
def test_a_listing_is_its_scheme_and_gives_the_vectors(index):
    listing = {}
    exec(re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL)[index], listing)

    def check_digit(number):
        (digit,) = (d for d in "0123456789" if listing["is_valid"](number + d))
        assert digit == checkcodes.calc_check_digit(number, OURS[index])
        return digit

    random = Random(index)
    for length in [*range(1, 46)] * 10:
        check_digit("".join(random.choices("0123456789", k=length)))
    *vectors, runs = re.findall(r"^\| (\d[^|]*) \| (\d+) \| (\d+) \|$", TEXT, re.MULTILINE)
    assert [check_digit(row[0]) for row in vectors] == [row[1 + index] for row in vectors]
    assert "".join(check_digit(d * 25) for d in "0123456789") == runs[1 + index]


def test_the_chart(run):
    words = set(ElementTree.parse(ROOT / "docs/schemes.svg").getroot().itertext())
    for scheme in run("compare any-length few-twins verhoeff-dihedral damm --json").json["schemes"]:
        assert {scheme["name"], f"{scheme['weighted']:.2f}"} <= words


@pytest.mark.parametrize("row", range(4))
def test_each_design_comes_from_its_command(run, row):
    flags, about, figures = DESIGNS[row]
    found = run(f"design {flags} --json").json
    kinds = ("twin", "jump-transposition", "jump-twin", "phonetic")
    assert [*(found["rates"][kind] for kind in kinds), found["weighted"]] == pytest.approx(
        [float(figure) for figure in figures.split("|")], abs=0.00501
    )
    assert found["optimal"]
    for name in re.findall(r"This is `(.*?)`", about):
        shipped = checkcodes.load_scheme(name)
        assert shipped == checkcodes.Scheme.from_json(found)
        assert shipped.notes["command"] == f"checkcodes design {flags} --out {name}.json"
