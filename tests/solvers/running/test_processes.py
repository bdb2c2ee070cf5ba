"""Whatever a solver does, the command ends, says why, and leaves no process behind."""

import os
import pty
import signal
import subprocess
import sys
import time

import psutil
import pytest

from checkcodes import Question
from checkcodes_encodings import ENCODINGS
from solvers.running.processes import Finished, run_jobs
from solvers.search import Settings, Status, search


def exhaust_memory(*_):
    raise MemoryError


@pytest.mark.parametrize(
    ("accident", "cause"),
    [
        (lambda *_: os.kill(os.getpid(), signal.SIGKILL), "runs out of memory"),
        (lambda *_: os.kill(os.getpid(), signal.SIGTERM), "signal 15"),
        (lambda *_: os._exit(7), "code 7"),
        (exhaust_memory, "ran out of memory"),
        (lambda *_: time.sleep(600), "time limit"),
    ],
)
def test_an_accident_gives_unknown_with_its_cause(monkeypatch, accident, cause):
    before = psutil.Process().children()
    monkeypatch.setitem(ENCODINGS, "direct", accident)
    result = search(Question(), Settings(time_limit=2 if cause == "time limit" else 300))
    assert result.status == Status.UNKNOWN
    assert cause in result.reason
    assert psutil.Process().children() == before


def test_every_job_ends_in_one_event():
    with run_jobs([lambda emit, n=n: n * n for n in range(6)], 2) as events:
        assert sorted(e.value for e in events if isinstance(e, Finished)) == [0, 1, 4, 9, 16, 25]


def solving(solver, **streams):
    """A search that cannot finish, and its children once each is at work."""
    command = [sys.executable, "-m", "solvers", "search", "--solver", solver, "--codes", "8"]
    parent = psutil.Popen([*command, "--time-limit", "120"], start_new_session=True, **streams)
    while not (children := parent.children()) or min(c.cpu_times().user for c in children) < 0.8:
        assert parent.poll() is None
        time.sleep(0.05)
    return parent, children


@pytest.mark.parametrize("solver", ["cpsat", "pysat", "z3", "portfolio"])
def test_ctrl_c_stops_everything(solver):
    parent, children = solving(solver, stderr=subprocess.PIPE)
    os.killpg(parent.pid, signal.SIGINT)
    assert parent.communicate(timeout=60)[1] == b"checkcodes: interrupted\n"
    assert parent.returncode == 130
    assert not any(child.is_running() for child in children)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ties a child to its parent")
def test_a_killed_command_takes_its_solver_along():
    parent, (child,) = solving("pysat")
    parent.kill()
    parent.wait()
    for _ in range(600):
        try:
            if child.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.05)
    child.kill()
    pytest.fail("the solver outlived its parent")


def test_a_terminal_shows_progress():
    screen, terminal = pty.openpty()
    parent, _ = solving("pysat", stderr=terminal)
    shown = os.read(screen, 1000).decode()
    parent.send_signal(signal.SIGINT)
    parent.wait()
    os.close(screen)
    os.close(terminal)
    assert "pysat, round 1: symmetry" in shown
