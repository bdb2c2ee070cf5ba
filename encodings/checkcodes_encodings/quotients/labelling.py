"""A labelling gives each digit, at each position, a value in an abelian group of half the base.

Every value belongs to two digits. So the words whose values have one sum meet every line twice,
and fall into fibres: 2^n words with the same values. A word's parity is that of the number of
positions where it has the greater of the two digits. One changed digit flips it, so a code that
lies within the sum takes from each fibre all the even words or all the odd ones. That choice is the
fibre's colour, and two words that an error confuses tie the colours of their fibres.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from itertools import combinations, permutations, product
from typing import TypeVar

from checkcodes.words import DIGITS
from checkcodes_encodings.confusions import Clique, beyond_single, placed_cliques

Fibre = tuple[int, ...]
Node = TypeVar("Node")


class Colours(dict[Node, tuple[Node, bool]]):
    """What is known of a 2-colouring: for a node, one nearer its root, and whether they differ."""

    def root(self, node: Node, differ: bool = False) -> tuple[Node, bool]:
        top, flip = node, False
        while top in self:
            top, step = self[top]
            flip ^= step
        if top != node:
            self[node] = top, flip
        return top, differ ^ flip

    def tie(self, one: Node, other: Node, differ: bool) -> bool:
        """Learn whether two colours differ. False if that closes an odd cycle."""
        one, differ = self.root(one, differ)
        other, differ = self.root(other, differ)
        if one != other:
            self[one] = other, differ
        return one != other or not differ


@dataclass(frozen=True)
class Labelling:
    """The group is the product of cyclic ones, and a value is its element in mixed radix."""

    moduli: tuple[int, ...]
    values: tuple[tuple[int, ...], ...]  # [position][digit]

    @cached_property
    def plus(self) -> list[list[int]]:
        """The group's table."""
        elements = list(product(*map(range, self.moduli)))
        number = {element: index for index, element in enumerate(elements)}
        return [
            [
                number[tuple((x + y) % m for x, y, m in zip(a, b, self.moduli, strict=True))]
                for b in elements
            ]
            for a in elements
        ]

    @cached_property
    def _labels(self) -> list[dict[str, tuple[int, bool]]]:
        return [
            {DIGITS[digit]: (value, row.index(value) < digit) for digit, value in enumerate(row)}
            for row in self.values
        ]

    def read(self, window: str, start: int = 0) -> tuple[int, Fibre, bool]:
        """The sum, the values and the parity of some adjacent digits."""
        total, fibre, odd = 0, [], False
        for digit, labels in zip(window, self._labels[start:], strict=False):
            value, greater = labels[digit]
            total, odd = self.plus[total][value], odd ^ greater
            fibre.append(value)
        return total, tuple(fibre), odd

    def words(self, total: int) -> Iterator[tuple[str, Fibre, bool]]:
        """The words with this sum, each with its fibre and its parity."""
        last = self._labels[-1].items()
        endings = [[it for it in last if row[it[1][0]] == total] for row in self.plus]
        for digits in product(*self._labels[:-1]):
            so_far, fibre, odd = self.read(beginning := "".join(digits))
            for digit, (value, greater) in endings[so_far]:
                yield beginning + digit, (*fibre, value), odd ^ greater

    def colourable_sums(self, errors: Iterable[str]) -> list[int]:
        """The sums whose words split into two codes that detect these kinds."""
        order, length = len(self.plus), len(self.values)
        alive, colours = set(range(order)), Colours[Fibre]()
        for start, u, v, differ in self._ties(errors):
            for rest in product(range(order), repeat=length - len(u)):
                fibre = rest[:start] + u + rest[start:]
                if not colours.tie(fibre, rest[:start] + v + rest[start:], differ):
                    alive.discard(reduce(lambda total, value: self.plus[total][value], fibre))
                    if not alive:
                        return []
        return sorted(alive)

    def _ties(self, errors: Iterable[str]) -> Iterator[tuple[int, Fibre, Fibre, bool]]:
        """Confused windows with one sum. At equal parity, their fibres must differ in colour."""
        for kind in beyond_single(tuple(errors)):
            for start, clique in _cliques(kind, len(self.values[0]), len(self.values)):
                by_sum = defaultdict(list)
                for window in clique:
                    total, fibre, odd = self.read(window, start)
                    by_sum[total].append((fibre, odd))
                for alike in by_sum.values():
                    for (u, odd), (v, other) in combinations(alike, 2):
                        yield start, u, v, odd == other

    def named_for_phonetics(self) -> "Labelling":
        """Rename the digits so that 1x and x0 have one sum for as few x below ten as can be.

        The last position counts as a neighbour of the first, for the sake of `end-phonetic`.
        """
        digits, plus = range(len(self.values[0])), self.plus
        neighbours = list(zip(self.values, self.values[1:] + self.values[:1], strict=True))

        def naming(zero: int, one: int) -> tuple[int, list[int]]:
            ties = {
                x: sum(plus[f[one]][g[x]] == plus[f[x]][g[zero]] for f, g in neighbours)
                for x in digits
                if x not in (zero, one)
            }
            others = sorted(ties, key=ties.__getitem__)
            return sum(ties[x] for x in others[:8]), [zero, one, *others]

        _, order = min(naming(*two) for two in permutations(digits, 2))
        return replace(self, values=tuple(tuple(row[old] for old in order) for row in self.values))


@lru_cache(maxsize=16)
def _cliques(kind: str, base: int, length: int) -> list[tuple[int, Clique]]:
    return list(placed_cliques(kind, base, length))
