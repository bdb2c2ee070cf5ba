"""A fork for each job: it starts in a millisecond, with all that the parent has imported.

Linux only. `multiprocessing.Process` would refuse to start inside a `multiprocessing.Pool`.
"""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import NoReturn

from solvers.running.children import Children, Job, Report, cause_of_death, perform

_PR_SET_PDEATHSIG = 1


class Forks(Children):
    def __init__(self) -> None:
        self._running: dict[Connection, tuple[Job, int]] = {}

    def __len__(self) -> int:
        return len(self._running)

    def start(self, job: Job) -> None:
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, ValueError):  # there is none, or it is closed
                stream.flush()  # or the child might write the same text again
        reader, writer = Pipe(duplex=False)
        parent = os.getpid()
        # Ctrl-C reaches the whole process group. The child keeps it blocked, and the parent puts it
        # off until it knows whom to kill.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            if not (child := os.fork()):
                _live(job, writer, parent)
            self._running[reader] = (job, child)
        finally:
            writer.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def reports(self, seconds: float) -> Iterator[tuple[Job, Report]]:
        ready = wait(self._running, seconds)
        for pipe in [pipe for pipe in self._running if pipe in ready]:
            job, _ = self._running[pipe]
            try:
                report: Report = pipe.recv()
            except (EOFError, OSError):
                report = ("failed", cause_of_death(self._stop(pipe)))
            else:
                if report[0] != "message":
                    self._stop(pipe)
            yield job, report

    def close(self) -> None:
        for pipe in list(self._running):
            self._stop(pipe)

    def _stop(self, pipe: Connection) -> int:
        """The exit code. A child that is ending already keeps its own."""
        _, child = self._running[pipe]
        status = 0
        with suppress(ProcessLookupError, ChildProcessError):  # where SIGCHLD is ignored
            os.kill(child, signal.SIGKILL)
            _, status = os.waitpid(child, 0)
        del self._running[pipe]
        pipe.close()
        return os.waitstatus_to_exitcode(status)


def _live(job: Job, pipe: Connection, parent: int) -> NoReturn:
    """Whatever happens, the child never returns into its parent's code."""
    try:
        import ctypes

        # Linux then ends this child even if the parent is killed and cannot.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() == parent:
            os.dup2(2, 1)  # whatever a solver prints stays out of the results
            perform(job, pipe.send)
    finally:
        os._exit(1)
