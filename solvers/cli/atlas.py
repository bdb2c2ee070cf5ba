"""Find the best family in every base, beside its bound. The same command resumes."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from checkcodes.exceptions import InputError
from solvers.atlas.cells import COLUMNS
from solvers.atlas.driver import BASES, EFFORT, INDEX, PICTURE, build, cells_json
from solvers.atlas.views import rows, tally
from solvers.cli.options import add_settings, settings_from
from solvers.cli.output import Exit, Progress, print_json, table_text


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="for the families and the proofs")
    add("--bases", default="2-36", metavar="LIST", help="such as 8-16,36 (default: 2-36)")
    add(
        "--effort",
        type=float,
        default=EFFORT,
        metavar="SECONDS",
        help=f"to search for one code more, in each open cell (default: {EFFORT:g})",
    )
    add_settings(parser, "workers", "time_limit", workers=2)


def run(args: Namespace) -> Exit:
    bases, settings = _bases(args.bases), settings_from(args)
    with Progress() as progress:
        atlas = build(args.out, bases, args.effort, settings, progress.show, progress.log)
    if args.json:
        data = cells_json(atlas.cells)
        for cell in (*data["cells"], *data["lengths"]):
            for key in ("file", "certificate"):
                cell[key] = cell[key] and str(args.out.resolve() / cell[key])
        print_json({**data, "cells_reused": atlas.reused, "unfinished": atlas.unfinished})
    else:
        print(f"{table_text(['base', *COLUMNS], rows(atlas.cells))}\n\n{tally(atlas.cells)}")
        print(f"{args.out / INDEX} has each cell's file and command; see {args.out / PICTURE}.")
        for reason in atlas.unfinished:
            print(f"Unfinished: {reason}. The same command goes on.")
    return Exit.UNDECIDED if atlas.unfinished else Exit.YES


def _bases(text: str) -> list[int]:
    bases: list[int] = []
    for part in text.split(","):
        ends = re.fullmatch(r"([0-9]{1,2})(?:-([0-9]{1,2}))?", part.strip())
        span = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else range(0)
        if not span or span[0] not in BASES or span[-1] not in BASES:
            raise InputError(f"--bases takes bases from 2 to 36, such as 8-16,36, not {part!r:.40}")
        bases += span
    return bases
