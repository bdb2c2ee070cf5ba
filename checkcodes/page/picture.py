"""Which code owns each word: one square panel for each choice of all but the last two digits.

An owned cell shows its code's number, so the colours help but are not needed.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil, sqrt

from checkcodes.family import Family
from checkcodes.words import DIGITS

_CELL = 16
_LEFT, _TOP, _PADDING = 16, 34, 8
_TINTS = (
    *("#8ecbf0", "#ffc069", "#8fdcb4", "#f5a3c0", "#f5ea6e"),
    *("#bfaaf0", "#f79a7e", "#c3dd7a", "#7fdde0", "#cfc3b4"),
)
_INK = "#1b1b1b"
_FONT = 'font-family="system-ui, Helvetica, Arial, sans-serif" font-size="11" text-anchor="middle"'
SHARED_MARK = "\u00d7"


def tint(number: int) -> str:
    return _TINTS[(number - 1) % len(_TINTS)]


def panel_size(base: int) -> tuple[int, int]:
    return _LEFT + base * _CELL + _PADDING, _TOP + base * _CELL + _PADDING


def panels(family: Family) -> Iterator[tuple[str, str]]:
    """Each panel's label, and its SVG elements."""
    owners: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, code in enumerate(family.codes, 1):
        for word in code:
            owners[word[:-2]][word[-2:]].append(number)
    for prefix in sorted(owners):
        label = f"{prefix}\u2009\u2022\u2009\u2022"
        cells = (_cell(end, codes, len(family.codes)) for end, codes in owners[prefix].items())
        yield prefix, f"<g {_FONT} fill='{_INK}'>{_frame(label, family.base)}{''.join(cells)}</g>"


def _frame(label: str, base: int) -> str:
    side = base * _CELL
    steps = range(0, side + 1, _CELL)
    grid = "".join(f"M{_LEFT + s} {_TOP}v{side}M{_LEFT} {_TOP + s}h{side}" for s in steps)
    axes = "".join(
        f'<text x="{_LEFT + s + _CELL // 2}" y="{_TOP - 4}">{digit}</text>'
        f'<text x="{_LEFT // 2}" y="{_TOP + s + 12}">{digit}</text>'
        for s, digit in zip(steps, DIGITS[:base], strict=False)
    )
    return (
        f'<text x="{_LEFT + side // 2}" y="14" font-size="14" font-weight="700">{label}</text>'
        f'<path d="{grid}" stroke="#c8c8c8" fill="none"/><g font-size="10" fill="#555">{axes}</g>'
    )


def _cell(end: str, codes: list[int], count: int) -> str:
    x, y = _LEFT + DIGITS.index(end[1]) * _CELL, _TOP + DIGITS.index(end[0]) * _CELL
    if len(codes) > 1:
        return _mark(x, y, _INK, SHARED_MARK)
    return _mark(x, y, tint(codes[0]), str(codes[0])) if count > 1 else _mark(x, y, "#1f5f8b", "")


def _mark(x: int, y: int, fill: str, text: str) -> str:
    square = f'<rect x="{x + 0.5}" y="{y + 0.5}" width="15" height="15" fill="{fill}"/>'
    ink = ' fill="#fff"' if fill == _INK else ""
    return square + (f'<text x="{x + _CELL // 2}" y="{y + 12}"{ink}>{text}</text>' if text else "")


def picture_legend(family: Family) -> str:
    start = "first digit" if family.length == 3 else f"first {family.length - 2} digits"
    cell = "A number names the word's code" if len(family.codes) > 1 else "Filled cells are words"
    return f"Panel: the {start}. Row: the next digit. Column: the last. {cell}."


def picture_svg(family: Family) -> str:
    """All the panels as one image, on white so that it also shows on a dark page."""
    drawn = [elements for _, elements in panels(family)]
    across = ceil(len(drawn) / max(1, round(sqrt(len(drawn) / 2.5))))
    width, height = panel_size(family.base)
    total_width = max(across * width, 640) + 2 * _PADDING
    total_height = ceil(len(drawn) / across) * height + 40
    placed = "\n".join(
        f'<g transform="translate({_PADDING + i % across * width} '
        f'{_PADDING + i // across * height})">{elements}</g>'
        for i, elements in enumerate(drawn)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {total_width} {total_height}" '
        f'width="{total_width}" height="{total_height}" role="img">\n'
        "<title>Which code owns each word</title>\n"
        f'<rect width="100%" height="100%" fill="#fff"/>\n{placed}\n'
        f'<g {_FONT}><text x="{total_width // 2}" y="{total_height - 12}" font-size="13" '
        f'fill="{_INK}">{picture_legend(family)}</text></g>\n</svg>\n'
    )
