"""The cells of a CSV, TSV or xlsx file, as text, however it was saved."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from shark_demog import files, typed
from shark_demog.errors import InputError, Problem, listed, quoted

MAX_BYTES = 20 * files.MEGABYTE
MAX_UNPACKED = 100 * files.MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 1000
HEADER_WITHIN = 50  # rows
MAX_CELLS = 5_000_000
LONGEST_ROW = files.MEGABYTE  # of a sheet's XML

MISSING = {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", ".", "?"}
MISSING |= {"nd", "n.d.", "unknown"}
NUMBER = re.compile(r"[-−~<>]? ?[.,]?[0-9]")  # at the start of a cell

Row = tuple[int, list[str]]  # its number as a spreadsheet shows it, and its cells

_END = "\0"  # which decoded text never holds
_INVISIBLE = str.maketrans("", "", "\u200b\ufeff")


def is_missing(cell: str) -> bool:
    return cell.translate(typed.DASHES).lower() in MISSING


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def grids(content: bytes, source: str, sheet: str | None = None) -> Iterator[tuple[str, list[Row]]]:
    """Each sheet's name and its rows that are not empty. A text file is one sheet with no name.

    Empty cells at the end of a row are kept: they show how wide the table was when it was saved.
    """
    if content.startswith(b"PK\x03\x04"):
        yield from _workbook(content, source, sheet)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        message = "is an old or locked Excel file. Save it as .xlsx or CSV, with no password."
        raise InputError(Problem(source, message))
    elif sheet:
        raise InputError(Problem(source, "is a text file, which has no sheets. Leave out `sheet`."))
    else:
        yield "", within_limits(_text_rows(files.decode(content, source), source), source)


def over_limit(source: str, what: str) -> InputError:
    return InputError(
        Problem(source, f"is over the limit of {what}. Split it, or remove what is unused.")
    )


def within_limits(rows: Iterable[Row], source: str) -> list[Row]:
    kept, count = [], 0
    for number, raw in rows:
        if any(raw[MAX_COLUMNS:]):
            raise over_limit(source, f"{MAX_COLUMNS:,} columns")
        cells = [" ".join(cell.translate(_INVISIBLE).split()) for cell in raw[:MAX_COLUMNS]]
        if any(cells):
            kept.append((number, cells))
        if (count := count + len(raw)) > MAX_CELLS:
            raise over_limit(source, f"{MAX_CELLS:,} cells")
        if len(kept) > MAX_ROWS + HEADER_WITHIN or number > 10 * MAX_ROWS:
            raise over_limit(source, f"{MAX_ROWS:,} rows")
    return kept


def _text_rows(text: str, source: str) -> Iterator[Row]:
    stated = re.match(r'"?sep=([,;\t|])"?[,;\t|]*\n', text, re.IGNORECASE)
    text = f"\n{text[stated.end() :]}" if stated else text
    # A last line of our own shows whether a stray quotation mark has swallowed the rest.
    reader = _reader(f"{text}\n{_END}", stated[1] if stated else _delimiter(text))
    number = 0
    with suppress(csv.Error):
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            yield (number := number + 1), cells
    message = "has a quotation mark that is never closed, or a cell that is too long. Correct it."
    raise InputError(Problem(source, message, key=f"row {number + 1}"))


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    """The first of tab, semicolon and bar that splits most lines. Commas may be decimal marks."""
    for delimiter in "\t;|":
        try:
            rows = [row for row in islice(_reader(text[:100_000], delimiter), 200) if any(row)]
        except csv.Error:
            continue
        splits = Counter(len(row) > 1 for row in rows)
        if splits[True] >= max(splits[False], 2):
            return delimiter
    return ","


def _check_unpacked_size(archive: zipfile.ZipFile, source: str) -> None:
    """A glance at the XML, since openpyxl holds a whole row before its cells can be counted."""
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
        raise over_limit(source, f"{MAX_UNPACKED // files.MEGABYTE} MB unpacked")
    for name in archive.namelist():
        if "worksheets/" in name:
            xml = archive.read(name)
            if xml.count(b"</v>") > MAX_CELLS:
                raise over_limit(source, f"{MAX_CELLS:,} cells")
            pieces = (xml[at : at + LONGEST_ROW] for at in range(0, len(xml), LONGEST_ROW))
            if any(b"row" not in piece and piece.count(b"</v>") > MAX_COLUMNS for piece in pieces):
                raise over_limit(source, f"{MAX_COLUMNS:,} columns")


def _workbook(content: bytes, source: str, wanted: str | None) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    try:
        _check_unpacked_size(zipfile.ZipFile(io.BytesIO(content)), source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        chosen = [
            s
            for s in book.worksheets
            if not wanted or s.title.strip().lower() == wanted.strip().lower()
        ]
        if not chosen:
            message = (
                f"has no sheet {quoted(wanted)}. It has {listed(map(quoted, book.sheetnames))}."
            )
            raise InputError(Problem(source, message))
        for sheet in chosen:
            sheet.reset_dimensions()  # which some programs write wrongly
            cells = (
                ["" if v is None else str(v) for v in row]
                for row in sheet.iter_rows(values_only=True)
            )
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                rows = within_limits(enumerate(cells, 1), source)
            yield sheet.title, rows
    except InputError:
        raise
    except Exception:  # openpyxl and zipfile raise errors of many kinds for a damaged file
        message = "is not a workbook that can be read. Open it and save it again as .xlsx or CSV."
        raise InputError(Problem(source, message)) from None
