"""Check certificates and archived families from their files alone."""

import time
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from solvers.certificates.checking import CHECKERS, checked_claim, choose_checker, claim_in
from solvers.cli.output import Exit, print_json
from solvers.trusted import Rejected, theorem


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folders", type=Path, nargs="+", metavar="DIR")
    add_checker(parser)


def add_checker(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--checker",
        default="auto",
        metavar="NAME",
        help=f"{', '.join(CHECKERS)} (default: auto, which is drat-trim if that is on the PATH)",
    )


def run(args: Namespace) -> Exit:
    checker = choose_checker(args.checker)
    for folder in args.folders:  # a mistyped name is refused before minutes of checking
        claim_in(folder)
    results = []
    for folder in args.folders:
        results.append(result := _check(folder, checker))
        if not args.json:
            print(_line(result), flush=True)
    rejected = sum(not result["ok"] for result in results)
    if args.json:
        print_json({"ok": not rejected, "checker": checker, "results": results})
    elif len(results) > 1:
        print(f"{len(results) - rejected} checked, {rejected} rejected")
    return Exit.NO if rejected else Exit.YES


def _check(folder: Path, checker: str) -> dict[str, Any]:
    start = time.monotonic()
    try:
        claim = checked_claim(folder, checker)
    except Rejected as error:
        result = {"ok": False, "reason": str(error)}
    except MemoryError:
        raise InputError(f"{folder}: there is not enough memory to check it") from None
    else:
        by = f"the auditor and {checker}" if claim.stems else "the verifier"
        result = {"ok": True, "status": claim.status, "theorem": theorem(claim), "by": by}
    return {"folder": str(folder), **result, "seconds": round(time.monotonic() - start, 3)}


def _line(result: dict[str, Any]) -> str:
    if result["ok"]:
        verdict = f"OK: {result['theorem']} ({result['by']}, {result['seconds']:.1f} s)"
    else:
        verdict = f"REJECTED: {result['reason']}"
    # A stranger chose the names and the contents, and must not be able to redraw the verdict.
    line = f"{result['folder']}: {verdict}"
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)
