"""A quotient puts each code within one sum of a labelling, and leaves only the colours to choose.

A fibre has one variable. Its even words are that variable, its odd words the negation, and every
word with another sum is false. Constraints then tie colours in pairs, and propagation solves them.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import prod
from typing import Any

from checkcodes.exceptions import InputError, require_integer
from checkcodes.question import Question
from checkcodes.words import DIGITS, all_words
from checkcodes_encodings.model import FALSE, Model
from checkcodes_encodings.quotients.labelling import Fibre, Labelling
from checkcodes_encodings.quotients.masses import colourable
from checkcodes_encodings.structure import Structure

_DISCOVERIES = 4  # for each seed


@dataclass(frozen=True)
class Quotient(Structure):
    name: str
    base: int
    length: int
    labelling: Labelling
    sums: tuple[int, ...]  # one for each code

    note = "quotient"
    format = "checkcodes-quotient/1"

    @staticmethod
    def of(name: str, question: Question, labelling: Labelling, sums: Iterable[int]) -> "Quotient":
        """Two codes in each of these sums, as far as the question wants them and in its order."""
        places = [total for total in sums for _ in range(2)]
        if question.no_triples:  # one of two colours would hold the triple word
            for total in {labelling.read(d * question.length)[0] for d in DIGITS[: question.base]}:
                if total in places:
                    places = [it for it in places if it != total] + [total]
        wanted = {i: labelling.read(words[0])[0] for i, words in enumerate(question.given) if words}
        if question.share:
            wanted = dict.fromkeys(range(question.codes), labelling.read(question.share)[0])
        for total in wanted.values():
            if total in places:
                places.remove(total)
        for index, total in wanted.items():
            places.insert(index, total)
        chosen = tuple(places[: question.codes])
        return Quotient(name, question.base, question.length, labelling, chosen)

    @staticmethod
    def discover(question: Question, seed: int) -> Iterator["Quotient"]:
        if question.share and question.codes > 1:
            return  # codes that share a word of a fibre share half the fibre
        found = (
            Quotient.of(f"quotient-{zlib.crc32(repr(it[0]).encode()):08x}", question, *it)
            for it in colourable(question, seed)
        )
        yield from islice((it for it in found if it.codes == question.codes), _DISCOVERIES)

    @property
    def codes(self) -> int:
        return len(self.sums)

    def literals(self, model: Model, codes: int) -> list[dict[str, int]]:
        nothing, holds = dict.fromkeys(all_words(self.base, self.length), FALSE), []
        for total in self.sums[:codes]:
            colour: dict[Fibre, int] = defaultdict(model.new_variable)
            words = self.labelling.words(total)
            holds.append(nothing | {w: -colour[it] if odd else colour[it] for w, it, odd in words})
        return holds

    def assumption(self, question: Question) -> str:
        data = self.to_json()
        group = " x ".join(f"Z{modulus}" for modulus in self.labelling.moduli)
        sums = ", ".join(map(str, self.sums[: question.codes]))
        return (
            f"{self.name}: the digits have the values {' '.join(data['values'])} by position, in "
            f"{group}; the words of {'the code' if question.codes == 1 else 'the codes in turn'} "
            f"have the sum {sums}"
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "name": self.name,
            "base": self.base,
            "length": self.length,
            "moduli": list(self.labelling.moduli),
            "values": ["".join(DIGITS[value] for value in row) for row in self.labelling.values],
            "sums": list(self.sums),
        }

    @staticmethod
    def from_json(data: Any, question: Question) -> "Quotient":
        """Without "moduli" the group is cyclic, and without "sums" they are 0, 0, 1, 1, ..."""
        name = Quotient.read_head(data, question, "values", "moduli", "sums")
        base, length, order = question.base, question.length, question.base // 2
        if base % 2:
            raise InputError(f"a quotient needs an even base, not {base}")
        rows = data["values"]
        if not isinstance(rows, list):
            raise InputError(f'"values" must be a list of {length} strings, one for each position')
        if len(rows) != length:
            raise InputError(
                f'"values" gives it the length {len(rows)}, and the question\'s is {length}'
            )
        for row in rows:
            if not isinstance(row, str) or sorted(row.upper()) != sorted(2 * DIGITS[:order]):
                raise InputError(
                    f'"values" holds {row!r:.50}, which is not a string with each of 0 to '
                    f"{DIGITS[order - 1]} twice"
                )
        moduli = _integers(data.get("moduli", [order]), "moduli", 1, order, base)
        if prod(moduli) != order:
            raise InputError(f'the product of "moduli" must be {order}, half the base')
        sums = _integers(data.get("sums", sorted(2 * [*range(order)])), "sums", 0, order - 1, base)
        values = tuple(tuple(map(DIGITS.index, row.upper())) for row in rows)
        quotient = Quotient(name, base, length, Labelling(moduli, values), sums)
        quotient.require_fit(question)
        return quotient


def _integers(listed: Any, key: str, least: int, most: int, longest: int) -> tuple[int, ...]:
    if not isinstance(listed, list) or len(listed) > longest:
        raise InputError(f'"{key}" must be a list of at most {longest} numbers')
    for number in listed:
        require_integer(f'each of "{key}"', number, least, most)
    return tuple(listed)
