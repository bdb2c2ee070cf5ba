"""Numbers in and results out, a batch at a time, for `encode` and `check`."""

import codecs
import io
import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from checkcodes import InputError
from checkcodes.files.decoding import encoding_of

_LONGEST_LINE = 10_000


def given_numbers(arguments: Sequence[str], family: str) -> Iterator[tuple[int | None, str]]:
    """The arguments, or else the lines of standard input that are not blank, with their numbers."""
    if arguments and list(arguments) != ["-"]:
        yield from ((None, text) for text in arguments)
        return
    if family == "-":
        raise InputError("standard input cannot hold both the family and the numbers")
    seen = False
    for number, line in enumerate(_input_lines(), 1):
        if line.strip():
            seen = True
            yield number, line
    if not seen:
        raise InputError("no numbers: give them as arguments, or one a line on standard input")


def _input_lines() -> Iterator[str]:
    source = sys.stdin.buffer if sys.stdin else io.BytesIO()
    read = getattr(source, "read1", source.read)
    if source.isatty():
        print("Type one number a line, and Ctrl-D to end.", file=sys.stderr)
    chunk = read(2**16)
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding_of(chunk))("replace"), translate=True
    )
    rest = ""
    while True:
        *lines, rest = (rest + decoder.decode(chunk, final=not chunk)).split("\n")
        for line in [*lines, rest]:
            if len(line) > _LONGEST_LINE:
                yield from lines[: [*lines, rest].index(line)]
                raise InputError(
                    f"a line of input is over the limit of {_LONGEST_LINE:,} characters"
                )
        yield from lines
        if not chunk:
            yield rest
            return
        sys.stdout.flush()  # answer all that has come, before waiting for more
        chunk = read(2**16)


def print_json_list(key: str, items: Iterator[str], tail: dict[str, Any]) -> bool:
    """Print {key: [items], **tail} as the items come, which are JSON already.

    Bad input part of the way through ends the object with an "error", and the result is False.
    """
    first = next(items)  # an error before any output is reported as every other command does
    sys.stdout.write(f'{{"{key}": [{first}')
    try:
        for item in items:
            sys.stdout.write(f", {item}")
    except InputError as error:
        print(f"checkcodes: {error}", file=sys.stderr)
        print(f'], "error": {json.dumps(str(error))}}}')
        return False
    print("]" + "".join(f', "{name}": {json.dumps(value)}' for name, value in tail.items()) + "}")
    return True
