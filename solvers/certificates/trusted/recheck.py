"""Check one folder, from its files alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.storage import naming, parse_json, read_json
from checkcodes.verifier import objections
from solvers.certificates.trusted import files
from solvers.certificates.trusted.auditor import Auditor
from solvers.certificates.trusted.claim import FOUND, Claim, Rejected, require
from solvers.certificates.trusted.drat import check_refutation, choose_checker
from solvers.certificates.trusted.group import read_assumption


def recheck(folder: Path, checker: str = "auto") -> Claim:
    """The claim that the folder establishes.

    Raises Rejected if it does not, and InputError if it is no certificate or is past the limits.
    """
    checker = choose_checker(checker)
    claim = read_claim(folder)
    claim.require_coherent()
    family = _verified_family(folder, claim) if claim.status == FOUND else None
    if claim.stems:
        _check_refutation(folder, claim, family, checker)
    # Someone who checks every pair by hand must meet none that was not audited.
    expected = {f"{stem}.{kind}.xz" for stem in claim.stems for kind in ("cnf", "drat")}
    for path in (*folder.glob("*.cnf.xz"), *folder.glob("*.drat.xz")):
        require(path.name in expected, f"{path.name!a} is no part of the claim")
    files.check_checksums(folder)
    return claim


def read_claim(folder: Path) -> Claim:
    with naming(f"{folder} is no certificate"):
        if not folder.is_dir():
            raise InputError("it is not a folder" if folder.exists() else "no such folder")
        if not (folder / files.CLAIM).is_file():
            raise InputError(f"it has no {files.CLAIM}")
        return Claim.from_json(read_json(folder / files.CLAIM))


def theorem(claim: Claim) -> str:
    """The claim in words, with its assumptions."""
    if claim.status == FOUND:
        return f"there is {'exactly one' if claim.unique else 'a'} family of {claim.question}"
    if claim.symmetry is None:
        return f"there is no family of {claim.question}"
    assumption = read_assumption(claim.symmetry, claim.question).text
    return f"there is no family of {claim.question}, with this symmetry: {assumption}"


def _verified_family(folder: Path, claim: Claim) -> Family:
    data = files.read(folder / files.FAMILY)
    with _blaming(files.FAMILY):
        family = Family.from_json(parse_json(data))
        faults = objections(claim.question, family)
        require(not faults, "; ".join(faults[:3]))
    return family


def _check_refutation(folder: Path, claim: Claim, only: Family | None, checker: str) -> None:
    data = files.read(folder / files.VARIABLES)
    with _blaming(files.VARIABLES):
        variables = parse_json(data)
    auditor = Auditor(claim, variables, only)
    refuted: set[frozenset[int]] = set()  # the negations of the cubes
    for stem, cube in zip(claim.stems, (*claim.cubes, ()), strict=True):
        formula, proof = (files.read(folder / f"{stem}.{kind}.xz") for kind in ("cnf", "drat"))
        with _blaming(f"{stem}.cnf.xz"):
            clauses = files.parse_dimacs(formula)
            if stem == "cover":
                require(
                    refuted.issuperset(map(frozenset, clauses)),
                    "it rules out a case that is no refuted cube, so a cube is missing",
                )
            else:
                auditor.audit(clauses, cube)
        with _blaming(f"{stem}.drat.xz"):
            check_refutation(clauses, proof, checker)
        refuted.add(frozenset(-literal for literal in cube))


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (Rejected, InputError) as error:
        raise Rejected(f"{name}: {error}") from None
