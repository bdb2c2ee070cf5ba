"""The flags that say which formula to build, for `prove` and `export`."""

from argparse import ArgumentParser, Namespace

from checkcodes.files import load
from solvers.certificates.formula import Goal, chosen_structure
from solvers.cli.options import add_question, question_from


def add_goal(parser: ArgumentParser) -> None:
    add_question(parser, symmetry="none")
    add = parser.add_argument_group("the formula").add_argument
    add("--only", metavar="FAMILY", help="refute every answer but this one, to show it is unique")
    add(
        "--no-symmetry-breaking",
        action="store_true",
        help="keep the families that differ only in the order of codes or the names of digits",
    )


def goal_from(args: Namespace, encoding: str = "direct", amo: str = "pairwise") -> Goal:
    question = question_from(args)
    structure = chosen_structure(args.symmetry, question)
    only = None if args.only is None else load(args.only)
    return Goal(question, structure, only, not args.no_symmetry_breaking, encoding, amo)
