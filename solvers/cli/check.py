"""Say whether numbers are valid, and in which code.

They are given as arguments, or one a line on standard input.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import lru_cache

from checkcodes import InvalidChecksum, Suggestion, ValidationError
from checkcodes.checkdigits import Scheme
from solvers.cli.families import add_family_arguments, gather, printable
from solvers.cli.output import Exit
from solvers.cli.streams import given_numbers, print_json_list


@dataclass(frozen=True)
class _Result:
    number: str  # as it was typed
    valid: bool
    code: int | None = None
    word: str | None = None
    codes: tuple[int, ...] = ()  # all that hold the word, whatever --code says
    reason: str | None = None
    suggestions: tuple[Suggestion, ...] = ()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser)
    parser.add_argument("numbers", nargs="*", metavar="WORD", help="a number with its check digit")
    parser.add_argument(
        "--code", type=int, metavar="I", help="accept only this code (default: any)"
    )


def run(args: argparse.Namespace) -> Exit:
    scheme = Scheme(gather(args.family, args.entry).family)
    if args.code is not None:
        scheme.require_code(args.code)
    summary = {"ok": True}
    name_codes = args.code is None and len(scheme.family.codes) > 1

    @lru_cache(maxsize=2**14)  # a long list of short numbers repeats itself
    def answer(text: str) -> tuple[bool, str]:
        result = _check(scheme, text, args.code)
        return result.valid, json.dumps(asdict(result)) if args.json else _line(result, name_codes)

    def answers() -> Iterator[str]:
        for _, text in given_numbers(args.numbers, args.family[0]):
            valid, output = answer(text)
            summary["ok"] &= valid
            yield output

    if not args.json:
        for line in answers():
            sys.stdout.write(line + "\n")
    elif not print_json_list("results", answers(), summary):
        return Exit.BAD_INPUT
    return Exit.YES if summary["ok"] else Exit.NO


def _check(scheme: Scheme, text: str, code: int | None) -> _Result:
    try:
        word = scheme.validate(text, code)
    except InvalidChecksum as error:
        word, near = scheme.word(text), tuple(scheme.suggest(text, code))
        return _Result(text, False, None, word, scheme.owners(word), str(error), near)
    except ValidationError as error:
        return _Result(text, False, reason=str(error))
    return _Result(text, True, code or scheme.owners(word)[0], word, scheme.owners(word))


def _line(result: _Result, name_codes: bool) -> str:
    if result.valid:
        codes = ", ".join(map(str, result.codes))
        return f"{result.word}: valid, code{'s' * (len(result.codes) > 1)} {codes}"
    line = f"{result.word or repr(result.number)[:40]}: invalid, {result.reason}"
    groups = []
    for code in sorted({suggestion.code for suggestion in result.suggestions}):
        words = " ".join(s.word for s in result.suggestions if s.code == code)
        groups.append(f"{words} (code {code})" if name_codes else words)
    return printable(f"{line}; one slip away: {', '.join(groups)}" if groups else line)
