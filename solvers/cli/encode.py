"""Add the check digit to numbers, given as arguments or one a line on standard input."""

import argparse
import sys
from collections.abc import Iterator

from checkcodes import InputError, ValidationError
from checkcodes.checkdigits import Scheme
from solvers.cli.families import add_family_arguments, gather
from solvers.cli.output import Exit
from solvers.cli.streams import given_numbers, print_json_list


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser)
    parser.add_argument(
        "numbers", nargs="*", metavar="DIGITS", help="a number, less its check digit"
    )
    parser.add_argument("--code", type=int, default=1, metavar="I", help="which code (default: 1)")
    parser.add_argument(
        "--position",
        default="last",
        metavar="WHERE",
        help="where the check digit goes: first, middle, last (the default) or a number from 1",
    )
    parser.add_argument("--all", action="store_true", help="list all the numbers of the code")


def run(args: argparse.Namespace) -> Exit:
    if args.all and args.numbers:
        raise InputError("give either numbers or --all, not both")
    scheme = Scheme(gather(args.family, args.entry).family)
    completions = scheme.completions(args.code, args.position)
    words = iter(completions.values()) if args.all else _encoded(scheme, args)
    if args.numbers and args.numbers != ["-"]:
        words = iter(list(words))  # one bad argument, and nothing is printed
    if args.json:
        whole = print_json_list("words", (f'"{word}"' for word in words), {"code": args.code})
        return Exit.YES if whole else Exit.BAD_INPUT
    for word in words:
        sys.stdout.write(word + "\n")
    return Exit.YES


def _encoded(scheme: Scheme, args: argparse.Namespace) -> Iterator[str]:
    completions = scheme.completions(args.code, args.position)
    for line, text in given_numbers(args.numbers, args.family[0]):
        try:
            yield completions.get(text) or scheme.encode(text, args.code, args.position)
        except ValidationError as error:
            where = f"line {line}: " if line else ""
            raise InputError(f"{where}cannot encode {text!r:.40}: {error}") from None
