"""Take a census: list the cases, settle those within reach, and recheck the theorem."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError, InternalError
from checkcodes.family import Family
from checkcodes.files import save
from checkcodes.question import Question
from checkcodes.storage import locked_folder
from checkcodes_encodings.symmetries.relaxing import relaxed
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers import trusted
from solvers.census.cases import cases, groups
from solvers.census.folder import Folder
from solvers.census.jobs import Found, OutOfReach, Planned, Planning, Refuting
from solvers.certificates import census
from solvers.certificates.census import CERTIFICATE, CHECKED, COUNTING, IMPLIED, OPEN, Findings
from solvers.certificates.findings import checked_census
from solvers.certificates.folder import Pair
from solvers.running.bar import Bar
from solvers.running.cluster import run_anywhere
from solvers.running.processes import Failed, Finished
from solvers.running.settings import Settings
from solvers.trusted import FAMILY, Rejected
from solvers.verdicts import verified


class Undecided(Exception):
    """The run ended without a theorem. The message says why."""


class FamilyFound(Exception):
    """A case has a family, so the question, less its phonetic kinds, has an answer."""

    def __init__(self, question: Question, family: Family) -> None:
        self.question, self.family = question, family


@dataclass
class _Entry:
    symmetry: Symmetry
    case: census.Case
    evidence: str = OPEN


@dataclass
class Census:
    """A case of more than about so many `nodes` stays open. Proofs are kept up to `megabytes`."""

    question: Question
    out: Path
    command: str
    settings: Settings
    nodes: float
    megabytes: float
    scheduler: str | None = None
    progress: Callable[[str], None] = lambda status: None
    _entries: list[_Entry] = field(default_factory=list)

    def __post_init__(self) -> None:
        try:
            self._blind = census.without_names(trusted.read_question(self.question.to_json()))
        except Rejected as error:
            raise InputError(str(error)) from None
        self._asked = relaxed(self.question)
        self._folder = Folder(self.out, self.question)
        self._deadline = self.settings.deadline()

    def take(self) -> Findings:
        with locked_folder(self.out):
            self._folder.require_ours()
            resumed = self._folder.size() > 0
            primes = census.orders_to_list(self.question.base, set())
            self._settle(self._list(primes), set())
            left = {len(e.case.moves) for e in self._entries if e.evidence == OPEN}
            # A proof that is too large to keep must not be all that a larger group rests on.
            certified = {
                part
                for entry in self._entries
                if entry.evidence == CERTIFICATE and not self._cubes(entry)
                for part in entry.case.prime_parts
            }
            orders = census.orders_to_list(self.question.base, left)[len(primes) :]
            larger = self._list(orders)
            self._settle(larger, certified)
            if unsettled := [entry for entry in larger if entry.evidence == OPEN]:
                raise Undecided(
                    f"{len(unsettled)} cases of composite order need more than --nodes, "
                    f"the first being {unsettled[0].symmetry}"
                )
            self._folder.admit_cubes()
            self._keep_what_fits()
            self._folder.seal(
                list(map(self._record, self._entries)), [1, *sorted(left)], self.command
            )
            self.progress("rechecking the theorem")
            try:
                return checked_census(self.out, "dratify")
            except Rejected as error:
                if resumed:
                    raise InputError(
                        f"{self.out} holds earlier work that is rejected: {error}; "
                        "delete that case's files, and the same command makes them again"
                    ) from None
                raise InternalError(f"the new census is rejected: {error}") from None

    def _list(self, orders: Collection[int]) -> list[_Entry]:
        entries: list[_Entry] = []
        for group in groups(self._asked, orders):
            self.progress(f"listing the cases: {len(self._entries) + len(entries):,}")
            for symmetry in cases(self._asked, group):
                entries.append(_Entry(symmetry, census.Case(symmetry.to_json(), self._blind)))
        self._entries += sorted(entries, key=lambda entry: len(entry.case.moves))
        return entries

    def _settle(self, entries: list[_Entry], certified: set[tuple[int, ...]]) -> None:
        for entry in entries:
            if entry.case.refuted_by_counting():
                entry.evidence = COUNTING
            elif entry.case.prime_parts & certified:
                entry.evidence = IMPLIED
        left = {self._folder.stem(e.symmetry): e for e in entries if e.evidence == OPEN}
        known = {stem: self._folder.plan(stem) for stem in left}
        plannings = [
            Planning(self._asked, entry.symmetry, self.command, self.nodes)
            for stem, entry in left.items()
            if not known[stem]
        ]
        for job, outcome in self._run(plannings, "splitting cases"):
            stem = self._folder.stem(job.symmetry)
            if isinstance(outcome, Planned):
                self._folder.add_plan(stem, outcome.plan, outcome.pair)
                known[stem] = outcome.plan
            elif isinstance(outcome, OutOfReach):
                self._folder.log(stem, f"open, {outcome.nodes:.0e} nodes or more: {job.symmetry}")
        plans = {stem: plan for stem, plan in known.items() if plan}
        cubes = [
            Refuting(self._asked, left[stem].symmetry, self.command, plan, name, frozenset(cube))
            for stem, plan in plans.items()
            for name, cube in list(plan.pairs(stem))[1:]
            if not self._folder.has_cube(name)
        ]
        for job, pair in self._run(cubes, "refuting cubes"):
            assert isinstance(pair, Pair)
            self._folder.add_cube(job.name, pair)
        for stem in plans:
            left[stem].evidence = CERTIFICATE

    def _run(self, jobs: Sequence[Any], task: str) -> Iterator[tuple[Any, object]]:
        """Each job with its outcome, unless one fails or finds a family, or the time runs out."""
        done, bar = 0, Bar()
        how = (self.settings.workers, self._deadline, self.scheduler, ["solvers.kernel.loaded"])
        with run_anywhere(jobs, *how) as events:
            for event in events:
                match event:
                    case Finished(job, Found(codes)):
                        notes = {"group": job.symmetry.to_json(), "command": self.command}
                        family = verified(self._asked, codes, **notes)
                        save(family, self.out / FAMILY)
                        raise FamilyFound(self._asked, family)
                    case Finished(job, outcome):
                        done += 1
                        yield job, outcome
                    case Failed(_, cause):
                        raise Undecided(f"{task} failed: {cause}")
                self.progress(f"{task}: {bar(done, len(jobs))}")
        if done < len(jobs):
            raise Undecided(f"{self.settings.out_of_time}; the same command goes on from here")

    def _cubes(self, entry: _Entry) -> int:
        """The bytes that the pairs of its cubes take."""
        return self._folder.size(f"{self._folder.stem(entry.symmetry)}-cube-*")

    def _keep_what_fits(self) -> None:
        proven = [entry for entry in self._entries if entry.evidence == CERTIFICATE]
        for entry in sorted(proven, key=self._cubes, reverse=True):
            if self._folder.size() > self.megabytes * 1e6 and self._cubes(entry):
                self._folder.drop_cubes(self._folder.stem(entry.symmetry))
                entry.evidence = CHECKED

    def _record(self, entry: _Entry) -> dict[str, Any]:
        record = {"evidence": entry.evidence, "symmetry": entry.symmetry.to_json()}
        if entry.evidence in (COUNTING, IMPLIED):
            return record
        return {"stem": self._folder.stem(entry.symmetry), **record}
