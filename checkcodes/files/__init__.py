"""Families as files."""

from os import PathLike
from pathlib import Path

from checkcodes.errors import InputError
from checkcodes.family import Family
from checkcodes.named import family_names, named_family
from checkcodes.storage import (
    json_text,
    naming,
    parse_json,
    read_bytes,
    require_writable,
    write_atomically,
)

__all__ = ["load", "save"]


def load(source: str | PathLike[str]) -> Family:
    if str(source) in family_names():
        return named_family(str(source))
    data = read_bytes(Path(source))
    with naming(source):
        return Family.from_json(parse_json(data))


def load_given(source: str, base: int, length: int) -> Family:
    """Codes that may be partial, for a question of this base and length."""
    if source not in family_names():
        data = read_bytes(Path(source))
        if not data.lstrip().startswith(b"{"):
            with naming(source):
                return Family(base, length, [data.decode(errors="replace").split()])
    family = load(source)
    if (family.base, family.length) != (base, length):
        raise InputError(
            f"{source} has base {family.base} and length {family.length}, "
            f"but the question has base {base} and length {length}"
        )
    return family


def require_savable(path: Path, length: int) -> None:
    """Refuse, before a search, a path to which `save` could not write a family of this length."""
    require_writable(path)


def save(family: Family, path: str | PathLike[str]) -> None:
    write_atomically(Path(path), json_text(family.to_json()))
