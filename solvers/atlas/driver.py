"""Fill the cells of an atlas in a folder, going on from what is there."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import require_format
from checkcodes.storage import (
    json_text,
    locked_folder,
    make_folder,
    naming,
    read_json,
    write_atomically,
)
from checkcodes.words import DIGITS
from solvers.atlas.cells import COLUMNS, LENGTH, Cell, Ladder
from solvers.atlas.climb import Climb
from solvers.atlas.views import picture, table
from solvers.running.bar import Bar
from solvers.running.processes import Failed, Finished, Message, run_jobs
from solvers.running.settings import Settings

ATLAS_FORMAT = "checkcodes-atlas/1"
INDEX, TABLE, PICTURE = "atlas.json", "atlas.md", "atlas.svg"
BASES = range(2, len(DIGITS) + 1)
LADDERS = {str(it): it for it in (Ladder(base, column) for base in BASES for column in COLUMNS)}
EFFORT = 5.0  # seconds


@dataclass(frozen=True)
class Atlas:
    """`cells` are those that this run has checked, and `unfinished` says why any are missing."""

    cells: list[Cell]
    reused: int
    unfinished: list[str]


def build(
    folder: Path,
    bases: Iterable[int],
    effort: float,
    settings: Settings,
    progress: Callable[[str], None],
    warn: Callable[[str], None],
) -> Atlas:
    """It covers these bases and those of earlier runs. An open cell is tried again only with a
    greater `effort` than it has had. The folder lists the cells of earlier runs as it did, until
    this one has checked them all again.
    """
    if not 0 <= effort < math.inf:
        raise InputError(f"the effort must be 0 seconds or more, not {effort:g}")
    deadline, asked = settings.deadline(), set(bases)
    with locked_folder(folder):
        tried = read_efforts(folder / INDEX)
        earlier = set(tried)
        make_folder(folder / "families")
        jobs = []
        for ladder in LADDERS.values():
            lost = not (folder / ladder.file).exists()
            fresh = lost or (ladder.base in asked and effort > tried.get(ladder, 0))
            if ladder.base in asked or ladder in tried:
                jobs.append(Climb(ladder, folder, effort if fresh else 0))
        jobs.sort(key=lambda job: job.effort <= tried.get(job.ladder, -1))  # new work first
        listed = read_json(folder / INDEX) if earlier else {}
        done: dict[Ladder, Cell] = {}
        unchecked = set(earlier)
        unfinished, bar = [], Bar()
        with run_jobs(jobs, settings.workers, deadline) as events:
            for event in events:
                match event:
                    case Finished(job, cell):
                        done[job.ladder] = cell
                        tried[job.ladder] = max(job.effort, tried.get(job.ladder, 0))
                        unchecked.discard(job.ladder)
                        listing = listed if unchecked else cells_json(_in_order(done))
                        _write_index(folder, listing, tried)
                    case Failed(job, cause):
                        unfinished.append(f"{job.ladder} failed: {cause}")
                        unchecked.discard(job.ladder)
                    case Message(_, text):
                        warn(text)
                progress(f"{bar(len(done), len(jobs))}, {len(done)} of {len(jobs)} cells")
        if left := len(jobs) - len(done) - len(unfinished):
            unfinished.append(f"{settings.out_of_time} with {left} cells to go")
        cells = _in_order(done)
        if not unchecked:
            _write_index(folder, cells_json(cells), tried)
            notes = "".join(f"\nUnfinished: {reason}.\n" for reason in unfinished)
            write_atomically(folder / TABLE, table(cells) + notes)
            write_atomically(folder / PICTURE, picture(cells))
    return Atlas(cells, len(earlier.intersection(done)), unfinished)


def cells_json(cells: Sequence[Cell]) -> dict[str, list[dict[str, Any]]]:
    return {
        "cells": [cell.to_json() for cell in cells if cell.ladder.column != LENGTH],
        "lengths": [cell.to_json() for cell in cells if cell.ladder.column == LENGTH],
    }


def read_efforts(path: Path) -> dict[Ladder, float]:
    """The seconds that each cell has had. Nothing else in the index is believed."""
    if not path.exists():
        if any((path.parent / name).exists() for name in (TABLE, PICTURE)):
            raise InputError(
                f"{path.parent} has no {INDEX}, so its {TABLE} or {PICTURE} is not ours"
            )
        return {}
    data = read_json(path)
    with naming(path):
        require_format(data, ATLAS_FORMAT, "efforts")
        efforts = data["efforts"]
        if not isinstance(efforts, dict) or not all(
            name in LADDERS and type(seconds) in (int, float) for name, seconds in efforts.items()
        ):
            raise InputError('"efforts" must give seconds for cells such as "base10-paper"')
    return {LADDERS[name]: seconds for name, seconds in efforts.items()}


def _in_order(done: dict[Ladder, Cell]) -> list[Cell]:
    return [done[ladder] for ladder in LADDERS.values() if ladder in done]


def _write_index(folder: Path, listing: dict[str, Any], tried: dict[Ladder, float]) -> None:
    efforts = {name: tried[ladder] for name, ladder in LADDERS.items() if ladder in tried}
    data = {"format": ATLAS_FORMAT, **listing, "efforts": efforts}
    write_atomically(folder / INDEX, json_text(data))
