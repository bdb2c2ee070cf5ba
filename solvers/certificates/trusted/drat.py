"""Is the formula unsatisfiable? An outside DRAT checker decides, on the very clauses audited."""

import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from checkcodes.exceptions import InputError, require_choice
from solvers.certificates.trusted.claim import Clause, Rejected, require
from solvers.certificates.trusted.files import without_comments

CHECKERS = ("auto", "dratify", "drat-trim")

_STEPS = re.compile(rb"\s*+(?:(?:d\s++)?+(?:-?[1-9]\d{0,6}\s++)*+0(?:\s++|\Z))*+")
_EMPTY_CLAUSE = re.compile(rb"(?:\A|(?<!\S)0\s)\s*+0(?!\S)")


def choose_checker(name: str) -> str:
    require_choice("checker", name, CHECKERS)
    if name == "drat-trim" and not shutil.which(name):
        raise InputError("drat-trim is not on the PATH")
    if name == "auto":
        return "drat-trim" if shutil.which("drat-trim") else "dratify"
    return name


def check_refutation(clauses: list[Clause], proof: bytes, checker: str) -> None:
    proof = without_comments(proof)
    require(proof.strip(), "the proof is empty")
    require(_STEPS.fullmatch(proof), "the proof is truncated, or is not DRAT in text form")
    require(_EMPTY_CLAUSE.search(proof), "the proof is truncated: it lacks the empty clause")
    (_drat_trim if checker == "drat-trim" else _dratify)(clauses, proof)


def _dratify(clauses: list[Clause], proof: bytes) -> None:
    import dratify

    with suppress(ImportError):
        import_module("cdclkit")  # registers the same checker in Rust, if that is installed
    formula = dratify.CNF()
    for clause in clauses:
        formula.add_dimacs(clause)
    # Never RAT steps and deletions together. dratify keeps a propagated literal when its reason is
    # deleted, and then takes its negation for a RAT clause: so it "refutes" satisfiable formulas.
    try:
        result = dratify.check_proof(formula, proof.decode(), check_rat=False)
        if not result.ok:
            result = dratify.check_proof(formula, proof.decode(), apply_deletions=False)
    except ValueError as error:
        raise Rejected(f"dratify rejects the proof: {error}") from None
    require(result.ok, f"dratify rejects the proof at step {result.steps:,}: {result.reason}")


def _drat_trim(clauses: list[Clause], proof: bytes) -> None:
    variables = max((abs(literal) for clause in clauses for literal in clause), default=1)
    with tempfile.TemporaryDirectory() as name:
        formula, steps = Path(name, "formula.cnf"), Path(name, "proof.drat")
        with formula.open("w") as file:
            print("p cnf", variables, len(clauses), file=file)
            file.writelines(" ".join(map(str, (*clause, 0))) + "\n" for clause in clauses)
        steps.write_bytes(proof)
        command = ["drat-trim", str(formula), str(steps), "-I"]  # -I: the proof is text
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    # Its verdict is this line, and not its exit code.
    require(b"s VERIFIED" in run.stdout.splitlines(), "drat-trim rejects the proof")
