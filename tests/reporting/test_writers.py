"""A small document in each format, checked part by part."""

import io
import re

import docx
import openpyxl
import pytest
from docx.shared import Mm, Pt

from shark_demog.output import html, markdown, workbook
from shark_demog.output.document import (
    PAPER,
    Appendix,
    Cited,
    Equation,
    Heading,
    Lead,
    Note,
    Own,
    Paragraph,
    Picture,
    Span,
    Subheading,
    Table,
    Term,
    Title,
    Value,
    Verbatim,
    significant,
    typeset,
)
from shark_demog.output.figures.plate import finished, plate
from shark_demog.output.word import widths, writer

TABLE = Table(
    "Rates (per year)",
    [Term("Quantity", "key", "Output"), "Low", "High", PAPER, "Source"],
    [
        ["rmax", Value(-0.1234), Value(0.5, 0, True, "*", "good"), Value(1, 1, mark=" (a)"), "M"],
        ["x", Value(None), Value(0.25, 0, True), Value(4.63e-6, None), ""],
    ],
    label="Table A2",
    legend="Of rmax.",
    spans=[Span("Limits", "L", range(1, 3))],
    footnotes=["(a) Why."],
)
DOCUMENT = [
    Title("A title"),
    Lead("Abstract"),
    Subheading("Part"),
    Paragraph("So rmax is"),
    Equation("r = 1/2"),
    Equation("h = 1"),
    TABLE,
    Own("My rmax."),
    Note("A note."),
    Picture("plot", "Of M.", lambda: finished(plate("x")[0]), "Figure 1"),
    Cited("Author 2020. https://doi.org/10.1/a"),
    Cited("Other 2020."),
    Appendix("Appendix"),
    Verbatim("a command\n"),
]


def word(document):
    return docx.Document(io.BytesIO(writer.render(document)))


@pytest.fixture(scope="module")
def file():
    return word(DOCUMENT)


def test_numbers_are_typeset():
    values = [
        Value(-0.1234),
        Value(None, mark="*"),
        Value(4.63e-6, None),
        Value(2.5e9),
        Value(-1e-9),
    ]
    assert [*map(typeset, values)] == ["−0.123", "–*", "4.63 × 10⁻⁶", "2.500 × 10⁹", "0.000"]
    assert [str(Value(x, 0)) for x in (999_999_999, 1e9)] == ["999999999", "1.000e+09"]
    sizes = (12345.6, 1.23456, 0.0123456, 1e-20, None)
    assert [significant(x).digits for x in sizes] == [0, 3, 5, 12, 3]


def test_a_split_keeps_spans_and_published_values_with_their_columns():
    assert TABLE.column_groups() == [[1, 2, 3], [4]]
    assert [TABLE.panels([1] * 5, room) for room in (5, 4, 1)] == [
        [[0, 1, 2, 3, 4]],
        *[[[0, 1, 2, 3], [0, 4]]] * 2,
    ]


def test_word_gives_each_block_its_style_and_place(file):
    found = [(each.style.name, each.paragraph_format) for each in file.paragraphs]
    assert [name for name, _ in found] == [
        *("Title", "Heading 1", "Heading 2", "Normal", "Equation", "Equation", "Caption"),
        *("Table Note", "Normal", "List Bullet", "Figure", "Caption", "Bibliography"),
        *("Bibliography", "Heading 1", "Code"),
    ]
    assert [i for i, (_, each) in enumerate(found) if each.keep_with_next] == [3, 6, 14]
    assert [i for i, (_, each) in enumerate(found) if each.page_break_before] == [14]
    spaced = {i: each.space_before for i, (_, each) in enumerate(found) if each.space_before}
    assert spaced == {8: Pt(12), 11: Pt(2), 12: Pt(12)}
    runs = [[(r.text, r.italic, r.font.subscript) for r in file.paragraphs[i].runs] for i in (3, 8)]
    assert runs[0][1:3] == [("r", True, None), ("max", None, True)]
    assert runs[1] == [("My rmax.", None, None)]
    assert [[link.address for link in file.paragraphs[i].hyperlinks] for i in (12, 13)] == [
        ["https://doi.org/10.1/a"],
        [],
    ]
    assert file.element.xpath("//w:fldSimple/@w:instr")[0] == r" SEQ Table_A \* ARABIC "
    assert [run.bold for run in file.paragraphs[6].runs[:3]] == [True, True, None]
    assert file.paragraphs[15].text == "a command"
    assert file.inline_shapes[0].width == pytest.approx(4.6 * 0.92 * 914400, rel=0.01)


def test_words_page_is_a4_in_plain_black_type(file):
    page = file.sections[0]
    sizes = page.page_width, page.page_height, page.left_margin, page.footer_distance
    assert sizes == pytest.approx((Mm(210), Mm(297), Mm(20), Mm(10)), abs=700)
    assert file.core_properties.title == "A title"
    assert file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']/@w:val") == [
        "15"
    ]
    styles = [
        file.styles[name] for name in ("Title", "Heading 1", "Heading 2", "Subtitle", "Caption")
    ]
    assert [each.font.size.pt for each in styles] == [16, 13, 11, 11, 10]
    assert [each.font.bold for each in styles] == [True, True, True, False, False]
    assert {(each.font.italic, str(each.font.color.rgb)) for each in styles} == {(False, "000000")}
    assert [file.styles[n].paragraph_format.line_spacing for n in ("Normal", "Caption")] == [1.1, 1]
    entry = file.styles["Bibliography"].paragraph_format
    assert entry.left_indent == -entry.first_line_indent > 0


def test_words_table_has_its_spans_marks_and_colours(file):
    (table,) = file.tables
    cells = [row.cells for row in table.rows]
    assert [[cell.text for cell in row] for row in cells[:3]] == [
        ["", "Limits", "Limits", "", ""],
        ["Quantity", "Low", "High", "Paper", "Source"],
        ["rmax", "−0.123", "50%*", "1.0(a)", "M"],
    ]
    first = [[cell.paragraphs[0] for cell in row] for row in cells]
    assert [row[1].runs[0].bold for row in first] == [True, True, None, None]
    assert [each.runs[0].italic for each in first[2]] == [True, None, None, True, None]
    assert [first[2][i].runs[-1].font.superscript for i in (2, 3)] == [None, True]
    assert [each.style.name[6:] for each in first[2]] == ["Text", *["Number"] * 3, "Text"]
    assert [bool(row[2].paragraph_format.right_indent) for row in first[1:]] == [True, False, True]
    assert table._tbl.xpath(".//w:shd/@w:fill") == ["A6DCC4"]
    flags = [
        [bool(row._tr.xpath(f".//w:{tag}")) for row in table.rows]
        for tag in ("tblHeader", "tcBorders", "keepNext")
    ]
    assert flags == [[True, True, False, False], [False, True, False, False], [True] * 4]


@pytest.mark.parametrize(("rows", "kept"), [(30, 30), (31, 1)])
def test_only_a_short_table_is_kept_on_one_page(rows, kept):
    (table,) = word([Table("", ["Age"], [[Value(1)]] * rows)]).tables
    assert len(table._tbl.xpath(".//w:keepNext")) == kept


def test_columns_are_as_wide_as_their_text_and_share_the_page():
    def points(*columns):
        table = Table("", [header for header, _ in columns], [[cell for _, cell in columns]])
        return [[width / 12700 for width in own] for _, own in widths.panels(table)]

    text = 9.5 * (0.34 + 0.72 + 1 + 0.53 + 1)  # a narrow, a capital, a wide, a plain and a Chinese
    assert points(("", "iAma鲨")) == [pytest.approx([text + 9 + 45], abs=0.01)]
    marked = points(("aaaaaa", Value(1, 0, mark="*")))
    assert marked == [pytest.approx([9.5 * 0.53 * (6 * 1.08 + 0.7) + 9 + 45], abs=0.01)]
    ((long, longer, number),) = points(("", "word " * 30), ("", "word " * 60), ("", Value(1e8)))
    assert long + longer + number == pytest.approx(Mm(170).pt, abs=0.1)
    assert (104 < long < longer, number) == (
        True,
        pytest.approx(9.5 * (12 * 0.53 + 0.34) + 9, abs=0.01),
    )
    parts = points(("", "a"), *[("", Value(1e8))] * 8)
    assert [len(part) for part in parts] == [5, 5]


def test_a_page_has_its_sections_and_the_classes_of_its_columns():
    page = html.render(DOCUMENT)
    assert re.findall(r'<section class="(\w+)"', page) == ["top", "lead", "appendix"]
    assert re.search(r'(?s)"lead".*<nav><a href="#part-2">Appendix</a></nav>.*"appendix"', page)
    assert re.findall(r'<th scope="col" class="(.*?)"', page) == [
        *("", "number first", "number marked", "number paper marked", "")
    ]
    assert re.findall(r'colspan="(\d)"', page) == ["1", "2", "2"]
    assert "<b>Table A2.</b> Of <i>r</i><sub>max</sub>.</figcaption>" in page
    assert ("<h3>Part</h3>" in page, "<mfrac>" in page, ">My rmax.<" in page) == (True,) * 3
    assert ["<nav>" in html.render([Heading("a")] * count) for count in (4, 5)] == [False, True]
    wide = (Table("", ["x"] * count, [["y"] * count]) for count in (12, 13))
    assert [html.render([table]).count("<table>") for table in wide] == [1, 2]


def test_a_page_shows_markup_as_text():
    text = "<script>a & b</script>"
    page = html.render([Title(text), Own(text), Table(text, [text], [[text]]), Note(text)])
    assert "<script>" not in page
    assert "<li>&lt;script&gt;a &amp; b&lt;/script&gt;</li>" in page


def test_with_no_abstract_the_contents_follow_the_title():
    page = html.render([Title("T"), *map(Heading, "abcd")])
    assert re.findall(r"<(h1|nav|h2)>", page) == ["h1", "nav", *["h2"] * 4]


def test_a_term_with_no_plain_form_keeps_its_words_in_markdown():
    table = Table("", [Term("Age", "age")], [[Term("Adult", "adult", "Grown")]])
    assert markdown.render([table]) == "| Age |\n|:--|\n| Grown |\n"


def test_markdown_has_every_block():
    assert markdown.render(DOCUMENT, lambda picture: "plot.png").split("\n\n") == [
        *("# A title", "## Abstract", "### Part", "So rmax is"),
        *("$$\nr = \\frac{1}{2}\n$$", "$$\nh = 1\n$$", "**Table A2. Rates (per year)**"),
        "| Output | L Low | L High | Paper | Source |\n|:--|--:|--:|--:|:--|\n"
        "| rmax | -0.123 | 50%\\* | 1.0 (a) | M |\n| x | - | 25% | 4.63e-06 |  |",
        *("- Of rmax.", "- (a) Why.", "My rmax.", "- A note.", "![Of M.](plot.png)"),
        *("**Figure 1.** Of M.", "Author 2020. <https://doi.org/10.1/a>", "Other 2020."),
        *("## Appendix", "```\na command\n```\n"),
    ]
    assert markdown.render([Verbatim("```")]) == "````\n```\n````\n"


def test_a_workbook_has_keys_numbers_and_notes():
    plain = Table("T" * 40, ["Age"], [[Value(1, 0)]])
    book = openpyxl.load_workbook(io.BytesIO(workbook.render([*DOCUMENT, plain, Note("Under.")])))
    assert book.sheetnames == ["About", "A2 Rates", f"2 {'T' * 29}"]
    about, sheet, last = book
    assert [cell.value for cell in about["A"]][5:8] == ["h = 1", "My rmax.", "A note."]
    assert [cell.value for cell in sheet["A"]] == [
        *("Table A2. Rates (per year)", "key", "rmax", "x", None, "Of rmax.", None, "(a) Why.")
    ]
    assert [(cell.value, cell.number_format) for cell in sheet[3][1:4]] == [
        *((-0.1234, "0.000"), (0.5, '0%"*"'), (1, '0.0" (a)"'))
    ]
    assert [cell.font.bold for cell in sheet["A"][:3]] == [True, True, False]
    assert [sheet.column_dimensions[name].width for name in "AB"] == [11, 9]
    assert [cell.value for cell in last["A"]][2:] == [1, None, "Under."]


def test_a_table_that_is_a_little_narrow_is_spread_over_the_line():
    table = Table("", [""] * 8, [[Value(100)] * 8])
    assert [sum(own) for _, own in widths.panels(table)] == [pytest.approx(Mm(170), abs=10)]
