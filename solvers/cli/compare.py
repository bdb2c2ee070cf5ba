"""Give the share of each kind of error that schemes miss, exactly, and the weighted sum.

A family is compared at its own length.
"""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from checkcodes import Family, InputError
from checkcodes.exceptions import require_choice, require_integer
from checkcodes.files import read_either
from checkcodes.outputs import require_ending
from checkcodes.schemes.frequencies import VERHOEFF
from checkcodes.schemes.rates import MAX_LENGTH
from checkcodes.schemes.scheme import Scheme, scheme_names
from checkcodes.storage import naming, require_writable, write_atomically
from solvers.cli.checkers import NOT_THE_ALGORITHM, print_notes
from solvers.cli.families import gather, printable
from solvers.cli.output import Exit, print_json, table_text, warn
from solvers.schemes.comparison import Standing, Weights, standing_of

_CHARTS = (".svg", ".png", ".pdf")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "schemes",
        nargs="*",
        metavar="SCHEME",
        help=f"a scheme's file or tables, a family, or one of {', '.join(scheme_names())} "
        "(default: all of these)",
    )
    add("--length", type=int, metavar="N", help="digits, check digit included (default: the limit)")
    add_weights(parser)
    add("--out", type=Path, metavar="FILE", help="draw a chart, as .svg, .png or .pdf")


def add_weights(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--weights",
        default="verhoeff",
        metavar="LIST",
        help="how often each kind occurs, as in twin=1,phonetic=2.5 or verhoeff,phonetic=0 "
        "(default: verhoeff, his counts in per cent)",
    )


def weights_from(text: str) -> Weights:
    """A kind that is not named counts nothing, or as he found it if `verhoeff` is named."""
    items = [item.strip() for item in text.split(",")]
    weights = {kind: Fraction(share) * ("verhoeff" in items) for kind, share in VERHOEFF.items()}
    for item in (item for item in items if item != "verhoeff"):
        name, _, weight = map(str.strip, item.partition("="))
        require_choice("kind to weigh", name, VERHOEFF)
        if "=" in item and not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{0,9})?|\.[0-9]{1,9}", weight):
            raise InputError(f"the weight of {name} must be a number such as 0.5, not {weight!r}")
        weights[name] = Fraction(weight or 1)
    return weights


def run(args: Namespace) -> Exit:
    weights = weights_from(args.weights)
    if args.length is not None:
        require_integer("the length", args.length, 3, MAX_LENGTH)
    if args.out:
        require_ending(args.out, _CHARTS)
        require_writable(args.out)
        if args.out.resolve() in (Path(source).resolve() for source in args.schemes):
            raise InputError(f"--out {args.out} would overwrite what it is made from")
    standings = []
    for source in args.schemes or scheme_names():
        found = _read(source)
        with naming(source):
            standings.append(standing_of(source, found, args.length, weights))
    if "verhoeff" in args.schemes:
        warn(NOT_THE_ALGORITHM)
    if args.out:
        from solvers.schemes.chart import chart

        ending = args.out.suffix.lower() if args.out.suffix.lower() in _CHARTS else ".svg"
        write_atomically(args.out, chart(standings, weights, ending[1:]))
    if args.json:
        shares = {kind: float(weight) for kind, weight in weights.items()}
        print_json({"schemes": [standing.to_json() for standing in standings], "weights": shares})
    else:
        print(rates_text(standings))
    return Exit.YES


def _read(source: str) -> Scheme | Family:
    found = read_either(source)
    if isinstance(found, Scheme):
        return found
    if found.entry and found.family.length == 3 and "errors" not in found.family.notes:
        with naming(source):
            scheme = Scheme.from_tables(found.family)
        print_notes([*found.remarks, f"{source}: read its tables as a scheme, in Damm's manner"])
        return scheme
    return gather([source], "middle", [found]).family


def rates_text(standings: Sequence[Standing]) -> str:
    """Single errors are left out, unless a faulty family misses some."""
    kinds = [k for k in VERHOEFF if k != "single" or any(s.rates[k] for s in standings)]
    rows = [
        [
            printable(standing.name),
            standing.length or "any",
            *(_figure(100 * standing.rates[kind]) for kind in kinds),
            _figure(standing.weighted),
        ]
        for standing in standings
    ]
    return table_text(["% missed", "digits", *kinds, "weighted"], rows)


def _figure(value: Fraction) -> str:
    """Only what is exactly nothing is shown as 0."""
    return "0" if not value else "<0.01" if value < 0.005 else f"{float(value):.2f}"
