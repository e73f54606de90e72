"""The one model of output: a document is a list of headings, tables, text and figures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from shark_demog.analysis.result import Result, flat, plain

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


Block = Title | Heading | Table | Paragraph | Note | Verbatim | Histogram | Picture
Document = list[Block]
Record = Mapping[str, object]

R = TypeVar("R")


class View(NamedTuple, Generic[R]):
    """How one kind of result is shown to people, and as rows of a tidy CSV file."""

    document: Callable[[Sequence[R]], Document]
    records: Callable[[R], Iterable[Record]]


def one_by_one(blocks: Callable[[R], Iterable[Block]]) -> Callable[[Sequence[R]], Document]:
    return lambda results: [block for result in results for block in blocks(result)]


def heading(result: Result) -> Heading:
    return Heading(f"{result.name}, {scenario(result)}")


def scenario(result: Result) -> str:
    changed = f", with {as_settings(result.overrides)}" if result.overrides else ""
    return f"scenario {result.scenario}{changed}"


def as_settings(overrides: Mapping[str, Any]) -> str:
    """The overrides as --set takes them."""
    return "; ".join(f"{key}={_typed(value)}" for key, value in overrides.items())


def _typed(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_typed(each)}' for key, each in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_typed, value))}]"
    return "null" if value is None else str(value)


def overridden(results: Iterable[Any]) -> list[Paragraph]:
    """What --set changed, for results that have no heading of their own to say it."""
    changes = dict.fromkeys(as_settings(each.overrides) for each in results if each.overrides)
    return [Paragraph(f"With {each}.") for each in changes]


def identity(result: Result) -> dict[str, object]:
    return {"stock": result.stock, "scenario": result.scenario}


def labels(results: Sequence[Result]) -> list[str]:
    """Short names that tell several results apart."""
    if len(results) > 1 and len({result.stock for result in results}) == 1:
        return [result.scenario for result in results]
    return [result.label for result in results]


def remarks(names: Sequence[str], texts: Sequence[Iterable[str]]) -> list[Note]:
    """Each remark once, with the names that it concerns unless it concerns them all."""
    concerned: dict[str, dict[str, None]] = {}
    for name, own in zip(names, texts, strict=True):
        for text in own:
            concerned.setdefault(text, {})[name] = None
    return [
        Note(text if len(whose) == len(set(names)) else f"{', '.join(whose)}: {text}")
        for text, whose in concerned.items()
    ]


def notes(*results: Result) -> list[Note]:
    return remarks(labels(results), [result.notes for result in results])


def significant(number: float | None, figures: int = 4) -> Value:
    """A value whose size is not known beforehand, to a number of significant figures."""
    exponent = int(f"{number or 0:e}".split("e")[1])
    return Value(number, min(max(figures - 1 - exponent, 0), 12))


def every_field(result: Result) -> Iterable[Record]:
    """A row for each field of the JSON form, for a result that is not one table."""
    return (identity(result) | {"field": k, "value": v} for k, v in flat(plain(result)).items())
