"""Check what the paper claims, and regenerate its three tables on CP-SAT, PySAT and Z3."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from checkcodes.family import Family
from checkcodes.files import load, save
from checkcodes.storage import make_folder
from checkcodes.tables import family_text, skeleton
from solvers.cli.options import add_settings, settings_from, warn_for_solvers
from solvers.cli.output import Exit, Progress, print_json, table_text
from solvers.reproduce.claims import Claim, about_the_three_codes, about_verhoeff
from solvers.reproduce.regenerate import from_nothing, from_skeleton
from solvers.search import Result, Settings, Status

SOLVERS = ("cpsat", "pysat", "z3")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("out/reproduce"),
        metavar="DIR",
        help="where the families go (default: %(default)s)",
    )
    parser.add_argument("--solver", choices=SOLVERS, dest="only", help="this one (default: all)")
    add_settings(parser, "encoding", "engine", "amo", "seed", "workers", "time_limit")


def run(args: Namespace) -> Exit:
    settings = settings_from(args)
    solvers = [args.only] if args.only else SOLVERS
    warn_for_solvers(args, solvers)
    deadline = settings.deadline()
    make_folder(args.out)
    printed = load("paper")
    claims = [*about_verhoeff(load("verhoeff")), *about_the_three_codes(printed)]
    regenerated: Family | None = None

    def attempt(
        route: Callable[[Settings], Result], solver: str, file: str
    ) -> tuple[Result, float]:
        start = time.monotonic()
        result = route(replace(settings, solver=solver, time_limit=max(deadline - start, 1e-9)))
        if result.family:
            save(result.family.noting(command=args.command_line), args.out / file)
        else:
            reason = result.reason if time.monotonic() < deadline else settings.out_of_time
            progress.log(f"{solver}: {result.status}: {reason}")
        return result, round(time.monotonic() - start, 2)

    with Progress() as progress:
        for solver in solvers:
            progress.show(f"{solver}: completing the skeleton")
            route = partial(from_skeleton, skeleton(printed.codes[1]))
            result, seconds = attempt(route, solver, f"{solver}.json")
            regenerated = result.family or regenerated
            same = "as printed" if result.family == printed else "other tables"
            ours = same if result.family else result.status
            claims.append(
                Claim("(a) (b) (c) from the skeleton", "as printed", ours, solver, seconds)
            )
        for solver in solvers:
            progress.show(f"{solver}: searching from nothing")
            result, seconds = attempt(from_nothing, solver, f"{solver}-from-nothing.json")
            claim = "three disjoint codes from nothing"
            claims.append(Claim(claim, Status.FOUND, result.status, solver, seconds))
    _print(claims, regenerated, args)
    if any(claim.differs for claim in claims):
        return Exit.NO
    return Exit.YES if all(claim.holds for claim in claims) else Exit.UNDECIDED


def _print(claims: list[Claim], regenerated: Family | None, args: Namespace) -> None:
    failed = sum(not claim.holds for claim in claims)
    if args.json:
        rows = [{**asdict(claim), "ok": claim.holds} for claim in claims]
        print_json({"ok": not failed, "claims": rows, "out": str(args.out)})
        return
    if regenerated:
        print("Tables (a), (b) and (c) of Dunning, arXiv:2504.05326, solved from their skeleton:\n")
        print(family_text(regenerated), end="\n\n")
    cells = [
        (
            claim.claim,
            claim.paper,
            claim.ours + "  <- DIFFERS" * claim.differs,
            claim.solver or "-",
            "-" if claim.seconds is None else f"{claim.seconds:.2f}",
        )
        for claim in claims
    ]
    print(table_text(("claim", "paper", "ours", "solver", "seconds"), cells))
    differ = sum(claim.differs for claim in claims)
    if failed:
        print(f"\nOf {len(claims)} rows, {differ} differ and {failed - differ} are undecided.")
    else:
        print(f"\nEverything agrees. The families are in {args.out}.")
