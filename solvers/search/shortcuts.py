"""The answers that take no search to speak of: the constructions, and the groups on record."""

from dataclasses import dataclass
from typing import Any

from checkcodes.question import Question
from checkcodes_encodings import records
from checkcodes_encodings.model import Model, Solution
from checkcodes_encodings.rings import CONSTRUCTIONS
from checkcodes_encodings.rings.draft import Codes
from checkcodes_encodings.rings.fitting import fit
from checkcodes_encodings.space import Space
from solvers.backends import load_backend
from solvers.backends.base import Backend, NoSolution
from solvers.running.settings import Settings
from solvers.search.plan import plan

_PART_CONFLICTS = 20_000


@dataclass(frozen=True)
class Shortcut:
    """Nothing here is verified yet."""

    codes: Codes
    reason: str
    notes: dict[str, Any]


def shortcut(question: Question, seed: int = 0) -> Shortcut | None:
    """The first draft that can be made to answer the question."""
    if question.share and question.codes > 1:  # the codes of a draft share no word
        return None
    for drafts in (*CONSTRUCTIONS, records.drafts):
        parts = _Parts()
        for draft in drafts(question, parts):
            if not (fitted := fit(question, draft.codes, seed)):
                continue
            codes, naming = fitted
            solver, version, _ = parts.backend.signature if parts.backend else ("none", "none", 0)
            if draft.symmetry is None:
                renamed = f"; then the digits are renamed by {naming}" * (str(naming) != "()")
                text = draft.description + renamed
                notes = {"solver": solver, "solver_version": version, "encoding": "none"}
                notes |= {"symmetry": draft.method, "construction": text}
                return Shortcut(codes, f"constructed, {text}", {**notes, "seed": seed})
            space = Space(draft.symmetry.renamed(naming), "direct")
            provenance = space.provenance(solver, version, seed)
            images = [set(naming.apply(code)) for code in draft.codes]
            if list(map(set, codes)) == images[: len(codes)]:
                how = space.assumption(question)
            else:
                how = f"{space.structure}; {len(codes)} of the {len(images)} images"
                del provenance[space.structure.note]  # which would claim the first of them
            return Shortcut(codes, f"by {version}, encoding direct, symmetry {how}", provenance)
    return None


class _Parts:
    """Supplies the constructions. Its seeds are theirs, so that a user's seed cannot slow them."""

    backend: Backend | None = None  # the last that found something

    def family(self, question: Question) -> Codes | None:
        if question.codes > question.base:
            return None
        if found := shortcut(question):
            return found.codes
        formulation = plan(question, "auto", Settings())[0].formulate(question)
        true = self.solution(formulation.model, "pysat", _PART_CONFLICTS)
        return None if true is None else formulation.decode(true)

    def solution(self, model: Model, solver: str, conflicts: int, seed: int = 0) -> Solution | None:
        backend = load_backend(Settings(solver=solver))
        answer = backend.solve(model, seed, conflicts)
        if isinstance(answer, NoSolution):
            return None
        self.backend = backend
        return answer
