"""A table of named columns, found among titles and empty rows, with its numbers read."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, takewhile
from os import PathLike
from pathlib import Path

from shark_demog import files, typed
from shark_demog.errors import InputError, Problem, listed, quoted
from shark_demog.formats.tables import frames, grids, heading
from shark_demog.formats.tables.frames import Columns
from shark_demog.formats.tables.grids import Row, trimmed
from shark_demog.formats.tables.grids import is_missing as is_missing
from shark_demog.formats.tables.transposing import IsKnown, Transposed, transposed

SUMS = {"total", "totals", "grand total", "subtotal", "sum", "mean", "average"}

Source = str | PathLike[str] | Columns

_GROUPED = r"[+-]?[1-9][0-9]{0,2}(?:%s[0-9]{3})+(?:%s[0-9]+)?"
_GROUPED_BY = {
    mark: re.compile(_GROUPED % (re.escape(mark), decimal))
    for mark, decimal in ((",", r"\."), (".", ","), (" ", "[.,]"), ("'", "[.,]"))
}
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FOOTNOTE = re.compile(r"(?i)[*†‡]+ ?[^\W\d]|(?:notes?|sources?) ?:|(?:\S+ ){6}")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]*|[0-9.,]+[.,][0-9]{3})([.,])[0-9]+(?:[eE][+-]?[0-9]+)?")


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[0-9.,' ]*[0-9][.,]?(?:[eE][-+]?[0-9]+)?", cell))


def first_few(shown: list[str], count: int) -> str:
    return listed([*shown, f"{count - len(shown):,} more"] if count > len(shown) else shown)


@dataclass(frozen=True)
class Table:
    source: str
    header: list[str]
    rows: list[Row]  # each at least as wide as the header
    notes: tuple[str, ...] = ()
    title: str = ""  # whatever stands above the header
    is_transposed: bool = False  # so that its rows are the file's columns
    warnings: tuple[str, ...] = ()
    left_out: dict[str, int] = field(default_factory=dict)  # how many rows, by reason
    saved: Mapping[int, list[str]] = field(default_factory=dict)  # all rows, once `rows` may differ

    def with_rows(self, rows: list[Row]) -> "Table":
        return replace(self, rows=rows, saved=self._all)

    @property
    def _all(self) -> Mapping[int, list[str]]:
        return self.saved or dict(self.rows)

    @cached_property
    def sha256(self) -> str:
        """Of the cells, so that the same table saved another way has the same hash."""
        cells = (cell for row in (self.header, *self._all.values()) for cell in row)
        return hashlib.sha256("\t".join(cells).encode(errors="replace")).hexdigest()

    def problem(self, message: str, row: int | None = None, column: int | None = None) -> Problem:
        place = [] if row is None else [self.place_of(row)]
        if column is not None:
            place.append(f"{'row' if self.is_transposed else 'column'} {self.label(column)[:60]}")
        return Problem(self.source, message, key=", ".join(place))

    def place_of(self, row: int) -> str:
        return f"{'column' if self.is_transposed else 'row'} {row}"

    def places_of(self, rows: Sequence[int]) -> str:
        return first_few([self.place_of(row) for row in rows[:5]], len(rows))

    def label(self, column: int) -> str:
        """What an option calls a column: its header, or its position where that will not do."""
        name = self.header[column]
        return name if name and self.header.count(name) == 1 else f"#{column + 1}"

    def filled(self, column: int) -> Iterator[str]:
        return (cells[column] for _, cells in self.rows if not is_missing(cells[column]))

    def counts(self, column: int) -> dict[str, int]:
        """How often each value occurs."""
        counts = Counter(cells[column] for _, cells in self.rows)
        return {cell: count for cell, count in counts.items() if not is_missing(cell)}

    def holds_numbers(self, column: int) -> bool:
        """Whether most of the first filled cells at least begin with a number."""
        cells = list(islice(self.filled(column), 200))
        return 2 * sum(bool(grids.NUMBER.match(cell)) for cell in cells) > len(cells)

    def columns_in_words(self) -> str:
        return listed(quoted(name) for name in self.header[:40] if name)

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The marks that the table's unambiguous numbers use."""
        cells = {cell for row in self._all.values() for cell in row if len(cell) < 40}
        found = (_DECIMAL.fullmatch(cell) for cell in cells if not _EITHER.fullmatch(cell))
        return {match[1] for match in found if match and match[0].count(match[1]) == 1}

    def ungrouped(self, cell: str) -> str:
        """A number without thousands separators. Whether 1,234 has one follows from the others."""
        if either := _EITHER.fullmatch(cell):
            mark, marks = either[1], self.decimal_marks
            if mark == "," and len(marks) == 1:
                return cell.replace(",", "." if "," in marks else "")
            if mark == "." and marks == {","}:
                raise ValueError(
                    f"{quoted(cell)} could be thousands in a table with decimal commas. "
                    f"Write {cell.replace('.', '')} or {cell.replace('.', ',')}."
                )
            return cell
        for mark, pattern in _GROUPED_BY.items():
            if mark in cell and pattern.fullmatch(cell):
                return cell.replace(mark, "").replace(",", ".")
        return cell

    def number(self, cell: str) -> float:
        return typed.number(self.ungrouped(cell))


def read(
    data: Source, is_known: IsKnown, sheet: str | None = None, may_transpose: bool = False
) -> Table:
    """A table from a file, or from columns that are already in memory."""
    if isinstance(data, str | PathLike):
        path = Path(data)
        content = files.read_bytes(path, grids.MAX_BYTES)
        return parse(content, str(path), is_known, sheet, may_transpose)
    if sheet:
        raise InputError(Problem(frames.SOURCE, "is not a workbook. Leave out `sheet`."))
    header, body = frames.cells(data)
    return _table(frames.SOURCE, header, body, [])


def parse(
    content: bytes,
    source: str,
    is_known: IsKnown,
    sheet: str | None = None,
    may_transpose: bool = False,
) -> Table:
    """The header is the row with the most names that `is_known`, on the first such sheet."""
    best: tuple[int, str, list[Row], int | Transposed] = (-1, "", [], 0)
    sheets = []
    for name, rows in grids.grids(content, source, sheet):
        sheets += [name] if rows else []
        ranks = [_rank(cells, is_known) for _, cells in rows[: grids.HEADER_WITHIN]]
        if ranks and max(ranks)[0] > best[0]:
            best = (max(ranks)[0], name, rows, ranks.index(max(ranks)))
        turned = transposed(rows, is_known) if may_transpose else None
        if turned and turned.known > best[0]:
            best = (turned.known, name, rows, turned)
    _, name, rows, start = best
    notes = []
    if others := [quoted(each) for each in sheets if each != name]:
        notes.append(f"Read from sheet {quoted(name)}; --sheet chooses {listed(others, 'or')}.")
    if isinstance(start, Transposed):
        title = " ".join(takewhile(bool, (_alone(cells) for _, cells in rows)))
        return Table(source, start.header, start.rows, (*start.notes, *notes), title, True)
    (_, first), *body = rows[start:] or [(0, [])]
    above, below = rows[start - 1][1] if start else [], body[0][1] if body else []
    header, lines = heading.joined(first, above, below, is_known)
    table = _table(source, header, [row for row in body if trimmed(row[1]) not in lines], notes)
    if not name:  # a workbook's cells cannot shift
        _refuse_shifted(table, {number for number, cells in body if len(cells) == len(first)})
    return replace(table, title=" ".join(cell for _, cells in rows[:start] for cell in cells))


def _rank(cells: list[str], is_known: IsKnown) -> tuple[int, int]:
    filled = [cell for cell in cells if cell]
    # A title may be a known name itself, but it is alone. R leaves a gap over its row names.
    if len(filled) == 1 and cells[0]:
        return 0, 1
    known = sum(bool(is_known(cell)) for cell in filled)
    # So may a cell of data, such as the M of a male.
    return (0 if known <= sum(map(is_number, filled)) else known), len(filled)


def _alone(cells: list[str]) -> str:
    filled = [cell for cell in cells if cell]
    return "" if filled[1:] else filled[0]


def _table(source: str, header: list[str], body: list[Row], notes: list[str]) -> Table:
    comments = [
        number
        for number, cells in body
        if _is_comment(cells) and any(cells[1:]) and len(cells) >= len(header)
    ]
    # A row with nothing under the header is a note at the side.
    body = [(n, trimmed(c)) for n, c in body if any(c[: len(header)]) and not _is_comment(c)]
    if sums := [str(number) for number, cells in body if _is_sum(cells)]:
        notes.append(f"Left out as a total or mean of the others: row {listed(sums[:20])}.")
        body = [row for row in body if not _is_sum(row[1])]
    footnotes = []
    while len(header) > 1 and body and _is_footnote(body[-1][1]):
        footnotes.append(str(body.pop()[0]))
    if footnotes:
        notes.append(f"Left out as a footnote: row {listed(footnotes[::-1][:20])}.")
    if not body:
        raise InputError(
            Problem(source, "has no rows under a header. Check that it is the right file.")
        )
    if len(body) > grids.MAX_ROWS:
        raise grids.over_limit(source, f"{grids.MAX_ROWS:,} rows")
    if len(body) * len(header) > grids.MAX_CELLS:
        raise grids.over_limit(source, f"{grids.MAX_CELLS:,} cells")
    rows = [(number, cells + [""] * (len(header) - len(cells))) for number, cells in body]
    table = Table(source, header, rows, tuple(notes), left_out={"marked with #": len(comments)})
    warning = (
        f"a row that begins with '# ' is left out as a comment, though it has cells as the "
        f"others do: {table.places_of(comments)}. To use it, remove the #."
    )
    return replace(table, warnings=(warning,)) if comments else table


def _refuse_shifted(table: Table, as_wide_as_header: set[int]) -> None:
    """Cells past the last name are a note at the side, or else a stray comma has pushed them there.

    A spreadsheet saves every row at one width, which a stray comma would break. In a ragged file,
    words after a last column of numbers cannot have come from that column.
    """
    last = len(table.header) - 1
    long = [row for row in table.rows if row[1][last + 1 :] and row[0] not in as_wide_as_header]
    ends_in_numbers = bool(long) and all(map(is_number, table.filled(last)))
    for number, cells in long:
        extra = [cell for cell in cells[last + 1 :] if cell]
        is_words = not is_missing(extra[0]) and re.match(r"[^0-9]*[^\W\d_]{2}", extra[0])
        has_others = len(long) < len(table.rows) or not cells[last + 1]
        if not (ends_in_numbers and is_words and has_others):
            message = (
                "has more cells than the header. Name every column, and look for a stray comma."
            )
            raise InputError(table.problem(message, number))


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ")


def _is_sum(cells: list[str]) -> bool:
    return next(filter(None, cells)).lower().rstrip(":") in SUMS


def _is_footnote(cells: list[str]) -> bool:
    return len(cells) == 1 and bool(_FOOTNOTE.match(cells[0]))
