"""The share of each kind of error that a scheme misses, as an exact fraction.

An error swaps two short strings of digits, such as aa and bb. Every such pair counts once, at every
place and in every valid number. Since any other digit could be the check digit, each string stands
at a place in equally many valid numbers.

From the state before it, the error leads to two states. It is missed if both go on to accept: in
Latin squares, if the two are equal. For a stated length, a pass from the start counts the ways to
each state, and a pass from the end the ways in which two states both accept.

Each digit permutes the states. So a long run of digits leaves a state, or a pair of states, evenly
spread over all that it can reach, and that gives the limit. Should a rate swing with the length for
ever, the limit is its mean.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations

from checkcodes.exceptions import require_integer
from checkcodes.family import Family
from checkcodes.schemes.frequencies import VERHOEFF
from checkcodes.schemes.scheme import Pair, Scheme, named_scheme
from checkcodes.verifier import verify

MAX_LENGTH = 1000

Digits = tuple[int, ...]


@cache
def swaps(kind: str, base: int) -> tuple[tuple[Digits, Digits], ...]:
    """The pairs of strings that a kind of error confuses."""
    pairs, digits = list(combinations(range(base), 2)), range(base)
    found: dict[str, Iterator[tuple[Digits, Digits]]] = {
        "single": (((a,), (b,)) for a, b in pairs),
        "transposition": (((a, b), (b, a)) for a, b in pairs),
        "twin": (((a, a), (b, b)) for a, b in pairs),
        "jump-transposition": (((a, c, b), (b, c, a)) for a, b in pairs for c in digits),
        "jump-twin": (((a, c, a), (b, c, b)) for a, b in pairs for c in digits),
        "phonetic": (((1, x), (x, 0)) for x in digits[2:10]),
    }
    return tuple(found[kind])


def possible(kind: str, base: int, length: int) -> Fraction:
    """How many pairs a code of this length would miss, if it detected none of this kind."""
    pairs = swaps(kind, base)
    free = length - len(pairs[0][0])
    return Fraction(len(pairs) * (free + 1) * base**free, base)


def miss_rates(scheme: Scheme | str, length: int | None = None) -> dict[str, Fraction]:
    """The share that is missed of each kind, in numbers of this length or else in the limit.

    The length includes the check digit.

    >>> miss_rates("luhn")["transposition"]
    Fraction(1, 45)
    """
    scheme = scheme if isinstance(scheme, Scheme) else named_scheme(scheme)
    if length is None:
        return _limits(scheme)
    return as_rates(missed_pairs(scheme, length), scheme.base, length)


def as_rates(missed: dict[str, int], base: int, length: int, codes: int = 1) -> dict[str, Fraction]:
    return {
        kind: count / (codes * possible(kind, base, length)) if count else Fraction()
        for kind, count in missed.items()
    }


def family_misses(family: Family) -> dict[str, int]:
    """The verifier's counts of the same kinds, over all codes."""
    reports = verify(family, VERHOEFF).codes
    return {kind: sum(report.missed[kind] for report in reports) for kind in VERHOEFF}


def missed_pairs(scheme: Scheme, length: int) -> dict[str, int]:
    """What the verifier would count in all the valid numbers of this length."""
    require_integer("the length", length, 3, MAX_LENGTH)
    tables = [scheme.tables[i % scheme.period] for i in range(length)]
    ways = [Counter([0])]
    for table in tables:
        ways.append(Counter())
        for s, count in ways[-2].items():
            for t in table[s]:
                ways[-1][t] += count
    both = [Counter((s, t) for s in scheme.accept for t in scheme.accept)]
    for table in reversed(tables):
        both.append(Counter())
        for column in zip(*table, strict=True):
            source = {t: s for s, t in enumerate(column)}
            for (s, t), count in both[-2].items():
                both[-1][source[s], source[t]] += count
    both.reverse()

    missed = dict.fromkeys(VERHOEFF, 0)
    for kind, phase, width, outcomes in _outcomes(scheme, min(length, scheme.period)):
        missed[kind] += sum(
            ways[i][s] * count * both[i + width][u, v]
            for i in range(phase, length - width + 1, scheme.period)
            for (s, u, v), count in outcomes.items()
            if (u, v) in both[i + width]
        )
    return missed


def _limits(scheme: Scheme) -> dict[str, Fraction]:
    met = scheme.reached([(0, 0, 0)])
    chance: dict[Pair, Fraction] = {}  # that the second state accepts in the end, if the first does
    for end in (
        (i, s, t) for i in range(scheme.period) for s in scheme.accept for t in scheme.accept
    ):
        if end not in chance:
            orbit = scheme.reached([end])
            both = sum(s in scheme.accept and t in scheme.accept for _, s, t in orbit)
            chance |= dict.fromkeys(orbit, Fraction(scheme.base * both, len(orbit)))

    rates = dict.fromkeys(VERHOEFF, Fraction())
    for kind, i, width, outcomes in _outcomes(scheme, scheme.period):
        j = (i + width) % scheme.period
        missed = sum(
            count * chance[j, u, v]
            for (s, u, v), count in outcomes.items()
            if (i, s, s) in met and (j, u, v) in chance
        )
        rates[kind] += Fraction(missed, len(met) * len(swaps(kind, scheme.base)))
    return rates


def _outcomes(scheme: Scheme, phases: int) -> Iterator[tuple[str, int, int, Counter[Pair]]]:
    """By kind and first table: the width of an error, and how many take a state to which two."""
    # Each digit's column as a table for `bytes.translate`, which moves all states at once.
    moves = [[bytes(c).ljust(256) for c in zip(*table, strict=True)] for table in scheme.tables]
    states, direction = bytes(range(scheme.states)), 1 if scheme.start == "left" else -1

    def after(digits: Digits, phase: int) -> bytes:
        ends = states
        for i, digit in enumerate(digits[::direction], phase):
            ends = ends.translate(moves[i % scheme.period][digit])
        return ends

    for kind in VERHOEFF:
        pairs = swaps(kind, scheme.base)
        for phase in range(phases if pairs else 0):
            outcomes: Counter[Pair] = Counter()
            for u, v in pairs:
                outcomes.update(zip(states, after(u, phase), after(v, phase), strict=True))
            yield kind, phase, len(pairs[0][0]), outcomes
