"""Every example in a docstring of the three packages runs, in an empty folder, as it is shown."""

import doctest
from importlib import import_module
from inspect import isfunction

import pytest

import checkcodes
from places import ROOT

PACKAGES = [ROOT / "checkcodes", ROOT / "encodings" / "checkcodes_encodings", ROOT / "solvers"]

# A module without an example is never imported, so this loads no solver that it need not.
MODULES = [
    ".".join(file.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
    for package in PACKAGES
    for file in sorted(package.rglob("*.py"))
    if ">>> " in file.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_of_a_module(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    result = doctest.testmod(import_module(name), verbose=False, optionflags=flags)
    assert result.attempted and not result.failed


def test_every_public_function_of_checkcodes_has_one():
    public = (getattr(checkcodes, name) for name in checkcodes.__all__)
    assert [f.__name__ for f in public if isfunction(f) and ">>> " not in (f.__doc__ or "")] == []
