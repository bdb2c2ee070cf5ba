"""Families as files."""

from os import PathLike
from pathlib import Path

from checkcodes.family import Family
from checkcodes.storage import json_text, naming, read_json, require_writable, write_atomically

__all__ = ["load", "save"]


def load(source: str | PathLike[str]) -> Family:
    data = read_json(Path(source))
    with naming(source):
        return Family.from_json(data)


def load_given(source: str, base: int, length: int) -> Family:
    """Codes that may be partial, for a question of this base and length."""
    return load(source)


def require_savable(path: Path, length: int) -> None:
    """Refuse, before a search, a path to which `save` could not write a family of this length."""
    require_writable(path)


def save(family: Family, path: str | PathLike[str]) -> None:
    write_atomically(Path(path), json_text(family.to_json()))
