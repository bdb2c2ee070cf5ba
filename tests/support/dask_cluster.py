"""A real Dask scheduler and workers, as processes on loopback, and small jobs to give them."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Thread

import psutil

from checkcodes.exceptions import InputError

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, program, *arguments):
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dask", program, *LOOPBACK, *map(str, arguments)],
            cwd=self.folder,
            env={**os.environ, "PYTHONPATH": str(Path(__file__).parent)},
            stderr=subprocess.DEVNULL,
        )
        self.processes.append(psutil.Process(process.pid))
        return self.processes[-1]

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", 0, "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self, nanny=False):
        """Under a nanny, as by default in Dask, the worker is a daemon process."""
        options = ["--nthreads", 1, "--local-directory", self.folder]
        return self.start("worker", self.address, *options, "--nanny" if nanny else "--no-nanny")

    def stop(self):
        for process in self.processes:
            with suppress(psutil.NoSuchProcess):
                for member in (process, *process.children(recursive=True)):
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
                process.wait()


@contextmanager
def cluster_in(folder):
    cluster = Cluster(folder)
    try:
        cluster.start_scheduler()
        yield cluster
    finally:
        cluster.stop()


@contextmanager
def throttled(address, bits_per_second):
    """The address of a proxy on loopback, a slow link to the scheduler at `address`."""
    port = int(address.rpartition(":")[2])

    def carry(source, sink):
        with suppress(OSError):
            while data := source.recv(2**15):
                time.sleep(8 * len(data) / bits_per_second)
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def link(near):
        with suppress(OSError), near, socket.create_connection(("127.0.0.1", port)) as far:
            Thread(target=carry, args=(near, far), daemon=True).start()
            carry(far, near)

    def accept():
        with suppress(OSError):
            while True:
                Thread(target=link, args=server.accept()[:1], daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        Thread(target=accept, daemon=True).start()
        try:
            yield f"tcp://127.0.0.1:{server.getsockname()[1]}"
        finally:
            server.shutdown(socket.SHUT_RDWR)


@dataclass(frozen=True)
class Square:
    number: int

    def __call__(self, emit):
        emit("first")
        emit("second")
        return self.number**2


@dataclass(frozen=True)
class Waiting:
    """Says which process it is, and ends once the file exists."""

    file: Path

    def __call__(self, emit):
        emit(os.getpid())
        wait_for(self.file.exists)
        return os.getpid()


@dataclass(frozen=True)
class Echo:
    data: bytes

    def __call__(self, emit):
        os.write(1, b"chatter\n")
        return self.data


@dataclass(frozen=True)
class Noise:
    """A result that no compression shortens, as a packed proof."""

    size: int

    def __call__(self, emit):
        return os.urandom(self.size)


def crash(emit):
    os._exit(7)


def refuse(emit):
    raise InputError("no such thing")
