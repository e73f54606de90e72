"""A document as a Word file, with Word's own headings, tables, captions and figures."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import zip_longest
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Inches, Pt, RGBColor

from shark_demog.output.document import (
    PAPER,
    Appendix,
    Caveat,
    Cell,
    Cited,
    Document,
    Element,
    Heading,
    Note,
    Paragraph,
    Picture,
    Subtitle,
    Table,
    Title,
    Value,
    Verbatim,
    typeset,
)
from shark_demog.output.figures.style import images
from shark_demog.output.terminal import printable
from shark_demog.output.word.styles import TEXT_WIDTH, add, add_field, rule_under, set_up
from shark_demog.output.word.widths import broken, of_mark, panels

LONGEST_TITLE = 255  # of the file's properties
FIGURE_SCALE = 0.92
TALLEST_FIGURE = Inches(8.3)
UNBROKEN_ROWS = 40  # a table with no more is kept on one page
_STYLES = {Subtitle: "Subtitle", Caveat: "Caveat", Note: "Table Note", Title: "Title"}
_TONES = {"good": "A6DCC4", "fair": "F8EF9C", "poor": "F2B999"}


def render(document: Document) -> bytes:
    file = docx.Document()
    set_up(file)
    properties = file.core_properties
    title = next((block.text for block in document if isinstance(block, Title)), "")
    properties.title, properties.author = printable(title)[:LONGEST_TITLE], ""
    properties.comments = "Made by shark-demog"
    properties.created = properties.modified = datetime.now(UTC)
    drawn = images(document, "png")
    before: Element | None = None  # the last block that is not a note
    for block, after in zip_longest(document, document[1:]):
        if isinstance(block, Picture):
            _add_figure(file, block, drawn[block])
        else:
            _add_block(file, block, before, after)
        before = before if isinstance(block, Note) else block
    buffer = io.BytesIO()
    file.save(buffer)
    return buffer.getvalue()


def _add_block(file: Any, block: Element, before: Element | None, after: Element | None) -> None:
    match block:
        case Table():
            _add_table(file, block, has_notes=isinstance(after, Note))
        case Heading(text):
            heading = file.add_paragraph(printable(text), "Heading 1")
            heading.paragraph_format.page_break_before = isinstance(block, Appendix) or None
        case Cited():
            words, address = block.parts
            paragraph = file.add_paragraph(words, "Bibliography")
            if address:
                target = file.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
                link = add(paragraph._p, "w:hyperlink", {"r:id": target})
                link.append(paragraph.add_run(address, "Hyperlink")._r)
        case Verbatim(text):
            file.add_paragraph(printable(text.rstrip("\n")), "Code")
        case Note(text) if not isinstance(before, Table):
            file.add_paragraph(printable(text), "List Bullet")
        case Title(text) | Paragraph(text) | Note(text):
            paragraph = file.add_paragraph(printable(text), _STYLES.get(type(block)))
            if type(block) is Paragraph and isinstance(before, Table):
                paragraph.paragraph_format.space_before = Pt(10)


def _add_caption(file: Any, label: str, title: str, legend: str = "") -> Any:
    """Its number is a field, so that Word can renumber it and list it."""
    caption = file.add_paragraph(style="Caption")
    if label:
        start = label.rstrip("0123456789")
        caption.add_run(start).bold = True
        sequence = "_".join(start.split())
        add_field(caption, f"SEQ {sequence} \\* ARABIC", label.removeprefix(start)).bold = True
        caption.add_run(". ").bold = True
    caption.add_run(printable(f"{title}. {legend}" if legend else title))
    return caption


def _add_figure(file: Any, picture: Picture, png: bytes) -> None:
    paragraph = file.add_paragraph(style="Figure")
    shape = paragraph.add_run().add_picture(io.BytesIO(png))
    scale = min(FIGURE_SCALE, TEXT_WIDTH / shape.width, TALLEST_FIGURE / shape.height)
    shape.width, shape.height = round(shape.width * scale), round(shape.height * scale)
    shape._inline.docPr.set("descr", printable(picture.caption))
    _add_caption(file, picture.label, picture.caption).paragraph_format.space_before = Pt(2)


def _add_table(file: Any, table: Table, has_notes: bool) -> None:
    """One that is too wide for the page is split, and its first columns are repeated."""
    for index, (columns, widths) in enumerate(panels(table)):
        if index:
            caption = _add_caption(file, "", f"{table.label or table.title}, continued.")
        else:
            caption = _add_caption(file, table.label, table.title, table.legend)
        caption.paragraph_format.keep_with_next = True
        _add_panel(file, table, columns, widths, has_notes)


def _add_panel(
    file: Any, table: Table, columns: Sequence[int], widths: Sequence[int], has_notes: bool
) -> None:
    room = dict(zip(columns, widths, strict=True))
    heads: list[Sequence[Cell]] = [
        [broken(header, room.get(i, 0)) for i, header in enumerate(table.headers)]
    ]
    if spans := [span for span in table.spans if span.columns[0] in columns]:
        heads.insert(0, [""] * len(table.headers))
    grid = file.add_table(len(heads) + len(table.rows), len(columns), "Paper Table")
    grid.autofit = False
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = width
    styles = ["TableNumber" if table.is_numeric(i) else "TableText" for i in columns]
    marks = {i: max((of_mark(row[i]) for row in table.rows), default=0) for i in columns}
    last = len(heads) + len(table.rows) - 1
    for index, (row, cells) in enumerate(zip(grid.rows, [*heads, *table.rows], strict=True)):
        is_header, flags = index < len(heads), row._tr.get_or_add_trPr()
        add(flags, "w:cantSplit")
        if is_header:
            add(flags, "w:tblHeader")
        for cell, i, width, style in zip(row.cells, columns, widths, styles, strict=True):
            cell.width = width
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style  # by its id, since a look-up by name is slow
            if has_notes if index == last else (is_header or last <= UNBROKEN_ROWS):
                paragraph.paragraph_format.keep_with_next = True
            if indent := marks[i] - of_mark(cells[i]):  # so that digits line up
                paragraph.paragraph_format.right_indent = indent
            _fill(cell, cells[i], is_header, table.headers[i] == PAPER)
            if index == len(heads) - 1:
                rule_under(cell)
    for span in spans:
        first, final = (grid.cell(0, columns.index(i)) for i in (span.columns[0], span.columns[-1]))
        cell = first.merge(final)
        _fill(cell, span.text, True, False)
        cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER


def _fill(cell: Any, content: Cell, is_header: bool, is_published: bool) -> None:
    paragraph = cell.paragraphs[0]
    mark = content.mark if isinstance(content, Value) else ""
    if text := printable(typeset(content).removesuffix(mark)):
        run = paragraph.add_run(text)
        run.bold, run.italic = is_header or None, is_published or None
        if is_published:
            run.font.color.rgb = RGBColor(0x55, 0x55, 0x55)
    if mark:
        paragraph.add_run(mark.strip()).font.superscript = mark != "*"
    if isinstance(content, Value) and content.tone:
        add(cell._tc.get_or_add_tcPr(), "w:shd", {"w:val": "clear", "w:fill": _TONES[content.tone]})
