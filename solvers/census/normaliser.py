"""The normaliser of a case, as the kernel wants it and as the auditor wants it."""

from collections.abc import Iterator, Sequence
from typing import Any

from checkcodes.question import Question
from checkcodes_encodings.model import Membership
from checkcodes_encodings.symmetries.automorphisms import shuffles
from checkcodes_encodings.symmetries.moves import Move, generated_group
from checkcodes_encodings.symmetries.symmetry import Symmetry


def automorphisms(question: Question, symmetry: Symmetry, holds: Membership) -> Iterator[list[int]]:
    """Generators, each as a permutation of the options and then of the digits, places and codes."""
    base, options = question.base, max(max(code.values()) for code in holds)
    subgroups = [generated_group(moves, base, 3) for moves in symmetry.stabilisers]
    number = {
        (index, by.after(fixing)): code
        for code, (index, by) in enumerate(symmetry.images)
        for fixing in subgroups[index]
    }
    for shuffle in shuffles(question, symmetry):
        move = shuffle[0][1]  # the moves of one shuffle differ only by elements of the group
        codes = [
            number[shuffle[index][0], move.after(by).after(shuffle[index][1].inverse())]
            for index, by in symmetry.images
        ]
        images = [0] * options
        for code, target in zip(holds, codes, strict=True):
            for variable, word in zip(code.values(), move.apply(code), strict=True):
                images[variable - 1] = holds[target][word] - 1
        for part in (*move, codes):
            images += [len(images) + point for point in part]
        yield images


def witness(label: Sequence[int], base: int) -> dict[str, Any]:
    """What the points past the options say of an automorphism, as the keys of a cut."""
    move = Move(tuple(label[:base]), tuple(place - base for place in label[base : base + 3]))
    return {"move": move.to_json(), "codes": [code - base - 3 for code in label[base + 3 :]]}
