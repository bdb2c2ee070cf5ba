"""A question and a structure become a solver-neutral model, and its solutions become codes.

Imports no solver. A new encoding is one module with a `formulate` function and one line below.
"""

from collections.abc import Callable

from checkcodes.question import Question
from checkcodes_encodings import chain, direct, table, textbook
from checkcodes_encodings.model import Formulation
from checkcodes_encodings.structure import Structure

__all__: list[str] = []

ENCODINGS: dict[str, Callable[[Question, Structure], Formulation]] = {
    "direct": direct.formulate,
    "table": table.formulate,
    "chain": chain.formulate,
    "textbook": textbook.formulate,
}
