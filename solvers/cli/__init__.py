"""The command line. Each command is a module here with `add_arguments(parser)` and `run(args)`.

Only the chosen command is imported, which keeps start-up short.
"""

import os
import shlex
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import takewhile
from pathlib import Path

from checkcodes.exceptions import InputError, InternalError, require_choice
from solvers.cli.output import Exit, one_line, print_json
from solvers.cli.parser import Parser

__all__ = ["main"]

COMMANDS = {
    "reproduce": "check the paper's claims and regenerate its tables",
    "search": "find a family of disjoint codes",
    "verify": "count the errors that codes miss and the words they share",
    "slice": "turn one code into disjoint codes that are a digit shorter",
    "count": "count the single codes that answer a question",
    "prove": "refute a question and write the certificate",
    "recheck": "check archived results from their files alone",
    "export": "write a question as DIMACS for an outside solver",
    "import": "read an outside solver's model or proof back in",
    "sweep": "try symmetry group after symmetry group, resumably",
    "bench": "compare solvers and encodings",
    "encode": "add the check digit to numbers",
    "check": "say whether numbers are valid, and in which code",
    "report": "write one self-contained web page about a family",
    "convert": "write a family in the format of a file's ending",
    "atlas": "find the best family in every base, beside its bound",
    "census": "list, settle or export the symmetries that a family might have",
    "frontier": "sum up what the ledgers of sweeps have ruled out",
    "compare": "give the share of errors that schemes for any length miss",
    "design": "search for the scheme for any length that misses least",
}
_MODULES = {"import": "import_"}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the program on these arguments, and return its exit code."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    if sys.stderr is None:  # it was closed, and `print` would then use standard output
        sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
    try:
        code = _dispatch(arguments)
        sys.stdout.flush()
        return code
    except InputError as error:
        return _fail(arguments, str(error), Exit.BAD_INPUT)
    except InternalError as error:
        return _fail(arguments, f"INTERNAL ERROR, and no result: {error}", Exit.INTERNAL)
    except KeyboardInterrupt:
        return _fail(arguments, "interrupted", Exit.INTERRUPTED)
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    except Exception as error:
        # Python's own exit code for a crash is 1, which here would read as "impossible".
        sys.excepthook(type(error), error, error.__traceback__)
        return _fail(arguments, f"INTERNAL ERROR, and no result: {error!r}", Exit.INTERNAL)


def search_with(solver: str) -> int:
    return main(["search", "--solver", solver, *sys.argv[1:]])


def _dispatch(arguments: list[str]) -> int:
    if not arguments:
        raise InputError(f"no command given; choose from {', '.join(COMMANDS)}")
    name, *rest = arguments
    if name in ("-h", "--help"):
        print(_overview())
        return Exit.YES
    if name == "--version":
        print("checkcodes", import_module("importlib.metadata").version("checkcodes"))
        return Exit.YES
    require_choice("command", name, COMMANDS)
    command = import_module(f"solvers.cli.{_MODULES.get(name, name)}")
    parser = Parser(prog=f"checkcodes {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    args = parser.parse_intermixed_args(rest)
    args.command_line = shlex.join(["checkcodes", *arguments])
    args.typed = _flags_among(rest)
    return int(command.run(args))


def _flags_among(arguments: list[str]) -> set[str]:
    """Their names, spelled as attributes. A parsed value cannot tell a default from a choice."""
    flags = (word for word in takewhile("--".__ne__, arguments) if word.startswith("--"))
    return {flag[2:].partition("=")[0].replace("-", "_") for flag in flags}


def _overview() -> str:
    commands = "\n".join(f"  {name:<10} {summary}" for name, summary in COMMANDS.items())
    return (
        "usage: checkcodes COMMAND [ARGUMENTS]\n\n"
        "Find, verify and refute families of check digit codes.\n\n"
        f"{commands}\n\n"
        "`checkcodes COMMAND --help` describes one command.\n"
        "Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided, 70 internal error, 130 interrupted."
    )


def _fail(arguments: list[str], message: str, code: Exit) -> int:
    print(f"checkcodes: {one_line(message)}", file=sys.stderr)
    if "--json" in arguments:
        print_json({"error": message})
    return code
