"""DRAT as solvers write it, made into the plain text that the checker reads."""

import re

from checkcodes.exceptions import InputError

_BINARY_STEP = re.compile(rb"([ad])([^\0]*)\0")
_BINARY_LITERAL = re.compile(rb"[\x80-\xff]{0,4}[\x01-\x7f]")


def ending_in_empty_clause(proof: bytes) -> bytes:
    """Solvers may leave out the last step where propagation finds it, or tidy up after it."""
    steps = (b"\n" + proof.strip() + b"\n").partition(b"\n0\n")[0]
    return (steps.strip() + b"\n0\n").lstrip()


def binary_to_text(data: bytes, limit: int) -> bytes:
    """Binary DRAT, the default of most solvers: a or d, literals of seven bits a byte, and 0."""

    def literal(code: bytes) -> bytes:
        number = sum((byte & 0x7F) << (7 * i) for i, byte in enumerate(code))
        return b"%d " % (-(number >> 1) if number & 1 else number >> 1)

    names: dict[bytes, bytes] = {}
    text, position = bytearray(), 0
    while step := _BINARY_STEP.match(data, position):
        text += b"d " * (step[1] == b"d")
        for code in _BINARY_LITERAL.findall(step[2]):
            text += names.get(code) or names.setdefault(code, literal(code))
        text += b"0\n"
        position = step.end()
        if len(text) > limit:
            raise InputError(f"as text it is larger than the limit of {limit >> 20} MiB")
    if data[position : position + 1] not in (b"", b"a", b"d"):  # a cut step is the checker's to see
        raise InputError("it is neither text nor binary DRAT")
    return bytes(text)
