"""Try symmetry group after symmetry group until one gives a family. The same command resumes."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from checkcodes.exceptions import InputError
from checkcodes.storage import json_text, write_atomically
from checkcodes.tables import family_text
from solvers.cli.options import (
    SEARCH_EXITS,
    add_question,
    add_settings,
    question_from,
    settings_from,
)
from solvers.cli.output import Exit, Progress, print_json
from solvers.running.cluster import add_scheduler
from solvers.sweep import sweep
from solvers.sweep.ledger import FAMILY, SUMMARY, SYMMETRY, read_ledger
from solvers.sweep.standing import Standing
from solvers.sweep.summary import scope, summary_json, summary_text


def add_arguments(parser: ArgumentParser) -> None:
    add_question(parser, symmetry=None)
    # Every command that takes a question takes this flag, and here only its default makes sense.
    parser.add_argument("--symmetry", choices=["auto"], help="a sweep chooses its own groups")
    add_settings(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="for the ledger and the results"
    )
    looking = parser.add_argument_group("looking at the sweep in DIR, which may be running")
    add = looking.add_mutually_exclusive_group().add_argument
    add("--summary", action="store_true", help="show what is ruled out and what is undecided")
    add("--case", metavar="ID", help="save this case's group, for `prove` or `search`")


def run(args: Namespace) -> Exit:
    if args.summary or args.case is not None:
        standing = Standing(*read_ledger(args.out))
        return _summarise(args, standing) if args.summary else _save_case(args, standing)
    question, settings = question_from(args), settings_from(args)
    with Progress() as progress:
        notes = {"command": args.command_line}
        result = sweep(question, args.out, settings, args.scheduler, progress.show, notes)
    family = result.family
    counts = {"cases_done": result.cases_done, "cases_reused": result.cases_reused}
    if args.json:
        head = {"status": result.status, "reason": result.reason, "question": question.to_json()}
        found = family.to_json() if family else {}
        print_json({**head, **counts, "summary": result.summary, **found})
        return SEARCH_EXITS[result.status]
    if family:
        print(f"found and verified: {question}\nby {result.reason}\n\n{family_text(family)}\n")
        given = ["--given", args.given] if args.given else []
        again = _flags(args.out / SYMMETRY, family.notes["encoding"], given)
        print(f"The family is in {args.out / FAMILY}. To search under its group:")
        print(f"  checkcodes search {question.flags()} {again}")
    else:
        print(f"{result.status}: {question}\n{result.reason}")
    print(
        f"{result.cases_done:,} cases done, {result.cases_reused:,} of them in earlier runs; "
        f"see {args.out / SUMMARY}"
    )
    return SEARCH_EXITS[result.status]


def _summarise(args: Namespace, standing: Standing) -> Exit:
    if args.json:
        head = {"question": standing.question.to_json(), "cases_done": len(standing.tries)}
        print_json({**head, "summary": summary_json(standing)})
    else:
        print(summary_text(standing), end="")
    return Exit.YES


def _save_case(args: Namespace, standing: Standing) -> Exit:
    if args.case not in standing.histories:
        raise InputError(f"the sweep in {args.out} has no case {args.case!r:.40}")
    case = standing.histories[args.case].case
    path, asked = args.out / f"case-{case.id}.json", case.asks(standing.question)
    write_atomically(path, json_text(case.symmetry.to_json()))
    flags = _flags(path, case.encoding, ["--given", "GIVEN"] if asked.given else [])
    command = f"checkcodes search {asked.flags()} {flags}"
    if not case.chains_only:  # a certificate speaks of all codes with the symmetry
        proof = shlex.quote(str(args.out / f"proof-{case.id}"))
        command = f"checkcodes prove {asked.flags()} {flags} --out {proof}"
    state, covers = standing.state(case), scope(case, standing.question)
    if args.json:
        data = {"state": state, "scope": covers, "question": asked.to_json(), "file": str(path)}
        print_json({**case.to_json(), **data, "command": command})
    else:
        print(f"{state} ({covers}): {case.symmetry}\nIts group is in {path}.\n  {command}")
    return Exit.YES


def _flags(symmetry: Path, encoding: str, given: list[str]) -> str:
    chosen = [] if encoding == "direct" else ["--encoding", encoding]
    return shlex.join([*given, "--symmetry", str(symmetry), *chosen])
