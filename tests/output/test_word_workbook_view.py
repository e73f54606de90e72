"""The type and the fit of a Word file, the sheets of a workbook, and what all views share."""

import io
from types import SimpleNamespace

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn
from docx.shared import Inches, Mm
from matplotlib.figure import Figure

from shark_demog.output import view, workbook
from shark_demog.output.document import (
    Cited,
    Heading,
    Histogram,
    Note,
    Paragraph,
    Picture,
    Span,
    Table,
    Title,
    Value,
)
from shark_demog.output.word import widths, writer
from shark_demog.output.word.equations import equation
from shark_demog.output.word.styles import TEXT_WIDTH, set_up
from shark_demog.simulation.summary import Summary


def word(*document):
    return docx.Document(io.BytesIO(writer.render(list(document))))


@pytest.fixture
def styles():
    set_up(file := docx.Document())
    return file.styles


@pytest.mark.parametrize(
    "names",
    [
        ("Normal", "Heading 2", "Subtitle", "Equation"),
        ("Caption", "Abstract", "Figure", "Bibliography"),
        ("Table Note", "Affiliation", "Code"),
    ],
)
def test_text_comes_in_three_sizes(styles, names):
    assert len({styles[name].font.size for name in names}) == 1
    assert styles["Normal"].font.size > styles["Caption"].font.size > styles["Code"].font.size


def test_space_sets_off_only_headings_figures_and_tables(styles):
    flowing = ("Normal", "Title", "Subtitle", "Affiliation", "Abstract", "Equation", "Code")
    assert {styles[n].paragraph_format.space_before for n in (*flowing, "Bibliography")} == {0}
    assert (
        len({styles[n].paragraph_format.space_after for n in ("Normal", "Equation", "Code")}) == 1
    )
    for name in ("Heading 1", "Heading 2", "Caption", "Figure", "Table Note"):
        spacing = styles[name].paragraph_format
        assert spacing.space_before > 2 * spacing.space_after


def test_text_and_numbers_in_a_row_stand_on_one_line(styles):
    text, number = (styles[f"Table {kind}"].paragraph_format for kind in ("Text", "Number"))
    assert text.space_before == text.space_after == number.space_before == number.space_after


def test_a_figure_stays_with_its_whole_caption(styles):
    assert styles["Figure"].paragraph_format.keep_with_next
    assert styles["Caption"].paragraph_format.keep_together
    assert styles["Normal"].paragraph_format.widow_control


def test_a_link_is_blue_and_underlined(styles):
    link = styles["Hyperlink"]
    red, green, blue = link.font.color.rgb
    assert link.builtin and link.font.underline and red < green < blue


@pytest.mark.parametrize(
    ("size", "fitted"), [((10, 1), (Mm(170), Mm(17))), ((1, 10), (Inches(0.83), Inches(8.3)))]
)
def test_a_large_figure_is_shrunk_to_the_page_in_proportion(size, fitted):
    (shape,) = word(Picture("", "", lambda: Figure(size))).inline_shapes
    assert (shape.width, shape.height) == pytest.approx(fitted, abs=2)


def test_a_title_is_cut_to_what_words_properties_hold():
    assert word(Title("a" * 300)).core_properties.title == "a" * 255


def test_a_split_table_repeats_its_keys_and_has_a_span_only_over_its_own_part():
    row = ["rmax", *[Value(1e8)] * 8]
    spans = [Span("Last", "", range(7, 9))]
    file = word(Table("Wide", [*"abcdefghi"], [row], label="Table 1", spans=spans))
    first, second = ([[cell.text for cell in r.cells] for r in t.rows] for t in file.tables)
    assert (first[0], second[:2]) == ([*"abcde"], [["", "", "", "Last", "Last"], [*"afghi"]])
    assert file.paragraphs[1].text == "Table 1, continued."
    assert file.paragraphs[1].paragraph_format.keep_with_next
    assert not file.tables[0].autofit


def test_an_equation_keeps_every_term_and_its_settings_are_where_word_reads_them():
    found = equation("h = α̂/(4 + α̂) + Σ_x lx")
    assert "".join(each.text for each in found.iter(qn("m:t"))) == "h=α4+α+xlx"
    hat, hidden = next(found.iter(qn("m:acc")))[0][0], next(found.iter(qn("m:supHide")))
    assert (hat.tag, hidden.getparent().tag) == (qn("m:chr"), qn("m:naryPr"))


def test_an_equation_keeps_what_follows_a_bracket():
    assert "".join(each.text for each in equation("(a + b) c").iter(qn("m:t"))) == "a+bc"


def test_a_span_may_cover_one_column():
    (table,) = word(Table("", ["a", "b"], [], spans=[Span("Over", "", range(1, 2))])).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [["", "Over"], ["a", "b"]]


def width(headers, row, **more):
    ((_, found),) = widths.panels(Table("", headers, [row], **more))
    return [each / 12700 for each in found]


def test_a_spans_text_widens_the_columns_under_it():
    spanned = width(["", ""], ["", ""], spans=[Span("m" * 10, "", range(2))])
    assert spanned == pytest.approx([9.5 * 10 * 1.08 / 2 + 9 + 45] * 2, abs=0.01)


def test_a_header_stands_clear_of_its_columns_marks():
    marked, _ = width(["mmmm", ""], [Value(1, 0, mark=" (a)"), "word " * 2000])
    assert marked == pytest.approx(9.5 * (4 * 1.08 + 0.65 * (2 * 0.34 + 0.53)) + 9, abs=0.01)
    assert width(["m m", ""], [Value(1, 0, mark="*"), ""])[0] == pytest.approx(
        9.5 * (2.34 * 1.08 + 0.7 * 0.53) + 9 + 45, abs=0.01
    )


def test_many_narrow_columns_share_the_spare_room_and_fill_the_line():
    assert width([""] * 10, ["m"] * 10) == pytest.approx([Mm(17).pt] * 10, abs=0.01)


def test_beside_long_text_a_short_phrase_never_wraps_and_a_long_word_may_be_cut():
    long = "word " * 2000
    phrase, huge, header, _ = width(["", "", "mm mmm", ""], ["m m m", "m" * 30, "", long])
    assert phrase == pytest.approx(9.5 * (3 + 2 * 0.34) + 9, abs=0.01)
    assert huge == pytest.approx(150 + 9, abs=1)
    assert header == pytest.approx(9.5 * 3 * 1.08 + 9, abs=0.3)


def test_a_workbook_keeps_its_headers_in_view_and_its_text_within_excels_limits():
    table = Table("Long", ["Text"], [["a" * 40_000]])
    document = [table, Paragraph("Between."), Note("Apart.")]
    about, sheet = openpyxl.load_workbook(io.BytesIO(workbook.render(document)))
    assert (len(sheet["A3"].value), sheet.column_dimensions["A"].width) == (32_767, 60)
    assert sheet.freeze_panes == "A3"
    assert [(cell.value, cell.alignment.wrap_text) for cell in about["A"]] == [
        ("Between.", True),
        ("Apart.", True),
    ]


def result(stock="a", scenario="base", notes=(), overrides=None):
    names = {"name": stock, "stock": stock, "label": f"{stock}:{scenario}"}
    return SimpleNamespace(**names, scenario=scenario, notes=notes, overrides=overrides)


def test_the_chief_note_follows_the_answer_and_the_others_come_last():
    shown = view.answered(result(notes=["1", "2", "3"]), "Answer", Heading("Detail"))
    assert [each.text for each in shown] == ["a, scenario base", "Answer", "1", "Detail", "2", "3"]


def test_results_are_named_by_what_tells_them_apart():
    one, other, third = result(notes=["All", "Own"]), result("a", "old", ["All"]), result("b")
    assert [view.labels(each) for each in ([one], [one, other], [one, third])] == [
        *(["a:base"], ["base", "old"], ["a:base", "b:base"])
    ]
    assert view.notes(one, other) == [Note("All"), Note("base: Own")]


def test_limits_are_shown_only_where_there_is_a_spread():
    found = [Summary(2, 1, 3, 2, 1), Summary(2, 2, 2, 2, 0), Summary(2, 1, None, None, None)]
    assert [*map(view.with_limits, found)] == [
        *("2.000 (1.000 to 3.000)", "2.000", "2.000 (from 1.000, with no upper limit)")
    ]


def test_overrides_are_shown_as_they_would_be_typed():
    changed = result(overrides={"a": None, "b": {"c": [1, 2]}})
    assert view.overridden([changed, changed, result()]) == [
        Paragraph("With a=null; b={c: [1, 2]}.")
    ]


def test_a_reference_keeps_its_words_plain_and_a_histogram_is_left_to_the_terminal():
    (entry,) = word(Cited("On rmax. https://doi.org/10.1/a"), Histogram("", [1], 0, 1)).paragraphs
    assert [(run.text, run.italic) for run in entry.runs] == [("On rmax. ", None)]


def test_a_tables_number_is_bold_and_its_span_sets_symbols():
    spans = [Span("rmax", "", range(3))]
    file = word(Table("T", [*"abc"], [[*"def"]], label="Table 7", spans=spans))
    assert file.element.xpath("//w:fldSimple/w:r[w:rPr/w:b[not(@w:val)]]/w:t/text()") == ["7"]
    runs = file.tables[0].cell(0, 2).paragraphs[0].runs
    assert [(run.text, run.bold) for run in runs] == [("r", True), ("max", True)]


def test_a_caption_is_the_legend_alone_only_where_the_table_has_a_number():
    parts = ({"label": "Table 1", "legend": "Of M."}, {"label": "Table 1"}, {"legend": "Of M."})
    captions = [Table("Rates", [], [], **each).caption for each in parts]
    assert captions == ["Of M.", "Rates.", "Rates. Of M."]


@pytest.mark.parametrize("count", range(2, 24))
def test_a_table_is_split_into_the_fewest_even_parts_that_fit_the_page(count):
    """Each column needs 66 points of the line's 482, so a part holds its key and six others."""
    parts = list(widths.panels(Table("", [""] * count, [["m" * 6] * count])))
    sizes = [len(columns) - 1 for columns, _ in parts]
    assert [i for columns, _ in parts for i in columns[1:]] == list(range(1, count))
    assert len(parts) == -(-(count - 1) // 6)
    assert max(sizes) <= -(-(count - 1) // len(parts)) + 1
    assert all(sum(own) <= TEXT_WIDTH + len(own) for _, own in parts)


def test_a_column_too_wide_for_the_page_keeps_the_width_that_its_numbers_need():
    table = Table("", [""] * 8, [[Value(1e8)] * 8], keys=7)
    ((_, found),) = widths.panels(table)
    assert found == [widths._limits(table, 0)[0]] * 8


def test_a_table_with_no_rows_still_has_its_header():
    (table,) = word(Table("Empty", ["a", "b"], [])).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [["a", "b"]]
    assert table._tbl.xpath(".//w:ind") == []


def test_digits_line_up_whatever_marks_follow_them():
    cells = [Value(1, mark=" (a)"), Value(2, mark="*"), Value(3)]
    (table,) = word(Table("", ["x"], [[each] for each in cells])).tables
    indents = [row.cells[0].paragraphs[0].paragraph_format.right_indent or 0 for row in table.rows]
    ends = [indent + widths.of_mark(cell) for indent, cell in zip(indents[1:], cells, strict=True)]
    assert ends == pytest.approx([widths.of_mark(cells[0])] * 3, abs=635)  # Word's least length


def test_symbols_are_set_in_headers_and_keys_but_not_in_other_cells():
    (table,) = word(Table("", ["rmax", "rmax"], [["rmax", "rmax"]])).tables
    runs = [[cell.paragraphs[0].runs for cell in row.cells] for row in table.rows]
    assert [[len(each) for each in row] for row in runs] == [[2, 2], [2, 1]]
    assert [[each[0].bold for each in row] for row in runs] == [[True, True], [None, None]]


def test_a_short_table_asks_word_to_keep_its_rows_together():
    (table,) = word(Table("", ["x"], [["a"], ["b"]])).tables
    kept = [row.cells[0].paragraphs[0].paragraph_format.keep_with_next for row in table.rows]
    assert kept == [True, True, None]


def test_a_table_is_ruled_above_and_below_more_heavily_than_under_its_header():
    file = word(Table("", ["x"], [["a"]]))
    top, bottom = file.styles["Paper Table"].element.xpath(".//w:tblBorders/*/@w:sz")
    (under,) = file.tables[0]._tbl.xpath(".//w:tcBorders/w:bottom/@w:sz")
    assert int(top) == int(bottom) == 2 * int(under)


def test_the_last_block_is_set_off_from_a_table_before_it():
    last = word(Title("t"), Table("", ["x"], [["a"]]), Paragraph("After.")).paragraphs[-1]
    assert (last.text, last.paragraph_format.space_before > 0) == ("After.", True)
