"""Compare solvers and encodings on a named suite, or on questions of your own.

Run the same command again to resume.
"""

import shlex
import time
from argparse import ArgumentParser, Namespace
from itertools import filterfalse, product
from pathlib import Path

from checkcodes.exceptions import InputError, require_choice, require_integer
from checkcodes.files.decoding import decode
from checkcodes.question import Question
from checkcodes.storage import locked_folder, naming, read_bytes, write_atomically
from checkcodes_encodings.recipes import require_known
from solvers.bench.overhead import ratios
from solvers.bench.rows import Results
from solvers.bench.runs import Configuration, Instance, Run
from solvers.bench.suites import SUITES, Suite, grid
from solvers.bench.summary import comparable, disagreements, grouped, summarise
from solvers.cli.options import add_question, add_settings, question_from, settings_from
from solvers.cli.output import Exit, Progress, print_json, table_text
from solvers.cli.parser import Parser
from solvers.running.settings import Settings
from solvers.search.plan import plan
from solvers.verdicts import counting_bound

_AXES = {  # the comma-separated flags that span your own experiment, and their defaults
    "solver": "cpsat,pysat,z3",
    "encoding": "direct",
    "symmetry": "auto",
    "engine": Settings.engine,
    "amo": Settings.amo,
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="for the JSON, CSV and plot")
    add("--suite", metavar="NAME", help=f"{', '.join(SUITES)} (default: quick)")
    add("--seeds", type=int, metavar="N", help="runs of each (default: 3 for quick, else 5)")
    add("--cutoff", type=float, metavar="SECONDS", help="per run (default: 5 for quick, else 10)")
    add("--questions", type=Path, metavar="FILE", help="your own, one to a line, written as flags")
    add_question(parser, symmetry=None)
    parser.set_defaults(base=None, length=None)  # so that `--base 10` is seen to ask a question
    add_settings(parser, "time_limit")
    axes = parser.add_argument_group("what to compare on your own questions, comma-separated")
    for axis, default in _AXES.items():
        axes.add_argument(f"--{axis}", dest=f"{axis}_list", metavar="LIST", help=f"({default})")


def run(args: Namespace) -> Exit:
    deadline = settings_from(args).deadline()
    suite = _suite(args)
    seeds = suite.seeds if args.seeds is None else args.seeds
    cutoff = suite.cutoff if args.cutoff is None else args.cutoff
    require_integer("--seeds", seeds, 1, 1000)
    if not 0 < cutoff < 1e9:
        raise InputError(f"--cutoff must be a number of seconds above 0, not {cutoff:g}")
    with locked_folder(args.out), Progress() as progress:
        results = Results.resume(args.out, cutoff)
        done = {row.key for row in results.rows}
        waiting = [run for run in suite.schedule(seeds) if run.key not in done]
        if changes := " and ".join(results.changes()):
            if waiting:
                raise InputError(
                    f"the {changes} changed since {args.out} began; choose another --out"
                )
            progress.log(
                f"the {changes} changed since these runs; to measure anew, remove {args.out}"
            )
        if done:
            progress.log(f"{args.out} holds {len(done)} runs already; {len(waiting)} to go")
        while waiting and (left := deadline - time.monotonic()) > 0:
            progress.show(f"{len(waiting)} runs to go: {', '.join(waiting[0].key[1:3])}")
            row = waiting[0].measure(min(cutoff, left))
            if left < cutoff and not row.solved:
                break  # it had less time than the others, so it is left for the next run
            results.rows.append(row)
            results.write(args.out)
            waiting.pop(0)
        if grouped(results.rows):
            from solvers.bench.plot import cactus_png

            write_atomically(args.out / "cactus.png", cactus_png(results.rows, cutoff))
        conflicts = list(disagreements(results.rows))
        _print(results, conflicts, waiting, args)
        for conflict in conflicts:
            progress.log(f"SOLVERS DISAGREE on {conflict}")
    return Exit.NO if conflicts else Exit.UNDECIDED if waiting else Exit.YES


def _suite(args: Namespace) -> Suite:
    question_parser = Parser(prog="checkcodes bench", add_help=False, allow_abbrev=False)
    add_question(question_parser, symmetry=None)
    defaults = vars(question_parser.parse_args([]))
    flags = {flag: getattr(args, flag) for flag in defaults}
    asked = {
        flag: value for flag, value in flags.items() if value is not None and value is not False
    }
    lists = {axis: getattr(args, f"{axis}_list") for axis in _AXES}
    if not (asked or args.questions or any(lists.values())):
        require_choice("suite", args.suite or "quick", SUITES)
        return SUITES[args.suite or "quick"]
    if args.suite:
        raise InputError("--suite has questions and solvers of its own; leave it out to give yours")
    questions = (
        [question_from(Namespace(**defaults | asked))] if asked or not args.questions else []
    )
    if args.questions:
        questions += _read_questions(args.questions, question_parser)
    ways = {}
    for values in product(*((lists[axis] or _AXES[axis]).split(",") for axis in _AXES)):
        way = Configuration(*map(str.strip, values))
        settings = Settings(
            solver=way.solver, encoding=way.encoding, engine=way.engine, amo=way.amo
        )
        require_known(way.symmetry)
        for question in filterfalse(counting_bound, questions):
            plan(question, way.symmetry, settings)  # refuse a misfit now, not mid-run
        ways[str(way)] = way
    instances = [Instance.of(question) for question in dict.fromkeys(questions)]
    return Suite(lambda seed: grid("your questions", instances, list(ways.values()), seed))


def _read_questions(path: Path, parser: ArgumentParser) -> list[Question]:
    questions = []
    data = read_bytes(path, limit=2**20)
    with naming(path):
        lines = decode(data).splitlines()
    for number, line in enumerate(lines, 1):
        with naming(f"{path}, line {number}"):
            try:
                flags = shlex.split(line, comments=True)
            except ValueError as error:
                raise InputError(str(error)) from None
            if flags:
                questions.append(question_from(parser.parse_args(flags)))
    if not questions:
        raise InputError(f"{path} holds no question")
    return questions


def _print(results: Results, conflicts: list[str], waiting: list[Run], args: Namespace) -> None:
    rows, cutoff = results.rows, results.conditions["cutoff"]
    tables = {
        "by_instance": list(summarise(rows, cutoff, "experiment", "instance", "configuration")),
        "by_configuration": list(
            summarise(comparable(rows), cutoff, "experiment", "configuration")
        ),
        "overhead": list(ratios(rows)),
    }
    if args.json:
        state = {"ok": not conflicts, "disagreements": conflicts, "runs_left": len(waiting)}
        print_json({**state, **results.to_json(), **tables})
        return
    for records in filter(None, tables.values()):
        cells = [
            [
                ("timeout" if record.get("timeouts") else "unsolved") if value is None else value
                for value in record.values()
            ]
            for record in records
        ]
        print(table_text(list(records[0]), cells), end="\n\n")
    print(
        f"{len(rows)} runs with a cutoff of {cutoff:g} s are in {args.out}. Times are in seconds."
    )
    if waiting:
        print(f"The time limit left {len(waiting)} runs; the same command resumes.")
