"""The ledger: a file of JSON lines that only grows, and from which a sweep goes on.

A line counts once its newline is written. Whatever follows the last one was cut short by a kill or
a full disk, and is dropped.
"""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from pathlib import Path
from types import NoneType
from typing import Any, BinaryIO

from checkcodes.exceptions import InputError, require_choice, require_integer
from checkcodes.family import require_format
from checkcodes.question import Question
from checkcodes.storage import locked_folder, naming, parse_json, write_atomically
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Generators
from solvers.sweep.attempts import METHODS, Verdict, budget
from solvers.sweep.cases import Case

LEDGER_FORMAT = "checkcodes-ledger/1"
LEDGER, SUMMARY = "ledger.jsonl", "summary.md"
FAMILY, SYMMETRY, BEST = "family.json", "symmetry.json", "best.json"
MAX_ROUND = 10  # the next budget would not fit a solver's counter

_TYPES = {"seconds": (int, float), "log_nodes": (int, float, NoneType), "every_naming": (bool,)}


@dataclass(frozen=True)
class Extended:
    """A group has been extended. These cases were new, and counting rejected so many groups.

    It is `complete` if no limit left out a group or a case. Early ledgers do not say.
    """

    generators: Generators
    cases: tuple[Case, ...]
    rejected: int
    complete: bool = False

    def to_json(self, question: Question) -> dict[str, Any]:
        moves = [move.to_json() for move in self.generators]
        cases = [case.to_json() for case in self.cases]
        counts = {"rejected_by_counting": self.rejected, "complete": self.complete}
        return {"extended": moves, **counts, "cases": cases}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Extended":
        require_integer("rejected_by_counting", data["rejected_by_counting"], 0)
        cases = tuple(Case.from_json(case, question) for case in data["cases"])
        generators, complete = _moves(data["extended"], question), data.get("complete") is True
        return Extended(generators, cases, data["rejected_by_counting"], complete)


@dataclass(frozen=True)
class Tried:
    """One attempt at a case. `codes` and `misses` describe the best family that it saw."""

    case: Case
    method: str
    round: int
    verdict: Verdict
    solver: str
    seed: int
    seconds: float
    codes: int = 0
    misses: int = 0
    listed: int | None = None
    log_nodes: float | None = None
    namings: Generators = ()
    every_naming: bool = False

    def to_json(self, question: Question) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        data["namings"] = [move.to_json() for move in self.namings]
        asked = {"errors": list(self.case.asks(question).errors), "budget": budget(self.round)}
        return {**self.case.to_json(), **asked, **data}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Tried":
        require_choice("method", data["method"], METHODS)
        require_choice("verdict", data["verdict"], list(Verdict))
        require_integer("the round", data["round"], 1, MAX_ROUND)
        for key in ("seed", "codes", "misses"):
            require_integer(key, data[key], 0)
        for key, kinds in _TYPES.items():
            if type(data[key]) not in kinds:
                raise InputError(f'"{key}" cannot be {data[key]!r:.40}')
        values = {field.name: data[field.name] for field in fields(Tried)}
        values["case"], values["verdict"] = Case.from_json(data, question), Verdict(data["verdict"])
        return Tried(**{**values, "namings": _moves(data["namings"], question)})


Entry = Extended | Tried


def read_ledger(folder: Path) -> tuple[Question, list[Entry]]:
    """It takes no lock, so it may look at a sweep that is running."""
    path = folder / LEDGER
    with naming(path):
        head, *lines = path.read_bytes().split(b"\n")
        data = parse_json(head)
        require_format(data, LEDGER_FORMAT, "question")
        question = Question.from_json(data["question"])
        entries = [_entry(n, line, question) for n, line in enumerate(lines[:-1], 2)]
        cases = [entry.case for entry in entries if isinstance(entry, Tried)]
        seen: set[str | None] = {None}
        for case in cases:
            if case.parent not in seen:
                raise InputError(f"it is damaged: the case {case.id} comes before its parent")
            seen.add(case.id)
        return question, entries


@dataclass(frozen=True)
class Ledger:
    """`earlier` is what it held when it was opened."""

    question: Question
    earlier: list[Entry]
    path: Path
    file: BinaryIO

    def append(self, entry: Entry) -> None:
        line = json.dumps(entry.to_json(self.question)).encode() + b"\n"
        end = self.file.seek(0, os.SEEK_END)
        try:
            while line:
                line = line[self.file.write(line) :]
        except OSError as error:
            with suppress(OSError):
                self.file.truncate(end)
            raise InputError(
                f"cannot write {self.path}: {error.strerror}; the cases done are kept, and the "
                "same command goes on from there"
            ) from None


@contextmanager
def open_ledger(folder: Path, question: Question) -> Iterator[Ledger]:
    path = folder / LEDGER
    with locked_folder(folder):
        if not path.exists():
            for name in (SUMMARY, FAMILY, SYMMETRY, BEST):
                if (folder / name).exists():
                    raise InputError(f"a new sweep would replace {folder / name}; use a new folder")
            head = {"format": LEDGER_FORMAT, "question": question.to_json()}
            write_atomically(path, json.dumps(head) + "\n")
        recorded, earlier = read_ledger(folder)
        if recorded != question:
            other = "other given words" if str(recorded) == str(question) else recorded
            raise InputError(
                f"{folder} holds a sweep of another question ({other}); use a new folder"
            )
        with naming(path):
            whole = path.read_bytes().rfind(b"\n") + 1
            if not whole:
                raise InputError("its first line is cut short")
            file = path.open("ab", buffering=0)
        with file:
            file.truncate(whole)
            yield Ledger(question, earlier, path, file)


def _entry(number: int, line: bytes, question: Question) -> Entry:
    with naming(f"line {number} is damaged"):
        data = parse_json(line)
        try:
            return (Extended if "extended" in data else Tried).from_json(data, question)
        except KeyError as error:
            raise InputError(f"the key {error} is missing") from None
        except TypeError:
            raise InputError("it is not an entry of a ledger") from None


def _moves(listed: Any, question: Question) -> Generators:
    return tuple(Move.from_json(move, question.base, question.length) for move in listed)
