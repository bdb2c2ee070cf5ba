"""The cases of a census as CNF benchmarks, graded by the size of their search trees."""

import csv
import io
from collections.abc import Callable
from math import log10
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.question import Question
from checkcodes.storage import make_folder, write_atomically
from checkcodes_encodings import direct
from checkcodes_encodings.symmetries.symmetry import Symmetry
from solvers import trusted
from solvers.certificates import census
from solvers.certificates.exporting import export
from solvers.certificates.findings import checked_census, is_census
from solvers.certificates.folder import pack
from solvers.certificates.formula import Goal
from solvers.kernel.cover import Cover
from solvers.kernel.tree import Tree
from solvers.running.bar import Bar

ANSWERS = "answers.csv"
GRADES = {"easy": 4, "medium": 7, "hard": 10}  # up to this power of ten of nodes; then "extreme"


def write_benchmarks(
    folder: Path, out: Path, command: str, progress: Callable[[str], None]
) -> list[dict[str, Any]]:
    """Each case that counting leaves, as `export` writes it: no isomorph is rejected."""
    if not is_census(folder):
        raise InputError(f"{folder} is no census; `checkcodes census --out DIR` takes one")
    if (out / trusted.CLAIM).exists():
        raise InputError(f"{out} holds a certificate; give the benchmarks a folder of their own")
    progress("rechecking the answers")
    try:
        findings = checked_census(folder)
    except trusted.Rejected as error:
        raise InputError(f"{folder} is rejected, so its answers are not known: {error}") from None
    asked = census.without_names(findings.claim.question)
    entries = [entry for entry in findings.entries if entry.evidence != census.COUNTING]
    make_folder(out)
    question = Question(base=asked.base, codes=asked.codes, errors=asked.errors)
    rows, bar = [], Bar()
    for number, (case, evidence, _) in enumerate(entries, 1):
        progress(bar(number - 1, len(entries)))
        symmetry = Symmetry.from_json(case.data, question)
        formula = export(Goal(question, symmetry), command)
        tree = Tree.of(Cover.of(direct.formulate(question, symmetry).model))
        power = round(log10(1 + tree.tuned().size()), 1)
        grade = next((name for name, most in GRADES.items() if power <= most), "extreme")
        name = f"{grade}-order-{len(case.moves)}-{number:03}.cnf.xz"
        write_atomically(out / name, pack(formula.text))
        answer = "UNKNOWN" if evidence == census.OPEN else "UNSATISFIABLE"
        sizes = {"variables": formula.variables, "clauses": formula.clauses, "log_nodes": power}
        rows.append({"file": name, "grade": grade, "answer": answer, "evidence": evidence} | sizes)
    rows.sort(key=lambda row: row["log_nodes"])
    text = io.StringIO()
    csv.writer(text).writerows([*rows[:1], *(row.values() for row in rows)])
    write_atomically(out / ANSWERS, text.getvalue())
    return rows
