"""Every kind of file becomes rows of cells. This module says what a cell may mean."""

import re
from collections.abc import Iterable
from functools import lru_cache
from statistics import multimode
from typing import NamedTuple

from checkcodes.words import DIGITS

# What stands in a cell that has no value.
_NOTHING = "-1 -1L NA <NA> NaN nan None null Null NULL nil Nothing missing fail <>"
BLANKS = frozenset({"", *".·-_?*", *_NOTHING.split()})

_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|sup|code)>")
_WRAPPING = "\"'`*_$\u2018\u2019\u201c\u201d \t"
_FLOAT = re.compile(r"-?[0-9]{1,7}(?:[.,][0-9]*(?:[eE][+-]?[0-9]{1,2})?|[eE][+-][0-9]{1,2})")
_SUFFIX = r"[$_{]*[clrt\u1d9c\u2097\u1d63][$}]*|[eE]0+|L|_?[iu](?:8|16|32|64|size)"
_ENTRY = re.compile(rf"([0-9]{{1,2}})(?:{_SUFFIX})?|0x([0-9a-fA-F]{{1,2}})")
_HEADING = re.compile(r"(?:[^\W\d]+[ .]?)?([0-9]{1,2})")


class Row(NamedTuple):
    place: str  # "line 5"
    cells: tuple[str, ...] = ()
    comment: bool = False  # may be a title, but is never data
    inner_list: bool = False  # whether it was a list within a list
    boundary: bool = False  # no table runs on past it
    order: int = 0  # this and the next two are known once it is in a block
    title: str = ""  # the last of the prose since the previous such row
    gap: bool = False  # whether anything, if only an empty row, lies between the two

    @property
    def width(self) -> int:
        return next((n for n in range(len(self.cells), 0, -1) if self.cells[n - 1]), 0)

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " ".join(self.filled)


@lru_cache(maxsize=4096)
def tidy(cell: str) -> str:
    """A cell without quotes or emphasis, with plain digits, and with 3.0 written as 3."""
    if not cell.isascii():
        cell = "".join(map(_plain, _INVISIBLE.sub("", cell)))
    cell = _TAG.sub("", cell).strip()
    if cell.startswith('="'):  # how a spreadsheet is made to keep leading zeros
        cell = cell[1:]
    cell = cell.strip(_WRAPPING).removesuffix(":") or cell.strip("\"'")
    # 1,000 may be one or a thousand, so it stays as it is and is refused.
    if _FLOAT.fullmatch(cell) and not re.fullmatch(r"[1-9][0-9]*,[0-9]{3}", cell):
        number = float(cell.replace(",", "."))
        if number.is_integer():
            return str(int(number))
    return cell


def _plain(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    full_width = "\uff01" <= character <= "\uff5e"
    return chr(ord(character) - 0xFEE0) if full_width else character


@lru_cache(maxsize=4096)
def entry_value(cell: str) -> int | None:
    """A table entry: a letter, or a number up to 36, perhaps with a subscript or a type."""
    if len(cell) == 1 and cell.isascii() and cell.isalpha():
        return DIGITS.index(cell.upper())
    match = _ENTRY.fullmatch(cell)
    value = match and (int(match[1]) if match[1] else int(match[2], 16))
    return value if value is not None and value <= len(DIGITS) else None


@lru_cache(maxsize=4096)
def heading_value(cell: str) -> int | None:
    """A heading of a row or column: an entry, or a name with a number, such as V3 or "row 3"."""
    match = _HEADING.fullmatch(cell)
    return int(match[1]) if match else entry_value(cell)


@lru_cache(maxsize=4096)
def has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def looks_like_word(cell: str) -> bool:
    """Could this be a word, perhaps mistyped? Words of letters alone cannot be told from prose."""
    return cell.isascii() and cell.isalnum() and has_digit(cell)


def is_entry(cell: str) -> bool:
    return cell in BLANKS or entry_value(cell) is not None


def is_long(cell: str) -> bool:
    return len(cell) > 2 and looks_like_word(cell) and entry_value(cell) is None


def is_solid(cell: str) -> bool:
    """Could this be several entries and gaps, with nothing between them?"""
    rest = cell.replace(".", "").replace("-", "").replace("?", "")
    return len(cell) > 1 and cell != "-1" and (not rest or looks_like_word(rest))


def usual(values: Iterable[int]) -> int:
    return max(multimode(values), default=0)


def counted(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"
