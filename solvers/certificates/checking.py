"""`recheck`: the verdict of `trusted.py`, and further checks that can only reject more."""

import hashlib
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError, require_choice
from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes.storage import naming
from checkcodes.verifier import objections
from solvers import trusted
from solvers.trusted import CLAIM, FAMILY, FOUND, Claim, Rejected, require

CHECKERS = ("auto", "dratify", "drat-trim")
CHECKSUMS = "SHA256SUMS"


def choose_checker(name: str) -> str:
    require_choice("checker", name, CHECKERS)
    if name == "drat-trim" and not shutil.which(name):
        raise InputError("drat-trim is not on the PATH")
    if name == "auto":
        return "drat-trim" if shutil.which("drat-trim") else "dratify"
    return name


def checked_claim(folder: Path, checker: str = "auto") -> Claim:
    """The claim that the folder establishes.

    Raises Rejected if it does not, and InputError if it is no certificate or is past the limits.
    """
    checker = choose_checker(checker)
    require_certificate(folder)
    with as_bad_input(folder):
        claim = trusted.check(folder, checker)
        if claim.status == FOUND:
            _require_verified(folder, claim)
        require_no_other_pairs(folder, claim.stems)
        check_checksums(folder)
    return claim


def require_certificate(folder: Path) -> None:
    with naming(f"{folder} is no certificate"):
        if not folder.is_dir():
            raise InputError("it is not a folder" if folder.exists() else "no such folder")
        if not (folder / CLAIM).is_file():
            raise InputError(f"it has no {CLAIM}")


def claim_in(folder: Path) -> Claim:
    """What the folder claims, unchecked."""
    require_certificate(folder)
    with as_bad_input(folder):
        return trusted.claim_in(folder)


@contextmanager
def as_bad_input(source: Path) -> Iterator[None]:
    """`trusted.py` knows nothing of the project's InputError."""
    try:
        yield
    except trusted.Unreadable as error:
        raise InputError(str(error)) from None
    except OSError as error:
        raise InputError(f"{error.filename or source}: {error.strerror or error}") from None


def _require_verified(folder: Path, claim: Claim) -> None:
    try:
        family = Family.from_json(trusted.read_json(folder / FAMILY))
    except InputError as error:
        raise Rejected(f"{FAMILY}: {error}") from None
    faults = objections(question_of(claim), family)
    require(not faults, f"{FAMILY}: {'; '.join(faults[:3])}")


def require_no_other_pairs(folder: Path, stems: Iterable[str]) -> None:
    """Someone who checks every pair by hand must meet none that was not audited."""
    expected = {f"{stem}.{kind}.xz" for stem in stems for kind in ("cnf", "drat")}
    for path in (*folder.glob("*.cnf.xz"), *folder.glob("*.drat.xz")):
        require(path.name in expected, f"{path.name!a} is no part of the claim")


def checksum(path: Path) -> str:
    with naming(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_checksums(folder: Path) -> None:
    """They reveal damage, also to the log. No verdict rests on them: anyone can make new ones."""
    if not (folder / CHECKSUMS).exists():
        return
    for line in set(trusted.read(folder / CHECKSUMS).decode(errors="replace").splitlines()):
        entry = re.fullmatch(r"([0-9a-f]{64}) [ *](\w[\w.-]{0,99})", line, re.ASCII)
        if entry is None:
            raise Rejected(f"{CHECKSUMS} has a line that is no checksum of a file beside it")
        require((folder / entry[2]).is_file(), f"{entry[2]} is missing")
        require(checksum(folder / entry[2]) == entry[1], f"{entry[2]} does not match its checksum")


# Between the project's questions and the claims of `trusted.py`


def claiming(status: str, question: Question, **assumptions: Any) -> Claim:
    """The assumptions are further keys of claim.json."""
    head = {"format": trusted.CLAIM_FORMAT, "status": status, "question": question.to_json()}
    return trusted.read_claim(head | assumptions)


def question_of(claim: Claim) -> Question:
    return Question(**asdict(claim.question))


def claim_json(claim: Claim) -> dict[str, Any]:
    data = {
        "format": trusted.CLAIM_FORMAT,
        "status": claim.status,
        "question": question_of(claim).to_json(),
        "symmetry": claim.symmetry,
        "unique": claim.unique,
        "symmetry_breaking": claim.breaking,
        "cubes": claim.cubes,
    }
    return {key: value for key, value in data.items() if value}
