"""From K >= 2 disjoint `classic` codes of base p, mK of base mp and the same length, for odd m.

Write a digit as (h, v) = divmod(x, p). Sort a word's digits by h, keeping the order of those with
equal h, and let i be the number of inversions that this undoes. The code (s, k) holds the words
whose h sum to s modulo m, and whose sorted v are a word of the small code k + i modulo K.

A single error or a twin error that changes h changes the sum, since m is odd. An error that keeps
every h is the same error in the sorted v, where neighbours of equal h are still neighbours. To
transpose two digits of different h keeps the sorted v and changes i by one, and the small codes
are disjoint. This reaches the bases 12, 15, 21, 24, 30 and 33, which have no linear code.
"""

from collections.abc import Iterator
from itertools import combinations, product

from checkcodes.question import Question
from checkcodes.words import DIGITS
from checkcodes_encodings.rings.draft import Codes, Draft, Supplier, asks_within


def drafts(question: Question, supplier: Supplier) -> Iterator[Draft]:
    if not asks_within(question, "classic"):
        return
    for m in range(3, question.base // 4 + 1, 2):  # bases 2 and 3 have no `classic` code
        p, codes = question.base // m, max(2, -(-question.codes // m))
        if m * p != question.base:
            continue
        small = Question(base=p, length=question.length, codes=codes, errors="classic")
        if family := supplier.family(small):
            description = (
                f"inflated from {small}: with digits (h, v) = divmod(x, {p}), the h of a word "
                f"have one sum modulo {m}, and its v, sorted by h, lie in a small code"
            )
            yield Draft("inflated", description, _codes(m, p, question.length, family))


def _codes(m: int, p: int, length: int, small: Codes) -> Iterator[list[str]]:
    places = range(length)
    columns = [[[DIGITS.index(word[i]) for word in code] for i in places] for code in small]
    for s, k in product(range(m), range(len(small))):
        words: list[str] = []
        for head in product(range(m), repeat=length - 1):
            h = (*head, (s - sum(head)) % m)
            order = sorted(places, key=h.__getitem__)
            code = columns[(k + sum(a > b for a, b in combinations(h, 2))) % len(small)]
            spelt = ([DIGITS[h[i] * p + v] for v in code[order.index(i)]] for i in places)
            words += map("".join, zip(*spelt, strict=True))
        yield words
