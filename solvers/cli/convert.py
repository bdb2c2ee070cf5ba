"""Write a family in the format of a file's ending.

The codes of all the files form one family. In LaTeX, the skeleton has the paper's subscripts.
"""

import argparse
from pathlib import Path

from checkcodes import save, verify
from checkcodes.outputs import FAMILY_ENDINGS, is_standard_output
from checkcodes.tables import family_text, require_tabular
from solvers.cli.families import (
    add_claim_arguments,
    add_family_arguments,
    claimed,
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
        metavar="FILE",
        help="a family file (.json), tables (.csv, .md, .tex), or - to print the tables",
    )


def run(args: argparse.Namespace) -> Exit:
    require_output(args, FAMILY_ENDINGS)
    family = claimed(gather(args.family, args.entry).family, args)
    if is_standard_output(args.out):
        require_tabular(family)
        print(family_text(family))
    else:
        save(family, args.out)
        print_written(args, verify(family).ok)
    return Exit.YES
