"""`python -m solvers.z3 ARGS` is `checkcodes search --solver z3 ARGS`."""

from solvers.cli import search_with

if __name__ == "__main__":
    raise SystemExit(search_with("z3"))
