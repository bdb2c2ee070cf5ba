"""Find a family: `search(Question(codes=4), Settings(solver="cpsat"))`."""

from solvers.running.settings import Settings
from solvers.search.driver import Result, search
from solvers.verdicts import Status

__all__ = ["Result", "Settings", "Status", "search"]
