"""The paper's two constructions, each run on a solver."""

from dataclasses import replace

from checkcodes.family import Code, Family
from checkcodes.question import Question
from solvers.search import Result, Settings, search


def from_skeleton(skeleton: Code, settings: Settings) -> Result:
    """Complete the skeleton to a code whose rotations are codes too, and list them as (a) (b) (c).

    The solver sees the 30 words of the skeleton, and nothing else of the printed tables.
    """
    question = Question(codes=3, no_triples=True, given=[skeleton])
    result = search(question, settings, "rotations")
    if result.family is None:
        return result
    middle, right, left = result.family.codes
    # The group note lists the images in the order of the search, which this no longer is.
    notes = {key: value for key, value in result.family.notes.items() if key != "group"}
    family = Family(10, 3, (left, middle, right), notes)
    return replace(result, family=family)


def from_nothing(settings: Settings) -> Result:
    """One code and its rotations. A prescribed symmetry stands in for the choice of a skeleton."""
    return search(Question(codes=3, no_triples=True), settings, "cycles-rotations")
