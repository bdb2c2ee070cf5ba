"""Rows from text: CSV of any dialect, Markdown, and what Python, R and their kin print."""

import csv
import re
from collections.abc import Iterator

from checkcodes.files.rows import BLANKS, Row, entry_value, has_digit, looks_like_word, tidy

_REWRITES = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"\x1b\[[0-9;]*m|\ufeff", ""),
        (r"[\u2502\u2503\u2506\u2551\uff5c]", "|"),
        (r"[\uff0c\u3001]", ","),
        (r"\uff1b", ";"),
        (r"[\u239b-\u23a6]", " "),  # the pieces of tall brackets
        (r"\bnp\.\w{1,9}\(([^()\n]{1,20})\)", r"\1"),  # np.int64(3)
        (r"\bshape[=:] ?\([0-9, ]{1,20}\)", ""),
        (r"\b\w\(\w, ?\w\)", "S"),  # the corner S(r, c)
        (r"^(?:##|#>) (?= *\[,?[0-9])", ""),  # R's output, as knitr quotes it
        (r"\[([0-9]+),\]|\[,([0-9]+)\]", r"\1\2"),  # R's headings
        (r"^ *\[[0-9]+\](?= )", ""),  # R's count of a vector's items
        (r"(?<=[0-9,;\])}]) {1,40}(?:#|//) .*", ""),  # a comment after data
        (r"\\hline", ""),
        (r"\\{1,2} {0,9}$", ""),
    )
]
_RULE = re.compile(r"[-=+|:_~\s\u2500-\u257f]+")
_STROKE = re.compile(r"--|==|:-|-:|\|-\||[\u2500-\u257f]")
_COMMENT = re.compile(
    r'\s*"?(?:#(?![A-Z/]+[0!?]*(?:[,;\t]|$))|//|%|<!--|```|~~~|Source: )'
)  # not #N/A
_DELIMITERS = "\t;|&,"
_LOOSE = re.compile(r"[\s,;|&]+")
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_KEY = re.compile(r"""(?:^|[\s{,])["']?(\w{1,2})["']?\s*:\s*$""")


def text_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    line, done = first_line, 0
    for match in _INNERMOST.finditer(text):
        before = text[max(0, match.start() - 200) : match.start()]
        nested = before.rstrip().endswith((*"[({,:])}",))
        if not _is_list(match, before, nested):
            continue
        between = text[done : match.start()]
        yield from _between_lists(between, line, after_list=done > 0, before_list=True)
        line += between.count("\n")
        key = _KEY.search(before)
        if ";" in match[1] or not nested:  # a matrix in one pair of brackets
            for offset, part in enumerate(match[1].split("\n")):
                for row in filter(str.strip, part.split(";")):
                    yield Row(f"line {line + offset}", tuple(_loose_cells(row)))
        else:
            cells = _loose_cells(f"{key[1]} {match[1]}" if key else match[1])
            yield Row(f"line {line}", tuple(cells), inner_list=True)
        line += match[1].count("\n")
        done = match.end()
    yield from _between_lists(text[done:], line, after_list=done > 0, before_list=False)


def _is_list(match: re.Match[str], before: str, nested: bool) -> bool:
    start_of_line = before.rpartition("\n")[2]
    if _COMMENT.match(start_of_line):
        return False
    # In running text, (0 1 2) is a permutation.
    if match[0][0] == "(" and "," not in match[1] and any(map(str.isalnum, start_of_line)):
        return False
    # And [1, 2] is a citation.
    if not nested and start_of_line.strip() and not re.search("=|<-", start_of_line):
        return False
    items = _loose_cells(match[1])
    if len(items) == 1:
        return len(items[0]) > 2 and looks_like_word(items[0]) and (nested or not start_of_line)
    plausible = sum(item in BLANKS or _is_value(item) for item in items)
    return any(map(has_digit, items)) and 3 * plausible >= 2 * len(items)


def _between_lists(text: str, line: int, after_list: bool, before_list: bool) -> Iterator[Row]:
    """What shares a line with a list is syntax, such as `TABLE = [`, unless it is more values."""
    lines = text.split("\n")
    if after_list and re.search(r"[\])}]\s*,?\s*[\[({]", text[:400]):
        yield Row(f"line {line}")  # an outer list has ended, and the next begins
    for index, content in enumerate(lines):
        beside_list = (after_list and index == 0) or (before_list and index == len(lines) - 1)
        if beside_list and (content.count(",") < 3 or not _holds_several(content)):
            continue
        if not (_RULE.fullmatch(content) and _STROKE.search(content)):
            yield line_row(content, f"line {line + index}")


def line_row(line: str, place: str) -> Row:
    if _COMMENT.match(line):
        return Row(place, (line.strip(),), comment=True)
    if not line.strip("[](){}, \t"):
        return Row(place)
    for delimiter in _DELIMITERS:
        if delimiter in line:
            cells = _delimited_cells(line, delimiter)
            if not any(map(_holds_several, cells)):
                return Row(place, cells)
    return Row(place, tuple(_loose_cells(line)))


def _delimited_cells(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a cell of enormous length
        cells = line.split(delimiter)
    return tuple(map(tidy, cells))


def _loose_cells(text: str) -> list[str]:
    cells = [cell for cell in map(tidy, _LOOSE.split(text)) if cell and cell != ":"]
    # A PDF viewer may copy the paper's three subscripts as cells of their own.
    if sorted(filter(str.isalpha, cells)) == ["c", "l", "r"] and len(cells) > 10:
        return [cell for cell in cells if not cell.isalpha()]
    return cells


def _is_value(cell: str) -> bool:
    return entry_value(cell) is not None or looks_like_word(cell) or cell.isupper()


def _holds_several(cell: str) -> bool:
    """Then the line has a second separator, as `0 | 1 3 5` has."""
    if len(cell) < 3 or cell.isalnum():
        return False
    parts = _loose_cells(cell)
    values = sum(part in BLANKS or _is_value(part) for part in parts)
    return values > 1 and 3 * values >= 2 * len(parts)
