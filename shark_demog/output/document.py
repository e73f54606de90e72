"""The one model of output: a document is a list of headings, tables, text and figures."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from shark_demog.results.names import QUANTITIES

MISSING = "-"
PAPER = "Paper"  # the header of a column that holds the published values of the one before

Tone = Literal["good", "fair", "poor"]


class Value(NamedTuple):
    """A number with the digits to show. A spreadsheet gets the number itself."""

    number: float | None
    digits: int | None = 3  # none: as many as it was typed with
    percent: bool = False
    mark: str = ""  # follows the number, and says in text what `tone` says in colour
    tone: Tone | None = None

    def __str__(self) -> str:
        if self.number is None:
            return MISSING + self.mark
        if self.digits is None:
            return f"{self.number:.10g}"
        if abs(self.number) >= 1e9:
            return f"{self.number:.3e}{self.mark}"
        return f"{self.number:z.{self.digits}{'%' if self.percent else 'f'}}{self.mark}"


Cell = str | Value


class Table(NamedTuple):
    """The first `keys` columns name the row, and are repeated if the table has to be split."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    keys: int = 1

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, tuple[Any, int]]) -> "Table":
        """From each header's numbers and their digits. A column that has none is left out."""
        shown = {k: [Value(x, digits) for x in v] for k, (v, digits) in columns.items() if v}
        return cls(title, list(shown), list(zip(*shown.values(), strict=True)))

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Value) for row in self.rows)

    def column_groups(self) -> list[list[int]]:
        """The columns after the keys, in the groups that a split must keep together."""
        groups: list[list[int]] = []
        for column in range(self.keys, len(self.headers)):
            if groups and self.headers[column] == PAPER:
                groups[-1].append(column)
            else:
                groups.append([column])
        return groups


class Title(NamedTuple):
    text: str


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Note(NamedTuple):
    """A remark under a table."""

    text: str


class Verbatim(NamedTuple):
    """Text whose lines must stay as they are: a command, or a block to paste."""

    text: str


class Histogram(NamedTuple):
    """Counts in equal bins from `low` to `high`. Only the terminal draws it."""

    title: str
    counts: Sequence[int]
    low: float
    high: float


class Picture(NamedTuple):
    """A figure, drawn only by a format that can show it."""

    name: str
    caption: str
    draw: Callable[[], Any]


Element = Title | Heading | Table | Paragraph | Note | Verbatim | Histogram | Picture
Document = list[Element]


def quantity(name: str, number: float | None, mark: str = "") -> Value:
    return Value(number, QUANTITIES[name].digits, mark=mark)


def significant(number: float | None, figures: int = 4) -> Value:
    """A value whose size is not known beforehand, to a number of significant figures."""
    exponent = int(f"{number or 0:e}".split("e")[1])
    return Value(number, min(max(figures - 1 - exponent, 0), 12))
