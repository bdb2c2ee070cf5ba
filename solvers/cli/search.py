"""Find a family of disjoint codes, verify it and print it."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from checkcodes.files import require_savable, save
from checkcodes.tables import family_text
from solvers.cli.options import (
    SEARCH_EXITS,
    add_question,
    add_settings,
    question_from,
    settings_from,
)
from solvers.cli.output import Exit, Progress, print_json
from solvers.search import search


def add_arguments(parser: ArgumentParser) -> None:
    add_question(parser)
    add_settings(parser)
    parser.add_argument("--out", type=Path, metavar="PATH", help="write the family to this file")


def run(args: Namespace) -> Exit:
    question, settings = question_from(args), settings_from(args)
    if args.out:
        require_savable(args.out, question.length)
    with Progress() as progress:
        result = search(question, settings, args.symmetry, progress.show)
    family = result.family and result.family.noting(command=args.command_line)
    try:
        if family and args.out:
            save(family, args.out)
    finally:  # a family that cannot be saved is still shown
        if args.json:
            head = {"status": result.status, "reason": result.reason}
            found = family.to_json() if family else {}
            print_json({**head, "question": question.to_json(), **result.statistics, **found})
        elif family:
            print(f"found and verified: {question}\nby {result.reason}\n\n{family_text(family)}")
        else:
            print(f"{result.status}: {question}\n{result.reason}")
    return SEARCH_EXITS[result.status]
