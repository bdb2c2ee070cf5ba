"""The jobs of cube-and-conquer. They return all that they make, so they can run on any machine."""

import time
from collections import deque
from dataclasses import dataclass
from random import Random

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
        from pysat.solvers import Solver

        start = time.process_time()
        shuffled = Random(self.settings.seed).sample(clauses, len(clauses))
        with Solver(ENGINES[self.settings.engine], shuffled, with_proof=True) as solver:
            if conflicts is not None:
                solver.conf_budget(conflicts)
            satisfiable = solver.solve() if conflicts is None else solver.solve_limited()
            if satisfiable is None:
                return None
            if satisfiable:
                return Satisfied([literal for literal in solver.get_model() if literal > 0])
            counts = ", ".join(f"{n} {name}" for name, n in solver.accum_stats().items())
            seconds = time.process_time() - start
            proof = ending_in_empty_clause("\n".join(solver.get_proof()).encode())
        if len(proof) > MAX_BYTES:
            return None
        log = (
            f"UNSATISFIABLE by {version(self.settings)}, seed {self.settings.seed}: "
            f"{cnf.variables} variables, {len(cnf)} clauses, {counts}, {seconds:.2f} s"
        )
        return Pair(pack(cnf.dimacs(self.command)), pack(proof), log)


def version(settings: Settings) -> str:
    from solvers.backends.pysat import Solver

    return Solver(settings).version


def ending_in_empty_clause(proof: bytes) -> bytes:
    """Solvers may leave out the last step where propagation finds it, or tidy up after it."""
    steps = (b"\n" + proof.strip() + b"\n").partition(b"\n0\n")[0]
    return (steps.strip() + b"\n0\n").lstrip()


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
