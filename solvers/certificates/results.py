"""What a folder establishes, be it one certificate or a census of many cases."""

from dataclasses import dataclass
from pathlib import Path

from solvers.certificates.checking import checked_claim, choose_checker, claim_in
from solvers.certificates.findings import (
    checked_census,
    evidence_counts,
    evidence_text,
    is_census,
    status,
)
from solvers.trusted import FOUND, theorem


@dataclass(frozen=True)
class Result:
    """`by` names the checks and `evidence` what they read. A census counts its `cases` by kind."""

    status: str
    theorem: str
    by: str
    evidence: str
    cases: dict[str, int] | None = None

    def __str__(self) -> str:
        """Some cases of a census may not be certified, so its theorem never stands alone."""
        return self.theorem if self.cases is None else f"{self.theorem}; {self.evidence}"


def require_readable(folder: Path) -> None:
    """Raise InputError unless the folder makes a claim."""
    if not is_census(folder):
        claim_in(folder)


def checked_result(folder: Path, checker: str = "auto") -> Result:
    checker = choose_checker(checker)
    audited = f"the auditor and {checker}"
    if is_census(folder):
        findings = checked_census(folder, checker)
        evidence = (evidence_text(findings), evidence_counts(findings))
        return Result(status(findings), findings.theorem, audited, *evidence)
    claim = checked_claim(folder, checker)
    parts = ["family"] * (claim.status == FOUND) + ["DRAT"] * bool(claim.stems)
    parts += [step["step"] for step in claim.breaking]
    parts += [f"{len(claim.cubes)} cubes"] * bool(claim.cubes)
    by = audited if claim.stems else "the verifier"
    return Result(claim.status, theorem(claim), by, ", ".join(parts))
