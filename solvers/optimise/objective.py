"""What `--minimize` asks for: a weight for each missed pair of each kind."""

import re
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from checkcodes.exceptions import InputError, require_choice
from checkcodes.family import Family
from checkcodes.kinds import KINDS, PROFILES
from checkcodes.question import Question
from checkcodes.schemes.frequencies import VERHOEFF
from checkcodes.verifier import verify


@dataclass(frozen=True)
class Objective:
    weights: dict[str, Fraction]

    @staticmethod
    def parse(text: str, question: Question) -> "Objective":
        """Read "jump-twin,phonetic=2.5". A profile, or `verhoeff`, gives its kinds not required."""
        weights: dict[str, Fraction] = {}
        for item in text.split(","):
            name, _, weight = map(str.strip, item.partition("="))
            require_choice("kind to minimize", name, ("verhoeff", *PROFILES, *KINDS))
            if "=" in item and not (
                re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,4})?", weight) and Fraction(weight)
            ):
                raise InputError(f"the weight of {name} must be 0.0001 to 9999, not {weight!r}")
            preset = (
                VERHOEFF if name == "verhoeff" else dict.fromkeys(PROFILES.get(name, [name]), "1")
            )
            free = [kind for kind in preset if kind not in question.errors]
            if not free:
                raise InputError(f"cannot minimize {name}: --errors already requires it to be zero")
            for kind in free:
                weights[kind] = Fraction(preset[kind]) * Fraction(weight or 1)
        return Objective(weights)

    @property
    def prices(self) -> dict[str, int]:
        """The weights as whole numbers, for solvers, dearest first."""
        scale = lcm(*(weight.denominator for weight in self.weights.values()))
        dearest = sorted(self.weights, key=lambda kind: -self.weights[kind])
        return {kind: int(self.weights[kind] * scale) for kind in dearest}

    def missed(self, family: Family) -> dict[str, int]:
        """The verifier's count for each kind, over all codes."""
        reports = verify(family, self.weights).codes
        return {kind: sum(report.missed[kind] for report in reports) for kind in self.weights}

    def price(self, missed: dict[str, int]) -> int:
        return sum(price * missed[kind] for kind, price in self.prices.items())

    def cost(self, missed: dict[str, int]) -> float:
        return float(sum(weight * missed[kind] for kind, weight in self.weights.items()))
