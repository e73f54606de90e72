"""An input file as SS3 reads it: a stream of words in which # begins a comment.

The comments change between versions, so a setting is known only by its position.
"""

import math
import re
from typing import NamedTuple

from shark_demog.errors import InputError, Problem, quoted
from shark_demog.formats.ss3.text import number

MAX_ROWS = 100_000


class Word(NamedTuple):
    text: str
    start: int
    end: int
    meaning: str

    @property
    def value(self) -> float:
        return number(self.text)


def _fault(text: str) -> str:
    if re.fullmatch(r"[-+0-9.eE]*[0-9][,'\u2019][-+0-9.,'\u2019eE]*", text):
        return (
            f"{quoted(text)} is not a number that Stock Synthesis can read. Use a point for "
            "decimals, nothing between thousands, and spaces between numbers."
        )
    return f"{quoted(text)} cannot be right. Check for a line too many or too few."


class Stream:
    """Reads words in order, and keeps edits to them with the user's comments left in place."""

    def __init__(self, text: str, source: str) -> None:
        self.text = text
        self.source = source
        self.position = 0
        self.words = (m for m in re.finditer(r"#[^\n]*|[^\s#]+", text) if m[0][0] != "#")
        self.edits: list[tuple[int, int, str]] = []

    def line(self, word: Word) -> int:
        return self.text.count("\n", 0, word.start) + 1

    def problem(self, word: Word, message: str) -> Problem:
        return Problem(self.source, message, self.line(word), word.meaning)

    def name(self, meaning: str) -> Word:
        if not (match := next(self.words, None)):
            message = f"ends before its {meaning}. Check that it is a whole SS3 3.30 file."
            raise InputError(Problem(self.source, message))
        self.position = match.end()
        return Word(match[0], match.start(), match.end(), meaning)

    def number(self, meaning: str, low: float = -math.inf, high: float = math.inf) -> Word:
        word = self.name(meaning)
        if not low <= word.value <= high:
            raise InputError(self.problem(word, _fault(word.text)))
        return word

    def count(self, meaning: str, low: int, high: int) -> int:
        return int(self.number(meaning, low, high).value)

    def numbers(self, count: int, meaning: str) -> list[Word]:
        return [self.number(meaning) for _ in range(count)]

    def rows(self, width: int, meaning: str, end_below: float = -9998) -> list[list[Word]]:
        """Rows up to, but without, the one whose first number marks the end."""
        rows = []
        while (row := self.numbers(width, meaning))[0].value >= end_below:
            rows.append(row)
            if len(rows) > MAX_ROWS:
                raise InputError(self.problem(row[0], "has no end. End the list with -9999."))
        return rows

    def replace(self, start: int, end: int, text: str) -> None:
        self.edits.append((start, end, text))

    def edited(self, *more: tuple[int, int, str]) -> str:
        text = self.text
        for start, end, new in sorted([*self.edits, *more], reverse=True):
            text = text[:start] + new + text[end:]
        return text
