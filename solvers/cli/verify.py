"""Count the errors that codes miss and the words they share.

The codes of all the files form one family. A FILE of - is standard input.
"""

import argparse
from collections import defaultdict
from dataclasses import asdict
from typing import Any

from checkcodes import Family, verify
from checkcodes.diagnosis import Typo, find_typos
from checkcodes.kinds import abbreviate_kinds
from checkcodes.verifier import Report
from solvers.cli.families import (
    Gathered,
    add_claim_arguments,
    add_family_arguments,
    claimed,
    entry_hints,
    gather,
)
from solvers.cli.output import Exit, print_json, table_text

_EXAMPLES = 10  # of shared words
_COLUMNS = 10  # codes side by side


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family_arguments(parser, several=True)
    add_claim_arguments(parser)


def run(args: argparse.Namespace) -> Exit:
    gathered = gather(args.family, args.entry)
    family = claimed(gathered.family, args)
    report = verify(family)
    typos = [
        find_typos(code, family.base, origin.entry or "middle") if result.missed["single"] else []
        for code, origin, result in zip(family.codes, gathered.origins, report.codes, strict=True)
    ]
    hints = [*_repeats(family), *entry_hints(family, gathered.origins, report)]
    if args.json:
        print_json(_as_json(family, gathered, report, typos, hints))
    else:
        print(_as_text(family, gathered, report, typos, hints))
    return Exit.YES if report.ok else Exit.NO


def _repeats(family: Family) -> list[str]:
    numbers = defaultdict(list)
    for number, code in enumerate(family.codes, 1):
        numbers[code].append(number)
    return [f"Codes {_listed(same)} are the same." for same in numbers.values() if len(same) > 1]


def _listed(numbers: list[int]) -> str:
    return f"{', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"


def _shared_examples(family: Family, report: Report) -> dict[str, list[int]]:
    """Some shared words, the forbidden ones first, each with the codes that hold it."""
    words = sorted(report.shared_words, key=lambda word: word == family.share)[:_EXAMPLES]
    return {w: [n for n, code in enumerate(family.codes, 1) if w in code] for w in words}


def _as_json(
    family: Family, gathered: Gathered, report: Report, typos: list[list[Typo]], hints: list[str]
) -> dict[str, Any]:
    return {
        "ok": report.ok,
        "base": family.base,
        "length": family.length,
        "errors": list(family.errors),
        "share": family.share,
        "shared_words": len(report.shared_words),
        "shared_examples": _shared_examples(family, report),
        "codes": [
            {
                "source": origin.source,
                "place": origin.place,
                "missed": result.missed,
                "examples": result.examples,
                "typos": [asdict(typo) for typo in found],
            }
            for origin, result, found in zip(gathered.origins, report.codes, typos, strict=True)
        ],
        "notes": [*gathered.remarks, *hints],
    }


def _as_text(
    family: Family, gathered: Gathered, report: Report, typos: list[list[Typo]], hints: list[str]
) -> str:
    count = len(family.codes)
    head = [f"{count} code{'s' * (count > 1)} of base {family.base} and length {family.length}"]
    if count > 1 and len(set(gathered.origins)) > 1:
        head += [f"  code {n}: {origin}" for n, origin in enumerate(gathered.origins, 1)]
    blocks = ["\n".join(head)]
    for start in range(0, count, _COLUMNS):
        results = report.codes[start : start + _COLUMNS]
        header = ["missed pairs", *(f"code {start + n + 1}" for n in range(len(results)))]
        rows = ([kind, *(result.missed[kind] for result in results)] for kind in family.errors)
        blocks.append(table_text(header, rows))
    details = [
        f"Code {number} misses {kind}: {u} and {v}"
        + (f", and {result.missed[kind] - 1:,} more" if result.missed[kind] > 1 else "")
        for number, result in enumerate(report.codes, 1)
        for kind, (u, v) in result.examples.items()
    ]
    if count > 1:
        details.append(f"Shared words: {len(report.shared_words):,}")
        details += [
            f"  {word} is in codes {_listed(numbers)}" + ", as allowed" * (word == family.share)
            for word, numbers in _shared_examples(family, report).items()
        ]
    advice = [f"Likely typo in code {n}: {t}." for n, found in enumerate(typos, 1) for t in found]
    blocks += ["\n".join(lines) for lines in (details, advice + hints) if lines]
    return "\n\n".join([*blocks, _verdict(family, report)])


def _verdict(family: Family, report: Report) -> str:
    kinds = abbreviate_kinds(family.errors)
    if report.ok:
        but = f" but {family.share}" if report.shared_words else ""
        sharing = f", and no word{but} is shared" if len(family.codes) > 1 else ""
        return f"OK: no error is missed ({kinds}){sharing}."
    faults = []
    if any(result.examples for result in report.codes):
        faults.append(f"errors are missed ({kinds})")
    if set(report.shared_words) - {family.share}:
        faults.append("words are shared")
    return f"FAILED: {', and '.join(faults)}."
