"""From a file that is no family file to a family: its tables, or else its lists of words."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.files.blocks import Block, find_blocks, usual_width
from checkcodes.files.latex import has_latex_table, latex_rows
from checkcodes.files.lists import Shape, is_word_row, joined_digits, read_lists
from checkcodes.files.result import MAX_TABLE_LINES, Reading, require_table_size
from checkcodes.files.rows import Row, counted, entry_value, looks_like_word
from checkcodes.files.squares import Square, read_block
from checkcodes.files.text import text_rows
from checkcodes.kinds import expand_kinds
from checkcodes.tables import TABLES_FORMAT, word_at
from checkcodes.words import DIGITS

_STAMP = re.compile(r"(checkcodes-tables/\w+)((?: +\w+=[\w+-]+)*)")
_TITLE = re.compile(
    r"^(?:\W|sheet )*Code ([0-9]{1,6})(?:,? words that start with ([0-9A-Z]{1,3}))?\W*$",
    re.MULTILINE,
)


def read_text(text: str, entry: str, given: Shape | None) -> Reading:
    require_table_size(text)
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text, re.IGNORECASE):
        raise InputError("this is HTML or XML; copy its table into a text file")
    latex = has_latex_table(text)
    rows = list(islice(latex_rows(text) if latex else text_rows(text), MAX_TABLE_LINES + 2))
    if len(rows) > MAX_TABLE_LINES + 1:
        raise InputError(f"the text has more rows than the limit of {MAX_TABLE_LINES:,}")
    # A paper may print a table twice. Anywhere else, a table that stands twice is two codes.
    return _read(rows, _stamp(text), entry, given, drop_repeats=latex and not _STAMP.search(text))


def read_workbook(data: bytes, entry: str, given: Shape | None) -> Reading:
    from checkcodes.files.workbook import workbook_rows

    rows = workbook_rows(data)
    notes = _stamp("\n".join(row.text for row in rows if row.comment))
    return _read(rows, notes, entry, given, drop_repeats=False)


def _stamp(text: str) -> dict[str, Any]:
    """What the first line of a file that we wrote claims. Files joined together must agree."""
    stamps = _STAMP.findall(text)
    for name, _ in stamps:
        if name != TABLES_FORMAT:
            raise InputError(f"the format {name} is unknown; this version reads {TABLES_FORMAT}")
    claims = [dict(pair.split("=") for pair in pairs.split()) for _, pairs in stamps]
    notes: dict[str, Any] = {}
    if kinds := [kind for c in claims if "errors" in c for kind in c["errors"].split("+")]:
        notes["errors"] = list(expand_kinds(kinds))
    if len(shares := {claim.get("share") for claim in claims}) == 1 and None not in shares:
        notes["share"] = shares.pop()
    return notes


def _read(
    rows: list[Row], notes: dict[str, Any], entry: str, given: Shape | None, drop_repeats: bool
) -> Reading:
    if joined := joined_digits(rows, given):
        return _from_lists(joined, given, "read each row as one word, its digits in that order")
    words, rows = rows, _spread_digits(rows, given)
    blocks = find_blocks(rows, partial=given is not None)
    listed = [row for row in rows if is_word_row(row) and any(map(_is_long, row.cells))]
    try:
        squares, remarks = _squares(blocks, given)
    except InputError:
        in_blocks = sum(not any(map(_is_long, line.cells)) for block in blocks for line in block)
        if in_blocks >= sum(any(map(_is_long, row.cells)) for row in rows):
            raise
        return _from_lists(words, given)
    if not squares:
        return _from_lists(words, given)
    if sum(len(row.filled) for row in listed) > squares[0].base:
        remarks.append(f"read the tables, and not the words from {listed[0].place}")
    if drop_repeats:
        squares, dropped = _distinct(squares)
        remarks += dropped
    codes, places, length = _codes(squares, entry)
    return Reading(Family(squares[0].base, length, codes, notes), places, tuple(remarks), entry)


def _is_long(cell: str) -> bool:
    return len(cell) > 2 and looks_like_word(cell) and entry_value(cell) is None


def _from_lists(rows: Sequence[Row], given: Shape | None, *remarks: str) -> Reading:
    lists = read_lists(rows, given)
    family = Family(*lists.shape, ([item.text for item in code] for code in lists.codes))
    return Reading(family, tuple(code[0].place for code in lists.codes), remarks + lists.remarks)


def _spread_digits(rows: list[Row], given: Shape | None) -> list[Row]:
    """Rows such as 1305984762, with no separator, as rows of entries."""
    solid = [row.text for row in rows if len(row.filled) == 1 and looks_like_word(row.text)]
    width = max(map(len, solid), default=0)
    full = [text for text in solid if len(text) == width]
    # A row of a table holds each digit once, and at most two words in three of a code do.
    latin = 4 * sum(set(text.upper()) == set(DIGITS[:width]) for text in full) >= 3 * len(full)
    if len(full) < max(2, width - 1) or not latin or (given and width != given[0]):
        return rows
    if given and width == given[1]:
        return rows
    spread = {text for text in solid if len(text) >= width - 1}
    return [Row(row.place, tuple(row.text)) if row.text in spread else row for row in rows]


def _squares(blocks: list[Block], given: Shape | None) -> tuple[list[Square], list[str]]:
    squares: list[Square] = []
    failures: list[tuple[Block, InputError]] = []
    for block in blocks:
        try:
            squares += _read_block(block, given)
        except InputError as error:
            failures.append((block, error))
    if failures and not squares:
        raise max(failures, key=lambda failure: sum(line.width for line in failure[0]))[1]
    remarks = []
    for block, failure in failures:
        # A damaged code must stop the reading. Other figures in a document need not.
        narrow = usual_width(block) < squares[0].base - 1
        if len(block) == 1 and (narrow or None in map(entry_value, block[0].cells[1:])):
            continue
        if len(block) > 1 and narrow:
            remarks.append(f"skipped the figures from {block[0].place}: they are no code")
        elif len(block) > 1 or len(block[0].cells[0]) < 3:
            raise failure
    for square in squares:
        if square.base != squares[0].base:
            raise InputError(
                f"the table from {square.first.place} has base {square.base}, "
                f"but the one from {squares[0].first.place} has base {squares[0].base}"
            )
    return squares, remarks


def _read_block(block: Block, given: Shape | None) -> list[Square]:
    """A whole table shows its base, which may not be the one asked for. A partial one does not."""
    try:
        return read_block(block, None)
    except InputError:
        if given is None:
            raise
    return read_block(block, given[0])


def _distinct(squares: list[Square]) -> tuple[list[Square], list[str]]:
    """Tables under different titles, such as Code 1 and Code 2, are never repeats."""
    seen: dict[object, Square] = {}
    remarks = []
    for square in squares:
        first = seen.setdefault((square.entries, _title(square)), square)
        if first is not square:
            remarks.append(
                f"the table from {square.first.place} repeats the one from {first.first.place}, "
                "and counts once"
            )
    return list(seen.values()), remarks


def _title(square: Square) -> tuple[str, str]:
    """The number of the code, and the digits before the last three."""
    number, prefix = (_TITLE.findall(square.first.title) or [("", "")])[-1]
    return number, prefix


def _codes(squares: list[Square], entry: str) -> tuple[list[list[str]], tuple[str, ...], int]:
    codes: list[list[str]] = []
    places = []
    current, prefixes = "", set[str]()
    depth = len(_title(squares[0])[1])
    for square in squares:
        number, prefix = _title(square)
        if len(prefix) != depth:
            raise InputError(
                f"the table from {square.first.place} is of words of "
                f"{counted(len(prefix) + 3, 'digit')}, but the first is of words of {depth + 3}"
            )
        if not prefix or number != current or prefix in prefixes:
            codes.append([])
            places.append(square.first.place)
            current, prefixes = number, set()
        prefixes.add(prefix)
        codes[-1] += [
            word_at(prefix, DIGITS[row], DIGITS[column], DIGITS[value], entry)
            for row, values in enumerate(square.entries)
            for column, value in enumerate(values)
            if value is not None
        ]
    return codes, tuple(places), depth + 3
