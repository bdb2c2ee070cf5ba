"""A fresh Python process, with its time and its peak memory."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from tempfile import TemporaryFile
from threading import Thread

import psutil

Tick = Callable[[], None]

_RSS_BYTES = 1 if sys.platform == "darwin" else 2**10
_TICK_SECONDS, _SAMPLE_SECONDS = 0.2, 0.02


@dataclass(frozen=True)
class Process:
    code: int
    output: str
    seconds: float
    peak_mb: float  # of the largest process in its tree
    last_words: str = ""  # on standard error

    @property
    def failure(self) -> str:
        return f"exit code {self.code}" + f": {self.last_words:.200}" * bool(self.last_words)


def run_python(arguments: Sequence[str], tick: Tick, patience: float = math.inf) -> Process:
    """Call `tick` while it runs, and kill it after `patience` seconds."""
    counted = hasattr(os, "wait4")  # the system knows the peak; on Windows we must sample
    peak, seconds = 0, 0.0

    def wait() -> None:
        nonlocal peak, seconds
        if counted:
            with suppress(ChildProcessError):  # `kill` has seen it end
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
                peak = usage.ru_maxrss * _RSS_BYTES
        child.wait()
        seconds = time.perf_counter() - start

    with TemporaryFile() as out, TemporaryFile() as err:
        start = time.perf_counter()
        # -P: a file in the user's folder must not stand in for a package.
        child = subprocess.Popen([sys.executable, "-P", *arguments], stdout=out, stderr=err)
        waiter = Thread(target=wait)
        try:
            waiter.start()
            while waiter.is_alive() and time.perf_counter() - start < patience:
                if not counted:
                    peak = max(peak, _largest(child.pid))
                waiter.join(_TICK_SECONDS if counted else _SAMPLE_SECONDS)
                tick()
        finally:
            child.kill()
            waiter.join()
        out.seek(0)
        err.seek(0)
        output, said = (file.read().decode(errors="replace").strip() for file in (out, err))
    last_words = said.rpartition("\n")[2]
    return Process(child.returncode, output, round(seconds, 4), round(peak / 2**20, 1), last_words)


def _largest(pid: int) -> int:
    """The resident bytes of the largest process in this tree, now."""
    sizes = [0]
    with suppress(psutil.Error):
        for process in (root := psutil.Process(pid), *root.children(recursive=True)):
            sizes.append(process.memory_info().rss)
    return max(sizes)
