"""Where to look: the spaces that a search tries, in order."""

from dataclasses import dataclass
from typing import Any

from checkcodes.question import Question
from checkcodes_encodings import ENCODINGS, chain
from checkcodes_encodings.model import Encoded
from checkcodes_encodings.recipes import fitting_recipes, named_symmetry
from checkcodes_encodings.symmetry import Symmetry
from solvers.backends.base import Backend
from solvers.settings import Settings

_FEW_WORDS = 10_000  # past this many, a chain is far smaller than a variable for each orbit


@dataclass(frozen=True)
class Space:
    symmetry: Symmetry
    encoding: str

    def encode(self, question: Question) -> Encoded:
        return ENCODINGS[self.encoding](question, self.symmetry)

    @property
    def chains_only(self) -> bool:
        return self.encoding == "chain" and self.symmetry.length > 3

    def assumption(self, question: Question) -> str:
        """The symmetry in words, with all that it takes for granted in this question."""
        text, images = str(self.symmetry), len(self.symmetry.images)
        if self.symmetry.trivial:
            return text
        if images > question.codes:
            text += f"; the first {question.codes} of the {images} images"
        if question.given and images > 1:
            text += "; the images hold the given words in the order given"
        return text + "; all this of the chain's squares, not of the code" * self.chains_only

    def provenance(self, backend: Backend) -> dict[str, Any]:
        """The notes of a family file that say how it was found."""
        return {
            "solver": backend.settings.solver,
            "solver_version": backend.version,
            "encoding": self.encoding,
            "symmetry": self.symmetry.name,
            "group_of_squares" if self.chains_only else "group": self.symmetry.to_json(),
            "seed": backend.settings.seed,
        }

    def __str__(self) -> str:
        return f"symmetry {self.symmetry.name}, encoding {self.encoding}"


def plan(question: Question, symmetry: str | Symmetry, settings: Settings) -> list[Space]:
    """The one space that the user named or, for `auto`, each recipe and then no symmetry."""
    encoding = settings.encoding
    if symmetry != "auto":
        named = named_symmetry(symmetry, question) if isinstance(symmetry, str) else symmetry
        named.require_fit(question)
        return [Space(named, encoding or "direct")]
    if encoding or question.length == 3:
        encodings = [encoding or "direct"]
    elif question.base**question.length <= _FEW_WORDS:
        encodings = ["direct", "chain"]
    else:
        encodings = ["chain", "direct"]
    return [
        Space(candidate, name)
        for candidate in (*fitting_recipes(question, settings.seed), Symmetry.none(question))
        for name in encodings
        if name != "chain" or chain.accepts(candidate)
    ]
