"""Linear labellings, over a field of odd order q in base 2q.

Write a digit as (h, v) = divmod(digit, q). At position i its value is m_i (v + b_i h). Call m_i the
mass, b_i the shift, and v + b_i (h - 1/2) the velocity. A transposition or twin error that keeps
the sum is then an elastic collision: it keeps the momentum of two neighbours, and reverses their
relative velocity. With the masses of `collision_masses`, collisions are the simple reflections of a
Coxeter group, and the parity of length in that group is a colouring. docs/quotients.md proves it.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from checkcodes.kinds import PHONETIC_KINDS
from checkcodes.question import Question
from checkcodes_encodings.quotients.labelling import Labelling

# The orders of the fields of odd order that are half a base. Order 3 has no masses but 1 and -1,
# and neighbours must be neither equal nor opposite. An element 3a + b of GF(9) is ai + b.
ORDERS = (5, 7, 9, 11, 13, 17)

_WORK = 3_000_000  # words and fibres that one discovery may look at


def linear(order: int, masses: Sequence[int], shifts: Sequence[int]) -> Labelling:
    group = Labelling((3, 3) if order == 9 else (order,), ())
    values = tuple(
        tuple(times(order, mass, group.plus[v][shift * h]) for h in (0, 1) for v in range(order))
        for mass, shift in zip(masses, shifts, strict=True)
    )
    return Labelling(group.moduli, values)


def times(order: int, x: int, y: int) -> int:
    if order != 9:
        return x * y % order
    (a, b), (c, d) = divmod(x, 3), divmod(y, 3)
    return 3 * ((a * d + b * c) % 3) + (b * d - a * c) % 3


def collision_masses(order: int, length: int) -> list[int]:
    """Modulo p, the first of -1, 1/(1*2), 1/(2*3), ..., 1/((p-2)(p-1)), -1, so at most p of them.

    In GF(9) they are 1/(w(w+1)) for w = i, i+1, i+2, and so on for ever.
    """
    if order == 9:
        products = [times(9, 3 + j % 3, 3 + (j + 1) % 3) for j in range(length)]
    else:
        products = [-1, *(j * (j + 1) for j in range(1, order - 1)), -1][:length]
    return [next(m for m in range(order) if times(order, m, x) == 1) for x in products]


def colourable(question: Question, seed: int) -> Iterator[tuple[Labelling, list[int]]]:
    """Linear labellings that hold enough codes, with their sums: depth first, in a random order.

    The rest of a word can make up any sum, so a beginning must be colourable for every sum.
    """
    order, random, work = question.base // 2, Random(seed), _WORK
    if question.base % 2 or order not in ORDERS:
        return
    anonymous = [kind for kind in question.errors if kind not in PHONETIC_KINDS]
    widest = 2 if set(anonymous) <= {"single", "transposition", "twin"} else 3

    def extend(masses: list[int], shifts: list[int]) -> Iterator[tuple[Labelling, list[int]]]:
        nonlocal work
        length = len(masses) + 1
        # Renaming the digits makes the first mass 1 and the first shifts 0 and 1.
        steps = list(product(range(1, order), [1] if length == 2 else range(order)))
        for mass, shift in random.sample(steps, len(steps)):
            squares = {times(order, it, it) for it in (mass, masses[-1])}
            if len(squares) == 1 or shift == shifts[-1] or work <= 0:
                continue
            work -= length * (order ** (length - 1) + question.base ** min(widest, length))
            labelling = linear(order, [*masses, mass], [*shifts, shift])
            sums = labelling.colourable_sums(anonymous)
            if length < question.length:
                if len(sums) == order:
                    yield from extend([*masses, mass], [*shifts, shift])
            elif 2 * len(sums) >= question.codes:
                if len(anonymous) < len(question.errors):
                    labelling = labelling.named_for_phonetics()
                    sums = labelling.colourable_sums(question.errors)
                yield labelling, random.sample(sums, len(sums))

    yield from extend([1], [0])
