"""Calls that take a name, a family or a scheme. They stand apart so the verifier reads no file."""

from collections.abc import Iterable
from pathlib import Path

from checkcodes import files, verifier
from checkcodes.exceptions import InputError, require_choice
from checkcodes.family import Family
from checkcodes.named import family_names, named_family
from checkcodes.outputs import require_ending
from checkcodes.schemes.scheme import Scheme, named_scheme, scheme_names
from checkcodes.storage import json_text, naming, write_atomically


def as_family(family: Family | str) -> Family:
    """The family itself, or the one that ships under this name. A file needs `load`."""
    if isinstance(family, Family):
        return family
    if family in scheme_names():
        raise InputError(f"{family} {files.NO_FAMILY}")
    require_choice("family", family, family_names())
    return named_family(family)


def verify(
    family: Family | str, errors: str | Iterable[str] | None = None, share: str | None = None
) -> verifier.Report:
    """Count the misses of each code, and the words that codes share.

    `errors` and `share` default to what the family claims. A set of the wrong size is no code at
    all, and raises InputError.

    >>> verify("seven").ok
    True
    >>> verify("paper", "set").codes[1]
    CodeReport(missed={'single': 0, 'set': 1}, examples={'set': ('588', '855')})
    """
    return verifier.verify(as_family(family), errors, share)


def save(family: Family | Scheme | str, path: files.Source) -> None:
    """Write a family file, or tables for the endings .csv, .md and .tex: no other format.

    A scheme is written as a scheme file.

    >>> save("paper", "paper.tex")
    >>> files.load("paper.tex") == files.load("paper")
    True
    """
    if isinstance(family, str) and family in scheme_names():
        family = named_scheme(family)
    if isinstance(family, Scheme):
        require_ending(Path(path), [".json"])
        write_atomically(Path(path), json_text(family.to_json()))
    else:
        files.save(as_family(family), path)


def load_scheme(source: files.Source) -> Scheme:
    """The scheme with this name, or in this file: a scheme file, or tables in Damm's manner.

    >>> load_scheme("verhoeff-dihedral").period
    8
    """
    scheme, remarks = read_scheme(source)
    files.log_remarks(remarks)
    return scheme


def read_scheme(source: files.Source) -> tuple[Scheme, tuple[str, ...]]:
    """As `load_scheme`, with whatever was dropped or assumed."""
    found = files.read_either(source)
    if isinstance(found, Scheme):
        return found, ()
    with naming(source):
        if not found.entry:
            raise InputError("this is a family of one length, not a scheme or its tables")
        return Scheme.from_tables(found.family), found.remarks
