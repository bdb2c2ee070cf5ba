"""The work on one case: split it, and refute its cubes. A job returns all that it makes."""

import hashlib
import lzma
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from checkcodes.exceptions import InternalError
from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.model import Formulation
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers import trusted
from solvers.backends.cnf import clauses_of
from solvers.census.normaliser import automorphisms, witness
from solvers.certificates import census
from solvers.certificates.census import Plan
from solvers.certificates.folder import Pair
from solvers.certificates.formula import Cnf
from solvers.kernel.cover import Cover, Cube, Group
from solvers.kernel.drat import drat
from solvers.kernel.pieces import Split, split
from solvers.kernel.tree import Tree
from solvers.running.processes import Emit
from solvers.trusted import Clause

CUBE_NODES = 1_500_000  # at most; the proof is then some 25 MB of text
OWN_NODES = 500_000  # at most, in the proof of all that lies outside the cubes
_GLANCE = 30_000  # nodes
# As small as xz's default makes these files, in half its time.
_TIGHT = {"id": lzma.FILTER_LZMA2, "mf": lzma.MF_HC4, "depth": 8, "nice_len": 128, "lc": 4, "pb": 0}
_FIRST_PIECES = 40  # enough to see what isomorph rejection leaves of a case
_CROWD = 100  # probes for the size of each of those


@dataclass(frozen=True)
class OutOfReach:
    nodes: float  # estimated


@dataclass(frozen=True)
class Found:
    codes: list[list[str]]


@dataclass(frozen=True)
class Planned:
    plan: Plan
    pair: Pair  # it refutes all that lies outside the cubes


@dataclass(frozen=True)
class _Work:
    question: Question
    symmetry: Symmetry
    command: str

    @cached_property
    def formulation(self) -> Formulation:
        return direct.formulate(self.question, self.symmetry)

    @cached_property
    def tree(self) -> Tree:
        return Tree.of(Cover.of(self.formulation.model)).tuned()

    @cached_property
    def case(self) -> census.Case:
        return census.Case(self.symmetry.to_json(), trusted.read_question(self.question.to_json()))

    @cached_property
    def auditor(self) -> trusted.Auditor:
        return self.case.auditor()

    def _family(self, cube: Cube, nodes: int) -> Found | None:
        options = self.tree.walk(nodes, cube).first()
        if options is None:
            return None
        return Found(self.formulation.decode(self.tree.cover.solution(options)))

    def _cuts(self, plan: Plan) -> set[Clause]:
        return set(census.cut_clauses(self.case, self.auditor, plan.tree, plan.cuts))

    def _checked(self, granted: set[Clause], branches: Iterable[Sequence[int]]) -> Pair:
        """The formula with these further clauses, and its proof, which the checker has passed."""
        model = self.formulation.model
        clauses = dict.fromkeys([*clauses_of(model), *sorted(granted)])
        formula, proof = Cnf.of(model.variables, clauses).dimacs(self.command), drat(branches)
        try:
            census.check_pair(self.auditor, granted, formula, proof, "dratify")
        except trusted.Rejected as error:
            raise InternalError(f"the kernel's proof is rejected: {error}") from None
        steps, digest = proof.count(b"\n"), hashlib.sha256(proof).hexdigest()
        log = f"{len(clauses)} clauses, {steps} steps passed by dratify, proof's SHA-256 {digest}"
        formula, proof = (lzma.compress(part, filters=[_TIGHT]) for part in (formula, proof))
        return Pair(formula, proof, log)


@dataclass(frozen=True)
class Planning(_Work):
    """Split the case into cubes, unless it seems to need more than so many `nodes`."""

    nodes: float

    def __call__(self, emit: Emit) -> Planned | Found | OutOfReach:
        tree = self.tree
        group = list(automorphisms(self.question, self.symmetry, self.formulation.holds))
        first = split(tree, group, _FIRST_PIECES, _GLANCE).pieces
        size = sum(tree.size(cube, crowd=_CROWD) for cube, _ in first)
        if size > self.nodes:
            families = (self._family(cube, _GLANCE) for cube, _ in first)
            return next(filter(None, families), OutOfReach(size))
        # Pieces come out several times smaller than their limit. An estimate can be far too low.
        most = _FIRST_PIECES + int(5 * self.nodes / CUBE_NODES)
        parts = split(tree, group, most, CUBE_NODES, measure=True)
        if any(piece.size > CUBE_NODES for piece in parts.pieces):
            return OutOfReach(max(self.nodes, sum(piece.size for piece in parts.pieces)))
        # The smallest pieces are refuted in the case's own proof, and the others become cubes.
        small: dict[Group, Cube] = {}
        room = float(OWN_NODES)
        for cube, size in reversed(parts.pieces):
            if (room := room - size) >= 0:
                small[cube.taken] = cube
                if family := self._family(cube, CUBE_NODES):
                    return family
        plan = self.plan(parts, [cube for cube, _ in parts.pieces if cube.taken not in small])
        granted = self._cuts(plan) | next(plan.pairs(""))[1]
        return Planned(plan, self._checked(granted, self._branches(parts, small, ())))

    def plan(self, parts: Split, cubes: list[Cube]) -> Plan:
        """The split in the checker's terms."""
        tree = [
            {"path": _variables(path), "children": _variables(children)}
            for path, children in parts.children.items()
        ]
        cuts = [
            {"path": _variables(cut.path), "sibling": cut.sibling + 1}
            | witness(cut.label, self.question.base)
            for cut in parts.cuts.values()
        ]
        return Plan(tree, cuts, [_variables(cube.taken) for cube in cubes])

    def _branches(
        self, parts: Split, small: dict[Group, Cube], path: Group
    ) -> Iterator[Sequence[int]]:
        """The top of the tree, with the small pieces in their places."""
        if path in small:
            for depth, option, later in self.tree.walk(cube=small[path]).branches():
                yield len(path) + depth, option, later
        children = parts.children.get(path, ())
        for index, option in enumerate(children, 1):
            yield len(path), option, len(children) - index
            yield from self._branches(parts, small, (*path, option))


@dataclass(frozen=True)
class Refuting(_Work):
    """Refute one cube of a plan, and have the proof checked."""

    plan: Plan
    name: str
    literals: frozenset[Clause]

    def __call__(self, emit: Emit) -> Pair | Found:
        cuts = self._cuts(self.plan)
        cube = Cube(tuple(sorted(variable - 1 for (variable,) in self.literals)))
        while (barred := self._barred(cube, cuts)) != cube.barred:
            cube = cube._replace(barred=barred)
        if family := self._family(cube, 4 * CUBE_NODES):
            return family
        return self._checked(cuts | self.literals, self.tree.walk(cube=cube).branches())

    def _barred(self, cube: Cube, cuts: set[Clause]) -> Group:
        """The cube's own, and the last option of each cut whose others it has taken."""
        start = self.tree.node(cube)
        taken = set(start[0].taken[: start[1]].tolist() if start else ())
        options = ([-literal - 1 for literal in cut] for cut in cuts)
        rests = ([option for option in cut if option not in taken] or cut[:1] for cut in options)
        return tuple(sorted({*cube.barred, *(rest[0] for rest in rests if len(rest) == 1)}))


def _variables(options: Group) -> list[int]:
    return [option + 1 for option in options]
