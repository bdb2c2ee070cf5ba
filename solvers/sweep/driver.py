"""Run a sweep under its time limit, and say no more than its ledger warrants."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.files import save
from checkcodes.question import Question
from checkcodes.storage import json_text, write_atomically
from checkcodes_encodings.symmetries.relaxing import relaxed, with_codes
from solvers.running.cluster import run_anywhere
from solvers.running.processes import Failed, Finished, forks
from solvers.running.settings import PORTFOLIO, Settings
from solvers.sweep.agenda import Agenda
from solvers.sweep.attempts import Attempt, Outcome, Verdict, WarmUp, solver_for
from solvers.sweep.cases import Case
from solvers.sweep.focus import EVERYTHING, Focus
from solvers.sweep.history import Gauge
from solvers.sweep.ledger import (
    BEST,
    FAMILY,
    SUMMARY,
    SYMMETRY,
    Discovered,
    Entry,
    Extended,
    Ledger,
    Spread,
    Tried,
    open_ledger,
)
from solvers.sweep.sources import Discovery, Extension
from solvers.sweep.standing import Standing, decisive
from solvers.sweep.summary import best_text, summary_json, summary_text
from solvers.verdicts import Status, counting_bound, verified


@dataclass(frozen=True)
class Result:
    """`family` is set just when the status is `found`.

    A case counts once for each try. `cases_done` includes the `cases_reused` from earlier runs.
    `best` is the best family that fell short in this run, verified for the `errors` in its notes.
    """

    status: Status
    reason: str
    family: Family | None
    cases_done: int
    cases_reused: int
    summary: Mapping[str, Any]
    best: Family | None = None


def sweep(
    question: Question,
    folder: str | PathLike[str],
    settings: Settings | None = None,
    scheduler: str | None = None,
    progress: Callable[[str], None] | None = None,
    notes: Mapping[str, Any] | None = None,
    *,
    min_order: int | None = None,
    only: str | None = None,
) -> Result:
    """Try group after group, going on from the ledger in the folder if there is one.

    `scheduler` is the address of a Dask scheduler. `notes` go into the family files. With
    `min_order` it settles the cases of groups so large, and with `only` the case of that name.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     result = sweep(Question(base=7, codes=4, errors="jump"), folder)
    >>> print(result.status, len(result.family.codes))
    found 4
    """
    settings = settings or Settings()
    deadline, focus = settings.deadline(), Focus(min_order, only)
    with open_ledger(Path(folder), question) as ledger:
        run = _Run(question, settings, notes or {}, ledger, focus)
        try:
            return run.result(deadline, scheduler, progress)
        finally:
            with suppress(InputError):  # it can be made again from the ledger
                write_atomically(Path(folder) / SUMMARY, summary_text(run.standing, True))


def explore(
    question: Question,
    settings: Settings,
    deadline: float,
    progress: Callable[[str], None] | None = None,
    notes: Mapping[str, Any] | None = None,
) -> Result:
    """Sweep until the deadline, on the clock of `time.monotonic`, and touch no file."""
    return _Run(question, settings, notes or {}).result(deadline, None, progress)


class _Run:
    def __init__(
        self,
        question: Question,
        settings: Settings,
        notes: Mapping[str, Any],
        ledger: Ledger | None = None,
        focus: Focus = EVERYTHING,
    ) -> None:
        self.start = time.monotonic()
        self.question, self.settings, self.notes, self.ledger = question, settings, notes, ledger
        self.standing = Standing(question, ledger.earlier if ledger else ())
        self.agenda = Agenda(self.standing, settings, focus)
        self.reused = len(self.standing.tries)
        self.family: Family | None = None
        self.best: Family | None = None
        self.failures: list[str] = []
        self._warm: set[str] = set()
        self._gauge = Gauge()

    def result(
        self, deadline: float, scheduler: str | None, progress: Callable[[str], None] | None
    ) -> Result:
        if bound := counting_bound(self.question):
            status, reason = Status.IMPOSSIBLE, bound
        else:
            status, reason = self._until(deadline, scheduler, progress)
        done, summary = len(self.standing.tries), summary_json(self.standing)
        return Result(status, reason, self.family, done, self.reused, summary, self.best)

    def _until(
        self, deadline: float, scheduler: str | None, progress: Callable[[str], None] | None
    ) -> tuple[Status, str]:
        solvers = {solver_for(self.settings, turn + 1).solver for turn in range(len(PORTFOLIO))}
        preload = ["sympy.combinatorics", *(f"solvers.backends.{name}" for name in sorted(solvers))]
        workers = self.settings.workers
        with run_anywhere(self.agenda, workers, deadline, scheduler, preload) as events:
            for event in events:
                match event:
                    case Finished(Extension() as job, (cases, rejected, complete)):
                        known = self.standing.groups  # another job may have found some meanwhile
                        new = tuple(c for c in cases if c.generators not in known)
                        self._record(Extended(job.generators, new, rejected, complete))
                    case Finished(Discovery() as job, cases):
                        self._record(Discovered(job.seed, tuple(cases)))
                    case Finished(Attempt() as job, outcome):
                        if conclusion := self._hear(job, outcome):
                            return conclusion
                        if job.method != "solve":
                            self._warm_up("pack" if outcome.listed else "walk")
                    case Finished(WarmUp() as job):
                        job(print)
                    case Failed(job, cause):
                        self.failures.append(cause)
                        if isinstance(job, Attempt) and not job.share:  # a piece just waits
                            name = solver_for(job.settings, job.round).solver
                            self._conclude(job, Outcome(Verdict.FAILED, name, name))
                if progress:
                    progress(self._status())
        if time.monotonic() >= deadline:
            reason = self.settings.out_of_time if self.settings.time_limit else "time ran out"
        else:
            reason = self.agenda.focus.finished(self.standing)
        if self.failures:
            reason += f"; {len(self.failures)} of the jobs failed, the last as {self.failures[-1]}"
        return Status.UNKNOWN, reason

    def _warm_up(self, method: str) -> None:
        """Forks start sooner if this process has loaded the compiled code. A child goes first,
        since only a child can be stopped while it compiles.
        """
        if method not in self._warm and forks():
            self._warm.add(method)
            self.agenda.first.append(WarmUp(method))

    def _hear(self, job: Attempt, outcome: Outcome) -> tuple[Status, str] | None:
        """A try that is spread ends with its last piece, or with the first that has a solution."""
        history, share = self.standing.histories[job.case.id], job.share
        spread = history.spreads.get(job.method)
        if share and not (spread and share.number in spread.waiting):
            return None  # another piece has ended the try, or begun it again
        if outcome.pieces is not None:
            done = share.number if share and not outcome.afresh else None
            if outcome.pieces or (spread and spread.waiting.keys() != {done}):
                work = (outcome.nodes, round(outcome.seconds, 3), outcome.pieces)
                self._record(
                    Spread(job.case, job.method, job.round, outcome.fingerprint, done, *work)
                )
                return None
            outcome = replace(outcome, verdict=Verdict.REFUTED)
        if spread:
            nodes, seconds = outcome.nodes + spread.nodes, outcome.seconds + spread.seconds
            outcome = replace(outcome, nodes=nodes, seconds=seconds)
        return self._conclude(job, outcome)

    def _conclude(self, job: Attempt, outcome: Outcome) -> tuple[Status, str] | None:
        best, history = outcome.best, self.standing.histories[job.case.id]
        tried = Tried(
            job.case,
            job.method,
            job.round,
            outcome.verdict,
            outcome.version,
            job.settings.seed,
            round(outcome.seconds, 3),
            len(best.codes) if best else 0,
            best.misses if best else 0,
            outcome.listed,
            outcome.log_nodes,
            () if history.namings else outcome.namings,
            outcome.every_naming,
            outcome.nodes,
        )
        # The files come first: a case that is in the ledger is not run again to make them.
        if outcome.verdict is Verdict.FOUND:
            self.family = self._save_win(job, outcome)
        elif self.standing.improves(tried.codes, tried.misses):
            self._save_best(job, outcome)
        if all(each.round != job.round for each in history.completed(job.method)):
            self._record(tried)
        if self.family:
            how = f"{outcome.version}, method {job.method}, encoding {job.case.encoding}"
            what = "a chain whose squares have the symmetry" if job.case.chains_only else "symmetry"
            structure = _winner(job, outcome).structure.assumption(self.question)
            return Status.FOUND, f"{how}, {what} {structure}"
        if decisive(tried):
            return Status.IMPOSSIBLE, f"{outcome.version} refuted it, with no symmetry assumed"
        return None

    def _save_win(self, job: Attempt, outcome: Outcome) -> Family:
        assert outcome.best
        winner = _winner(job, outcome)
        notes = winner.space.provenance(outcome.solver, outcome.version, job.settings.seed)
        family = verified(self.question, outcome.best.codes, **notes | self._notes(job, outcome))
        if self.ledger:
            save(family, self.ledger.path.with_name(FAMILY))
            write_atomically(
                self.ledger.path.with_name(SYMMETRY), json_text(winner.structure.to_json())
            )
        return family

    def _save_best(self, job: Attempt, outcome: Outcome) -> None:
        """It is verified for what it claims: fewer codes or, if it has misses, fewer kinds."""
        assert outcome.best
        codes, misses = outcome.best.codes, outcome.best.misses
        smaller = with_codes(relaxed(self.question) if misses else self.question, len(codes))
        self.best = verified(smaller, codes, **self._notes(job, outcome))
        if self.ledger:
            save(self.best, self.ledger.path.with_name(BEST))

    def _notes(self, job: Attempt, outcome: Outcome) -> dict[str, Any]:
        return {
            "solver": outcome.solver,
            "solver_version": outcome.version,
            "encoding": job.case.encoding,
            "method": job.method,
            "case": job.case.id,
            "seed": job.settings.seed,
            "seconds": round(time.monotonic() - self.start, 3),
            **self.notes,
        }

    def _record(self, entry: Entry) -> None:
        if self.ledger:
            self.ledger.append(entry)
        self.agenda.hear(entry)

    def _status(self) -> str:
        if self.agenda.spanning and (bar := self._gauge(self.agenda.spanning)):
            return bar
        done = len(self.standing.tries)
        rate = (done - self.reused) * 60 / (time.monotonic() - self.start)
        return f"{done:,} cases done, {rate:,.0f} a minute; best so far: {best_text(self.standing)}"


def _winner(job: Attempt, outcome: Outcome) -> Case:
    assert outcome.best
    return job.case.named(job.question, outcome.best.naming)
