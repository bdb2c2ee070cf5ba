"""Write a question as DIMACS for any outside solver. `checkcodes import` reads its answer."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from checkcodes.exceptions import InputError
from checkcodes.storage import require_writable, write_atomically
from solvers.certificates.exchange import export_text
from solvers.certificates.folder import pack
from solvers.cli.goals import add_goal, goal_from
from solvers.cli.output import Exit, print_json


def add_arguments(parser: ArgumentParser) -> None:
    add_goal(parser)
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="packed if it ends in .xz (default: standard output)",
    )


def run(args: Namespace) -> Exit:
    goal = goal_from(args)
    if args.out:
        require_writable(args.out)
    elif args.json:
        raise InputError("--json needs --out, since the formula would take standard output")
    formula = goal.formula()
    text = export_text(goal, formula, args.command_line)
    if not args.out:
        sys.stdout.buffer.write(text)
        return Exit.YES
    write_atomically(args.out, pack(text) if args.out.suffix == ".xz" else text)
    variables, clauses = formula.cnf.variables, len(formula.cnf)
    if args.json:
        print_json({"file": str(args.out), "variables": variables, "clauses": clauses})
    else:
        print(f"{variables:,} variables and {clauses:,} clauses written to {args.out}")
    return Exit.YES
