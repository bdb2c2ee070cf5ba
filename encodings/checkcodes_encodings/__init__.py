"""A question and a symmetry become a solver-neutral model, and its solutions become codes.

Imports no solver. A new encoding is one module with an `encode` function and one line below.
"""

from collections.abc import Callable

from checkcodes.question import Question
from checkcodes_encodings import chain, direct, table, textbook
from checkcodes_encodings.model import Encoded
from checkcodes_encodings.symmetry import Symmetry

__all__: list[str] = []

ENCODINGS: dict[str, Callable[[Question, Symmetry], Encoded]] = {
    "direct": direct.encode,
    "table": table.encode,
    "chain": chain.encode,
    "textbook": textbook.encode,
}
