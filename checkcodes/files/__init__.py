"""Families as files. The readers of tables are imported only when a file needs them."""

import re
import sys
from dataclasses import replace
from os import PathLike
from pathlib import Path

from checkcodes.exceptions import InputError, require_choice, require_integer
from checkcodes.family import Family
from checkcodes.files.decoding import decode
from checkcodes.files.result import Reading, require_table_size
from checkcodes.library import as_family
from checkcodes.named import family_names, named_family
from checkcodes.outputs import FAMILY_ENDINGS, require_ending
from checkcodes.storage import (
    MAX_FILE_BYTES,
    json_text,
    naming,
    parse_json,
    read_bytes,
    require_writable,
    write_atomically,
)
from checkcodes.tables import ENTRIES
from checkcodes.words import MAX_LENGTH, MIN_LENGTH

__all__ = ["load", "save"]

Source = str | PathLike[str]

_JSON_OBJECT = re.compile(r'\A\s*\{\s*(?:["}]|\Z)|"format"\s*:\s*"checkcodes-')
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def load(source: Source, entry: str = "middle") -> Family:
    """The family with this name, or in this file: a family file, tables or lists of words.

    `entry` says which digit of a word a table's entry is, "middle" or "last". Whatever had to be
    dropped or assumed is logged as a warning of the logger "checkcodes".

    >>> load("paper").codes[1][:3]
    ('002', '010', '029')
    """
    return _reported(read(source, entry))


def load_given(source: Source, base: int, length: int) -> Family:
    """Codes that may be partial, for a question of this base and length."""
    family = _reported(read(source, given=(base, length)))
    if (family.base, family.length) != (base, length):
        raise InputError(
            f"{source} has base {family.base} and length {family.length}, "
            f"but the question has base {base} and length {length}"
        )
    return family


def read(source: Source, entry: str = "middle", given: tuple[int, int] | None = None) -> Reading:
    """As `load`, with the details. The source "-" is standard input."""
    require_choice("entry", entry, ENTRIES)
    name, path = str(source), Path(source)
    with naming(name):
        is_file, exists = path.is_file(), path.exists()
    # A name means the same in every folder. A Path cannot say ./paper, so there the file wins.
    if name in family_names() and (isinstance(source, str) or not is_file):
        shadowed = [f"{name} is the named family; for the file, write ./{name}"] if is_file else []
        return Reading(named_family(name), remarks=tuple(shadowed))
    if name == "-":
        name, data = "standard input", sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        with naming(name):
            _require_loadable(data)
    elif not name or not exists:
        raise InputError(
            f"{name or repr(name)}: no such file, and the named families are "
            + ", ".join(family_names())
        )
    else:
        data = read_bytes(path)
    with naming(name):
        reading = _parse(data, entry, given)
    return replace(reading, remarks=tuple(f"{name}: {remark}" for remark in reading.remarks))


def _parse(data: bytes, entry: str, given: tuple[int, int] | None) -> Reading:
    """The content decides how a file is read, and never its ending."""
    text = None if data.startswith(b"PK\x03\x04") else decode(data)
    if text is not None and _JSON_OBJECT.search(text):
        return Reading(Family.from_json(parse_json(_CODE_FENCE.sub("", text))))
    from checkcodes.files.tables_or_lists import read_text, read_workbook

    return read_workbook(data, entry, given) if text is None else read_text(text, entry, given)


def _reported(reading: Reading) -> Family:
    for remark in reading.remarks:
        import logging

        logging.getLogger("checkcodes").warning("%s", remark)
    return reading.family


def _require_loadable(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")


def require_savable(path: Path, length: int) -> None:
    """Refuse, before a search, a path to which `save` could not write a family of this length."""
    require_integer("the length", length, MIN_LENGTH, MAX_LENGTH)  # every format holds these
    require_ending(path, FAMILY_ENDINGS)
    require_writable(path)


def save(family: Family | str, path: Source) -> None:
    """Write a family file, or tables for the endings .csv, .md and .tex: no other format.

    >>> save("paper", "paper.tex")
    >>> load("paper.tex") == load("paper")
    True
    """
    from checkcodes.files.writing import WRITERS

    family = as_family(family)
    require_savable(Path(path), family.length)
    writer = WRITERS.get(Path(path).suffix.lower())
    with naming(f"cannot write {path}"):  # what could not be read back is not written
        text = writer(family) if writer else json_text(family.to_json())
        if writer:
            require_table_size(text)
        data = text.encode()
        _require_loadable(data)
    write_atomically(Path(path), data)
