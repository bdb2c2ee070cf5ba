"""One row of a comparison: a scheme at a length or in the limit, or a family at its own length."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.schemes.rates import as_rates, family_misses, miss_rates, missed_pairs
from checkcodes.schemes.scheme import Scheme

Weights = dict[str, Fraction]


@dataclass(frozen=True)
class Standing:
    name: str
    length: int | None
    rates: dict[str, Fraction]
    missed: dict[str, int] | None  # pairs of words, at a length
    weighted: Fraction  # with weights in per cent, the misses in 10,000 errors

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "length": self.length,
            "rates": {kind: float(100 * rate) for kind, rate in self.rates.items()},
            "fractions": {kind: str(rate) for kind, rate in self.rates.items()},
            "missed": self.missed,
            "weighted": float(self.weighted),
        }


def standing_of(
    name: str, subject: Scheme | Family, length: int | None, weights: Weights
) -> Standing:
    """A family of several codes gets the mean of their rates."""
    if isinstance(subject, Family):
        if length not in (None, subject.length):
            raise InputError(f"this family has {subject.length} digits, not {length}")
        length, missed = subject.length, family_misses(subject)
        rates = as_rates(missed, subject.base, length, len(subject.codes))
    elif length:
        missed = missed_pairs(subject, length)
        rates = as_rates(missed, subject.base, length)
    else:
        missed, rates = None, miss_rates(subject)
    weighted = 100 * sum((weights[kind] * rate for kind, rate in rates.items()), Fraction())
    return Standing(name, length, rates, missed, weighted)
