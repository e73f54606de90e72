"""What a column's values show it to be, whatever its header says."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from statistics import median
from typing import NamedTuple

from shark_demog.errors import listed, quoted
from shark_demog.formats.tables import headers, names, units
from shark_demog.formats.tables.headers import Reading
from shark_demog.formats.tables.options import column_option
from shark_demog.formats.tables.table import Table, is_missing
from shark_demog.formats.tables.units import Unit

_OF_SEX = {"sex", "sexo", "sexe", "gender"}
_OF_UNITS = {"unit", "units"}
_OF_ANY_MEASURE = {"size", "length", "len", "age", "time", "measure", "measurement"}


def words_of(header: str) -> set[str]:
    return {word.text for word in headers.words(headers.spaced(header))}


def holds_sexes(table: Table, index: int) -> bool:
    """F alone may mean false, and M alone mature. Codes such as 1 and 2 need a header."""
    words = words_of(table.header[index])
    if words & _OF_SEX and "ratio" not in words and len(table.counts(index)) in (2, 3, 4):
        return True
    counts = {} if table.holds_numbers(index) else table.counts(index)
    sexes = {cell: sex for cell in counts if (sex := names.sex_of(cell)) in ("female", "male")}
    is_plain = len(set(sexes.values())) > 1 or any(cell.upper() not in ("F", "M") for cell in sexes)
    return is_plain and 2 * sum(counts[cell] for cell in sexes) >= sum(counts.values())


def holds_fractions(table: Table, index: int) -> bool:
    """Whether a column is of measurements, and not of names or their codes."""
    cells = islice(table.filled(index), 200)
    return any(re.fullmatch(r"-?[0-9]*[.,]0*[1-9][0-9]*", cell) for cell in cells)


def middle(table: Table, index: int) -> float | None:
    """The median of the numbers with which the first cells begin."""
    found: list[float] = []
    for cell in islice(table.filled(index), 200):
        with suppress(ValueError):
            found += map(table.number, re.findall(r"^[~<>]? ?([0-9.,]+)", cell))
    return median(found) if found else None


@lru_cache(maxsize=256)
def _unit_word(cell: str) -> str:
    """The mm of a cell such as "mm TL"."""
    found = [word.text for word in headers.words(cell) if word.text not in headers.KINDS]
    return found[0] if len(found) == 1 else ""


class UnitColumn(NamedTuple):
    at: int
    dimension: str
    words: list[str]  # its different values
    owners: set[int]  # the columns that its header names, as Depth_unit names Depth
    may_be_others: bool  # it names a thing that no column does, or follows numbers that are unread


def unit_columns(
    table: Table, free: Collection[int], named: Collection[int] = ()
) -> list[UnitColumn]:
    """Those that hold units. `named` are known to, and serve every length."""
    found = []
    for index in (*named, *free):
        counts = {} if table.holds_numbers(index) else table.counts(index)
        kinds = {c: kind for c in islice(counts, 20) if (kind := units.measure(_unit_word(c)))}
        header = words_of(table.header[index])
        # A lone M, Y, MM or day is more often a sex, a yes, someone's initials or not night.
        is_plain = any(c[1:] and (len(kinds) > 1 or (c.islower() and c != "day")) for c in kinds)
        is_most = 2 * sum(counts[cell] for cell in kinds) > sum(counts.values())
        is_of_units = header & _OF_UNITS or (is_most and (is_plain or index in named))
        if is_of_units and len(set(kinds.values())) == 1:
            stem = set() if index in named else header - _OF_UNITS - _OF_ANY_MEASURE
            owners = {i for i, each in enumerate(table.header) if stem and stem <= words_of(each)}
            words = sorted({_unit_word(cell) or cell for cell in counts})
            follows = header <= _OF_UNITS and index - 1 in free and table.holds_numbers(index - 1)
            is_vague = index not in named and bool(follows or (stem and header & _OF_UNITS))
            dimension, owners = next(iter(kinds.values())), owners - {index}
            found.append(UnitColumn(index, dimension, words, owners, is_vague and not owners))
    return found


def with_row_units(
    table: Table, readings: Mapping[int, Reading], candidates: Collection[UnitColumn]
) -> dict[int, Reading]:
    """Each reading with the column that gives its unit. A unit in its own header comes first."""
    found = dict(readings)
    for index, each in readings.items():
        alike = [c for c in candidates if c.dimension == each.quantity.dimension]
        key = {i for i, other in readings.items() if other.key == each.key}
        own = [c for c in alike if c.owners & key]
        own += [c for c in alike if not c.owners and _serves(table.header[c.at], each)]
        label, stated = quoted(table.label(index)), each.unit
        if each.part in ("cv", "dist") or (stated and each.is_users):
            continue
        if own and not stated:
            unit = units.named(own[0].words[0]) if len(own[0].words) == 1 else None
            found[index] = each._replace(unit=unit, unit_column=own[0].at)
            is_usual = unit in units.USUAL.values()
            if own[0].may_be_others and not is_usual:
                option = column_option(table, own[0].at, names.IGNORE.key).flag()
                doubt = f"{_holding(table, own[0])}, which is taken for the unit of {label}."
                doubt += f" If it is that of another column, add {option}."
                found[index] = found[index]._replace(doubt=doubt)
        elif own and stated and set(map(units.named, own[0].words)) != {stated}:
            doubt = f"{label} is read in {stated.name}, though {_holding(table, own[0])}. Check it."
            found[index] = each._replace(doubt=doubt)
        elif not own and not stated and (others := [c for c in alike if "mm" in c.words]):
            option = column_option(table, others[0].at, names.LENGTH_UNIT.short_name).flag()
            doubt = f"{label} states no unit, but {_holding(table, others[0])}."
            doubt += f" If that applies, add {option}."
            found[index] = each._replace(doubt=doubt)
    return found


def _serves(header: str, reading: Reading) -> bool:
    """The unit of ages is not that of the time between litters, and no rate's is another's."""
    is_other = reading.quantity == names.CYCLE and "age" in words_of(header)
    return not is_other and reading.quantity.dimension != "rate"


def _holding(table: Table, column: UnitColumn) -> str:
    return f"{quoted(table.label(column.at))} has {listed(column.words[:5])}"


def unit_in(cells: list[str], reading: Reading) -> Unit | None:
    """The unit of one row's value, or a ValueError if its column of units has another thing."""
    if reading.unit or reading.unit_column is None or is_missing(cells[reading.unit_column]):
        return reading.unit
    cell = cells[reading.unit_column]
    unit = units.named(_unit_word(cell))
    if not unit or unit.dimension != reading.quantity.dimension:
        allowed = listed(units.of(reading.quantity.dimension), "or")
        raise ValueError(
            f"has the unit {quoted(cell)}, which is not read. Convert it to {allowed}."
        )
    return unit
