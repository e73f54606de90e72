"""YAML into plain mappings, lists and text, with the line of every key.

Every scalar stays text, for the schema to read. That avoids YAML 1.1's guesses, under which
1e-5 is a word, 1:1 is 61 and 018 is octal.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from shark_demog import typed
from shark_demog.errors import InputError, Problem, quoted

MAX_DEPTH = 20
MAX_VALUES = 50_000

KeyPath = tuple[str, ...]

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_SPACES = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f", " ") | dict.fromkeys("\u200b\ufeff", "")
)
_CURLY_VALUE = r"(?m)^( *(?:- |[\w-]+: ) *)(?:“([^“”\n]*)”|‘([^‘’\n]*)’)(?= *(?:#.*)?$)"
# In 166 (95% CI: 161, 171), YAML would take the colon and the comma for its own.
_INTERVAL = (
    r"(?im)((?:^|: |[\[,] ?)[-–−]?[0-9][0-9.]{0,20} ?\(95 ?% ?CI)[:=]? ?"
    r"([^() \n]{1,20}?)(?:, |( ?[-–] ?| to ))([^() \n]{1,20}\))(?= *(?:[,}\]#]|$))"
)
_SPELLINGS = {"l∞": "linf", "l_inf": "linf", "l_0": "l0", "t_0": "t0", "k_linf": "linf_k"}
_SPELLINGS |= {"t0_linf": "linf_t0", "t0_k": "k_t0", "l0_linf": "linf_l0", "l0_k": "k_l0"}


class Document(NamedTuple):
    tree: Any
    lines: dict[KeyPath, int]
    problems: list[Problem]  # those that did not stop the reading
    doubts: dict[KeyPath, str]  # what was read one way, but may have been meant another


def key_name(key: str) -> str:
    """A key in the schema's spelling: Linf, K and 'Litter size' are linf, k and litter_size."""
    name = typed.word(key)
    return _SPELLINGS.get(name, name)


def readings(text: str) -> list[str]:
    """The text without a word processor's characters, once for each width that a tab may have."""
    text = re.sub(r"(?m)^([ \t]*)[–—•](?=[ \t])", r"\1-", text.translate(_SPACES))
    text = re.sub(r"(?i)\A```(?:ya?ml)?$|^```\s*\Z", "", text, flags=re.M)  # as copied from a page
    text = re.sub(_INTERVAL, lambda m: f"{m[1]} {m[2]}{m[3] or ' to '}{m[4]}", text)
    distinct = dict.fromkeys(map(text.expandtabs, (2, 4, 8)))
    return [re.sub(_CURLY_VALUE, _straight_quotes, each) for each in distinct]


def _straight_quotes(match: re.Match[str]) -> str:
    inside = (match[2] or match[3] or "").replace("'", "''")
    return f"{match[1]}'{inside}'"


def read(text: str, source: str) -> Document:
    try:
        return _Builder(text, source).document()
    except yaml.MarkedYAMLError as error:
        line = (error.problem_mark.line + 1) if error.problem_mark else None
        began = (
            f", in what begins on line {error.context_mark.line + 1}" if error.context_mark else ""
        )
        message = (
            f"is not valid YAML ({error.problem}{began}). Check the indentation and brackets, "
            "put a space after each colon, and put quotes round text that holds a colon."
        )
    except (yaml.YAMLError, UnicodeError):
        control = re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start()) + 1 if control else None
        message = "holds a character that is not text. Remove it."
    raise InputError(Problem(source, message, line))


class _Builder:
    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.stream: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.waiting: list[Any] = []  # events read ahead, or replayed for an alias; next is last
        self.seen: list[Any] = []
        self.anchors: dict[str, list[Any]] = {}
        self.lines: dict[KeyPath, int] = {}
        self.problems: list[Problem] = []
        self.doubts: dict[KeyPath, str] = {}

    def document(self) -> Document:
        trees: list[Any] = []
        while not isinstance(event := self.take(), yaml.StreamEndEvent):
            if isinstance(event, yaml.DocumentStartEvent) and (tree := self.value(())) is not None:
                if trees:
                    raise self.refusal(event, "starts a second document. Give each its own file.")
                trees.append(tree)
        return Document(trees[0] if trees else None, self.lines, self.problems, self.doubts)

    def refusal(self, event: Any, message: str, path: KeyPath = ()) -> InputError:
        return InputError(Problem(self.source, message, event.start_mark.line + 1, ".".join(path)))

    def peek(self) -> Any:
        if not self.waiting:
            self.waiting.append(next(self.stream))
        return self.waiting[-1]

    def take(self) -> Any:
        self.peek()
        event = self.waiting.pop()
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(event, "uses an anchor that is not defined above it. Define it.")
            self.waiting += reversed(self.anchors[event.anchor])
            return self.take()
        self.seen.append(event)
        if len(self.seen) > MAX_VALUES:
            message = f"holds over {MAX_VALUES} values once anchors are expanded. Use fewer."
            raise self.refusal(event, message)
        return event

    def value(self, path: KeyPath, in_braces: bool = False) -> Any:
        start = len(self.seen)
        event = self.take()
        if len(path) > MAX_DEPTH:
            raise self.refusal(event, "is nested too deeply. Check the brackets.", path[:1])
        self.lines.setdefault(path, event.start_mark.line + 1)
        result: Any
        if isinstance(event, yaml.MappingStartEvent):
            result = self.mapping(path, bool(event.flow_style))
        elif isinstance(event, yaml.SequenceStartEvent):
            result = self.sequence(path, bool(event.flow_style))
        else:
            result = self.scalar(event, in_braces)
        if event.anchor:
            self.anchors[event.anchor] = self.seen[start:]
        return result

    def scalar(self, event: Any, in_braces: bool) -> str | None:
        text: str = event.value
        if event.style:
            return text
        # In braces, YAML ends 0,16 at the comma and takes 16 for a key with no value.
        while in_braces and _splits_number(event, self.peek()):
            event = self.take()
            text += f",{event.value}"
            if getattr(self.take(), "value", None) != "":
                raise self.refusal(event, f"{quoted(text)} is unclear. Use a decimal point.")
        if text[:1] + text[-1:] in ("“”", "‘’"):
            return text[1:-1]
        return None if text in ("", "~", "null", "Null", "NULL") else text

    def mapping(self, path: KeyPath, in_braces: bool) -> dict[str, Any]:
        own: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        while not isinstance(event := self.take(), yaml.MappingEndEvent):
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refusal(event, "has a bracket where a key belongs. Add quotes.", path)
            if event.value == "<<":
                merged = self.value(path)
                for part in merged if isinstance(merged, list) else [merged]:
                    if not isinstance(part, dict):
                        raise self.refusal(event, "<< merges mappings. Name one's anchor.", path)
                    inherited = part | inherited
                continue
            typed_key = event.value.strip("“”‘’")
            is_own_word = path == ("scenarios",) or _in_report(path)
            key = typed_key if is_own_word else key_name(typed_key)
            place = (*path, key)
            if key in own:
                message = f"is given twice, first on line {self.lines[place]}. Keep one."
                self.problems += self.refusal(event, message, place).problems
            self.lines[place] = line
            own[key] = self.value(place, in_braces)
        return inherited | own

    def sequence(self, path: KeyPath, in_brackets: bool) -> list[Any]:
        items: list[Any] = []
        tight = []  # whether each item follows a digit and a comma with no space
        while not isinstance(self.peek(), yaml.SequenceEndEvent):
            tight.append(in_brackets and _splits_number(self.seen[-1], self.peek()))
            items.append(self.value((*path, str(len(items)))))
        self.take()
        if all(tight[1:]):  # [0,0,1] has no spaces to tell its commas apart, so all separate
            return items
        joined: list[Any] = []
        for item, is_tight in zip(items, tight, strict=True):
            is_decimal = is_tight and "." not in f"{joined[-1]}{item}"
            joined.append(f"{joined.pop()},{item}" if is_decimal else item)
        if len(joined) < len(items) < 2 * len(joined):  # some have a decimal comma, but not all
            read = ", ".join(str(each).replace(",", ".") for each in joined)
            self.doubts[path] = (
                f"mixes ', ' and ',', and is read as [{read}], with a decimal comma. If you meant "
                f"[{', '.join(map(str, items))}], put a space after each comma."
            )
        return joined


def _in_report(path: KeyPath) -> bool:
    """Whether a key is below those of the report block, where it is part of the user's text."""
    path = path[2:] if path[:1] == ("scenarios",) else path
    return path[:1] == ("report",) and len(path) > 1


def _splits_number(left: Any, right: Any) -> bool:
    """Whether two scalars are digits on either side of a comma with no space."""
    return (
        isinstance(left, yaml.ScalarEvent)
        and isinstance(right, yaml.ScalarEvent)
        and left.value[-1:].isdigit()
        and right.value[:1].isdigit()
        and left.end_mark is not None
        and right.start_mark is not None
        and (left.end_mark.line, left.end_mark.column + 1)
        == (right.start_mark.line, right.start_mark.column)
    )
