"""`python -m solvers` is the `checkcodes` program."""

from solvers.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
