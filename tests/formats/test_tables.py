import io
import zipfile

import openpyxl
import pytest

from shark_demog.errors import InputError
from shark_demog.formats.tables import grids
from shark_demog.formats.tables import table as tables
from shark_demog.formats.tables.options import bare_name

CLEAN = "Age,Length,Sex\n0.5,61.25,F\n2,1090.5,M\n3,NA,F\n"


def read(content, sheet=None):
    content = content.encode() if isinstance(content, str) else content
    table = tables.parse(
        content, "fish.csv", lambda name: bare_name(name) in ("age", "length"), sheet
    )
    rows = [
        [None if tables.is_missing(c) else table.number(c) for c in cells[:2]]
        for _, cells in table.rows
    ]
    return list(map(bare_name, table.header)), rows


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


ROWS = [["Age", "Length", "Sex"], [0.5, 61.25, "F"], [], [2, "1090,5", "M"], [3, None, "F"]]
SAME = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "a stated separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted decimal commas": CLEAN.replace("0.5,61.25", '"0,5","61,25"').replace(
        "1090.5", '"1090,5"'
    ),
    "thousands": CLEAN.replace("1090.5", '"1,090.5"'),
    "UTF-16": CLEAN.encode("utf-16"),
    "byte order mark": CLEAN.encode("utf-8-sig"),
    "Windows-1252": CLEAN.replace("NA", "–").encode("cp1252"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "a title": "Age\nSurvey of 2020, by boat,,\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "spaces and case": CLEAN.replace("Age,Length", " AGE , length (mm) ").replace(
        "2,", "2 ,\u00a0"
    ),
    "a total": CLEAN + "Total,1151.75,\n",
    "a footnote": CLEAN + "Source: our survey\n* estimated\n",
    "a line of units": CLEAN.replace("Sex\n", "Sex\nyears,(cm)\n"),
    "a header that is repeated": CLEAN.replace("\n3,", "\nAge,Length,Sex\n3,"),
    "a blank": CLEAN.replace("NA", ""),
    "a workbook": workbook(notes=[["made", "today"], [1, 2]], data=[["Title"], *ROWS]),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_tables_as_people_save_them(content):
    assert read(content) == (["age", "length", "sex"], [[0.5, 61.25], [2, 1090.5], [3, None]])


def test_other_numbers_tell_what_a_comma_is():
    assert read("Age;Length\n0,5;1,234")[1] == [[0.5, 1.234]]
    assert read('Age,Length\n0.5,"1,234"')[1] == [[0.5, 1234]]
    assert read("Age;Length;Eggs\n0,5;1,234;1.234.567")[1] == [[0.5, 1.234]]
    for content in ("Age;Length\n1;1,234", "Age;Length\n0,5;1.234"):
        with pytest.raises(ValueError, match="could be thousands"):
            read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("61.25", "61,25"), "row 2: has more cells"),
        (CLEAN.replace(",M", ',"M'), "row 3: has a quotation mark"),
        ("", "no rows"),
        (CLEAN.replace("\n3,", "\n3,4,5,6,"), "row 4: has more cells"),
        (workbook(data=ROWS)[:500], "not a workbook"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        ("Age,Length\n" + "1," * 1001 + "1", "1,000 columns"),
    ],
    ids=range(7),
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_limits_on_rows_and_unpacked_size(monkeypatch):
    monkeypatch.setattr(grids, "MAX_ROWS", 3)
    assert len(read("Title\n" + CLEAN)[1]) == 3
    for extra in (1, 60):
        with pytest.raises(InputError, match="3 rows"):
            read(CLEAN + "4,90,F\n" * extra)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("sheet.xml", bytes(grids.MAX_UNPACKED + 1))
    with pytest.raises(InputError, match="unpacked"):
        read(buffer.getvalue())


@pytest.mark.parametrize(("cells", "limit"), [(200_000, "columns"), (5_000_001, "cells")])
def test_one_endless_row_is_refused_before_it_is_parsed(cells, limit):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"<row>" + b"<c><v>1</v></c>" * cells)
    with pytest.raises(InputError, match=limit):
        read(buffer.getvalue())


def test_a_sheet_may_have_more_cells_than_a_row_may():
    specimens = [[age, 50 + age] for age in range(600)]
    assert read(workbook(data=[["Age", "Length"], *specimens]))[1] == specimens


def test_the_first_sheet_with_the_most_known_names_is_read_and_not_the_widest():
    hauls = [["Haul", "Depth", "Gear", "Boat", "Age"], [1, 30, "net", "A", 9]]
    for content in (
        workbook(hauls=hauls, data=ROWS[:2]),
        workbook(data=ROWS[:2], hauls=hauls),
        workbook(data=ROWS[:2], copy=ROWS),
    ):
        assert read(content)[1] == [[0.5, 61.25]]


def test_a_sheet_is_chosen_by_name():
    content = workbook(first=ROWS, second=ROWS[:2])
    assert len(read(content, "Second")[1]) == 1
    with pytest.raises(InputError, match="'first' and 'second'"):
        read(content, "third")
    with pytest.raises(InputError, match="has no sheets\\. Leave out `sheet`"):
        read(CLEAN, "first")


def test_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(grids, "MAX_CELLS", 12)
    assert len(read(CLEAN)[1]) == 3
    for content in (CLEAN + "4", "Age,Length,Sex\n" + "1\n" * 5):
        with pytest.raises(InputError, match="12 cells"):
            read(content)


def test_a_file_is_turned_on_its_side_only_if_that_is_allowed(tmp_path):
    (path := tmp_path / "t.csv").write_text("p,A\nage,20\nlength,70")
    is_known = {"age", "length"}.__contains__
    assert tables.read(path, is_known, may_transpose=True).header == ["name", "age", "length"]
    assert not tables.read(path, is_known).is_transposed
