"""How a kind of result is shown, and the parts that every view has: its heading and its notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from shark_demog.output.document import Document, Element, Heading, Note, Paragraph, Value
from shark_demog.results.result import Result, flat, plain
from shark_demog.simulation.summary import Summary

Record = Mapping[str, object]

R = TypeVar("R")


class View(NamedTuple, Generic[R]):
    """How one kind of result is shown to people, and as rows of a tidy CSV file."""

    document: Callable[[Sequence[R]], Document]
    records: Callable[[R], Iterable[Record]]


def one_by_one(blocks: Callable[[R], Iterable[Element]]) -> Callable[[Sequence[R]], Document]:
    return lambda results: [block for result in results for block in blocks(result)]


def heading(result: Result) -> Heading:
    return Heading(f"{result.name}, {scenario(result)}")


def answered(result: Result, answer: str, *details: Element) -> Document:
    """The answer and its chief caveat come first, then the tables, and the other notes last."""
    said = notes(result)
    return [heading(result), Paragraph(answer), *said[:1], *details, *said[1:]]


def with_limits(summary: Summary, unit: str = "", interval: str = "") -> str:
    median, lower, upper = (Value(each) for each in summary[:3])
    if summary.upper is None:
        return f"{median}{unit} ({interval}from {lower}, with no upper limit)"
    return f"{median}{unit} ({interval}{lower} to {upper})" if summary.sd else f"{median}{unit}"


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


def every_field(result: Result) -> Iterable[Record]:
    """A row for each field of the JSON form, for a result that is not one table."""
    return (identity(result) | {"field": k, "value": v} for k, v in flat(plain(result)).items())
