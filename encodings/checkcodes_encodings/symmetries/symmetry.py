"""Prescribed symmetry, the method of Kramer and Mesner.

A group G of moves acts on words. Each base code is fixed by a subgroup H, its stabiliser, and has
one image for each coset gH. The family of K codes is the first K of these images. All the words
of an H-orbit share one variable, and so do their counterparts in every image.

Nothing here assumes that G preserves a constraint: the encodings impose each on every image.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from checkcodes.exceptions import InputError, require_choice
from checkcodes.family import require_format
from checkcodes.question import Question
from checkcodes.words import all_words
from checkcodes_encodings.model import Model
from checkcodes_encodings.structure import Structure
from checkcodes_encodings.symmetries.moves import Move, generated_group

SYMMETRY_FORMAT = "checkcodes-symmetry/1"

Generators = tuple[Move, ...]


@dataclass(frozen=True)
class Symmetry(Structure):
    name: str
    base: int
    length: int
    generators: Generators
    stabilisers: tuple[Generators, ...]  # one for each base code

    note = "group"

    @staticmethod
    def none(question: Question) -> "Symmetry":
        return Symmetry("none", question.base, question.length, (), ((),) * question.codes)

    @cached_property
    def group(self) -> list[Move]:
        return generated_group(self.generators, self.base, self.length)

    @property
    def trivial(self) -> bool:
        return len(self.group) == 1

    @cached_property
    def images(self) -> list[tuple[int, Move]]:
        """Each code of the family as (the index of a base code, the move that is applied to it)."""
        images = []
        for index, stabiliser in enumerate(self.stabilisers):
            for move in stabiliser:
                if move not in self.group:
                    raise InputError(
                        f"base code {index + 1} is fixed by {move}, which is not in the group"
                    )
            subgroup = generated_group(stabiliser, self.base, self.length)
            covered: set[Move] = set()
            for move in self.group:
                if move not in covered:
                    covered.update(move.after(fixing) for fixing in subgroup)
                    images.append((index, move))
        return images

    @property
    def codes(self) -> int:
        return len(self.images)

    def require_fit(self, question: Question) -> None:
        if (self.base, self.length) != (question.base, question.length):
            raise InputError(
                f"the symmetry is for base {self.base} and length {self.length}, "
                f"and the question for base {question.base} and length {question.length}"
            )
        if len(self.images) < question.codes:
            raise InputError(
                f"the symmetry makes {len(self.images)} codes, "
                f"and the question asks for {question.codes}"
            )

    def membership(self, model: Model, codes: int) -> list[dict[str, int]]:
        """For each of the first `codes` images, the variable that says it holds a word."""
        words = all_words(self.base, self.length)
        images = self.images[:codes]
        base_codes = [
            _orbit_variables(model, words, stabiliser)
            for stabiliser in self.stabilisers[: images[-1][0] + 1]
        ]
        return [dict(zip(move.apply(words), base_codes[i], strict=True)) for i, move in images]

    def renamed(self, by: Move) -> "Symmetry":
        """The conjugate that this symmetry becomes when the move is applied to its families."""
        stabilisers = tuple(map(by.conjugates, self.stabilisers))
        return replace(self, generators=by.conjugates(self.generators), stabilisers=stabilisers)

    def on_squares(self) -> "Symmetry | None":
        """The same digit permutations, acting on the triples (state, digit, next state)."""
        if self.length == 3:
            return self
        if any(move.moves_positions for move in self.generators):
            return None

        def shorten(moves: Generators) -> Generators:
            return tuple(Move(move.digits, (0, 1, 2)) for move in moves)

        stabilisers = tuple(map(shorten, self.stabilisers))
        return replace(self, length=3, generators=shorten(self.generators), stabilisers=stabilisers)

    def assumption(self, question: Question) -> str:
        text = str(self)
        if self.trivial:
            return text
        if self.codes > question.codes:
            text += f"; the first {question.codes} of the {self.codes} images"
        if question.given and self.codes > 1:
            text += "; the images hold the given words in the order given"
        return text

    def __str__(self) -> str:
        if self.trivial:
            return "none"
        fixed = [" and ".join(map(str, moves)) or "nothing" for moves in self.stabilisers]
        count = f"{len(fixed)} base code{'s' * (len(fixed) > 1)}"
        return (
            f"{self.name}: the group of order {len(self.group)} generated by "
            f"{' and '.join(map(str, self.generators))}; {count}, fixed by "
            f"{fixed[0] if len(set(fixed)) == 1 else ' | '.join(fixed)}"
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "format": SYMMETRY_FORMAT,
            "name": self.name,
            "base": self.base,
            "length": self.length,
            "generators": [move.to_json() for move in self.generators],
            "base_codes": [
                {"fixed_by": [move.to_json() for move in moves]} for moves in self.stabilisers
            ],
        }

    @staticmethod
    def from_json(data: Any, question: Question) -> "Symmetry":
        """Without "base_codes", the whole group fixes every code."""
        require_format(data, SYMMETRY_FORMAT, "generators")
        for key in data:
            keys = ("format", "name", "base", "length", "generators", "base_codes")
            require_choice("key", key, keys)
        base, length = question.base, question.length
        for key, asked in (("base", base), ("length", length)):
            if data.get(key, asked) != asked:
                raise InputError(f"its {key} is {data[key]!r:.20}, and the question's is {asked}")
        name = data.get("name", "custom")
        if not isinstance(name, str) or not name.isprintable():
            raise InputError('"name" must be one line of text')

        def moves(listed: Any, key: str) -> Generators:
            if not isinstance(listed, list) or len(listed) > 100:
                raise InputError(f'"{key}" must be a list of at most 100 permutations')
            return tuple(Move.from_json(move, base, length) for move in listed)

        generators = moves(data["generators"], "generators")
        base_codes = data.get("base_codes", [{"fixed_by": data["generators"]}] * question.codes)
        if not isinstance(base_codes, list) or not all(
            isinstance(code, dict) and set(code) == {"fixed_by"} for code in base_codes
        ):
            raise InputError('"base_codes" must be a list of objects like {"fixed_by": [...]}')
        if len(base_codes) > max(base, question.codes):
            raise InputError(f"{len(base_codes)} base codes are more than base {base} has room for")
        stabilisers = tuple(moves(code["fixed_by"], "fixed_by") for code in base_codes)
        symmetry = Symmetry(name, base, length, generators, stabilisers)
        symmetry.require_fit(question)
        return symmetry


def _orbit_variables(model: Model, words: list[str], generators: Generators) -> list[int]:
    """A new variable for each orbit, listed word by word."""
    steps = [dict(zip(words, move.apply(words), strict=True)) for move in generators]
    variable: dict[str, int] = {}
    for word in words:
        if word not in variable:
            variable[word] = model.new_variable()
            orbit = [word]
            for member in orbit:
                for step in steps:
                    if step[member] not in variable:
                        variable[step[member]] = variable[word]
                        orbit.append(step[member])
    return [variable[word] for word in words]
