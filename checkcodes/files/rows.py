"""Every kind of file becomes rows of cells. This module says what a cell may mean."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from checkcodes.words import DIGITS

# What stands in a cell that has no value.
BLANKS = frozenset({"", ".", "·", "-", "_", "?", "*", "NA", "<NA>", "NaN", "nan", "None", "null"})

_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|sup|code)>")
_WRAPPING = "\"'`*_$\u2018\u2019\u201c\u201d \t"
_FLOAT = re.compile(r"[0-9]{1,7}(?:[.,][0-9]*(?:[eE][+-]?[0-9]{1,2})?|[eE][+-][0-9]{1,2})")
_ENTRY = re.compile(r"([0-9]{1,2})(?:[$_{]*[clrt\u1d9c\u2097\u1d63][$}]*|[eE]0+)?")
_HEADING = re.compile(r"(?:[^\W\d]+[ .]?)?([0-9]{1,2})")


@dataclass(frozen=True, slots=True)
class Row:
    place: str  # "line 5"
    cells: tuple[str, ...] = ()
    comment: bool = False  # may be a title, but is never data
    inner_list: bool = False  # whether it was a list within a list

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
    if "\uff01" <= character <= "\uff5e":  # the full-width forms of ASCII
        return unicodedata.normalize("NFKC", character)
    return character


@lru_cache(maxsize=4096)
def entry_value(cell: str) -> int | None:
    """A table entry: a letter, or a number up to 36, perhaps with the paper's subscript."""
    if len(cell) == 1 and cell.isascii() and cell.isalpha():
        return DIGITS.index(cell.upper())
    match = _ENTRY.fullmatch(cell)
    return int(match[1]) if match and int(match[1]) <= len(DIGITS) else None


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


def counted(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"
