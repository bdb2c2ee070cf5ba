"""Adding and checking check digits, in the manner of python-stdnum.

`family` is a Family or a family's name, and codes count from 1. Numbers are strings, because
leading zeros count: an integer raises TypeError.
"""

from dataclasses import dataclass
from functools import lru_cache

from checkcodes.exceptions import InputError, require_choice, require_integer
from checkcodes.family import Family
from checkcodes.keyboard import InvalidChecksum, ValidationError, digits_of, likely_slips
from checkcodes.named import family_names, named_family
from checkcodes.verifier import verify


@dataclass(frozen=True)
class Suggestion:
    """A valid number, and the kind of slip that would have turned it into the one typed."""

    word: str
    code: int
    slip: str


class Scheme:
    """A family made ready for use: its codes are verified, and indexed by word."""

    def __init__(self, family: Family) -> None:
        for number, result in enumerate(verify(family, "single").codes, 1):
            if result.examples:
                u, v = result.examples["single"]
                raise InputError(
                    f"code {number} cannot give check digits: it holds both {u} and {v}, "
                    "which differ in one digit"
                )
        self.family = family
        self._owners: dict[str, tuple[int, ...]] = {}
        for number, code in enumerate(family.codes, 1):
            for word in code:
                self._owners[word] = (*self._owners.get(word, ()), number)
        self._completions: dict[tuple[int, int], dict[str, str]] = {}

    def require_code(self, code: int) -> None:
        require_integer("the code", code, 1, len(self.family.codes))

    def index_of(self, position: str | int) -> int:
        length = self.family.length
        if not isinstance(position, str):
            require_integer("the position", position, 1, length)
            return position - 1
        places = {"first": 0, "middle": length // 2, "last": length - 1}
        require_choice("position", position, [*places, *map(str, range(1, length + 1))])
        if position == "middle" and length % 2 == 0:
            raise InputError(f"{length} digits have no middle; give a position from 1 to {length}")
        return places[position] if position in places else int(position) - 1

    def completions(self, code: int, position: str | int) -> dict[str, str]:
        """Each word by its other digits. In a code any position can be the check digit."""
        self.require_code(code)
        i = self.index_of(position)
        if (code, i) not in self._completions:
            pairs = ((word[:i] + word[i + 1 :], word) for word in self.family.codes[code - 1])
            self._completions[code, i] = dict(sorted(pairs))
        return self._completions[code, i]

    def encode(self, number: str, code: int, position: str | int) -> str:
        words = self.completions(code, position)
        return words[digits_of(number, self.family.base, self.family.length - 1)]

    def word(self, number: str) -> str:
        return digits_of(number, self.family.base, self.family.length)

    def owners(self, word: str) -> tuple[int, ...]:
        return self._owners.get(word, ())

    def validate(self, number: str, code: int | None) -> str:
        if code is not None:
            self.require_code(code)
        word = self.word(number)
        owners = self.owners(word)
        if not owners:
            raise InvalidChecksum("the check digit does not match")
        if code is not None and code not in owners:
            raise InvalidChecksum(f"it is in code {owners[0]}, not in code {code}")
        return word

    def suggest(self, number: str, code: int | None) -> list[Suggestion]:
        try:
            self.validate(number, code)
        except InvalidChecksum:
            return [
                Suggestion(meant, owner, slip)
                for slip, meant in likely_slips(self.word(number), self.family.base)
                for owner in self.owners(meant)
                if code in (None, owner)
            ]
        except ValidationError:
            pass
        return []


@lru_cache(maxsize=16)
def _scheme(family: Family | str) -> Scheme:
    if isinstance(family, Family):
        return Scheme(family)
    require_choice("family", family, family_names())
    return Scheme(named_family(family))


def encode(
    number: str, family: Family | str, *, code: int = 1, position: str | int = "last"
) -> str:
    """The number with its check digit, at "first", "middle", "last" or a position from 1."""
    return _scheme(family).encode(number, code, position)


def calc_check_digit(
    number: str, family: Family | str, *, code: int = 1, position: str | int = "last"
) -> str:
    """The digit that `encode` adds."""
    scheme = _scheme(family)
    return scheme.encode(number, code, position)[scheme.index_of(position)]


def validate(number: str, family: Family | str, *, code: int | None = None) -> str:
    """The number in compact form, if it is in this code or, by default, in any code.

    Otherwise raises a ValidationError that gives the reason.
    """
    return _scheme(family).validate(number, code)


def is_valid(number: str, family: Family | str, *, code: int | None = None) -> bool:
    """Whether `validate` accepts the number. No string makes this raise."""
    try:
        validate(number, family, code=code)
    except ValidationError:
        return False
    return True


def find_code(number: str, family: Family | str) -> int:
    """The first code that holds the number. Raises as `validate` does."""
    scheme = _scheme(family)
    return scheme.owners(scheme.validate(number, None))[0]


def suggest(number: str, family: Family | str, *, code: int | None = None) -> list[Suggestion]:
    """The valid numbers one likely slip away, if the number is well formed but not valid."""
    return _scheme(family).suggest(number, code)
