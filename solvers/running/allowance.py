"""A budget of processor time, for work that counts no conflicts and cannot be interrupted."""

import signal
from collections.abc import Callable
from typing import TypeVar

from solvers.running.processes import Emit, Failed, Finished, run_jobs

T = TypeVar("T")

CONFLICTS_PER_SECOND = 25_000  # roughly CaDiCaL's pace on these models


def within_budget(conflicts: int, work: Callable[[], T]) -> T | None:
    """What `work` returns, or None if it needs more time than so many conflicts would take."""

    def job(emit: Emit) -> T:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)  # which ends the process
        signal.setitimer(signal.ITIMER_PROF, max(conflicts / CONFLICTS_PER_SECOND, 0.001))
        value = work()
        signal.setitimer(signal.ITIMER_PROF, 0)
        return value

    with run_jobs([job], 1) as events:
        for event in events:
            if isinstance(event, Finished):
                value: T = event.value
                return value
            if isinstance(event, Failed) and f"signal {signal.SIGPROF:d} " not in event.cause:
                raise RuntimeError(event.cause)
    return None
