"""Jobs in child processes.

Solvers hold the GIL, overrun their own time limits and sometimes crash. The one control that always
works is to run them in a child, and kill it.
"""

import math
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar

from checkcodes.exceptions import InputError, InternalError

Emit = Callable[[Any], None]
J = TypeVar("J", bound=Callable[[Emit], Any])  # a job, which may emit messages while it runs

_TICK_SECONDS = 0.2
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Message(Generic[J]):
    job: J
    value: Any


@dataclass(frozen=True)
class Finished(Generic[J]):
    job: J
    value: Any


@dataclass(frozen=True)
class Failed(Generic[J]):
    job: J
    cause: str


Event = Message[J] | Finished[J] | Failed[J] | None  # None is a tick, for showing progress


def run_jobs(
    jobs: Iterable[J], workers: int, deadline: float = math.inf
) -> AbstractContextManager[Iterator[Event[J]]]:
    """Run each job in a child of its own, `workers` at a time, and report what happens.

    Use it as `with run_jobs(...) as events`. The events end with the jobs or at the deadline, and
    no child outlives the block. A job's InputError or InternalError is raised here.
    """
    return closing(_events(iter(jobs), workers, deadline))


def _events(jobs: Iterator[J], workers: int, deadline: float) -> Generator[Event[J], None, None]:
    running: dict[Connection, tuple[J, BaseProcess]] = {}
    try:
        while (left := deadline - time.monotonic()) > 0:
            while len(running) < workers and (job := next(jobs, None)) is not None:
                _start(job, running)
            if not running:
                return
            ready = wait(running, min(left, _TICK_SECONDS))
            if not ready:
                yield None
            for pipe in [pipe for pipe in running if pipe in ready]:
                job, process = running[pipe]
                try:
                    event, value = pipe.recv()
                except (EOFError, OSError):
                    process.join()
                    event, value = Failed, _cause_of_death(process.exitcode)
                if event is not Message:
                    _stop(pipe, running)
                if event is None:
                    raise value
                yield event(job, value)
    finally:
        for pipe in list(running):
            _stop(pipe, running)


def _start(job: J, running: dict[Connection, tuple[J, BaseProcess]]) -> None:
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(job, writer, os.getpid()))
    # Ctrl-C reaches the whole process group. The child keeps it blocked, and the parent puts it
    # off until it knows whom to kill.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        process.start()
        running[reader] = (job, process)
    finally:
        writer.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _stop(pipe: Connection, running: dict[Connection, tuple[J, BaseProcess]]) -> None:
    _, process = running[pipe]
    process.kill()
    process.join()
    pipe.close()
    del running[pipe]


def _child(job: Callable[[Emit], Any], pipe: Connection, parent: int) -> None:
    _die_with(parent)
    os.dup2(2, 1)  # whatever a solver prints stays out of the results
    try:
        pipe.send((Finished, job(lambda value: pipe.send((Message, value)))))
    except (InputError, InternalError) as error:
        pipe.send((None, error))
    except MemoryError:
        pipe.send((Failed, "it ran out of memory"))
    except Exception as error:
        pipe.send((Failed, f"it raised {type(error).__name__}: {error}"))


def _die_with(parent: int) -> None:
    """Have Linux end this child even if the parent is killed and cannot."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def _cause_of_death(exit_code: int | None) -> str:
    if exit_code is None or exit_code >= 0:
        return f"it exited with code {exit_code} and no answer"
    if exit_code == -signal.SIGKILL:
        return "it was killed by SIGKILL, as happens when the system runs out of memory"
    return f"it crashed with signal {-exit_code} ({signal.strsignal(-exit_code)})"
