"""The flags that say which formula to build, for `prove` and `export`."""

from argparse import ArgumentParser, Namespace

from checkcodes.exceptions import InputError
from checkcodes.files import load
from checkcodes_encodings.recipes import named_symmetry
from solvers.certificates.formula import Goal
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


def goal_from(args: Namespace) -> Goal:
    question = question_from(args)
    if args.symmetry == "auto":
        raise InputError("a formula needs one symmetry, not auto: give none, a recipe or a file")
    only = None if args.only is None else load(args.only)
    symmetry = None if args.symmetry == "none" else named_symmetry(args.symmetry, question)
    return Goal(question, symmetry, only, not args.no_symmetry_breaking)
