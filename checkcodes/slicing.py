"""One code of length n holds q disjoint codes of length n - 1."""

from checkcodes.exceptions import InputError, InternalError
from checkcodes.family import Family
from checkcodes.verifier import verify
from checkcodes.words import DIGITS, MIN_LENGTH


def slice_code(family: Family) -> Family:
    """Group the words by their first digit, and drop it.

    The slices are disjoint because the code detects a single error in that digit. They inherit
    every kind but `end-phonetic`, whose ends have moved.
    """
    if family.length == MIN_LENGTH:
        raise InputError("these words have length 3, and only a longer code can be sliced")
    if len(family.codes) != 1:
        raise InputError(f"one code can be sliced, and this family has {len(family.codes)}")
    for kind, (u, v) in verify(family).codes[0].examples.items():
        raise InputError(f"the code is damaged: it misses the {kind} error between {u} and {v}")
    slices: dict[str, list[str]] = {digit: [] for digit in DIGITS[: family.base]}
    for word in family.codes[0]:
        slices[word[0]].append(word[1:])
    inherited = [kind for kind in family.errors if kind != "end-phonetic"]
    result = Family(family.base, family.length - 1, slices.values(), {"errors": inherited})
    if not verify(result).ok:
        raise InternalError("the verifier rejects the slices of a code that it passed")
    return result
