"""Count the errors that codes miss and the words they share."""

import argparse

from checkcodes import Family, load, verify
from solvers.cli.output import Exit, print_json, table_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a family file or a family's name")
    parser.add_argument("--errors", metavar="LIST", help="profiles and kinds, comma-separated")
    parser.add_argument("--share", metavar="WORD", help="the one word that the codes may share")


def run(args: argparse.Namespace) -> Exit:
    first, *others = map(load, args.files)
    codes = [code for part in (first, *others) for code in part.codes]
    report = verify(Family(first.base, first.length, codes, first.notes), args.errors, args.share)
    if args.json:
        results = [{"missed": code.missed} for code in report.codes]
        print_json({"ok": report.ok, "shared_words": len(report.shared_words), "codes": results})
    else:
        header = ["missed pairs", *(f"code {i}" for i in range(1, len(codes) + 1))]
        kinds = report.codes[0].missed
        print(table_text(header, ([k, *(c.missed[k] for c in report.codes)] for k in kinds)))
        print(f"Shared words: {len(report.shared_words)}")
    return Exit.YES if report.ok else Exit.NO
