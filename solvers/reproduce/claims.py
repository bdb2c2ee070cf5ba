"""What the paper says of its printed tables, beside what the verifier finds in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from checkcodes.family import Family
from checkcodes.tables import skeleton
from checkcodes.verifier import verify
from checkcodes_encodings.symmetries.moves import Move
from solvers.verdicts import Status

_RENAMINGS = 100  # sampled from the 40,320


@dataclass(frozen=True)
class Claim:
    claim: str
    paper: str
    ours: str
    solver: str | None = None
    seconds: float | None = None

    @property
    def holds(self) -> bool:
        return self.paper == self.ours

    @property
    def differs(self) -> bool:
        """A solver that reached no verdict has contradicted nothing."""
        return self.ours not in (self.paper, Status.UNKNOWN)


def about_verhoeff(family: Family) -> Iterator[Claim]:
    yield Claim("Verhoeff: single, transposition, twin misses", "0", _misses(family, "classic"))
    yield Claim("Verhoeff: phonetic misses", "0", _misses(family, "phonetic"))
    yield Claim("Verhoeff: cyclic misses", "16", _misses(family, "cyclic"))
    yield Claim("Verhoeff: triple words", "10", _triple_words(family))
    yield Claim("Verhoeff: triple misses, of 45", "45", _misses(family, "triple"))


def about_the_three_codes(family: Family) -> Iterator[Claim]:
    a, b, c = family.codes
    for errors, names in (
        ("classic", "single, transposition, twin"),
        ("jump-transposition,jump-twin", "jump"),
        ("triple", "triple"),
        ("phonetic,end-phonetic", "phonetic, end-phonetic"),
        ("cyclic", "cyclic"),
        ("permutation", "permutation"),
    ):
        yield Claim(f"(a) (b) (c): {names} misses", "0 0 0", _misses(family, errors))
    yield Claim("(a) (b) (c): triple words", "0 0 0", _triple_words(family))
    yield Claim("(a) (b) (c): different words in all", "300", str(len({*a, *b, *c})))
    yield _fact("(a) is (b) rotated left", set(a) == {word[1:] + word[0] for word in b})
    yield _fact("(c) is (b) rotated right", set(c) == {word[2] + word[:2] for word in b})
    yield _fact("100, 010, 001 lie in (a), (b), (c)", "100" in a and "010" in b and "001" in c)
    yield _fact("(b) holds 588 and 855", {"588", "855"} <= set(b))
    shapes = [sum(word[i] == word[j] for word in b) for i, j in ((1, 2), (0, 2), (0, 1))]
    yield Claim("(b): skeleton words xaa, axa, aax", "10 10 10", " ".join(map(str, shapes)))
    yield Claim("(b): words of three different digits", "70", str(len(b) - len(skeleton(b))))
    yield _fact(
        f"renaming 2..9 changes nothing ({_RENAMINGS} samples)",
        all(verify(renamed, "paper,end-phonetic").ok for renamed in _renamings(family)),
    )


def _fact(claim: str, true: bool) -> Claim:
    return Claim(claim, "yes", "yes" if true else "no")


def _misses(family: Family, errors: str) -> str:
    return " ".join(str(sum(code.missed.values())) for code in verify(family, errors).codes)


def _triple_words(family: Family) -> str:
    return " ".join(str(sum(len(set(word)) == 1 for word in code)) for code in family.codes)


def _renamings(family: Family) -> Iterator[Family]:
    random = Random(0)
    for _ in range(_RENAMINGS):
        move = Move((0, 1, *random.sample(range(2, 10), 8)), (0, 1, 2))
        yield Family(10, 3, map(move.apply, family.codes))
