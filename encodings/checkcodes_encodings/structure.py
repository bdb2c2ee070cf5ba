"""A structure is an assumption about a family that ties its words together.

It says, for each code and word, which literal of a model stands for "the code holds the word".
The encodings state their constraints on those literals, and never ask what kind of structure gave
them. A refutation within a structure says nothing of the families that lack it.
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from checkcodes.question import Question
from checkcodes_encodings.model import Model


class Structure(ABC):
    name: str
    base: int
    length: int

    note: ClassVar[str]  # the key under which a family file records it

    @abstractmethod
    def membership(self, model: Model, codes: int) -> list[dict[str, int]]:
        """Add its variables to the model, and give each code's literal for each word."""

    @abstractmethod
    def require_fit(self, question: Question) -> None:
        """Raise InputError unless it can make a family of the question's shape."""

    @abstractmethod
    def assumption(self, question: Question) -> str:
        """The structure in words, with all that it takes for granted in this question."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """A file that `--symmetry` reads."""

    @property
    @abstractmethod
    def codes(self) -> int:
        """How many codes it makes."""

    @property
    def trivial(self) -> bool:
        """Does every family have it?"""
        return False

    def on_squares(self) -> "Structure | None":
        """What it asks of each Latin square of a chain, if that makes sense."""
        return self if self.length == 3 else None
