"""The kinds of value that the schema is built from."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any, NamedTuple, Self, get_args

from pydantic import BaseModel, ConfigDict, model_validator
from pydantic_core import core_schema

from shark_demog import typed
from shark_demog.core.distributions import Family
from shark_demog.errors import listed, quoted, suggestion
from shark_demog.stock import numbers
from shark_demog.stock.numbers import Domain, Invalid, Number

MAX_LIFESPAN = 600
ABOVE_ZERO = Domain(0)
SHARE = Domain(0, 1, from_low=True)
YEARS = Domain(0, MAX_LIFESPAN)

Faults = Iterator[tuple[str, str]]  # each key that is at fault, with the cause and the mend

_BARE = {"type": ["number", "string"]}
_MAPPING = {
    "type": "object",
    "properties": dict.fromkeys(numbers.KEYS, _BARE) | {"dist": {"enum": list(get_args(Family))}},
    "additionalProperties": False,
}
NUMBER_SCHEMA = {"anyOf": [_BARE, _MAPPING]}


class About(NamedTuple):
    """A field's meaning and unit, for a table of inputs. {z} is the length or age it takes."""

    meaning: str
    unit: str = ""


class Block(BaseModel):
    """A mapping of the stock file. Unknown keys are errors, and a key left empty is absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def with_defaults(cls, data: dict[str, Any]) -> dict[str, Any]:
        """The block with those defaults filled in that depend on its other keys."""
        return data

    def faults(self) -> Iterable[tuple[str, str]]:
        """Keys that are each valid but do not go together, with the mend."""
        return ()

    @model_validator(mode="wrap")
    @classmethod
    def _validate(cls, data: Any, build: Callable[[Any], Self]) -> Self:
        if isinstance(data, dict):
            empty = [key for key, value in data.items() if value is None]
            known = block_keys(cls) if empty else ()
            kept = {k: v for k, v in data.items() if v is not None or k not in known}
            data = cls.with_defaults(kept)
        block = build(data)
        if faults := dict(block.faults()):
            raise Invalid(faults)
        return block

    def require(self, reason: str, *keys: str) -> Iterable[tuple[str, str]]:
        return ((k, f"is missing. Add it: {reason}.") for k in keys if getattr(self, k) is None)

    def forbid(self, reason: str, *keys: str) -> Iterable[tuple[str, str]]:
        present = (key for key in keys if getattr(self, key) is not None)
        return ((key, f"does not belong: {reason}. Remove it.") for key in present)


def block_keys(block: type[Block]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in block.model_fields.items())


class Parsed:
    """Marks a field whose value comes from a function of ours, and gives its JSON Schema."""

    def __init__(self, parse: Callable[[Any], Any], schema: dict[str, Any]) -> None:
        self.parse = parse
        self.schema = schema

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        write = core_schema.plain_serializer_function_ser_schema(as_written)
        return core_schema.no_info_plain_validator_function(self.parse, serialization=write)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return dict(self.schema)


def as_written(value: Any) -> Any:
    if isinstance(value, Number):
        return value.as_written()
    return [as_written(each) for each in value] if isinstance(value, tuple) else value


def uncertain(domain: Domain, read: Callable[[object], float] = typed.number) -> Parsed:
    return Parsed(lambda raw: numbers.parse(raw, domain, read), NUMBER_SCHEMA)


def exact(domain: Domain) -> Parsed:
    return Parsed(lambda raw: numbers.within(typed.number(raw), domain), _BARE)


def whole(low: int, high: int) -> Parsed:
    def parse(raw: object) -> int:
        value = typed.number(raw)
        if value != int(value) or not low <= value <= high:
            raise ValueError(f"{quoted(raw)} will not do. Give a whole number, {low} to {high}.")
        return int(value)

    return Parsed(parse, {"type": "integer", "minimum": low, "maximum": high})


def choose(raw: object, allowed: Iterable[str]) -> str:
    name = typed.word(str(raw))
    if name not in allowed:
        hint = suggestion(name, allowed)
        raise ValueError(f"{quoted(raw)} is not known.{hint} Use {listed(allowed, 'or')}.")
    return name


def one_of(words: Any) -> Parsed:
    """One word of a Literal type, in any letter case."""
    return Parsed(lambda raw: choose(raw, get_args(words)), {"enum": list(get_args(words))})


def each(raw: list[Any], parse: Callable[[Any], Any]) -> tuple[Any, ...]:
    """A list's items, or the faults of all of them."""
    if not raw:
        raise ValueError("is an empty list. Add at least one item.")
    items, faults = [], {}
    for index, item in enumerate(raw):
        try:
            items.append(parse(item))
        except ValueError as error:
            faults[str(index)] = str(error)
    if faults:
        raise Invalid(faults)
    return tuple(items)


def by_age(parse: Callable[[Any], Any]) -> Parsed:
    """One value, or a list of them from age 0."""

    def parse_all(raw: object) -> tuple[Any, ...]:
        if isinstance(raw, list) and len(raw) > MAX_LIFESPAN + 1:
            raise ValueError(f"goes past age {MAX_LIFESPAN}. Give one value for each year of age.")
        return each(raw, parse) if isinstance(raw, list) else (parse(raw),)

    return Parsed(parse_all, {"anyOf": [NUMBER_SCHEMA, {"type": "array", "items": NUMBER_SCHEMA}]})


def text(raw: object) -> str:
    if isinstance(raw, dict | list) or raw is None:
        raise ValueError("should be text. Put it in quotes if it holds a colon or a bracket.")
    if re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", str(raw)):
        raise ValueError("holds a control character. Remove it.")
    return " ".join(str(raw).split())


def _paragraphs(raw: object) -> tuple[str, ...]:
    return tuple(map(text, raw if isinstance(raw, list) else [raw]))


Text = Annotated[str, Parsed(text, {"type": "string"})]
Paragraphs = Annotated[tuple[str, ...], Parsed(_paragraphs, {"type": ["string", "array"]})]
Real = Annotated[Number, uncertain(Domain())]
Positive = Annotated[Number, uncertain(ABOVE_ZERO)]
NotNegative = Annotated[Number, uncertain(Domain(0, from_low=True))]
Years = Annotated[Number, uncertain(YEARS)]
Age = Annotated[int, whole(1, MAX_LIFESPAN)]
Correlation = Annotated[float, exact(Domain(-1, 1, to_high=False))]
