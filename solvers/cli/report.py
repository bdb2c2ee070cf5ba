"""Write one self-contained web page about a family, or its picture alone."""

import argparse
from pathlib import Path

from checkcodes import InputError, verify
from checkcodes.page import page_html, require_small
from checkcodes.page.picture import picture_svg
from checkcodes.storage import require_writable, write_atomically
from solvers.cli.families import (
    add_claim_arguments,
    add_family_arguments,
    claimed,
    entry_hints,
    gather,
    printable,
)
from solvers.cli.output import Exit, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser, several=True)
    add_claim_arguments(parser)
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="FILE.html",
        help="the page; with the ending .svg, only the picture of which code owns each word",
    )
    parser.add_argument("--title", help="the page's heading (default: the family's name or file)")


def run(args: argparse.Namespace) -> Exit:
    require_writable(args.out)
    gathered = gather(args.family, args.entry)
    if any(args.out.resolve() == Path(source).resolve() for source in args.family):
        raise InputError(f"--out {args.out} would overwrite the family that it reports on")
    family = claimed(gathered.family, args)
    require_small(family)
    report = verify(family)
    title = args.title or ", ".join(Path(source).name for source in args.family)
    if args.out.suffix.lower() == ".svg":
        text = picture_svg(family)
    else:
        notes = [*gathered.remarks, *entry_hints(family, gathered.origins, report)]
        text = page_html(family, title, notes, args.entry)
    write_atomically(args.out, text.encode(errors="replace"))
    if args.json:
        print_json({"ok": report.ok, "out": str(args.out)})
    else:
        verdict = "passes" if report.ok else "FAILS"
        print(f"wrote {printable(str(args.out))}; the family {verdict} verification")
    return Exit.YES
