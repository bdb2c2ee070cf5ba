"""The verdicts, and the only two ways to a verdict that need no solver's word."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from checkcodes.exceptions import InputError, InternalError
from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes.verifier import objections


class Status(StrEnum):
    FOUND = "found"  # the verifier has passed the family, in this run
    IMPOSSIBLE = "impossible"  # a bound or a refutation covers the whole question
    IMPOSSIBLE_UNDER_SYMMETRY = "impossible-under-symmetry"  # the user's symmetry is refuted
    UNKNOWN = "unknown"


def verified(question: Question, codes: Iterable[Iterable[str]], **notes: Any) -> Family:
    """The gate that every solver's codes must pass. `notes` say how they were found."""
    claims: dict[str, Any] = {"errors": list(question.errors)}
    if question.share:
        claims["share"] = question.share
    try:
        family = Family(question.base, question.length, codes, {**claims, **notes})
    except InputError as error:
        raise InternalError(f"the solver's answer is no family: {error}") from None
    if faults := objections(question, family):
        raise InternalError(f"the verifier rejects the solver's family: {'; '.join(faults[:3])}")
    return family


def counting_bound(question: Question) -> str | None:
    """Why so many disjoint codes cannot exist, if counting shows it."""
    q = question.base
    line = f"every code needs its own word among the {q} that differ only in the last digit"
    if question.codes > q:
        return f"{line}, so base {q} has at most {q} disjoint codes"
    if question.codes == q and question.no_triples:
        return f"{line}, and one of them may be a triple word, so there are at most {q - 1} codes"
    if question.codes == q and question.share:
        return (
            f"{line}, and one of them may be a single slip from {question.share} and so in no "
            f"code, which leaves at most {q - 1} codes"
        )
    return None
