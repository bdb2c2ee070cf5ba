"""What commands print: results on standard output, progress on standard error."""

import json
import os
import sys
import time
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any, Self


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL = 70  # EX_SOFTWARE
    INTERRUPTED = 130


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data))


def table_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


class Progress:
    """One status line with the elapsed time, shown on a terminal once the work has lasted."""

    _QUIET_SECONDS = 0.5
    _REDRAW_SECONDS = 0.1

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next_draw = self._start + self._QUIET_SECONDS
        self._drawn = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._erase()

    def show(self, status: str) -> None:
        now = time.monotonic()
        if now >= self._next_draw and sys.stderr.isatty():
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            line = f"[{now - self._start:.0f} s] {status}"[: width - 1]
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
            self._next_draw, self._drawn = now + self._REDRAW_SECONDS, True

    def log(self, message: str) -> None:
        """A line that stays, on a terminal or not."""
        self._erase()
        elapsed = time.monotonic() - self._start
        print(f"[{elapsed:.1f} s] {message}", file=sys.stderr, flush=True)

    def _erase(self) -> None:
        if self._drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._drawn = False
