"""A table as papers print it, with a parameter in each row and a species in each column."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from shark_demog.errors import listed, quoted
from shark_demog.formats.tables import grids, headers, names
from shark_demog.formats.tables.grids import Row

NAMES_WITHIN = 3  # columns
_NUMBER = re.compile(r"[-−~<>]? ?[.,]?[0-9]")

IsKnown = Callable[[str], object]


class Transposed(NamedTuple):
    known: int  # how many of its parameters have a known name
    header: list[str]
    rows: list[Row]  # each numbered as its column was
    notes: list[str]


def transposed(rows: Sequence[Row], is_known: IsKnown) -> Transposed | None:
    """None unless one of the first columns names several parameters, each of them once."""
    lines = [cells for _, cells in rows if sum(map(bool, cells)) > 1]  # no titles or footnotes
    if not 2 < len(lines) <= grids.MAX_COLUMNS:
        return None
    width = max(map(len, lines))
    if width * len(lines) > grids.MAX_CELLS:
        return None
    padded = (cells + [""] * (width - len(cells)) for cells in lines)
    columns = list(map(list, zip(*padded, strict=True)))
    known = [[cell for cell in each[1:] if is_known(cell)] for each in columns[:NAMES_WITHIN]]
    at = max(range(len(known)), key=lambda index: len(set(known[index])))
    if not 1 < len(known[at]) == len(set(known[at])):
        return None
    of_values = [i for i in range(at + 1, width) if _holds_values(columns[i])]
    # Species are not named as parameters are, though M may head a column of males.
    if not of_values or any(columns[i][0][1:] and is_known(columns[i][0]) for i in of_values):
        return None
    of_words = {i: each for i, each in enumerate(columns) if i != at and i not in of_values}
    beside = [each for i, each in of_words.items() if i < of_values[0] or _is_of_units(each)]
    header = [_with_unit(name, beside, line) for line, name in enumerate(columns[at])]
    if not is_known(header[0]):
        header[0] = names.NAME.key  # the corner, which says "Parameter" or nothing
    notes = ["Each column is read as a species or stock, and each row as a parameter."]
    unused = [(i, each) for i, each in of_words.items() if any(each) and not _is_of_units(each)]
    if labels := [quoted(each[0]) if each[0] else f"#{i + 1}" for i, each in unused[:20]]:
        notes.append(f"Left out, since it holds no values: column {listed(labels)}.")
    return Transposed(len(known[at]), header, [(i + 1, columns[i]) for i in of_values], notes)


def _holds_values(column: list[str]) -> bool:
    """A column of references, such as 1 or 2, or of units, such as 1/yr, is told by its header."""
    is_aside = _is_of_units(column) or re.match(r"(?i)(?:sources?|refs?|references?)\b", column[0])
    return not is_aside and any(map(_NUMBER.match, column[1:]))


def _is_of_units(column: list[str]) -> bool:
    return column[0].lower() in ("unit", "units")


def _with_unit(name: str, beside: Sequence[list[str]], line: int) -> str:
    """A unit may have a column of its own, or stand in the words that describe a symbol."""
    said = []
    for column in beside if line else ():
        cell = column[line]
        if _is_of_units(column):
            said += [cell.strip("()[]")] if re.search(r"[^\W\d_]|%", cell) else []
        else:
            found = (word for word in headers.words(cell) if headers.is_unit(word.text))
            said += [word.text for word in found if word.is_stated or len(word.text) > 1]
    return f"{name} ({', '.join(said)})" if said else name
