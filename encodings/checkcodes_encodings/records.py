"""The groups under which the largest known families of other bases lie, at length 3."""

from collections.abc import Iterator

from checkcodes.question import Question
from checkcodes_encodings.rings.draft import Draft, Supplier


def drafts(question: Question, supplier: Supplier) -> Iterator[Draft]:
    yield from ()
