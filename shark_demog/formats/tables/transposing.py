"""A table as papers print it, with a parameter in each row and a species in each column."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from shark_demog.errors import listed, quoted
from shark_demog.formats.tables import grids, headers, names, units
from shark_demog.formats.tables.grids import Row

NAMES_WITHIN = 3  # columns
VALUE = "value"

_PARTS = headers.PARTS | dict.fromkeys((*headers.CENTRES, "estimate"), VALUE)
# Heads of columns that hold numbers, but not those of a species.
_ASIDE = re.compile(
    r"(?i)(?:sources?|refs?|references?|notes?|comments?|description|year|n|sample size)$"
    r"|.*(?:%|\b(?:ci|cl|lower|upper|low|high|lcl|ucl|var|variance|distribution)\b)"
)

IsKnown = Callable[[str], object]
Cells = list[str]  # of one column, from its head down


class Transposed(NamedTuple):
    known: int  # how many of its parameters have a known name
    header: list[str]
    rows: list[Row]  # each numbered as its column was
    notes: list[str]


class _Species(NamedTuple):
    number: int
    name: str
    parts: dict[str, Cells]  # its column of values, of SEs...


def transposed(rows: Sequence[Row], is_known: IsKnown) -> Transposed | None:
    """None unless one of the first columns names several parameters, each of them once."""
    columns = _columns(rows)
    known = [[cell for cell in each[1:] if is_known(cell)] for each in columns[:NAMES_WITHIN]]
    at = max(range(len(known)), key=lambda index: len(set(known[index])), default=0)
    if not known or not 1 < len(known[at]) == len(set(known[at])):
        return None
    columns = _with_one_head(columns, at, is_known)
    of_values = [i for i in range(at + 1, len(columns)) if _holds_values(columns[i])]
    of_values = [i for i in of_values if columns[i][0]] or of_values[:1]
    # Species are not named as parameters are, though M may head a column of males.
    if not of_values or any(columns[i][0][1:] and is_known(columns[i][0]) for i in of_values):
        return None
    others = {i: each for i, each in enumerate(columns) if i != at and i not in of_values}
    of_units = {i: _is_of_units(each) for i, each in others.items()}
    beside = [(each, of_units[i]) for i, each in others.items() if i < of_values[0] or of_units[i]]
    parameters = {n: _with_unit(name, beside, n) for n, name in enumerate(columns[at]) if n}
    species = _species(columns, of_values)
    places = [
        (part, line)
        for part in dict.fromkeys(part for each in species for part in each.parts)
        for line in parameters
        if part == VALUE or any(each.parts[part][line] for each in species if part in each.parts)
    ]
    header = [parameters[n] if part == VALUE else f"{parameters[n]} {part}" for part, n in places]
    body = [
        (number, [name, *(parts[part][n] if part in parts else "" for part, n in places)])
        for number, name, parts in species
    ]
    corner = columns[at][0] if is_known(columns[at][0]) else names.NAME.key
    return Transposed(len(known[at]), [corner, *header], body, list(_notes(others)))


def _columns(rows: Sequence[Row]) -> list[Cells]:
    """Without the titles, headings and footnotes, which stand alone in their rows."""
    lines = [cells for _, cells in rows if sum(map(bool, cells)) > 1 or not cells[0]]
    width = max(map(len, lines), default=0)
    if not 2 < len(lines) <= grids.MAX_COLUMNS or width * len(lines) > grids.MAX_CELLS:
        return []
    padded = (cells + [""] * (width - len(cells)) for cells in lines)
    return list(map(list, zip(*padded, strict=True)))


def _with_one_head(columns: list[Cells], at: int, is_known: IsKnown) -> list[Cells]:
    """A species may stand over several columns, with Mean and SD or the sexes in a second line."""
    below = [each[1] for each in columns[at + 1 :] if each[1]]
    if not below or any(map(grids.NUMBER.match, below)) or is_known(columns[at][1]):
        return columns
    joined, name = [], ""
    for index, (first, second, *rest) in enumerate(columns):
        name = first or (name if second and index > at + 1 else "")
        joined.append([f"{name} {second}".strip(), *rest])
    return joined


def _species(columns: Sequence[Cells], of_values: Sequence[int]) -> list[_Species]:
    """A column such as SE belongs to the species that it names, or else to the one before it."""
    found: list[_Species] = []
    for index in of_values:
        head = columns[index][0]
        name, _, last = head.rpartition(" ")
        part = _PARTS.get(re.sub(r"[\W_]", "", last).lower(), "")
        if not part and len(whole := headers.words(head)) == 1:
            name, part = "", _PARTS.get(whole[0].text, "")  # as in Standard error
        owners = [each for each in found if not name or each.name == name]
        if part and owners and part not in owners[-1].parts:
            owners[-1].parts[part] = columns[index]
        else:
            found.append(
                _Species(index + 1, name if part else head, {part or VALUE: columns[index]})
            )
    return found


def _holds_values(column: Cells) -> bool:
    is_aside = _is_of_units(column) or _ASIDE.match(column[0])
    return not is_aside and any(map(grids.NUMBER.match, column[1:]))


def _is_of_units(column: Cells) -> bool:
    worded = [cell for cell in column[1:] if re.search(r"[^\W_]", cell)]
    is_plain = bool(worded) and all(map(headers.only_qualifies, worded))
    return is_plain or column[0].lower() in ("unit", "units")


def _with_unit(name: str, beside: Sequence[tuple[Cells, bool]], line: int) -> str:
    """A unit may have a column of its own, or stand in the words that describe a symbol."""
    said = []
    for column, is_of_units in beside:
        cell = column[line]
        if is_of_units:
            said += [cell.strip("()[]")] if re.search(r"[^\W\d_]|%", cell) else []
        else:
            found = (word for word in headers.words(cell) if units.measure(word.text))
            said += [word.text for word in found if word.is_stated or len(word.text) > 1]
    return f"{name} ({', '.join(said)})" if said else name


def _notes(others: dict[int, Cells]) -> Iterator[str]:
    yield "Each column is read as a species or stock, and each row as a parameter."
    unused = [(i, each) for i, each in others.items() if any(each) and not _is_of_units(each)]
    if labels := [quoted(each[0]) if each[0] else f"#{i + 1}" for i, each in unused[:20]]:
        yield f"Left out as not being a species: column {listed(labels)}."
