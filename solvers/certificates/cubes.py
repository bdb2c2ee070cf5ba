"""The jobs of cube-and-conquer. They return all that they make, so they can run on any machine."""

import time
from collections import deque
from dataclasses import dataclass
from random import Random

from solvers.backends import load_backend
from solvers.backends.outside import seconds_for, solve_outside
from solvers.backends.proofs import ending_in_empty_clause
from solvers.certificates.folder import Pair, pack
from solvers.certificates.formula import Cnf
from solvers.running.processes import Emit
from solvers.running.settings import ENGINES, Settings
from solvers.trusted import MAX_BYTES, Clause


@dataclass(frozen=True)
class Satisfied:
    true: list[int]


@dataclass(frozen=True)
class Split:
    cubes: list[Clause]


@dataclass(frozen=True)
class Conquer:
    """Solve the formula within the cube. If so many conflicts are not enough, split the cube.

    Each cube is a formula of its own, with its literals as unit clauses, so that its proof stands
    alone. With `pieces` above 1 the cube is split into about that many without a try.
    """

    cnf: Cnf
    cube: Clause
    settings: Settings
    command: str
    conflicts: int | None
    pieces: int = 1

    def __call__(self, emit: Emit) -> Pair | Satisfied | Split:
        cnf = self.cnf.assuming(self.cube)
        clauses = cnf.clauses()
        answer = self._solve(cnf, clauses, self.conflicts) if self.pieces == 1 else None
        if answer is None and len(cubes := split(clauses, self.cube, max(2, self.pieces))) > 1:
            return Split(cubes)
        answer = answer or self._solve(cnf, clauses, None)
        if answer is None:
            raise RuntimeError(f"the proof of a cube is larger than {MAX_BYTES >> 20} MiB")
        return answer

    def _solve(
        self, cnf: Cnf, clauses: list[list[int]], conflicts: int | None
    ) -> Pair | Satisfied | None:
        shuffled = Random(self.settings.seed).sample(clauses, len(clauses))
        if command := self.settings.engine_command:
            start = time.monotonic()
            answer = solve_outside(command, cnf.variables, shuffled, seconds_for(conflicts))
            effort = f"{time.monotonic() - start:.2f} s with the check of its proof"
        else:
            answer, effort = _solve_in_pysat(self.settings.engine, shuffled, conflicts)
        if isinstance(answer, set):
            return Satisfied(sorted(answer))
        if answer is None or len(answer) > MAX_BYTES:
            return None
        log = (
            f"UNSATISFIABLE by {version(self.settings)}, seed {self.settings.seed}: "
            f"{cnf.variables} variables, {len(cnf)} clauses, {effort}"
        )
        return Pair(pack(cnf.dimacs(self.command)), pack(answer), log)


def _solve_in_pysat(
    engine: str, clauses: list[list[int]], conflicts: int | None
) -> tuple[set[int] | bytes | None, str]:
    """The true variables, a proof with what it took, or None once the conflicts are spent."""
    from pysat.solvers import Solver

    start = time.process_time()
    with Solver(ENGINES[engine], clauses, with_proof=True) as solver:
        if conflicts is not None:
            solver.conf_budget(conflicts)
        satisfiable = solver.solve() if conflicts is None else solver.solve_limited()
        if satisfiable is None:
            return None, ""
        if satisfiable:
            return {literal for literal in solver.get_model() if literal > 0}, ""
        counts = ", ".join(f"{n} {name}" for name, n in solver.accum_stats().items())
        effort = f"{counts}, {time.process_time() - start:.2f} s"
        return ending_in_empty_clause("\n".join(solver.get_proof()).encode()), effort


def version(settings: Settings) -> str:
    return load_backend(settings).version


def split(clauses: list[list[int]], cube: Clause, pieces: int) -> list[Clause]:
    """Cubes that cover this one, by cases on the first lines that propagation leaves open.

    The cases of a line are each of its words but one, and none of those. So they cover the cube
    by logic alone, whatever the formula says.
    """
    from pysat.solvers import Solver

    lines = sorted((clause for clause in clauses if min(clause) > 0), key=max)
    settled: list[Clause] = []
    queue = deque([cube])
    with Solver("glucose42", clauses) as solver:
        while queue and len(settled) + len(queue) < pieces:
            parent = queue.popleft()
            decided = set(map(abs, parent))
            for line in lines:
                viable = [v for v in line if v not in decided and solver.propagate([*parent, v])[0]]
                if len(viable) > 1:
                    queue.extend((*parent, v) for v in viable[:-1])
                    queue.append((*parent, *(-v for v in viable[:-1])))
                    break
            else:
                settled.append(parent)
    return [*settled, *queue]
