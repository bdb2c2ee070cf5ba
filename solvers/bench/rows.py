"""A benchmark's measurements, and the folder that keeps them."""

import csv
import hashlib
import io
import os
import platform
from dataclasses import asdict, dataclass, fields
from importlib.metadata import version
from pathlib import Path
from typing import Any

import psutil

import checkcodes
import checkcodes_encodings
import solvers
from checkcodes.exceptions import InputError
from checkcodes.family import require_format
from checkcodes.storage import json_text, naming, read_json, write_atomically

BENCH_FORMAT = "checkcodes-bench/1"

Key = tuple[str, str, str, int]  # experiment, instance, configuration, seed


@dataclass(frozen=True)
class Row:
    """One run. `status` is a verdict, `timeout` or `failed`; where nothing is solved, `done`."""

    experiment: str
    instance: str
    configuration: str
    seed: int
    status: str
    seconds: float
    peak_mb: float
    symmetry: str | None = None  # the one named or, for `auto`, the one that succeeded
    encoding: str | None = None
    import_seconds: float | None = None
    encode_seconds: float | None = None
    solve_seconds: float | None = None
    verify_seconds: float | None = None
    variables: int | None = None
    constraints: int | None = None
    literals: int | None = None
    remark: str | None = None

    @property
    def key(self) -> Key:
        return (self.experiment, self.instance, self.configuration, self.seed)

    @property
    def solved(self) -> bool:
        return self.status not in ("timeout", "failed", "unknown")


@dataclass
class Results:
    """Rows are comparable only under the same `conditions`: cutoff, versions and machine."""

    conditions: dict[str, Any]
    rows: list[Row]

    @staticmethod
    def read(path: Path) -> "Results":
        data = read_json(path)
        with naming(path):
            require_format(data, BENCH_FORMAT, "cutoff", "versions", "machine", "rows")
            try:
                rows = [Row(**row) for row in data["rows"]]
            except TypeError:
                raise InputError('"rows" is not a list of benchmark rows') from None
        return Results({key: data[key] for key in ("cutoff", "versions", "machine")}, rows)

    @staticmethod
    def resume(folder: Path, cutoff: float) -> "Results":
        if not (folder / "results.json").exists():
            return Results({"cutoff": cutoff, **_environment()}, [])
        earlier = Results.read(folder / "results.json")
        if (used := earlier.conditions["cutoff"]) != cutoff:
            raise InputError(f"{folder} holds runs with a cutoff of {used} s; choose another --out")
        return earlier

    def changes(self) -> list[str]:
        """What differs now from when the rows were measured."""
        return [key for key, value in _environment().items() if self.conditions[key] != value]

    def to_json(self) -> dict[str, Any]:
        return {"format": BENCH_FORMAT, **self.conditions, "rows": list(map(asdict, self.rows))}

    def write(self, folder: Path) -> None:
        write_atomically(folder / "results.json", json_text(self.to_json()))
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(field.name for field in fields(Row))
        writer.writerows(map(_inert, asdict(row).values()) for row in self.rows)
        write_atomically(folder / "results.csv", text.getvalue())


def _inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if formula else cell


def _environment() -> dict[str, Any]:
    return {"versions": _versions(), "machine": _machine()}


def _versions() -> dict[str, str]:
    """With a digest of our own source, which can change while its version does not."""
    source = hashlib.sha256()
    for package in (checkcodes, checkcodes_encodings, solvers):
        for file in sorted(Path(package.__path__[0]).rglob("*.py")):
            source.update(file.read_bytes())
    packages = ("checkcodes", "ortools", "python-sat", "z3-solver")
    versions = {name: version(name) for name in packages}
    return {"python": platform.python_version(), **versions, "source": source.hexdigest()[:12]}


def _machine() -> dict[str, Any]:
    processor, cpuinfo = platform.machine(), Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else ():
        if line.startswith("model name"):
            processor = line.partition(":")[2].strip()
    return {
        "system": platform.system(),
        "processor": processor,
        "cores": os.cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 2**30),
    }
