"""Compare solvers and encodings on a named suite, or on questions of your own.

Run the same command again to resume.
"""

import shlex
import shutil
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from functools import partial
from itertools import filterfalse, product
from pathlib import Path

from checkcodes.exceptions import InputError, require_choice, require_integer
from checkcodes.files.decoding import decode
from checkcodes.question import Question
from checkcodes.storage import locked_folder, naming, read_bytes, write_atomically
from checkcodes_encodings.recipes import named_structure, require_known
from solvers.bench.overhead import PROBES, ratios
from solvers.bench.rows import Results
from solvers.bench.runs import Configuration, Instance, Run, SearchRun
from solvers.bench.suites import SUITES, Suite, grid
from solvers.bench.summary import comparable, disagreements, grouped, mishaps, summarise
from solvers.cli.options import (
    add_question,
    add_settings,
    question_from,
    settings_from,
    warn_for_solvers,
    warn_unused,
)
from solvers.cli.output import Exit, Progress, print_json, table_text, warn
from solvers.cli.parser import Parser
from solvers.running.bar import Bar
from solvers.running.settings import OUTSIDE, Settings, words_of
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
    add(
        "--engine-command",
        action="append",
        default=[],
        dest="commands",
        metavar='"PROGRAM ARGS"',
        help="an outside SAT solver, which joins the others; repeat it for several, "
        f"and say --solver {OUTSIDE} for no others",
    )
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
        bar, total = Bar(), len(waiting)
        while waiting and (left := deadline - time.monotonic()) > 0:
            status = f"{bar(total - len(waiting), total)}: {', '.join(waiting[0].key[1:3])}"
            row = waiting[0].measure(min(cutoff, left), partial(progress.show, status))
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
        for mishap in mishaps(results.rows):
            progress.log(mishap)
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
        return _named_suite(args)
    if args.suite:
        raise InputError("--suite has questions and solvers of its own; leave it out to give yours")
    questions = (
        [question_from(Namespace(**defaults | asked))] if asked or not args.questions else []
    )
    if args.questions:
        questions += _read_questions(args.questions, question_parser)
    ways = _configurations(lists, args.commands)
    for way, question in product(ways, filterfalse(counting_bound, questions)):
        if way.symmetry != "auto":
            named_structure(way.symmetry, question)  # refuse a misfit now, not mid-run
    warn_for_solvers(args, dict.fromkeys(way.solver for way in ways))
    instances = [Instance.of(question) for question in dict.fromkeys(questions)]
    return Suite(lambda seed: grid("your questions", instances, ways, seed))


def _named_suite(args: Namespace) -> Suite:
    name = args.suite or "quick"
    require_choice("suite", name, SUITES)
    suite = SUITES[name]
    if not any(isinstance(run, SearchRun) for run in suite.runs(0)):
        warn_unused(args, f"on the suite {name}", "cutoff", "engine_command")
        for module in sorted({str(probe.needs) for probe in PROBES if not probe.available}):
            warn(f"the probes that need {module} are left out: the extra `dev` installs it")
    elif args.commands:
        return suite.joined_by(_configurations({"solver": OUTSIDE}, args.commands))
    return suite


def _configurations(lists: Mapping[str, str | None], commands: list[str]) -> list[Configuration]:
    """Every combination, but only one of those that differ in what their solver ignores."""
    axes = {axis: [*map(str.strip, (lists.get(axis) or _AXES[axis]).split(","))] for axis in _AXES}
    solvers: list[tuple[str, str | None]] = [
        *((name, None) for name in axes.pop("solver") if name != OUTSIDE or not commands),
        *((OUTSIDE, command) for command in commands),
    ]
    for command in commands:
        if not shutil.which(program := words_of(command)[0]):
            raise InputError(f"cannot run {program}: there is no such program")
    ways = {}
    for (solver, line), (encoding, symmetry, engine, amo) in product(
        solvers, product(*axes.values())
    ):
        Settings(solver=solver, encoding=encoding, engine=engine, amo=amo, engine_command=line)
        require_known(symmetry)
        way = Configuration(solver, encoding, symmetry, engine, amo, line)
        ways[str(way)] = way
    return list(ways.values())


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


def _missing(record: Mapping[str, object]) -> str:
    return "-" if "probe" in record else "timeout" if record["timeouts"] else "unsolved"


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
            [_missing(record) if value is None else value for value in record.values()]
            for record in records
        ]
        print(table_text(list(records[0]), cells), end="\n\n")
    print(
        f"{len(rows)} runs with a cutoff of {cutoff:g} s are in {args.out}. Times are in seconds."
    )
    if waiting:
        print(f"The time limit left {len(waiting)} runs; the same command resumes.")
