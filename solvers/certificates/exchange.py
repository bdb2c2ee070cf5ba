"""DIMACS out for any solver, and its answer back in.

The exported file carries its claim and variable map in comments, so it is all that `import` needs
beside the answer. Neither file is believed: a model meets the verifier, and a proof `recheck`.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from checkcodes.exceptions import InputError
from checkcodes.family import Family, require_format
from checkcodes.storage import naming, parse_json
from checkcodes.verifier import objections
from solvers.certificates.checking import as_bad_input, checked_claim, claim_json, question_of
from solvers.certificates.cubes import ending_in_empty_clause
from solvers.certificates.folder import Pair, drafting, pack, require_replaceable
from solvers.certificates.formula import Formula, Goal, decode
from solvers.trusted import (
    MAX_BYTES,
    Claim,
    Rejected,
    blaming,
    checked_map,
    read,
    read_claim,
    require,
    theorem,
)
from solvers.verdicts import verified

EXPORT_FORMAT = "checkcodes-export/1"

_MARK, _WIDTH = b"c json ", 100  # solvers limit the length of a comment
_VERDICT = re.compile(rb"^(?:s +)?(UNSAT|SAT|UNKNOWN|INDET)[A-Z]*[ \r]*$", re.MULTILINE)
_BINARY_STEP = re.compile(rb"([ad])([^\0]*)\0")
_BINARY_LITERAL = re.compile(rb"[\x80-\xff]{0,4}[\x01-\x7f]")


def export_text(goal: Goal, formula: Formula, command: str) -> bytes:
    meaning = {
        "format": EXPORT_FORMAT,
        "claim": claim_json(formula.claim),
        "variables": formula.variables,
        "only": goal.only and goal.only.to_json(),
    }
    text = json.dumps(meaning, separators=(",", ":")).encode()
    lines = [_MARK + text[i : i + _WIDTH] + b"\n" for i in range(0, len(text), _WIDTH)]
    dimacs = formula.cnf.dimacs(command, f"if this is unsatisfiable, {theorem(formula.claim)}")
    comments, header, rest = dimacs.partition(b"\np cnf ")
    return comments + b"\n" + b"".join(lines) + header.lstrip() + rest


@dataclass(frozen=True)
class Exported:
    claim: Claim
    variables: Any
    only: Family | None
    dimacs: bytes

    @staticmethod
    def read(path: Path) -> "Exported":
        dimacs = read_input(path)
        parts = [line[len(_MARK) :] for line in dimacs.splitlines() if line.startswith(_MARK)]
        with naming(path):
            if not parts:
                raise InputError("it lacks the comments that `checkcodes export` writes")
            meaning = parse_json(b"".join(parts))
            require_format(meaning, EXPORT_FORMAT, "claim", "variables", "only")
            only = None if meaning["only"] is None else Family.from_json(meaning["only"])
            with blaming("its claim", InputError):
                claim = read_claim(meaning["claim"])
            if not isinstance(meaning["variables"], dict):
                raise InputError('"variables" must be a variable map')
            return Exported(claim, meaning["variables"], only, dimacs)

    def family(self, model: list[int], command: str) -> Family:
        question = question_of(self.claim)
        holds = checked_map(self.claim, self.variables)
        true = {literal for literal in model if literal > 0}
        require(true.isdisjoint(-literal for literal in model), "the model contradicts itself")
        codes = decode(holds, true)
        faults = objections(question, Family(question.base, question.length, codes))
        require(not faults, f"the verifier rejects the model's family: {'; '.join(faults[:3])}")
        return verified(question, codes, command=command)

    def certify(self, proof: bytes, log: str, out: Path, command: str, checker: str) -> Claim:
        require_replaceable(out)
        with drafting(out) as draft:
            draft.add_pair("formula", Pair(pack(self.dimacs), pack(proof), log))
            draft.add_variables(self.variables)
            if self.only is not None:
                draft.add_family(self.only)
            draft.seal(self.claim, {"command": command})
            claim = checked_claim(draft.path, checker)
            draft.publish()
        return claim


def read_input(path: Path) -> bytes:
    with naming(path):
        if not path.is_file():
            raise InputError("it is not a file" if path.exists() else "no such file")
    try:
        with as_bad_input(path):
            return read(path)
    except Rejected as error:
        raise InputError(str(error)) from None


def read_answer(path: Path) -> list[int] | bytes | None:
    """The literals of a model, a proof as text, or None if the solver gave up."""
    data = read_input(path)
    with naming(path):
        if not data.strip():
            raise InputError("it is empty")
        if b"\0" in data or data.startswith(b"a"):
            return ending_in_empty_clause(_binary_to_text(data))
        verdicts = set(_VERDICT.findall(data))
        rest = _VERDICT.sub(b"", re.sub(rb"(?m)^c.*\n?", b"", data)).strip()
        if len(verdicts) > 1:
            raise InputError("it holds more than one verdict")
        if verdicts & {b"UNKNOWN", b"INDET"}:
            return None
        if b"SAT" in verdicts or rest.startswith(b"v"):
            return _model(rest)
        if verdicts and not rest:
            raise InputError("it says UNSATISFIABLE, but is no proof: give the solver's DRAT file")
        if re.search(rb"[^-\dd\s]", rest):
            raise InputError("it is neither a model in competition format nor a DRAT proof")
        return ending_in_empty_clause(rest)


def _model(text: bytes) -> list[int]:
    tokens = [token for token in text.split() if token != b"v"]
    if not tokens:
        raise InputError("it says SATISFIABLE, but has no lines `v ...` with the model")
    for token in tokens:
        if not re.fullmatch(rb"-?\d{1,10}", token):
            raise InputError(f"{token.decode('latin-1')!a:.20} in its model is no literal")
    return list(map(int, tokens))


def _binary_to_text(data: bytes) -> bytes:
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
        if len(text) > MAX_BYTES:
            raise InputError(f"as text it is larger than the limit of {MAX_BYTES >> 20} MiB")
    if data[position : position + 1] not in (b"", b"a", b"d"):  # a cut step is the checker's to see
        raise InputError("it is neither text nor binary DRAT")
    return bytes(text)
