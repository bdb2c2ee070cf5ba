"""The ledger: a file of JSON lines that only grows, and from which a sweep goes on.

A line counts once its newline is written. Whatever follows the last one was cut short by a kill or
a full disk, and is dropped.
"""

import json
import lzma
import os
from collections import Counter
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
from solvers.sweep.attempts import MAX_ROUND, METHODS, Verdict, budget
from solvers.sweep.cases import Case
from solvers.sweep.parts import Part, Piece

LEDGER_FORMAT = "checkcodes-ledger/1"
LEDGER, PACKED, SUMMARY = "ledger.jsonl", "ledger.jsonl.xz", "summary.md"
FAMILY, SYMMETRY, BEST = "family.json", "symmetry.json", "best.json"

MAX_UNPACKED_BYTES = 2**30

_TYPES = {
    "seconds": (int, float),
    "log_nodes": (int, float, NoneType),
    "every_naming": (bool,),
    "done": (int, NoneType),
    "fingerprint": (str,),
}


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
class Discovered:
    """The cases that were found with this seed, other than by extending a group."""

    seed: int
    cases: tuple[Case, ...]

    def to_json(self, question: Question) -> dict[str, Any]:
        return {"discovered": self.seed, "cases": [case.to_json() for case in self.cases]}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Discovered":
        require_integer("the seed", data["discovered"], 0)
        cases = tuple(Case.from_json(case, question) for case in data["cases"])
        return Discovered(data["discovered"], cases)


@dataclass(frozen=True)
class Spread:
    """A step of a try that spans the workers. Its last step is a `Tried`.

    The piece with the number `done` is replaced by these `pieces`, which take the next numbers.
    Without one, they replace all the pieces that the case had.
    """

    case: Case
    method: str
    round: int
    fingerprint: str
    done: int | None
    nodes: int
    seconds: float
    pieces: tuple[Piece, ...]

    def to_json(self, question: Question) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        return {**self.case.to_json(), **data}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Spread":
        require_choice("method", data["method"], METHODS[1:])
        require_integer("the round", data["round"], 1, MAX_ROUND)
        require_integer("nodes", data["nodes"], 0)
        _require_types(data, "seconds", "done", "fingerprint")
        pieces = tuple(tuple(_part(*part) for part in piece) for piece in data["pieces"])
        values = {field.name: data[field.name] for field in fields(Spread)}
        return Spread(**{**values, "case": Case.from_json(data, question), "pieces": pieces})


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
    nodes: int = 0

    def to_json(self, question: Question) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        data["namings"] = [move.to_json() for move in self.namings]
        asked = {"errors": list(self.case.asks(question).errors), "budget": budget(self.round)}
        return {**self.case.to_json(), **asked, **data}

    @staticmethod
    def from_json(data: Any, question: Question) -> "Tried":
        data = {"nodes": 0, **data}
        require_choice("method", data["method"], METHODS)
        require_choice("verdict", data["verdict"], list(Verdict))
        require_integer("the round", data["round"], 1, MAX_ROUND)
        for key in ("seed", "codes", "misses", "nodes"):
            require_integer(key, data[key], 0)
        _require_types(data, "seconds", "log_nodes", "every_naming")
        values = {field.name: data[field.name] for field in fields(Tried)}
        values["case"], values["verdict"] = Case.from_json(data, question), Verdict(data["verdict"])
        return Tried(**{**values, "namings": _moves(data["namings"], question)})


Entry = Extended | Discovered | Spread | Tried

_KINDS: dict[str, type[Entry]] = {"extended": Extended, "discovered": Discovered, "pieces": Spread}


def read_ledger(folder: Path) -> tuple[Question, list[Entry]]:
    """It takes no lock, so it may look at a sweep that is running. The ledger may be packed."""
    path = _stored(folder)
    with naming(path):
        head, *lines = _text(path).split(b"\n")
        data = parse_json(head)
        require_format(data, LEDGER_FORMAT, "question")
        question = Question.from_json(data["question"])
        entries = [_entry(n, line, question) for n, line in enumerate(lines[:-1], 2)]
        _require_order(entries)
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
        if not _stored(folder).exists():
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
            if not path.exists():
                write_atomically(path, _text(folder / PACKED))
            whole = path.read_bytes().rfind(b"\n") + 1
            if not whole:
                raise InputError("its first line is cut short")
            file = path.open("ab", buffering=0)
        with file:
            file.truncate(whole)
            yield Ledger(question, earlier, path, file)


def _stored(folder: Path) -> Path:
    packed = (folder / PACKED).exists() and not (folder / LEDGER).exists()
    return folder / (PACKED if packed else LEDGER)


def _text(path: Path) -> bytes:
    if path.name != PACKED:
        return path.read_bytes()
    try:
        with lzma.open(path) as file:
            text = file.read(MAX_UNPACKED_BYTES + 1)
    except (lzma.LZMAError, EOFError) as error:
        raise InputError(f"it is damaged: {error}") from None
    if len(text) > MAX_UNPACKED_BYTES:
        raise InputError("unpacked, it is larger than the limit of 1 GiB")
    return text


def _require_order(entries: list[Entry]) -> None:
    """A naming follows its parent, and a piece is done once, after it was handed out."""
    seen: set[str | None] = {None}
    made: Counter[tuple[str, str]] = Counter()
    waiting: dict[tuple[str, str], set[int]] = {}
    for entry in entries:
        cases = entry.cases if isinstance(entry, Extended | Discovered) else (entry.case,)
        for case in cases:
            if case.parent not in seen:
                raise InputError(f"it is damaged: the case {case.id} comes before its parent")
            seen.add(case.id)
        if isinstance(entry, Spread):
            key = (entry.case.id, entry.method)
            if entry.done is not None and entry.done not in waiting.get(key, ()):
                raise InputError(f"it is damaged: the case {key[0]} has no piece {entry.done}")
            kept = set() if entry.done is None else waiting[key] - {entry.done}
            waiting[key] = kept.union(range(made[key], made[key] + len(entry.pieces)))
            made[key] += len(entry.pieces)


def _require_types(data: Any, *keys: str) -> None:
    for key in keys:
        if type(data[key]) not in _TYPES[key]:
            raise InputError(f'"{key}" cannot be {data[key]!r:.40}')


def _part(nodes: Any, taken: Any, barred: Any) -> Part:
    for number in (nodes, *taken, *barred):
        require_integer("a number in a piece", number, 0)
    return Part(nodes, tuple(taken), tuple(barred))


def _entry(number: int, line: bytes, question: Question) -> Entry:
    with naming(f"line {number} is damaged"):
        data = parse_json(line)
        try:
            kind = next((_KINDS[key] for key in _KINDS if key in data), Tried)
            return kind.from_json(data, question)
        except KeyError as error:
            raise InputError(f"the key {error} is missing") from None
        except TypeError:
            raise InputError("it is not an entry of a ledger") from None


def _moves(listed: Any, question: Question) -> Generators:
    return tuple(Move.from_json(move, question.base, question.length) for move in listed)
