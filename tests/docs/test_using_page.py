"""The examples and the picture in docs/ are what the program gives."""

import doctest
import re

from checkcodes import load
from checkcodes.page.picture import picture_svg
from places import ROOT

DOCS = ROOT / "docs"


def test_the_commands(cli):
    text = (DOCS / "using.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ checkcodes (.*)\n((?:[^$`].*\n)+)", text, re.MULTILINE)
    assert examples
    for arguments, output in examples:
        assert cli(*arguments.split()).out == output


def test_the_library():
    result = doctest.testfile(str(DOCS / "using.md"), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


def test_the_picture():
    assert (DOCS / "owners.svg").read_text(encoding="utf-8") == picture_svg(load("seven"))
