"""`python -m solvers.cover ARGS` is `checkcodes search --solver cover ARGS`."""

from solvers.cli import search_with

if __name__ == "__main__":
    raise SystemExit(search_with("cover"))
