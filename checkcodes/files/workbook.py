"""Rows from the sheets of a workbook: Excel's .xlsx or OpenDocument's .ods."""

import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

from checkcodes.exceptions import InputError
from checkcodes.files.rows import Row, tidy
from checkcodes.files.text import line_row
from checkcodes.storage import MAX_FILE_BYTES

MAX_CELLS = 2_000_000

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"

_Line = tuple[str, int, Iterable[object]]  # sheet, row number, values


def workbook_rows(data: bytes) -> list[Row]:
    try:
        with ZipFile(BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise InputError(
                    f"unpacked, the workbook is larger than the limit of {MAX_FILE_BYTES >> 20} MiB"
                )
            if "content.xml" in archive.namelist():
                return _rows(_opendocument_lines(archive.read("content.xml")))
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("this archive is no .xlsx or .ods workbook; save the table as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            return _rows(_excel_lines(data))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can make its parsers raise anything
        raise InputError(f"the workbook is damaged: {error}") from None


def _rows(lines: Iterable[_Line]) -> list[Row]:
    rows, current, size = [], None, 0
    for sheet, number, values in lines:
        place = f"sheet {sheet!r}, row {number}"
        if sheet != current:
            rows.append(Row(place, (f"sheet {sheet}",)))
            current = sheet
        cells = tuple("" if value is None else tidy(str(value)) for value in values)
        size += len(cells) + 1
        _require_few(size)
        filled = [cell for cell in cells if cell]
        if len(filled) == 1 and not filled[0].isalnum():  # a whole line, pasted into one cell
            pasted = line_row(filled[0], place)
            if pasted.comment or len(pasted.cells) > 1:
                rows.append(pasted)
                continue
        if filled or rows[-1].cells:
            rows.append(Row(place, cells if filled else ()))
    return rows


def _require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"the workbook has more cells than the limit of {MAX_CELLS:,}")


def _excel_lines(data: bytes) -> Iterator[_Line]:
    from openpyxl import load_workbook

    book = load_workbook(BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield sheet.title, number, values


def _opendocument_lines(content: bytes) -> Iterator[_Line]:
    for sheet in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        number = 1
        for row in sheet.iter(f"{_TABLE}table-row"):
            values: list[str] = []
            column = 0
            for cell in row:
                text = " ".join("".join(part.itertext()) for part in cell.findall(f"{_TEXT}p"))
                repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if text:  # empty cells repeat to the sheet's far edge
                    _require_few(column + repeats)
                    values += [""] * (column - len(values)) + [text] * repeats
                column += repeats
            repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
            for offset in range(repeats if values else 1):
                yield sheet.get(f"{_TABLE}name", ""), number + offset, values
            number += repeats
