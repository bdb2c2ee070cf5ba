"""`python -m solvers.pysat ARGS` is `checkcodes search --solver pysat ARGS`."""

from solvers.cli import search_with

if __name__ == "__main__":
    raise SystemExit(search_with("pysat"))
