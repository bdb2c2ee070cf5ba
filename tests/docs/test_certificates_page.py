"""What docs/certificates.md shows is what the program does."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from places import ROOT
from solvers import trusted

PAGE = ROOT / "docs/certificates.md"
TEXT = PAGE.read_text("utf-8")


@pytest.mark.needs("cadical")
def test_each_command_begins_its_output_as_shown(tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    examples = re.findall(r"^\$ (.*)\n((?:[^$`].*\n)?)", TEXT, re.MULTILINE)
    assert len(examples) == 7
    for command, shown in examples:
        options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "text": True}
        run = subprocess.run(command, shell=True, capture_output=True, check=False, **options)
        assert run.returncode in (0, 20) and run.stdout.startswith(shown.rstrip(" .\n")), command


def test_the_library_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert doctest.testfile(str(PAGE), module_relative=False) == (0, 6)


def test_the_length_of_what_must_be_trusted():
    assert f"It has {len(Path(trusted.__file__).read_text().splitlines())} lines" in TEXT
