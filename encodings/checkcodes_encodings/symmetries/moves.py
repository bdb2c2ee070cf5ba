"""A move renames the digits of a word and rearranges its positions."""

import re
from collections.abc import Iterable
from operator import itemgetter
from typing import Any, NamedTuple

from checkcodes.exceptions import InputError, require_choice
from checkcodes.words import DIGITS

MAX_GROUP_ORDER = 50_000

Permutation = tuple[int, ...]  # i goes to the i-th entry

_PLACES = "123456789"  # positions count from 1, as people count them


class Move(NamedTuple):
    digits: Permutation
    positions: Permutation

    @staticmethod
    def of(base: int, length: int, digits: str = "", positions: str = "") -> "Move":
        """From cycle notation: `Move.of(10, 3, "(01234)(56789)", "(123)")`."""
        return Move(_parse(digits, DIGITS[:base]), _parse(positions, _PLACES[:length]))

    def after(self, first: "Move") -> "Move":
        return Move(
            tuple([self.digits[d] for d in first.digits]),
            tuple([self.positions[p] for p in first.positions]),
        )

    def inverse(self) -> "Move":
        return Move(*(tuple(sorted(range(len(part)), key=part.__getitem__)) for part in self))

    def conjugates(self, moves: Iterable["Move"]) -> tuple["Move", ...]:
        """The same moves, once everything has been renamed by this one."""
        back = self.inverse()
        return tuple([self.after(move).after(back) for move in moves])

    @property
    def moves_positions(self) -> bool:
        return self.positions != tuple(range(len(self.positions)))

    def apply(self, words: Iterable[str]) -> list[str]:
        renaming = {ord(DIGITS[old]): DIGITS[new] for old, new in enumerate(self.digits)}
        renamed = " ".join(words).translate(renaming).split()
        if not self.moves_positions:
            return renamed
        sources = itemgetter(*map(self.positions.index, range(len(self.positions))))
        return ["".join(sources(word)) for word in renamed]

    def __str__(self) -> str:
        places = f"positions {_cycles(self.positions, _PLACES)}" if self.moves_positions else ""
        return " with ".join(filter(None, (_cycles(self.digits, DIGITS), places))) or "()"

    def to_json(self) -> str | dict[str, str]:
        digits = _cycles(self.digits, DIGITS) or "()"
        if not self.moves_positions:
            return digits
        return {"digits": digits, "positions": _cycles(self.positions, _PLACES)}

    @staticmethod
    def from_json(data: Any, base: int, length: int) -> "Move":
        parts = data if isinstance(data, dict) else {"digits": data}
        for key in parts:
            require_choice("key of a generator", key, ("digits", "positions"))
        return Move.of(base, length, **parts)


def generated_group(generators: Iterable[Move], base: int, length: int) -> list[Move]:
    """All products of the generators, shortest first, so the identity leads."""
    generators = tuple(generators)
    elements = [Move.of(base, length)]
    seen = set(elements)
    for element in elements:
        for generator in generators:
            product = generator.after(element)
            if product not in seen:
                seen.add(product)
                elements.append(product)
        if len(elements) > MAX_GROUP_ORDER:
            raise InputError(f"the group has more elements than the limit of {MAX_GROUP_ORDER:,}")
    return elements


def _parse(text: object, names: str) -> Permutation:
    if not isinstance(text, str) or not re.fullmatch(r"\s*(\([^()]*\)\s*)*", text):
        raise InputError(f'{text!r:.60} is not a permutation in cycle notation, like "(012)(34)"')
    images = list(range(len(names)))
    seen: set[str] = set()
    for cycle in re.findall(r"\(([^()]*)\)", text.upper()):
        parts = cycle.replace(",", " ").split()
        points = list(parts[0]) if len(parts) == 1 else parts
        for point in points:
            if len(point) != 1 or point not in names:
                raise InputError(f"{text:.60} moves {point:.9}, which is not one of {names}")
            if point in seen:
                raise InputError(f"{text:.60} is not a permutation: {point} appears twice")
            seen.add(point)
        for point, image in zip(points, points[1:] + points[:1], strict=True):
            images[names.index(point)] = names.index(image)
    return tuple(images)


def _cycles(permutation: Permutation, names: str) -> str:
    text, seen = "", set()
    for point in range(len(permutation)):
        cycle = ""
        while point not in seen:
            seen.add(point)
            cycle += names[point]
            point = permutation[point]
        text += f"({cycle})" if len(cycle) > 1 else ""
    return text
