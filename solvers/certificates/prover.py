"""From a question to a rechecked certificate, or to the family that shows there can be none."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from checkcodes.exceptions import InputError, InternalError, require_choice, require_integer
from checkcodes.family import Family
from checkcodes_encodings.model import Model
from solvers.backends import load_backend
from solvers.backends.base import NoSolution
from solvers.certificates.checking import checked_claim, claiming
from solvers.certificates.checkpoint import Checkpoint
from solvers.certificates.conquest import CONFLICTS, Conquest, Undecided
from solvers.certificates.cubes import Conquer, version
from solvers.certificates.folder import Draft, Pair, drafting, require_replaceable
from solvers.certificates.formula import Cnf, Formula, Goal, decode
from solvers.running.processes import Emit, Failed, Finished, run_jobs
from solvers.running.settings import OUTSIDE, Settings
from solvers.trusted import FOUND, MAX_CUBES, Claim, Clause, Rejected
from solvers.verdicts import Status, verified

OPINIONS = ("cpsat", "z3")
CUBES_PER_WORKER, CUBES_ON_A_CLUSTER = 4, 64

T = TypeVar("T")


@dataclass(frozen=True)
class Plan:
    """How to prove: the `cubes` to begin with, and the `conflicts` after which one is split."""

    settings: Settings = field(default_factory=Settings)
    cubes: int | None = None
    conflicts: int = CONFLICTS
    scheduler: str | None = None
    opinions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.settings.engine == "kissat" and self.settings.solver == "pysat":
            raise InputError("PySAT's kissat writes no proof; use cadical or glucose")
        if self.settings.encoding not in (None, "direct"):
            raise InputError("a proof is made with the encoding direct; `export` takes the others")
        if self.settings.amo != "pairwise":
            raise InputError("the clause auditor reads only pairwise at-most-one clauses")
        if self.settings.solver not in ("pysat", OUTSIDE):
            raise InputError("only PySAT and an engine command write proofs")
        if self.cubes is not None:
            require_integer("the number of cubes", self.cubes, 1, MAX_CUBES // 10)
        require_integer("the number of conflicts", self.conflicts, 1, 10**9)
        for solver in self.opinions:
            require_choice("solver for a second opinion", solver, OPINIONS)

    @property
    def pieces(self) -> int:
        if self.cubes is not None:
            return self.cubes
        if self.scheduler is not None:
            return CUBES_ON_A_CLUSTER
        return 1 if self.settings.workers == 1 else CUBES_PER_WORKER * self.settings.workers


@dataclass(frozen=True)
class Outcome:
    """`claim` is what the folder now holds, if one was written. `family` is a counterexample."""

    claim: Claim | None
    reason: str
    family: Family | None = None
    cubes_reused: int = 0
    opinions: tuple[dict[str, Any], ...] = ()

    @property
    def status(self) -> Status:
        return Status(self.claim.status) if self.claim else Status.UNKNOWN


def prove(
    goal: Goal,
    out: Path,
    command: str,
    plan: Plan | None = None,
    progress: Callable[[str], None] = lambda status: None,
) -> Outcome:
    plan = plan or Plan()
    goal.require_auditable()
    require_replaceable(out)
    run = _Run(goal, out, command, plan, plan.settings.deadline(), progress)
    try:
        return run.conclude()
    except Undecided as error:
        return Outcome(None, str(error))


def write_found(claim: Claim, family: Family, out: Path, command: str) -> None:
    with drafting(out) as draft:
        draft.add_family(family)
        draft.seal(claim, {"command": command})
        _require_sound(draft.path)
        draft.publish()


@dataclass(frozen=True)
class _Run:
    goal: Goal
    out: Path
    command: str
    plan: Plan
    deadline: float
    progress: Callable[[str], None]

    def conclude(self) -> Outcome:
        plan = self.plan
        formula = self._in_child("encoding", self.goal.formula)
        checkpoint = Checkpoint(self.out, formula.cnf)
        conquest = Conquest(
            formula.cnf, plan.settings, self.command, checkpoint, plan.pieces, plan.conflicts
        )
        try:
            if solution := conquest.run(self.deadline, plan.scheduler, self.progress):
                outcome = self._counterexample(formula, solution.true)
            else:
                outcome = self._certify(formula, sorted(conquest.refuted), checkpoint)
        except InternalError:
            checkpoint.discard()  # or every later run would meet the same fault
            raise
        except Undecided as error:
            if conquest.refuted:
                raise Undecided(
                    f"{error}; the refuted cubes ({len(conquest.refuted):,}) are kept in "
                    f"{checkpoint.folder}, and the same command goes on from there"
                ) from None
            raise
        finally:
            if not checkpoint.holds_a_proof():
                checkpoint.discard()
        checkpoint.discard()
        return replace(outcome, cubes_reused=conquest.reused)

    def _counterexample(self, formula: Formula, true: list[int]) -> Outcome:
        question, solver = self.goal.question, version(self.plan.settings)
        codes = decode(formula.variables["holds"], true)
        family = verified(question, codes, solver_version=solver, command=self.command)
        if family == self.goal.only:
            raise InternalError("the solver's family is the one that was excluded")
        claim = claiming(FOUND, question)
        write_found(claim, family, self.out, self.command)
        another = "another" if self.goal.only else "a"
        return Outcome(claim, f"{solver} met {another} family, and the verifier passed it", family)

    def _certify(self, formula: Formula, cubes: list[Clause], checkpoint: Checkpoint) -> Outcome:
        claim = (
            formula.claim if cubes == [()] else replace(formula.claim, cubes=[*map(list, cubes)])
        )
        history: dict[str, Any] = {"command": self.command, "solver": version(self.plan.settings)}
        with drafting(self.out) as draft:
            self._write_pairs(draft, claim, formula.cnf.variables, checkpoint)
            draft.add_variables(formula.variables)
            if self.goal.only is not None:
                draft.add_family(self.goal.only)
            draft.seal(claim, history)
            self._in_child("rechecking", partial(_require_sound, draft.path))
            opinions = [self._opinion(solver, formula.cnf) for solver in self.plan.opinions]
            if opinions:
                draft.seal(claim, {**history, "second_opinions": opinions})
            draft.publish()
        reason = f"refuted by {history['solver']}; the auditor and dratify have passed it"
        return Outcome(claim, reason, opinions=tuple(opinions))

    def _write_pairs(
        self, draft: Draft, claim: Claim, variables: int, checkpoint: Checkpoint
    ) -> None:
        for stem, cube in zip(claim.stems, map(tuple, claim.cubes or [[]]), strict=False):
            if not isinstance(pair := checkpoint.load(cube), Pair):
                raise Undecided(f"a refuted cube has vanished from {checkpoint.folder}")
            draft.add_pair(stem, pair)
        if claim.cubes:
            outside = Cnf.of(variables, (tuple(-lit for lit in cube) for cube in claim.cubes))
            job = Conquer(outside, (), self.plan.settings, self.command, None)
            cover = self._in_child("checking the cover", partial(job, print))
            if not isinstance(cover, Pair):
                raise InternalError("the cubes do not cover every case")
            draft.add_pair("cover", cover)

    def _opinion(self, solver: str, cnf: Cnf) -> dict[str, Any]:
        """Another solver's word on the same clauses. It comes with no proof."""
        ask = partial(_ask, replace(self.plan.settings, solver=solver), cnf)
        try:
            name, answer = self._in_child(f"asking {solver} for a second opinion", ask)
            details = {"version": name, "answer": answer.value}
        except Undecided as error:
            details = {"answer": NoSolution.UNDECIDED.value, "reason": str(error)}
        return {"solver": solver, **details, "certified": False}

    def _in_child(self, task: str, work: Callable[[], T]) -> T:
        """Every long step runs in a child, so that the time limit and Ctrl-C can end it."""
        with run_jobs([partial(_quietly, work)], 1, self.deadline) as events:
            for event in events:
                match event:
                    case Finished(_, value):
                        result: T = value
                        return result
                    case Failed(_, cause):
                        raise Undecided(f"{task} failed: {cause}")
                self.progress(task)
        raise Undecided(self.plan.settings.out_of_time)


def _quietly(work: Callable[[], T], emit: Emit) -> T:
    return work()


def _ask(settings: Settings, cnf: Cnf) -> tuple[str, NoSolution]:
    backend = load_backend(settings)
    model = Model(cnf.variables, clauses=dict.fromkeys(map(tuple, cnf.clauses())))
    answer = backend.solve(model, settings.seed)
    if not isinstance(answer, NoSolution):
        raise InternalError(f"{settings.solver} satisfies a formula whose refutation was checked")
    return backend.version, answer


def _require_sound(folder: Path) -> None:
    try:
        checked_claim(folder, "dratify")  # a drat-trim would outlive its killed parent
    except Rejected as error:
        raise InternalError(f"the new certificate is rejected: {error}") from None
