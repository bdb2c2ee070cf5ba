"""Write one self-contained web page about a family, or its picture alone."""

import argparse
import sys
from pathlib import Path

from checkcodes import verify
from checkcodes.outputs import PAGE_ENDINGS, is_standard_output
from checkcodes.page import page_html, require_small
from checkcodes.page.picture import picture_svg
from checkcodes.storage import write_atomically
from solvers.cli.families import (
    add_claim_arguments,
    add_family_arguments,
    claimed,
    entry_hints,
    gather,
    print_written,
    require_output,
)
from solvers.cli.output import Exit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser, several=True)
    add_claim_arguments(parser)
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="FILE.html",
        help="the page, or - for standard output; "
        "with the ending .svg, only the picture of which code owns each word",
    )
    parser.add_argument("--title", help="the page's heading (default: the family's name or file)")


def run(args: argparse.Namespace) -> Exit:
    require_output(args, PAGE_ENDINGS)
    gathered = gather(args.family, args.entry)
    family = claimed(gathered.family, args)
    require_small(family)
    report = verify(family)
    title = args.title or ", ".join(Path(source).name for source in args.family)
    if args.out.suffix.lower() == ".svg":
        text = picture_svg(family)
    else:
        notes = [*gathered.remarks, *entry_hints(family, gathered.origins, report)]
        text = page_html(family, title, notes, args.entry)
    if is_standard_output(args.out):
        sys.stdout.buffer.write(text.encode(errors="replace"))
    else:
        write_atomically(args.out, text.encode(errors="replace"))
        print_written(args, report.ok)
    return Exit.YES
