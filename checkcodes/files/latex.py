"""Rows from the tabulars, arrays and matrices of LaTeX source."""

import re
from collections.abc import Iterator

from checkcodes.exceptions import InputError
from checkcodes.files.rows import Row, tidy
from checkcodes.files.text import text_rows

_GROUP = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, nested up to three deep
_OPTION = r"(?:\s*\[[^\[\]]{0,80}\])?"
_WITH_WIDTH = ("tabular*", "tabularx", "tabulary")
_WITH_COLUMNS = ("tabular", "array", "longtable", "tblr", "NiceTabular", "NiceArray")
_BEGIN = re.compile(
    rf"\\begin\{{({'|'.join(map(re.escape, _WITH_WIDTH + _WITH_COLUMNS))}|\w{{0,6}}matrix\*?)\}}"
)
_UNPRINTED = re.compile(
    r"\\[\\%]|(%[^\n]*|\\begin\{comment\}.*?(?:\\end\{comment\}|\Z)|\\iffalse\b.*?(?:\\(?:fi|else)\b|\Z))",
    re.DOTALL,
)
_ROW_END = re.compile(r"(?:\\\\\*?|\\tabularnewline\b|\\cr\b)(?:\[[^\[\]]{0,80}\])?")
_LAYOUT = re.compile(
    rf"\\(?:rule|multicolumn|multirow){_OPTION}{_GROUP}{_GROUP}"
    r"|\\(?:cline|cmidrule|hhline|noalign|label|[hv]space|[hv]?phantom|(?:cell|row|text)?color"
    rf"|colorbox)\*?{_OPTION}(?:\(\w*\))?{_GROUP}"
    rf"|\\(?:(?:top|mid|bottom)rule|addlinespace){_OPTION}"
)
_MARK = re.compile(r"(?<=[0-9A-Z])[$}]*[_^](?:\{[^{}]*(?:\{[^{}]*\})?\}|\\[A-Za-z]+|.)")
_MARKUP = re.compile(r"\\[A-Za-z]+|\\.|[{}$~]")


def has_latex_table(text: str) -> bool:
    return _BEGIN.search(text) is not None


def latex_rows(text: str) -> Iterator[Row]:
    # In a whole document, what stands outside the tables is prose. A snippet may be part of a
    # Markdown file that has tables of its own.
    whole_document = "\\begin{document}" in text
    text = _UNPRINTED.sub(lambda match: "\n" * match[1].count("\n") if match[1] else match[0], text)
    line, done = 1, 0
    while begin := _BEGIN.search(text, done):
        if not whole_document:
            yield from text_rows(text[done : begin.start()], line)
        name = begin[1]
        groups = 2 if name in _WITH_WIDTH else 1 if name in _WITH_COLUMNS else 0
        arguments = re.compile((_OPTION + _GROUP) * groups or _OPTION).match(text, begin.end())
        start = arguments.end() if arguments else begin.end()
        line += text.count("\n", done, start)
        # An environment with another inside it only arranges that one on the page.
        following = _BEGIN.search(text, start)
        end = text.find(f"\\end{{{name}}}", start, following.start() if following else None)
        if end < 0:
            if not following:
                raise InputError(f"line {line}: \\begin{{{name}}} has no \\end")
            end = following.start()
        yield Row(f"line {line}", (name,))  # no table runs on from one environment into the next
        yield from _body_rows(text[start:end], line)
        line += text.count("\n", start, end)
        done = end
    if not whole_document:
        yield from text_rows(text[done:], line)


def _body_rows(body: str, line: int) -> Iterator[Row]:
    for source in _ROW_END.split(body):
        cells = (_MARKUP.sub("", _MARK.sub("", _LAYOUT.sub("", c))) for c in source.split("&"))
        # A row is where its first & is, and not where the \hline before it is.
        place = line + source.partition("&")[0].rstrip().count("\n")
        yield Row(f"line {place}", tuple(map(tidy, cells)))
        line += source.count("\n")
