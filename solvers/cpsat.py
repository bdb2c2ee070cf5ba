"""`python -m solvers.cpsat ARGS` is `checkcodes search --solver cpsat ARGS`."""

from solvers.cli import search_with

if __name__ == "__main__":
    raise SystemExit(search_with("cpsat"))
