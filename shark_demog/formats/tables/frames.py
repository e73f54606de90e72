"""The cells of a table that is already in memory: a mapping of columns, or a data frame."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from shark_demog.errors import InputError, Problem, quoted
from shark_demog.formats.tables import grids
from shark_demog.formats.tables.grids import Row

SOURCE = "data"

_ABSENT = ("nan", "<NA>", "NaT", "None", "--")  # as numpy and pandas print a missing value


class Frame(Protocol):
    """A data frame, such as those of pandas and polars."""

    @property
    def columns(self) -> Any: ...

    def __getitem__(self, name: Any, /) -> Any: ...


Columns = Mapping[str, Iterable[Any]] | Frame


def cells(data: Columns) -> tuple[list[str], list[Row]]:
    """The header, and the rows that are not empty, numbered from 1."""
    if not isinstance(data, Mapping) and not hasattr(data, "columns"):
        raise _error("is not a path, a mapping of columns or a data frame. Give one of those.")
    # pandas can hold a named column, such as the species, as its index.
    index = [name for name in getattr(getattr(data, "index", None), "names", ()) if name]
    if index and not isinstance(data, Mapping) and set(index).isdisjoint(data.columns):
        data = data.reset_index()  # type: ignore[attr-defined]
    names = list(data if isinstance(data, Mapping) else data.columns)
    header = [" ".join(str(name).split()) for name in names]
    if twice := [name for name in header if header.count(name) > 1]:
        raise _error(f"has two columns named {quoted(twice[0])}. Rename one.")
    columns = [_column(data[name], name) for name in names]
    for name, column in zip(header, columns, strict=True):
        if len(column) != len(columns[0]):
            raise _error(
                f"has {len(columns[0])} values in {quoted(header[0])} and {len(column)} in "
                f"{quoted(name)}. Make them as long, with None for a missing value."
            )
    rows = enumerate(map(list, zip(*columns, strict=True)), 1)
    return header, grids.within_limits(rows, SOURCE)


def _column(values: Any, name: object) -> list[str]:
    if isinstance(values, Mapping):  # by row label, as from a frame's to_dict()
        values = values.values()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise _error(f"has one value in {quoted(name)}. Give a list, one a row.")
    return ["" if (text := str(value)) in _ABSENT else text for value in values]


def _error(message: str) -> InputError:
    return InputError(Problem(SOURCE, message))
