"""What the manual shows is what the program does."""

import doctest
import json
import re
import subprocess
import sys

import pytest

from checkcodes import Question, load
from checkcodes_encodings.recipes import RECIPES
from checkcodes_encodings.symmetries.symmetry import Symmetry
from places import ROOT
from solvers.cli import COMMANDS

PAGES = [ROOT / "README.md", ROOT / "proofs/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/questions.md"])
def test_each_command_begins_its_output_as_shown(cli, page):
    examples = re.findall(r"^\$ ([^#\n]*).*\n((?:[^$].*\n)*)", *blocks(page, "console"), re.M)
    assert examples
    for command, shown in examples:
        _, _, module, *arguments = command.replace("checkcodes", "python -m solvers").split()
        run = cli(*arguments, module=module)
        assert run.out.startswith(shown)
        assert run.code == (1 if shown.startswith("impossible") else 0)


def test_each_result_comes_from_its_command(cli):
    text = (ROOT / "docs/results.md").read_text("utf-8")
    rows = re.findall(r"\| \**(\d+|yes)[^|]* \| `checkcodes (search [^`]*)` \|", text)
    assert len(rows) == 8
    for result, command in rows:
        assert len(cli(*command.split(), "--json").json["codes"]) == int(result.replace("yes", "1"))


def test_the_printed_checker_stands_alone_and_can_fail():
    def run(source):
        command = [sys.executable, "-I", "-S", "-c", source]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    (listing,) = blocks("docs/results.md", "python")
    assert run(listing) == "1000 words, 0 errors missed\n"
    assert tuple(run(listing + "print(*sorted(code))").split()[5:]) == load("four-digit").codes[0]
    assert ", 0 errors" not in run(re.sub(r'(A = """)(.)(.)', r"\1\3\2", listing))


def test_the_comparison_is_what_stdnum_gives():
    command = [sys.executable, ROOT / "docs/compare.py"]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "| Damm | 0 | 138 | 77 | 103 | 11 |" in table
    assert table in (ROOT / "docs/results.md").read_text("utf-8")


def test_the_library_example_and_the_symmetry_file():
    result = doctest.testfile(str(ROOT / "docs/questions.md"), module_relative=False)
    assert (result.attempted, result.failed) == (4, 0)
    (text,) = blocks("docs/questions.md", "json")
    assert len(Symmetry.from_json(json.loads(text), Question()).group) == 15


def test_every_command_and_recipe_is_documented():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [
        name for name in (*COMMANDS, *RECIPES) if not re.search(f"[` ]{name}[` ]", manual)
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
