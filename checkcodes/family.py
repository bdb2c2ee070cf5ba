"""A family is a list of codes, and a code is a set of words."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.kinds import default_kinds, expand_kinds
from checkcodes.words import require_shape, require_word, require_words

FAMILY_FORMAT = "checkcodes-family/1"

Code = tuple[str, ...]


@dataclass(frozen=True, init=False)
class Family:
    """Sets of well-formed words, each sorted. Whether they are codes is for the verifier to say.

    `notes` holds the optional keys of a family file, such as `errors` and how it was found.

    >>> Family(2, 3, [["110", "000", "101", "011"]]).codes
    (('000', '011', '101', '110'),)
    """

    base: int
    length: int
    codes: tuple[Code, ...]
    notes: Mapping[str, Any] = field(compare=False)

    def __init__(
        self,
        base: int,
        length: int,
        codes: Iterable[Iterable[str]],
        notes: Mapping[str, Any] | None = None,
    ) -> None:
        require_shape(base, length)
        codes, notes = sorted_codes(codes, base, length), dict(notes or {})
        vars(self).update(base=base, length=length, codes=codes, notes=notes)  # it is frozen
        if not codes:
            raise InputError("a family needs at least one code")
        if not isinstance(errors := notes.get("errors", ()), (str, list, tuple)):
            raise InputError('"errors" must be a list of kinds')
        expand_kinds(errors)
        if self.share is not None:
            require_word(self.share, base, length)

    @property
    def errors(self) -> tuple[str, ...]:
        """The kinds that the family claims to detect, or else the default for its length."""
        return expand_kinds(self.notes.get("errors", default_kinds(self.length)))

    @property
    def share(self) -> str | None:
        """The one word that all codes hold by design, if there is one."""
        return self.notes.get("share")

    def require_shape(
        self, name: object, base: int, length: int, other: str = "the question"
    ) -> None:
        if (self.base, self.length) != (base, length):
            raise InputError(
                f"{name} has base {self.base} and length {self.length}, "
                f"but {other} has base {base} and length {length}"
            )

    def noting(self, **notes: Any) -> "Family":
        return Family(self.base, self.length, self.codes, {**self.notes, **notes})

    def to_json(self) -> dict[str, Any]:
        head = {"format": FAMILY_FORMAT, "base": self.base, "length": self.length}
        return {**head, **self.notes, "codes": [list(code) for code in self.codes]}

    @staticmethod
    def from_json(data: Any) -> "Family":
        require_format(data, FAMILY_FORMAT, "base", "length", "codes")
        notes = {k: v for k, v in data.items() if k not in ("format", "base", "length", "codes")}
        return Family(data["base"], data["length"], word_lists(data["codes"], "codes"), notes)


def sorted_codes(codes: Iterable[Iterable[str]], base: int, length: int) -> tuple[Code, ...]:
    result = []
    for number, code in enumerate(codes, 1):
        words = list(code)
        try:
            require_words(words, base, length)
        except InputError as error:
            raise InputError(f"code {number}: {error}") from None
        words.sort()
        if len(set(words)) < len(words):
            twice = next(word for word, following in pairwise(words) if word == following)
            raise InputError(f"code {number} lists the word {twice} twice")
        result.append(tuple(words))
    return tuple(result)


def word_lists(value: Any, key: str) -> list[list[str]]:
    if not isinstance(value, list) or not all(isinstance(code, list) for code in value):
        raise InputError(f'"{key}" must be a list of lists of words')
    return value


def require_format(data: Any, name: str, *keys: str) -> None:
    """Check that parsed JSON is an object of the named, versioned format and has these keys."""
    found = data.get("format") if isinstance(data, dict) else None
    if found != name:
        instead = "" if found is None else f", not {found!r:.60}"
        raise InputError(f'expected a JSON object with "format": "{name}"{instead}')
    for key in keys:
        if key not in data:
            raise InputError(f'the key "{key}" is missing')
