"""Where the tables are: blocks of rows that are mostly entries, set apart by lines of prose."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from checkcodes.files.rows import BLANKS, Row, entry_value, has_digit, heading_value


@dataclass(frozen=True, slots=True)
class Line:
    """A row of a block."""

    place: str
    cells: tuple[str, ...]
    order: int
    title: str  # the last of the prose since the previous such row
    gap: bool  # whether anything, if only an empty row, lies between the two

    @property
    def width(self) -> int:
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


Block = list[Line]


def find_blocks(rows: Sequence[Row], partial: bool) -> list[Block]:
    blocks: list[Block] = []
    title: list[str] = []
    gap = broken = True
    for order, row in enumerate(_unwrapped(rows)):
        if _is_data(row, partial):
            # pandas prints the name of the index between the headings and the rows.
            if broken and not (len(title) == 1 and blocks and _is_lone_heading(blocks[-1])):
                blocks.append([])
            blocks[-1].append(Line(row.place, row.cells, order, "\n".join(title[-5:]), gap))
            title, gap, broken = [], False, False
        else:
            gap = True
            if row.filled:
                title.append(row.text)
                broken = broken or not row.comment
    return blocks


def usual_width(block: Block) -> int:
    widths = Counter(line.width for line in block)
    return max(widths, key=lambda width: (widths[width], width))


def side_by_side(block: Block) -> list[Block]:
    """The parts of a block that empty columns set apart."""
    used = _used_columns(block)
    parts = [[c for _, c in run] for _, run in groupby(enumerate(used), lambda p: p[1] - p[0])]
    return [_columns(block, part) for part in parts]


def without_margins(block: Block) -> Block:
    """The block without its empty columns, and without notes to the right of it."""
    used = _used_columns(block)
    while len(used) > 2 and _is_note([c for line in block for c in line.cells[used[-1] :][:1]]):
        used.pop()
    return _columns(block, used)


def _is_note(column: list[str]) -> bool:
    return not any(entry_value(cell) is not None or cell in BLANKS - {""} for cell in column)


def _used_columns(block: Block) -> list[int]:
    return sorted({column for line in block for column, cell in enumerate(line.cells) if cell})


def _columns(block: Block, columns: list[int]) -> Block:
    lines = (
        replace(line, cells=tuple(line.cells[c] for c in columns if c < len(line.cells)))
        for line in block
    )
    return [line for line in lines if line.width]


def _is_data(row: Row, partial: bool) -> bool:
    cells = row.filled
    if row.comment or not cells or len(row.cells if partial else cells) < 2:
        return False
    entries = sum(cell in BLANKS or entry_value(cell) is not None for cell in cells)
    if not any(map(has_digit, cells)):
        return partial and BLANKS.issuperset(cells)
    if 3 * entries >= 2 * len(cells):
        return True
    return len(cells) > 2 and all(heading_value(cell) is not None for cell in cells[1:])


def _is_lone_heading(block: Block) -> bool:
    numbers = _counting([cell for cell in block[0].cells if cell][1:])
    return len(block) == 1 and bool(numbers)


def _counting(cells: Sequence[str]) -> range:
    """The numbers that these headings count through, or none if they do not."""
    first = heading_value(cells[0]) if cells else None
    if first is None or any(heading_value(cell) != n for n, cell in enumerate(cells, first)):
        return range(0)
    return range(first, first + len(cells))


def _unwrapped(rows: Sequence[Row]) -> Iterator[Row]:
    """R and pandas print a wide table in strips, each with the row headings. Join the strips."""
    held: list[Row] = []  # the rows since the last row of column headings
    index = 0
    while index < len(rows):
        row = rows[index]
        numbers = _counting(row.cells)
        if numbers and held and numbers.start == _counting(held[0].cells).stop:
            left = [earlier for earlier in held if earlier.cells]
            right = rows[index : index + len(left)]
            if len(left) > 2 and [r.cells[:1] for r in left[1:]] == [
                r.cells[:1] for r in right[1:]
            ]:
                held = [
                    replace(a, cells=a.cells + b.cells[b is not row :])
                    for a, b in zip(left, right, strict=True)
                ]
                index += len(left)
                continue
        if len(numbers) > 1 and numbers.start <= 1:
            following = rows[index + 1 : index + 2]
            if following and len(following[0].cells) == len(numbers) + 1:
                yield from held
                held = []
        held.append(row)
        index += 1
    yield from held
