"""Codes as the paper prints them: the entry S(r, c) is the middle digit of the word r S(r,c) c.

A longer code is a stack of such tables, one for each choice of the digits before the last three.
"""

from checkcodes.family import Family
from checkcodes.words import DIGITS


def tables_of(code: tuple[str, ...], base: int) -> dict[str, list[list[str]]]:
    """Prefix -> rows of entries. A cell that no word fills holds a dot."""
    tables: dict[str, list[list[str]]] = {}
    for word in code:
        if word[:-3] not in tables:
            tables[word[:-3]] = [["."] * base for _ in range(base)]
        row, entry, column = word[-3:]
        tables[word[:-3]][DIGITS.index(row)][DIGITS.index(column)] = entry
    return tables


def family_text(family: Family) -> str:
    blocks = []
    for number, code in enumerate(family.codes, 1):
        for prefix, rows in tables_of(code, family.base).items():
            lines = [f"Code {number}" + (f", words that start with {prefix}" if prefix else "")]
            lines.append("S | " + " ".join(DIGITS[: family.base]))
            lines.append("--+" + "--" * family.base)
            lines += [f"{DIGITS[r]} | {' '.join(row)}" for r, row in enumerate(rows)]
            blocks.append("\n".join(lines))
    return "\n\n".join(blocks)
