"""Read an outside solver's answer to an exported formula.

A model becomes a verified family, and a DRAT proof a rechecked certificate.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.files import require_savable, save
from checkcodes.tables import family_text
from solvers.certificates.checking import choose_checker, question_of
from solvers.certificates.exchange import Exported, read_answer, read_input
from solvers.cli.output import Exit, print_json
from solvers.cli.recheck import add_checker
from solvers.trusted import Rejected, theorem
from solvers.verdicts import Status

Report = tuple[dict[str, Any], str]  # as JSON, and as text


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("formula", type=Path, metavar="FORMULA", help="the file that `export` wrote")
    add("answer", type=Path, metavar="ANSWER", help="a model, or a DRAT proof in text or binary")
    add("--out", type=Path, metavar="PATH", help="a family's file, or a certificate's folder")
    add("--log", type=Path, metavar="FILE", help="the solver's output, to keep with a proof")
    add_checker(parser)


def run(args: Namespace) -> Exit:
    checker = choose_checker(args.checker)
    exported, answer = Exported.read(args.formula), read_answer(args.answer)
    try:
        if answer is None:
            code, (data, text) = Exit.UNDECIDED, _no_result("the solver gave up")
        elif isinstance(answer, bytes):
            code, (data, text) = Exit.YES, _certificate(exported, answer, checker, args)
        else:
            code, (data, text) = Exit.YES, _family(exported, answer, args)
    except Rejected as error:
        code, (data, text) = Exit.NO, _no_result(f"the answer is rejected: {error}")
    if args.json:
        print_json(
            {"ok": code == Exit.YES, "question": question_of(exported.claim).to_json(), **data}
        )
    else:
        print(text)
    return code


def _no_result(reason: str) -> Report:
    return {"status": Status.UNKNOWN, "reason": reason}, f"{Status.UNKNOWN}: {reason}"


def _family(exported: Exported, model: list[int], args: Namespace) -> Report:
    question = question_of(exported.claim)
    if args.out:
        require_savable(args.out, question.length)
    family = exported.family(model, args.command_line)
    if args.out:
        save(family, args.out)
    text = f"found and verified: {question}\n\n{family_text(family)}"
    return {"status": Status.FOUND, **family.to_json()}, text


def _certificate(exported: Exported, proof: bytes, checker: str, args: Namespace) -> Report:
    if not args.out:
        raise InputError("a proof needs --out, the folder for its certificate")
    log = "by an outside solver"
    if args.log:
        log += "\n" + read_input(args.log).decode(errors="replace").rstrip()
    claim = exported.certify(proof, log, args.out, args.command_line, checker)
    data = {"status": claim.status, "theorem": theorem(claim), "folder": str(args.out)}
    passed = f"the auditor and {checker} have passed it\nwritten to {args.out}"
    return data, f"{claim.status}: {theorem(claim)}\n{passed}"
