"""The verifier for callers who hold a name. It stands apart so that the verifier reads no file."""

from collections.abc import Iterable

from checkcodes import verifier
from checkcodes.exceptions import require_choice
from checkcodes.family import Family
from checkcodes.named import family_names, named_family


def as_family(family: Family | str) -> Family:
    """The family itself, or the one that ships under this name. A file needs `load`."""
    if isinstance(family, Family):
        return family
    require_choice("family", family, family_names())
    return named_family(family)


def verify(
    family: Family | str, errors: str | Iterable[str] | None = None, share: str | None = None
) -> verifier.Report:
    """Count the misses of each code, and the words that codes share.

    `errors` and `share` default to what the family claims. A set of the wrong size is no code at
    all, and raises InputError.

    >>> verify("seven").ok
    True
    >>> verify("paper", "set").codes[1]
    CodeReport(missed={'single': 0, 'set': 1}, examples={'set': ('588', '855')})
    """
    return verifier.verify(as_family(family), errors, share)
