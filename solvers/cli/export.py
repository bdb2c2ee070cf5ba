"""Write a question as DIMACS for any outside solver. `checkcodes import` reads its answer."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from checkcodes.exceptions import InputError
from checkcodes.outputs import is_standard_output, require_ending
from checkcodes.storage import require_writable, write_atomically
from solvers.certificates.exporting import export
from solvers.certificates.folder import pack
from solvers.cli.goals import add_goal, goal_from
from solvers.cli.options import add_settings
from solvers.cli.output import Exit, print_json, signs_of_life, warn


def add_arguments(parser: ArgumentParser) -> None:
    add_goal(parser)
    add_settings(parser, "encoding", "amo", encoding="direct")
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="shuffle variables and clauses (default: do not)")
    add("--out", type=Path, metavar="FILE", help="packed if .xz (default: -, standard output)")


def run(args: Namespace) -> Exit:
    goal = goal_from(args, args.encoding, args.amo)
    out = None if args.out is None or is_standard_output(args.out) else args.out
    if out:
        require_ending(out, (".cnf", ".dimacs", ".xz"))
        require_writable(out)
    elif args.json:
        raise InputError("--json needs --out FILE, since the formula would take standard output")
    with signs_of_life("encoding"):
        result = export(goal, args.command_line, args.seed)
    if goal.unauditable:
        warn(f"`import` will read a model of this formula, but no proof: {goal.unauditable}")
    if not out:
        sys.stdout.buffer.write(result.text)
        return Exit.YES
    write_atomically(out, pack(result.text) if out.suffix.lower() == ".xz" else result.text)
    if args.json:
        print_json({"file": str(out), "variables": result.variables, "clauses": result.clauses})
    else:
        print(f"{result.variables:,} variables and {result.clauses:,} clauses written to {out}")
    return Exit.YES
