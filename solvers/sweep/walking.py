"""Walk the exact-cover tree of a case with the kernel, and reject isomorphs near its root."""

from collections.abc import Sequence

from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.symmetries.automorphisms import model_automorphisms
from solvers.kernel.cover import Cover, Cube
from solvers.kernel.pieces import split
from solvers.kernel.tree import Tree
from solvers.sweep.cases import Case, GroupCase, digest
from solvers.sweep.parts import PIECE_NODES, Part, Stretch

_NODES_PER_PART = 100_000  # that repay the making of one
_FEWEST_PARTS, _MOST_PARTS = 24, 2000


class Walker:
    listed: int | None = None

    def __init__(self, question: Question, case: Case, nodes: int) -> None:
        self.question, self.case = question, case
        self.formulation = direct.formulate(question, case.structure)
        cover = Cover.of(self.formulation.model)
        self.fingerprint = digest([cover.items, cover.rivals])
        self.tree = Tree.of(cover).tuned(min(nodes, 4 * PIECE_NODES))

    def split(self, nodes: int) -> list[Part]:
        cover, automorphisms = self.tree.cover, []
        if isinstance(self.case, GroupCase) and cover.options == cover.variables:
            found = model_automorphisms(self.question, self.case.structure, self.formulation)
            automorphisms = [[variable - 1 for variable in images[1:]] for images in found]
        parts = min(max(nodes // _NODES_PER_PART, _FEWEST_PARTS), _MOST_PARTS)
        pieces = split(self.tree, automorphisms, parts, _NODES_PER_PART).pieces
        return [self._part(piece.cube) for piece in pieces]

    def search(self, parts: Sequence[Part], nodes: int) -> Stretch:
        spent = 0
        for index, part in enumerate(parts):
            walk = self.tree.walk(nodes - spent, Cube(part.taken, part.barred))
            options = walk.first()
            spent += walk.nodes
            if options is not None:
                codes = self.formulation.decode(self.tree.cover.solution(options))
                return Stretch(codes, spent, [])
            if not walk.exhausted:
                rest = map(self._part, walk.rest())
                return Stretch([], spent, [*rest, *parts[index + 1 :]])
        return Stretch([], spent, [])

    def _part(self, cube: Cube) -> Part:
        return Part(round(self.tree.size(cube)), *cube)
