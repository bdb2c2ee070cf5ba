"""`python -m solvers.milp ARGS` is `checkcodes search --solver milp ARGS`."""

from solvers.cli import search_with

if __name__ == "__main__":
    raise SystemExit(search_with("milp"))
