"""A progress bar in plain text, for any status line."""

import time
from collections.abc import Callable

_WIDTH = 20
_LEAST_SECONDS = 1.0  # a shorter look says nothing of the pace
_UNITS = (("years", 365 * 86_400), ("days", 86_400), ("h", 3_600), ("min", 60))


class Bar:
    """Call it with the work done and the work in all, in any unit.

    The time left assumes the mean pace since the first call. What was done by then, as in a resumed
    run, fills the bar and does not count toward the pace.

    >>> bar = Bar(clock=iter([0, 60]).__next__)
    >>> bar(10, 100)
    '[##..................] 10%'
    >>> bar(40, 100)
    '[########............] 40%, about 2 min left'
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._first: tuple[float, float] | None = None

    def __call__(self, done: float, total: float) -> str:
        now = self._clock()
        began, before = self._first = self._first or (now, done)
        percent = max(0, min(100, int(100 * done / total))) if total > 0 else 100
        text = f"[{'#' * (percent * _WIDTH // 100):.<{_WIDTH}}] {percent}%"
        if before < done < total and now - began >= _LEAST_SECONDS:
            text += f", about {_duration((total - done) * (now - began) / (done - before))} left"
        return text


def _duration(seconds: float) -> str:
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
