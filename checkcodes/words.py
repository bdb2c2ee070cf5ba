"""Words are strings over the first `base` of the digits 0-9A-Z."""

from itertools import product

from checkcodes.exceptions import InputError, require_integer

DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
MIN_LENGTH, MAX_LENGTH = 3, 6

Shape = tuple[int, int]  # base and length


def all_words(base: int, length: int) -> list[str]:
    """Every word, in lexicographic order."""
    return list(map("".join, product(DIGITS[:base], repeat=length)))


def require_shape(base: object, length: object) -> None:
    require_integer("the base", base, 2, len(DIGITS))
    require_integer("the length", length, MIN_LENGTH, MAX_LENGTH)


def require_word(word: object, base: int, length: int) -> None:
    if not isinstance(word, str) or len(word) != length or word.strip(DIGITS[:base]):
        raise InputError(
            f"{word!r:.40} is not a word: a string of {length} digits from 0 to {DIGITS[base - 1]}"
        )


def require_words(words: list[str], base: int, length: int) -> None:
    """`require_word` for each, which is needed only to name a fault that all at once have shown."""
    try:
        sound = not "".join(words).strip(DIGITS[:base]) and set(map(len, words)) == {length}
    except TypeError:  # one is no string
        sound = False
    if not sound:
        for word in words:
            require_word(word, base, length)
