"""A pytest plugin: tests get the signals they rely on, and no process outlives a failed one."""

import ctypes
import signal
import sys
from contextlib import suppress

import psutil
import pytest

_PR_SET_CHILD_SUBREAPER = 36


def pytest_sessionstart():
    # A script that starts us in the background has SIGINT ignored, and every child inherits that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    if sys.platform == "linux":  # orphans become our children, so that we find them
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    spared = set(psutil.Process().children())  # those of fixtures, which end their own
    if callable(time_is_up := signal.getsignal(signal.SIGALRM)):

        def end_them_first(*arguments):  # or `with Popen(...)` would wait for them on its way out
            end_children(spared)
            time_is_up(*arguments)

        signal.signal(signal.SIGALRM, end_them_first)
    try:
        return (yield)
    except BaseException:
        end_children(spared)
        raise


def pytest_unconfigure():
    end_children(spared=set())


def end_children(spared):
    """With all their descendants."""
    while children := set(psutil.Process().children()) - spared:
        for child in children:
            with suppress(psutil.NoSuchProcess):
                for process in (*child.children(recursive=True), child):
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
        psutil.wait_procs(children)
