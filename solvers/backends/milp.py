"""SCIP, through OR-Tools: the integer programming baseline.

With the direct encoding this is the paper's own program: a 0/1 variable for each word, an equation
for each line, and an inequality for each multiset and each phonetic pair.
"""

from ortools.linear_solver import pywraplp

from checkcodes_encodings.model import Literals, Model, Solution
from solvers.backends.base import Backend, NoSolution

_CONFLICTS_PER_NODE = 100  # a node solves a linear program, and costs about so many conflicts


class Solver(Backend):
    @property
    def version(self) -> str:
        return str(pywraplp.Solver.CreateSolver("SCIP").SolverVersion())

    def _solve(self, model: Model, conflicts: int | None) -> Solution | NoSolution:
        model = model.without_integers()
        scip = pywraplp.Solver.CreateSolver("SCIP")
        binaries = [scip.BoolVar("") for _ in range(model.variables)]

        def between(least: int, literals: Literals, most: int) -> None:
            negated = sum(literal < 0 for literal in literals)  # "not x" is 1 - x
            row = scip.Constraint(least - negated, most - negated)
            for literal in literals:
                binary = binaries[abs(literal) - 1]
                row.SetCoefficient(binary, row.GetCoefficient(binary) + (1 if literal > 0 else -1))

        for group in model.exactly_one:
            between(1, group, 1)
        for group in model.at_most_one:
            between(0, group, 1)
        for clause in model.clauses:
            between(1, clause, len(clause))
        if conflicts is not None:
            nodes = 1 + conflicts // _CONFLICTS_PER_NODE
            scip.SetSolverSpecificParametersAsString(f"limits/totalnodes = {nodes}")
        status = scip.Solve()
        if status in (scip.OPTIMAL, scip.FEASIBLE):
            return {v for v, binary in enumerate(binaries, 1) if binary.solution_value() > 0.5}
        return NoSolution.REFUTED if status == scip.INFEASIBLE else NoSolution.UNDECIDED
