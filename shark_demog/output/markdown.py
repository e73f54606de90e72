"""A document as Markdown."""

import re
from collections.abc import Callable, Iterable

from shark_demog.output.document import (
    Document,
    Element,
    Heading,
    Note,
    Paragraph,
    Picture,
    Table,
    Title,
    Verbatim,
)
from shark_demog.output.terminal import printable

# An underscore inside a word is not emphasis, so names such as jensen_k stay readable.
_MARKUP = r"[\\`*\[\]<>|$~^&#]|(?<!\w)_|_(?![^\W_])"


def escape(text: str) -> str:
    return re.sub(_MARKUP, r"\\\g<0>", " ".join(printable(text).split()))


def render(document: Document, link: Callable[[Picture], str] | None = None) -> str:
    """`link` gives the address of a figure. Without it, figures are left out."""
    return "\n\n".join(filter(None, (_block(block, link) for block in document))) + "\n"


def _block(block: Element, link: Callable[[Picture], str] | None) -> str:
    match block:
        case Title(text):
            return f"# {escape(text)}"
        case Heading(text):
            return f"## {escape(text)}"
        case Paragraph(text):
            return escape(text)
        case Note(text):
            return f"- {escape(text)}"
        case Verbatim(text):
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
            return f"{fence}\n{printable(text.rstrip())}\n{fence}"
        case Picture(_, caption) if link:
            return f"![{escape(caption)}]({link(block)})\n\n{escape(caption)}"
        case Table(title, headers, rows):
            rule = "|".join("--:" if block.is_numeric(i) else ":--" for i in range(len(headers)))
            lines = [_row(headers), f"|{rule}|", *map(_row, rows)]
            return "\n".join([f"**{escape(title)}**", "", *lines] if title else lines)
    return ""


def _row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(escape(str(cell)) for cell in cells)} |"
