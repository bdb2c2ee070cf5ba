"""The files of a certificate, read as data and within a limit."""

import hashlib
import lzma
import re
from pathlib import Path

from checkcodes.exceptions import InputError
from checkcodes.storage import naming, read_bytes
from solvers.certificates.trusted.claim import Clause, Rejected, require

CLAIM, FAMILY, VARIABLES = "claim.json", "family.json", "variables.json.xz"
CHECKSUMS = "SHA256SUMS"
VARIABLES_FORMAT = "checkcodes-variables/1"
MAX_BYTES = 128 * 2**20  # of one file, unpacked

_COMMENT = re.compile(rb"^c.*\n?", re.MULTILINE)
_HEADER = re.compile(rb"\s*p cnf +(\d{1,7}) +(\d{1,9})\s")
_CLAUSE = re.compile(rb"\s*((?:-?[1-9]\d{0,6}\s+)*+)0(?:\s+|\Z)")


def read(path: Path) -> bytes:
    """The content of a file, unpacked if its name ends in .xz."""
    require(path.is_file(), f"{path.name} is missing")
    if path.suffix != ".xz":
        return read_bytes(path, MAX_BYTES)
    with naming(path):
        try:
            with lzma.open(path, format=lzma.FORMAT_XZ) as file:
                data = file.read(MAX_BYTES + 1)
        except (lzma.LZMAError, EOFError):
            raise Rejected(f"{path.name} is truncated or damaged: it does not unpack") from None
        if len(data) > MAX_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
    return data


def without_comments(text: bytes) -> bytes:
    return _COMMENT.sub(b"", text)


def parse_dimacs(text: bytes) -> list[Clause]:
    """Strictly, so that every other program reads the same clauses from the same file."""
    text = without_comments(text)
    header = _HEADER.match(text)
    if header is None:
        raise Rejected("the formula has no DIMACS header")
    clauses, position = [], header.end()
    while clause := _CLAUSE.match(text, position):
        clauses.append(tuple(map(int, clause[1].split())))
        position = clause.end()
    require(not text[position:].strip(), f"clause {len(clauses) + 1} is not in DIMACS form")
    require(
        len(clauses) == int(header[2]),
        f"the header promises {int(header[2]):,} clauses, and there are {len(clauses):,}",
    )
    most = int(header[1])
    require(
        all(-most <= literal <= most for clause in clauses for literal in clause),
        f"the header promises {most:,} variables, and there are more",
    )
    return clauses


def checksum(path: Path) -> str:
    with naming(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_checksums(folder: Path) -> None:
    """They reveal damage, also to the log. No verdict rests on them: anyone can make new ones."""
    if not (folder / CHECKSUMS).exists():
        return
    for line in set(read(folder / CHECKSUMS).decode(errors="replace").splitlines()):
        entry = re.fullmatch(r"([0-9a-f]{64}) [ *](\w[\w.-]{0,99})", line, re.ASCII)
        if entry is None:
            raise Rejected(f"{CHECKSUMS} has a line that is no checksum of a file beside it")
        require((folder / entry[2]).is_file(), f"{entry[2]} is missing")
        require(checksum(folder / entry[2]) == entry[1], f"{entry[2]} does not match its checksum")
