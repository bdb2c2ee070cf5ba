"""Try group after group: `sweep(Question(codes=7), "out/seven", Settings(workers=2))`."""

from solvers.sweep.driver import Result, sweep

__all__ = ["Result", "sweep"]
