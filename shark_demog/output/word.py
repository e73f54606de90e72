"""A document as a Word file, with Word's own headings, tables, captions and figures."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Inches, Pt, RGBColor

from shark_demog.output import word_styles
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
from shark_demog.output.terminal import printable
from shark_demog.output.word_styles import TEXT_WIDTH, add, add_field

LONGEST_TITLE = 255  # of the file's properties
FIGURE_SCALE = 0.92
TALLEST_FIGURE = Inches(8.3)
LETTER, PADDING = Pt(5), Pt(10)  # the width of a table's letter, and of a cell's margins
WRAPS_AT = 24  # letters: longer text may take several lines
UNBROKEN_ROWS = 40  # a table with no more is kept on one page
_STYLES = {Subtitle: "Subtitle", Caveat: "Caveat", Note: "Table Note", Title: "Title"}
_TONES = {"good": "A6DCC4", "fair": "F8EF9C", "poor": "F2B999"}


def render(document: Document) -> bytes:
    file = docx.Document()
    word_styles.set_up(file)
    properties = file.core_properties
    title = next((block.text for block in document if isinstance(block, Title)), "")
    properties.title, properties.author = printable(title)[:LONGEST_TITLE], ""
    properties.comments = "Made by shark-demog"
    properties.created = properties.modified = datetime.now(UTC)
    for before, block in zip([None, *document], document, strict=False):
        _add_block(file, block, before)
    buffer = io.BytesIO()
    file.save(buffer)
    return buffer.getvalue()


def _add_block(file: Any, block: Element, before: Element | None) -> None:
    match block:
        case Table():
            _add_table(file, block)
        case Picture():
            _add_figure(file, block)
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
        case Note(text) if not isinstance(before, Table | Note) or _is_listed(file):
            file.add_paragraph(printable(text), "List Bullet")
        case Title(text) | Paragraph(text) | Note(text):
            paragraph = file.add_paragraph(printable(text), _STYLES.get(type(block)))
            if type(block) is Paragraph and isinstance(before, Table):
                paragraph.paragraph_format.space_before = Pt(10)


def _is_listed(file: Any) -> bool:
    """Whether the last thing in the file is an item of a list."""
    return getattr(file.element.body[-2], "style", None) == "ListBullet"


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


def _add_figure(file: Any, picture: Picture) -> None:
    from shark_demog.output.figures.style import image

    paragraph = file.add_paragraph(style="Figure")
    shape = paragraph.add_run().add_picture(io.BytesIO(image(picture, "png")))
    scale = min(FIGURE_SCALE, TEXT_WIDTH / shape.width, TALLEST_FIGURE / shape.height)
    shape.width, shape.height = round(shape.width * scale), round(shape.height * scale)
    shape._inline.docPr.set("descr", printable(picture.caption))
    _add_caption(file, picture.label, picture.caption).paragraph_format.space_before = Pt(2)


def _add_table(file: Any, table: Table) -> None:
    """One that is too wide for the page is split, and its first columns are repeated."""
    least, most = zip(*(_widths(table, i) for i in range(len(table.headers))), strict=True)
    for index, columns in enumerate(table.panels(least, TEXT_WIDTH)):
        if index:
            caption = _add_caption(file, "", f"{table.label or table.title}, continued.")
        else:
            caption = _add_caption(file, table.label, table.title, table.legend)
        caption.paragraph_format.keep_with_next = True
        spare = max(TEXT_WIDTH - sum(least[i] for i in columns), 0)
        wanted = sum(most[i] - least[i] for i in columns)
        share = min(spare / wanted, 1) if wanted else 0
        widths = [round(least[i] + share * (most[i] - least[i])) for i in columns]
        _add_panel(file, table, columns, widths)


def _widths(table: Table, column: int) -> tuple[int, int]:
    """The least width that a column can do with, and the width at which nothing in it wraps."""
    header, cells = table.headers[column], [typeset(row[column]) for row in table.rows]
    span = table.span_of(column)
    over = -(-len(span.text) // len(span.columns)) - 1 if span else 0
    longest = max(map(len, cells), default=0)
    word = max((len(word) for text in [header, *cells] for word in text.split()), default=0)
    whole = longest if table.is_numeric(column) else min(longest, WRAPS_AT // 2)
    least = max(min(word, WRAPS_AT), whole, over) + 1
    return least * LETTER + PADDING, max(least, longest, len(header) + 1) * LETTER + PADDING


def _add_panel(file: Any, table: Table, columns: Sequence[int], widths: Sequence[int]) -> None:
    heads: list[Sequence[Cell]] = [table.headers]
    if spans := [span for span in table.spans if span.columns[0] in columns]:
        heads.insert(0, [""] * len(table.headers))
    grid = file.add_table(len(heads) + len(table.rows), len(columns), "Paper Table")
    grid.autofit = False
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = width
    styles = ["TableNumber" if table.is_numeric(i) else "TableText" for i in columns]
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
            if index < last and (is_header or last <= UNBROKEN_ROWS):
                paragraph.paragraph_format.keep_with_next = True
            _fill(cell, cells[i], is_header, table.headers[i] == PAPER)
            if index == len(heads) - 1:
                word_styles.rule_under(cell)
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
