"""Choosing the columns and rows of a table of specimens."""

import re
import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.errors import InputError, Problem, listed, quoted
from shark_demog.formats import tables
from shark_demog.formats.grids import Row
from shark_demog.formats.tables import Table, is_missing, plain_name
from shark_demog.results.result import UNLISTED, Provenance, Result, provenance_of_data

MOST_PROBLEMS = 20

_UNIT = r"(?:[_.](?:in_)?(?:[cm]?m|y|yrs?|years?))?"
_NAMES = {
    "age": rf"(?:(?:final|agreed|estimated)_?)?ages?(?:_?(?:agreed?|final|estimate))?{_UNIT}",
    "length": (
        r"(?:(?:(?:fork|total|stretched_total|precaudal|body)[_.]?)?len(?:gth)?"
        rf"|[ft]l|stl|pcl|dw|dis[ck][_.]?width){_UNIT}"
    ),
    "maturity": r"(?:is_)?mat(?:ure|urity)?(?:[_.]?(?:stage|status|state))?|stage",
    "sex": "sex|gender",
}


class Estimate(NamedTuple):
    value: float
    se: float | None  # none for a value that was fixed


@dataclass(frozen=True)
class FitResult(Result):
    """`stock` is the table's name, and `block` is what to paste into a stock file."""

    columns: dict[str, str]
    rows_used: int
    rows_left_out: dict[str, int]  # by reason
    block: dict[str, object]
    points: Array = field(metadata=UNLISTED, repr=False, compare=False)


def kind_of(header: str) -> str | None:
    name = plain_name(header[:100])
    return next((kind for kind, pattern in _NAMES.items() if re.fullmatch(pattern, name)), None)


def read(path: Path, sheet: str | None, named: Sequence[str | None]) -> Table:
    given = {plain_name(name) for name in named if name}
    return tables.read(path, lambda header: kind_of(header) or plain_name(header) in given, sheet)


def column(table: Table, name: str | None, option: str, kinds: Sequence[str] = ()) -> int:
    """The column that the user named, or else the only one whose name is of these kinds."""
    headers = list(enumerate(table.header))
    found: list[int] = []
    if name:
        found = [i for i, h in headers if h.lower() == " ".join(name.lower().split())]
        found = found or [i for i, h in headers if h and plain_name(h) == plain_name(name)]
        kinds = [kind for kind in kinds if kind == plain_name(name)]
    found = found or [i for i, h in headers if kind_of(h) in kinds]
    if len(found) == 1:
        return found[0]
    if found:
        choices = listed((quoted(table.header[i]) for i in found), "or")
        distinct = len({table.header[i].lower() for i in found}) > 1
        example = f"Choose, as in {option} {shlex.quote(table.header[found[0]])}."
        mend = example if distinct else "Rename one."
        raise InputError(table.problem(f"the column to use could be {choices}. {mend}"))
    lacking = (
        f"has no column {quoted(name)}"
        if name
        else f"has no column that reads as {listed(kinds, 'or')}"
    )
    raise InputError(
        table.problem(f"{lacking}. It has {table.columns_in_words()}; name one with {option}.")
    )


def category(cell: str) -> str:
    """A cell as it is compared: in any letter case, and with 1.0 the same as 1."""
    return re.sub(r"^([0-9]+)[.,]0*$", r"\1", " ".join(cell.lower().split()))


def values_in_words(cells: Sequence[str]) -> str:
    counts = Counter(map(category, cells)).most_common(12)
    return listed(f"{quoted(value)} ({count})" for value, count in sorted(counts))


class Selection(NamedTuple):
    table: Table
    rows: list[Row]
    left_out: dict[str, int]

    def cells(self, index: int) -> list[str]:
        return [cells[index] for _, cells in self.rows]

    def numbers(self, index: int, allow_zero: bool) -> Array:
        values, problems = [], []
        for row, cells in self.rows:
            try:
                values.append(self.table.number(cells[index]))
                if values[-1] < 0 or not (values[-1] or allow_zero):
                    raise ValueError(
                        f"{cells[index]} is impossible. Correct it, or write NA if it is unknown."
                    )
            except ValueError as error:
                problems.append(self.table.problem(str(error), row, index))
                if len(problems) == MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(*problems)
        return np.array(values)

    def origin(self, warnings: Sequence[str], notes: Sequence[str]) -> Provenance:
        name = Path(self.table.source).stem
        sexes = [i for i, header in enumerate(self.table.header) if kind_of(header) == "sex"]
        known = [cell for cell in self.cells(sexes[0]) if not is_missing(cell)] if sexes else []
        if len({category(cell)[:1] for cell in known}) > 1:
            pooled = (
                f"the sexes are pooled: {values_in_words(known)}. A stock file is of females, so "
                f"choose them with --where {self.table.header[sexes[0]]}=VALUE."
            )
            warnings = [pooled, *warnings]
        return provenance_of_data(name, self.table.sha256, warnings, (*self.table.notes, *notes))


def select(table: Table, where: Sequence[str], needed: Sequence[int], fewest: int) -> Selection:
    """The rows that meet every COL=VALUE (any of them, for one column) and lack nothing needed."""
    wanted: dict[int, set[str]] = {}
    for condition in where:
        name, equals, value = condition.partition("=")
        if not equals or not name.strip():
            raise InputError(
                Problem(f"--where {condition}", "is not COL=VALUE. Write it like Sex=F.")
            )
        index = column(table, name, "--where")
        present = [cells[index] for _, cells in table.rows]
        if category(value) not in map(category, present):
            message = f"has no {quoted(value)}. It has {values_in_words(present)}."
            raise InputError(table.problem(message, column=index))
        wanted.setdefault(index, set()).add(category(value))
    rows, left_out = [], Counter[str]()
    for number, cells in table.rows:
        if not all(category(cells[i]) in values for i, values in wanted.items()):
            left_out["not chosen by --where"] += 1
        elif blank := [table.header[i] for i in needed if is_missing(cells[i])]:
            left_out[f"with no {listed(blank, 'or')}"] += 1
        else:
            rows.append((number, cells))
    if len(rows) < fewest:
        raise InputError(
            table.problem(f"has {len(rows)} usable rows. A fit needs {fewest} or more.")
        )
    return Selection(table, rows, dict(left_out))


def as_written(estimate: Estimate) -> object:
    """An estimate as a stock file takes it."""
    value = float(f"{estimate.value:.6g}")
    return {"value": value, "se": float(f"{estimate.se:.4g}")} if estimate.se else value
