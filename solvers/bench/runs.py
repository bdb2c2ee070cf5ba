"""One measured run: the real command, in a fresh process."""

import json
import zlib
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

from checkcodes.exceptions import InputError, InternalError
from checkcodes.family import Family
from checkcodes.files import save
from checkcodes.question import Question
from checkcodes.storage import read_bytes
from checkcodes_encodings.recipes import RECIPES
from solvers.bench.process import Tick, run_python
from solvers.bench.rows import Key, Row
from solvers.running.settings import OUTSIDE, Settings
from solvers.verdicts import Status, verified


class Run(Protocol):
    @property
    def key(self) -> Key: ...

    def measure(self, cutoff: float, tick: Tick = ...) -> Row: ...


@dataclass(frozen=True)
class Instance:
    name: str
    question: Question

    @staticmethod
    def of(question: Question) -> "Instance":
        """Named so that no other question has the same name."""
        digest = f" ({zlib.crc32(repr(question.given).encode()):08x})" if question.given else ""
        return Instance(f"{question}{digest}", question)


@dataclass(frozen=True)
class Configuration:
    solver: str
    encoding: str = "direct"
    symmetry: str = "auto"
    engine: str = Settings.engine
    amo: str = Settings.amo
    engine_command: str | None = None

    @property
    def symmetry_name(self) -> str:
        """A file is told by its content too, which may change between runs."""
        if self.symmetry in ("auto", "none", *RECIPES):
            return self.symmetry
        return f"{self.symmetry} ({zlib.crc32(read_bytes(Path(self.symmetry))):08x})"

    def __str__(self) -> str:
        """It names all that matters to its solver, so equal names run alike."""
        solver, usual = self.solver, (self.engine, self.amo) == (Settings.engine, Settings.amo)
        if solver == "pysat" or (solver == "portfolio" and not usual):
            solver += f" {self.engine} {self.amo}"
        elif solver == OUTSIDE:
            solver += f" `{self.engine_command}` {self.amo}"
        return f"{solver}, {self.encoding}, symmetry {self.symmetry_name}"


@dataclass(frozen=True)
class SearchRun:
    experiment: str
    instance: Instance
    configuration: Configuration
    seed: int

    @property
    def key(self) -> Key:
        return (self.experiment, self.instance.name, str(self.configuration), self.seed)

    def measure(self, cutoff: float, tick: Tick = lambda: None) -> Row:
        question = self.instance.question
        flags: dict[str, Any] = {
            **{name: value for name, value in vars(self.configuration).items() if value},
            "seed": self.seed,
            "time-limit": cutoff,
        }
        with TemporaryDirectory() as scratch:
            if question.given:
                flags["given"] = Path(scratch, "given.json")
                save(Family(question.base, question.length, question.given), flags["given"])
            options = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
            process = run_python(
                ["-m", "solvers", "search", "--json", *question.flags().split(), *options], tick
            )
        measured = (process.seconds, process.peak_mb)
        if not process.output:
            return Row(*self.key, "failed", *measured, remark=process.failure)
        answer = json.loads(process.output)
        if "error" in answer:
            error = InputError if process.code == 2 else InternalError
            raise error(f"{self.instance.name}, {self.configuration}: {answer['error']}")
        status, remark = answer["status"], None
        if status == Status.FOUND:
            verified(question, answer["codes"])
        elif status == Status.UNKNOWN:
            remark = answer["reason"]
            status = "timeout" if process.seconds >= cutoff else status
        phases = {f"{name}_seconds": round(s, 4) for name, s in answer.get("phases", {}).items()}
        details = {**phases, **answer.get("model", {}), "remark": remark}
        named = self.configuration.symmetry_name
        symmetry = answer.get("symmetry") if named == "auto" else named
        return Row(*self.key, status, *measured, symmetry, self.configuration.encoding, **details)
