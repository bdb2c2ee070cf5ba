"""The command line without the cost of a new interpreter."""

import io
import shlex
import sys

import pytest
from conftest import Run

from solvers.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run one command line in an empty folder, which is `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def run(line, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Run(main(shlex.split(line)), *capsys.readouterr())

    return run
