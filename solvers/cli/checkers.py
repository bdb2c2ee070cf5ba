"""How `encode` and `check` take a family or a scheme, and what they warn of."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import chain

from checkcodes import Family, InputError
from checkcodes.checkdigits import Checker, checker_of
from checkcodes.files import read_either
from checkcodes.library import read_scheme
from checkcodes.schemes.scheme import Scheme, scheme_names
from checkcodes.tables import cell_of
from solvers.cli.families import add_family_arguments, gather
from solvers.cli.output import one_line, warn

NOT_THE_ALGORITHM = (
    "verhoeff is his irregular code of 3 digits; his well-known algorithm is verhoeff-dihedral"
)


def add_checker_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser)
    parser.add_argument(
        "--scheme",
        action="store_true",
        help="read the file's tables as a scheme for any length, in Damm's manner",
    )
    parser.epilog = f"FAMILY may also be a scheme's file, or one of {', '.join(scheme_names())}."


def checker_from(args: argparse.Namespace) -> tuple[Checker, list[str]]:
    """The checker, and a warning if it may not be what the user has in mind."""
    (source,) = args.family
    remarks: Sequence[str] = ()
    if args.scheme:
        scheme, remarks = read_scheme(source)
    elif isinstance(found := read_either(source, args.entry), Scheme):
        scheme = found
    else:
        family = gather([source], args.entry, [found]).family
        doubts = [NOT_THE_ALGORITHM] if source == "verhoeff" else []
        if found.entry and "errors" not in family.notes and _like_damms(family, found.entry):
            doubts.append(
                f"{source} is read as a code of 3 digits; for Damm's algorithm, add --scheme"
            )
        return checker_of(family), doubts
    if args.entry != "middle":
        remarks = [*remarks, "--entry has no effect on a scheme"]
    print_notes(remarks)
    return checker_of(scheme), []


def print_notes(remarks: Sequence[str]) -> None:
    for remark in remarks:
        print(f"note: {one_line(remark)}", file=sys.stderr)


def _like_damms(family: Family, entry: str) -> bool:
    """One table, with zeros on its diagonal or with no transposition missed in his manner."""
    if family.length != 3 or len(family.codes) > 1:
        return False
    table = {(r, c): value for _, r, c, value in (cell_of(w, entry) for w in family.codes[0])}
    if len(table) < family.base**2:
        return False
    digits = {r for r, _ in table}
    return all(table[x, x] == "0" for x in digits) or all(
        table[table[s, x], y] != table[table[s, y], x] for s, x in table for y in digits - {x}
    )


def warning_once(answers: Iterator[str], doubts: Sequence[str], *more: str) -> Iterator[str]:
    """Warn at the first answer. If bad input comes first, the doubts join its one line."""
    try:
        first = next(answers)
    except InputError as error:
        raise InputError("; ".join([str(error), *doubts])) from None
    for warning in (*doubts, *more):
        warn(warning)
    return chain([first], answers)
