"""One self-contained web page about a family.

All of it is there without its script, which only rechecks the tables and checks typed numbers.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from string import Template

from checkcodes.diagnosis import find_typos
from checkcodes.exceptions import InputError
from checkcodes.family import Family
from checkcodes.kinds import KINDS
from checkcodes.page.picture import SHARED_MARK, panel_size, panels, picture_legend, tint
from checkcodes.tables import cell_of, subscript, table_title
from checkcodes.verifier import Report, confused_groups, verify
from checkcodes.words import DIGITS

MAX_WORDS = 50_000

_MEANINGS = {
    "single": "a \u2194 b",
    "transposition": "ab \u2194 ba",
    "twin": "aa \u2194 bb",
    "jump-transposition": "abc \u2194 cba",
    "jump-twin": "aca \u2194 bcb",
    "triple": "aaa \u2194 bbb",
    "phonetic": "1x \u2194 x0",
    "cyclic": "abc \u2194 bca",
    "permutation": "same digits, any order",
    "end-phonetic": "x\u20261 \u2194 0\u2026x",
    "set": "same set of digits",
}


def require_small(family: Family) -> None:
    words = sum(map(len, family.codes))
    if words > MAX_WORDS:
        raise InputError(f"the family has {words:,} words, and a page shows at most {MAX_WORDS:,}")


def page_html(family: Family, title: str, notes: Sequence[str] = (), entry: str = "middle") -> str:
    report, counts = verify(family), verify(family, KINDS)
    typos = [
        f"Likely typo in code {number}: {typo}."
        for number, code in enumerate(family.codes, 1)
        for typo in find_typos(code, family.base, entry)
    ]
    count, folder = len(family.codes), Path(__file__).parent
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        style=(folder / "page.css").read_text("utf-8"),
        script=(folder / "page.js").read_text("utf-8"),
        title=escape(title),
        base=family.base,
        length=family.length,
        share=family.share or "",
        summary=f"{count} code{'s' * (count > 1)} of base {family.base} and length "
        f"{family.length}, with {len(family.codes[0]):,} words{' each' * (count > 1)}.",
        verdict_class="good" if report.ok else "bad",
        verdict=_verdict(family, report),
        notes="".join(f'<p class="note">{escape(note)}</p>' for note in [*typos, *notes]),
        example=family.codes[0][len(family.codes[0]) // 3],
        misses=_misses(family, counts),
        shared=_shared(family, report),
        word_shape="<i>r&thinsp;s&thinsp;c</i>"
        if entry == "middle"
        else "<i>r&thinsp;c&thinsp;s</i>",
        prefix_legend=", after the digits in the table's title" if family.length > 3 else "",
        skeleton_of="in their last three" if family.length > 3 else "",
        entry=entry,
        tables="\n".join(_tables(family, entry)),
        picture_legend=picture_legend(family)
        + (f" {SHARED_MARK} marks a shared word." if report.shared_words else ""),
        picture=_picture(family),
        provenance=_provenance(family),
    )


def _verdict(family: Family, report: Report) -> str:
    if report.ok:
        but = f" but {family.share}" if report.shared_words else ""
        sharing = f", and no word{but} is in two codes" if len(family.codes) > 1 else ""
        return f"<strong>\u2713 Passes.</strong> No error of a required kind is missed{sharing}."
    faults = [
        f"Code {number} misses errors: {', '.join(code.examples)}."
        for number, code in enumerate(report.codes, 1)
        if code.examples
    ]
    if forbidden := len(set(report.shared_words) - {family.share}):
        faults.append(f"The codes share {forbidden:,} word{'s' * (forbidden > 1)}.")
    return f"<strong>\u2717 Fails.</strong> {' '.join(faults)}"


def _misses(family: Family, counts: Report) -> str:
    def rows(kinds: Iterable[str]) -> str:
        lines = []
        for kind in kinds:
            cells = "".join(
                f'<td data-count="{code.missed[kind]}">{code.missed[kind]:,}'
                + (f"<small>{' '.join(code.examples[kind])}</small>" if code.missed[kind] else "")
                + "</td>"
                for code in counts.codes
            )
            ticked = " checked" if kind in family.errors else ""
            lines.append(
                f'<tr data-kind="{kind}"><th scope="row"><label><input type="checkbox"{ticked}> '
                f"{kind}</label><small>{_MEANINGS[kind]}</small></th>{cells}</tr>"
            )
        return "\n".join(lines)

    numbers = range(1, len(family.codes) + 1)
    head = "".join(f'<th scope="col">{_badge(number)}</th>' for number in numbers)
    html = f'<thead><tr><th scope="col">Kind of error, and code</th>{head}</tr></thead>'
    html += f'<tbody class="required">{rows(family.errors)}</tbody>'
    if others := [kind for kind in KINDS if kind not in family.errors]:
        heading = f'<th class="group" colspan="{len(numbers) + 1}">Not required of this family</th>'
        html += f"<tbody><tr>{heading}</tr>{rows(others)}</tbody>"
    return html


def _badge(number: int) -> str:
    return f'<span class="badge" style="background:{tint(number)}">{number}</span>'


def _shared(family: Family, report: Report) -> str:
    words = report.shared_words
    examples = f" ({', '.join(words[:10])}{', ...' * (len(words) > 10)})" if words else ""
    return (
        f'<p id="shared" data-count="{len(words)}"{" hidden" * (len(family.codes) == 1)}>'
        f"Words in more than one code: {len(words):,}{examples}.</p>"
    )


def _tables(family: Family, entry: str) -> Iterator[str]:
    owners = Counter(word for code in family.codes for word in code)
    digits = DIGITS[: family.base]
    head = "".join(f'<th scope="col">{digit}</th>' for digit in digits)
    for number, code in enumerate(family.codes, 1):
        misses = defaultdict(list)
        for kind in KINDS:
            for word in {w for group in confused_groups(code, kind, family.base) for w in group}:
                misses[word].append(kind)
        # A faulty list of words can leave a cell empty, and put two entries in another.
        cells: dict[tuple[str, ...], str] = defaultdict(str)
        for word in code:
            prefix, row, column, value = cell_of(word, entry)
            shared = owners[word] > 1 and word != family.share
            cells[prefix, row, column] += _entry(word, value, misses[word], family.errors, shared)
        for prefix in sorted({key[0] for key in cells}):
            body = "".join(
                f'<tr><th scope="row">{row}</th>'
                + "".join(f"<td>{cells[prefix, row, column]}</td>" for column in digits)
                + "</tr>\n"
                for row in digits
            )
            yield (
                f'<div class="scroll"><table class="square" data-code="{number}" '
                f'data-prefix="{prefix}"><caption style="border-color:{tint(number)}">'
                f"{table_title(number, prefix)}</caption><thead><tr><th><i>S</i></th>{head}</tr>"
                f"</thead><tbody>{body}</tbody></table></div>"
            )


def _entry(word: str, value: str, kinds: list[str], required: Sequence[str], shared: bool) -> str:
    mark = subscript(word)
    flags = {"skeleton": mark, "miss": set(kinds) & set(required), "shared": shared}
    attributes = {
        "class": " ".join(name for name, flag in flags.items() if flag),
        "data-misses": " ".join(kinds),
        "title": word + (f" is confused by: {', '.join(kinds)}" if kinds else ""),
    }
    text = "".join(f' {name}="{content}"' for name, content in attributes.items() if content)
    return f"<span{text}>{value}{f'<sub>{mark}</sub>' if mark else ''}</span>"


def _picture(family: Family) -> str:
    width, height = panel_size(family.base)
    return "\n".join(
        f'<svg viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="Words that start with {prefix}">{elements}</svg>'
        for prefix, elements in panels(family)
    )


def _provenance(family: Family) -> str:
    labels = {"source": "Source", "command": "Command"}
    return "".join(
        f"<p>{label}: {escape(str(family.notes[key]))}</p>"
        for key, label in labels.items()
        if family.notes.get(key)
    )
