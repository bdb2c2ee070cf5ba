"""Jobs on a Dask cluster, with the events of `run_jobs`.

A solver cannot run in a Dask worker itself: it would hold the GIL, so that the worker missed its
heartbeats, and nothing could stop it. Nor can a worker call `run_jobs`, being a daemon with many
threads. So each thread of a worker keeps a runner, a plain process that calls `run_jobs` for it.
"""

import math
import os
import pickle
import re
import subprocess
import sys
import threading
import time
import uuid
from argparse import ArgumentParser
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection, Pipe
from queue import Empty, SimpleQueue
from typing import Any, Generic

from checkcodes.exceptions import InputError, InternalError
from solvers.running.processes import Event, Failed, Finished, J, Message, run_jobs

CONNECT_SECONDS = 10
_TICK_SECONDS = 0.2
_JOBS_PER_THREAD = 2  # one running and one waiting, so that no thread idles for a round trip


def add_scheduler(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run on this Dask scheduler's workers, on a trusted network only",
    )


def run_anywhere(
    jobs: Iterable[J],
    workers: int,
    deadline: float = math.inf,
    scheduler: str | None = None,
    preload: Sequence[str] = (),
) -> AbstractContextManager[Iterator[Event[J]]]:
    """On the scheduler's cluster if there is an address, and else in `workers` local processes.

    The modules in `preload` are imported once before the forks, and not again by every job.
    """
    if scheduler is not None:
        return run_on_cluster(jobs, scheduler, deadline, preload)
    for module in preload:
        import_module(module)
    return run_jobs(jobs, workers, deadline)


def run_on_cluster(
    jobs: Iterable[J], address: str, deadline: float = math.inf, preload: Sequence[str] = ()
) -> AbstractContextManager[Iterator[Event[J]]]:
    """As `run_jobs`, for jobs that can be pickled, as many at a time as the cluster has threads.

    The job of a worker that dies starts again on another, and still ends in just one event. With
    no worker at all, the events are ticks until one joins.
    """
    return closing(_events(iter(jobs), address, deadline, tuple(preload)))


@dataclass
class _Flight(Generic[J]):
    job: J
    future: Any
    heard: int = 0  # messages passed on


def _events(
    jobs: Iterator[J], address: str, deadline: float, preload: tuple[str, ...]
) -> Generator[Event[J], None, None]:
    topic = f"checkcodes-{uuid.uuid4().hex}"
    flights: dict[str, _Flight[J]] = {}
    news: SimpleQueue[tuple[str, int | None, bytes]] = SimpleQueue()  # no index: the job has ended
    with _connected(address, deadline) as client:
        client.subscribe_topic(topic, lambda event: news.put(event[1]))
        room, counted = 0, -math.inf
        while (left := deadline - time.monotonic()) > 0:
            if client.status != "running":
                raise ConnectionError
            if time.monotonic() > counted + 1:  # workers come and go
                room = _JOBS_PER_THREAD * max(1, sum(client.nthreads().values()))
                counted = time.monotonic()
            while len(flights) < room and (job := next(jobs, None)) is not None:
                key = f"checkcodes-{uuid.uuid4().hex}"
                future = client.submit(_task, pickle.dumps(job), preload, topic, key, key=key)
                flights[key] = _Flight(job, future)
                future.add_done_callback(lambda done: news.put((done.key, None, b"")))
            if not flights:
                return
            try:
                key, index, message = news.get(timeout=min(left, _TICK_SECONDS))
            except Empty:
                yield None
                continue
            if index is None:
                yield from _landing(flights, key, news)
            elif (flight := flights.get(key)) and index == flight.heard:
                flight.heard += 1
                yield Message(flight.job, pickle.loads(message))


def _landing(
    flights: dict[str, _Flight[J]], key: str, news: SimpleQueue[Any]
) -> Iterator[Event[J]]:
    """The last events of a job. Messages that its result overtook come with the result."""
    from distributed import KilledWorker

    flight = flights[key]
    try:
        messages, event, value = pickle.loads(flight.future.result(timeout=_TICK_SECONDS * 10))
    except TimeoutError:  # the worker died with the result, and the job runs again
        flight.future.add_done_callback(lambda done: news.put((key, None, b"")))
        return
    except KilledWorker:
        messages, event, value = [], Failed, "every worker that took it died"
    except ImportError as error:
        raise InputError(f"every machine of the cluster needs checkcodes: {error}") from None
    del flights[key]
    yield from (Message(flight.job, message) for message in messages[flight.heard :])
    if event is None:
        raise value
    yield event(flight.job, value)


@contextmanager
def _connected(address: str, deadline: float) -> Iterator[Any]:
    try:
        from distributed import Client
        from distributed.client import FutureCancelledError
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    # Dask's own refusal of an address leaves half a client behind, which complains at exit.
    form = re.fullmatch(r"(?:(?:tcp|tls|wss?)://)?(?:[\w.-]+|\[[\w:.]+\]):([0-9]{1,5})", address)
    if not form or not 0 < int(form[1]) < 2**16:
        raise InputError(f"{address!r:.80} is no scheduler's address; write tcp://HOST:PORT")
    patience = min(CONNECT_SECONDS, max(1, deadline - time.monotonic()))
    try:
        client: Any = Client(address, timeout=patience, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach the scheduler at {address:.80}: {error}") from None
    try:
        yield client
    except (OSError, FutureCancelledError):
        raise InputError(f"lost the scheduler at {address:.80}") from None
    finally:
        with suppress(OSError):
            client.close()  # the scheduler then cancels what is in flight


# What follows runs on the workers.

_thread = threading.local()


class _Runner:
    """It ends, and its job with it, when the pipe closes: so also when the worker is killed."""

    def __init__(self) -> None:
        self.pipe, far_end = Pipe()
        with far_end:
            self.process = subprocess.Popen(
                [sys.executable, "-m", __name__, str(far_end.fileno())],
                pass_fds=[far_end.fileno()],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                stdin=subprocess.DEVNULL,
                start_new_session=True,
            )

    def close(self) -> None:
        self.pipe.close()
        self.process.wait()


def _task(job: bytes, preload: tuple[str, ...], topic: str, key: str) -> bytes:
    from distributed import get_worker

    worker = get_worker()
    runner = vars(_thread).pop("runner", None)
    if runner is None or runner.process.poll() is not None:
        runner = _Runner()
    messages: list[Any] = []
    try:
        runner.pipe.send((job, preload))
        # Dask cannot stop a task that has begun. It only marks it.
        while (task := worker.state.tasks.get(key)) and task.state != "cancelled":
            if runner.pipe.poll(_TICK_SECONDS):
                event, value = runner.pipe.recv()
                if event is not Message:
                    _thread.runner = runner
                    return pickle.dumps((messages, event, value))
                worker.log_event(topic, (key, len(messages), pickle.dumps(value)))
                messages.append(value)
        cause = "it was cancelled"
    except (EOFError, OSError):
        cause = "the process that ran it died"
    runner.close()
    return pickle.dumps((messages, Failed, cause))


def _serve(pipe: Connection) -> None:
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_run_one(pipe, *pipe.recv()))


def _run_one(pipe: Connection, job: bytes, preload: tuple[str, ...]) -> tuple[Any, Any]:
    try:
        with run_anywhere([pickle.loads(job)], 1, preload=preload) as events:
            for event in events:
                if pipe.poll():  # nothing is sent during a job, so this is the end of the pipe
                    raise EOFError
                match event:
                    case Message(_, value):
                        pipe.send((Message, value))
                    case Finished(_, value):
                        return Finished, value
                    case Failed(_, cause):
                        return Failed, cause
    except (InputError, InternalError) as error:
        return None, error
    except (ImportError, AttributeError) as error:
        return None, InputError(f"a worker's installation differs from this one: {error}")
    raise AssertionError("a job ends in an event")


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])))
