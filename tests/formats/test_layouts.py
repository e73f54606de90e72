"""The edges of the rules that find a table's header, rows and columns."""

import io
import re
import zipfile

import openpyxl
import pytest

from shark_demog.analysis.batch.columns import VOCABULARY
from shark_demog.analysis.fit.specimens import VOCABULARY as OF_SPECIMENS
from shark_demog.errors import InputError
from shark_demog.formats.tables import grids, names, options
from shark_demog.formats.tables import table as tables
from shark_demog.formats.tables.transposing import transposed
from shark_demog.formats.tables.vocabulary import Vocabulary
from tests.formats.test_headers import said


def read(text):
    return tables.parse(text.encode(), "t.csv", VOCABULARY.read, may_transpose=True)


@pytest.mark.parametrize(
    ("text", "header", "rows", "left_out"),
    [
        (",,,src\ntmax,20,21,a\namat,7,8,b", "name,tmax,amat", {2: ",20,7"}, "#3 and 'src'"),
        ("Species,A,B\ntmax,20,21\namat,7,8", "Species,tmax,amat", {2: "A,20,7", 3: "B,21,8"}, ""),
        ("p,Units,A\ntmax,moons,20\namat,,7", "name,tmax (moons),amat", {3: "A,20,7"}, ""),
        ("p,A,\ntmax,20,mo\namat,7,(y)", "name,tmax (mo),amat (y)", {2: "A,20,7"}, ""),
        ("d,p,A\nin m,Linf,2\nfor m,amat,7", "name,Linf (m),amat", {3: "A,2,7"}, "'d'"),
        (
            "p,A,Min,Max\ntmax,20,,\namat,7,6,8",
            "name,tmax,amat,amat min,amat max",
            {2: "A,20,7,6,8"},
            "",
        ),
        (
            "p,X,,B\n,F,M,\ntmax,20,15,9\namat,7,5,3",
            "name,tmax,amat",
            {2: "X F,20,7", 3: "X M,15,5", 4: "B,9,3"},
            "",
        ),
        (
            "p,A,SE,SE\ntmax,20,1,2\namat,7,,",
            "name,tmax,amat,tmax se",
            {2: "A,20,7,1", 4: ",,,2"},
            "",
        ),
    ],
)
def test_a_species_in_each_column(text, header, rows, left_out):
    table = read(text)
    assert (table.is_transposed, ",".join(table.header)) == (True, header)
    assert {number: ",".join(cells) for number, cells in table.rows} == rows
    note = f"Left out as not being a species: column {left_out}."
    assert table.notes[1:] == ((note,) if left_out else ())


@pytest.mark.parametrize(
    "text",
    [
        "p,A\ntmax,20\nx,7",
        "p,A\ntmax,20\namat,7\ntmax,21",
        "a,b,c,p,A\n1,1,1,tmax,2\n1,1,1,amat,7",
        "p,L0\ntmax,20\namat,7",
    ],
)
def test_other_tables_stay_as_they_are(text):
    assert not read(text).is_transposed


@pytest.mark.parametrize(("limit", "fits"), [("MAX_CELLS", 20), ("MAX_COLUMNS", 5)])
def test_a_table_is_turned_only_if_it_then_keeps_within_the_limits(monkeypatch, limit, fits):
    """Filled out, it has 5 lines of 4 cells, and each line becomes a column."""
    lines = ["p,A,B,C", "tmax,20", "amat,7", "Linf,90", "k,0.2"]
    rows = [(number, line.split(",")) for number, line in enumerate(lines, 1)]
    for most in (fits, fits - 1):
        monkeypatch.setattr(grids, limit, most)
        assert bool(transposed(rows, VOCABULARY.read)) == (most == fits)


@pytest.mark.parametrize(
    ("text", "title", "header"),
    [
        ("Longevity\nespecie,edad\nA,20", "Longevity", ["especie", "edad"]),
        ("tmax,x\n20,1\n21,2,see thesis", "", ["tmax", "x"]),
    ],
)
def test_a_header_with_few_known_names_comes_before_a_title_or_a_wider_row(text, title, header):
    table = read(text)
    assert (table.title, table.header) == (title, header)


@pytest.mark.parametrize(
    ("text", "is_like_a_row"),
    [
        ("name,tmax\n# A,20\nB,21", True),
        ("name,tmax\n# Rays,\nB,21", False),
        ("name,tmax,amat\n# Rays, skates\nB,21,7", False),
    ],
)
def test_a_comment_draws_a_warning_only_if_it_could_be_a_row(text, is_like_a_row):
    table = read(text)
    warning = (
        "a row that begins with '# ' is left out as a comment, though it has cells as the others "
        "do: row 2. To use it, remove the #."
    )
    assert [number for number, _ in table.rows] == [3]
    assert table.warnings == ((warning,) if is_like_a_row else ())


@pytest.mark.parametrize(
    ("cells", "is_numeric"),
    [("1,x", False), ("1,2,x", True), ("~1,<2,NA,NA,x", True), ("1,1,x,x,x", False)],
)
def test_a_column_holds_numbers_if_most_of_its_cells_do(cells, is_numeric):
    table = tables.read({"a": cells.split(",")}, VOCABULARY.read)
    assert table.holds_numbers(0) == is_numeric


@pytest.mark.parametrize(
    ("last", "is_shifted"),
    [
        ("B,21,see thesis", False),
        ("B,21,,see thesis", False),
        ("B,21,5", True),
        ("B,21,NA", True),
        ("B,21,x", True),
        ("B,old,see thesis", True),
    ],
)
def test_cells_past_the_header_are_a_note_or_a_slip(last, is_shifted):
    text = f"name,tmax\nA,20\n{last}"
    if is_shifted:
        with pytest.raises(InputError, match="row 3: has more cells"):
            read(text)
    else:
        assert read(text).rows[1][1][:2] == ["B", "21"]


def test_what_is_left_out_is_named_by_its_row():
    table = read('Longevity\n\nname,tmax\nA, "20"\nMean:,20\n,,aside\n* one\nNote: two')
    assert (table.title, table.rows) == ("Longevity", [(4, ["A", "20"])])
    assert table.notes == (
        "Left out as a total or mean of the others: row 5.",
        "Left out as a footnote: row 7 and 8.",
    )


@pytest.mark.parametrize(
    ("header", "meaning"),
    [
        ("k (yr)", "growth.k per year"),
        ("k (month)", "growth.k ?month"),
        ("k_y", None),
        ("tmax min max", "lifespan.observed range"),
        ("tmax se sd", None),
        ("Linf_g", None),
        ("Linf CV (mm)", "growth.linf cv"),
        ("asymptotic TL", "growth.linf TL"),
        ("M_F", "mortality.given.rate female"),
        ("age max min", "lifespan.observed min"),
        ("temperature F", None),
        ("Linf (TL FL)", "growth.linf TL ?fl"),
        ("amat amat", None),
        ("(tmax)", None),
        ("F:", None),
    ],
)
def test_headers_at_the_edges(header, meaning):
    assert said(VOCABULARY, header) == meaning


@pytest.mark.parametrize(
    ("header", "quantity", "meaning"),
    [
        ("talla_m", names.LENGTH, ("m", None, ())),
        ("m_talla", names.LENGTH, (None, None, ())),
        ("mm_talla_FL", names.LENGTH, ("mm", "FL", ())),
        ("talla_inches", names.LENGTH, (None, None, ("inches",))),
        ("inches_talla", names.LENGTH, (None, None, ())),
        ("edad_FL", names.AGE, (None, None, ())),
        ("edadMonths", names.AGE, ("months", None, ())),
        ("maduras_n", names.MATURE, ("number", None, ())),
        ("maduras_kg", names.MATURE, (None, None, ())),
        ("grupo_mm", names.SEX, (None, None, ())),
    ],
)
def test_a_header_that_an_option_explains_keeps_its_unit(header, quantity, meaning):
    reading = OF_SPECIMENS.read_as(header, quantity)
    assert (reading.unit and reading.unit.name, reading.kind, reading.unknown) == meaning


def test_a_weak_name_ranks_below_a_strong_one_with_two_remarks():
    ranks = [VOCABULARY.read(h).rank for h in ("amat", "mean amat", "mean observed amat", "tm")]
    assert ranks == [0, 1, 2, 3]


def test_a_stock_key_is_as_plain_as_a_usual_name_so_that_neither_is_chosen_in_silence():
    vocabulary = Vocabulary(names.OF_SPECIES, VOCABULARY.keyed)
    by_key, by_name = (vocabulary.read(header) for header in ("lifespan.observed", "tmax"))
    assert by_key.preference == by_name.preference


def test_values_are_listed_with_their_counts():
    assert options.values_in_words(["B", "b", "1.0", "1", "c"], 2) == "'1' (2), 'b' (2) and 1 more"
    assert options.values_in_words(["b", "c"], 2) == "'b' (1) and 'c' (1)"


def test_a_file_is_refused_while_it_is_read(monkeypatch):
    monkeypatch.setattr(grids, "MAX_ROWS", 10)
    assert len(grids.within_limits([(n, ["1"]) for n in (*range(59), 100)], "t")) == 60
    for numbers in (range(61), [101]):
        with pytest.raises(InputError, match="10 rows"):
            grids.within_limits([(n, ["1"]) for n in numbers], "t")


@pytest.mark.parametrize(
    ("text", "header", "rows"),
    [
        # A head of several words, or of one that is no part, is a species.
        (
            "p,Mean shark,Standard error,B\ntmax,20,1,9\namat,7,2,3",
            "name,tmax,amat,tmax se,amat se",
            ["Mean shark,20,7,1,2", "B,9,3,,"],
        ),
        # An SE belongs to the species just before it.
        (
            "p,A,B,C,SE\ntmax,20,21,22,1\namat,7,8,9,",
            "name,tmax,amat,tmax se",
            ["A,20,7,", "B,21,8,", "C,22,9,1"],
        ),
        # Unless it names another.
        (
            "p,A,B,A SE\ntmax,20,21,1\namat,7,8,",
            "name,tmax,amat,tmax se",
            ["A,20,7,1", "B,21,8,"],
        ),
        # A name stands over the columns after it, but the corner stands over none.
        (
            "p,,X,\n,F,F,M\ntmax,9,20,15\namat,3,7,5",
            "name,tmax,amat",
            ["F,9,3", "X F,20,7", "X M,15,5"],
        ),
        ("p,X,,\n,F,M,\ntmax,20,15,x\namat,7,5,y", "name,tmax,amat", ["X F,20,7", "X M,15,5"]),
        ("p,X\n,F\ntmax,20\namat,7", "name,tmax,amat", ["X F,20,7"]),
        ("d,p,X,\n,,F,M\ngrowth,k,,\nage,tmax,20,15", "name,k,tmax", ["X F,,20", "X M,,15"]),
        ("a,b,p,A\nx,x,tmax,20\nx,x,amat,7", "name,tmax,amat", ["A,20,7"]),
        ("p,F,M\ntmax,20,15\namat,7,5", "name,tmax,amat", ["F,20,7", "M,15,5"]),
        # A unit may be given for the first parameter alone, or among the words for it.
        ("p,,A\ntmax,months,20\namat,,7", "name,tmax (months),amat", ["A,20,7"]),
        ("d,p,A\nlength mm,Linf,900\nage,amat,7", "name,Linf (mm),amat", ["A,900,7"]),
    ],
)
def test_whose_numbers_each_column_holds(text, header, rows):
    table = read(text)
    assert (table.is_transposed, ",".join(table.header)) == (True, header)
    assert [",".join(cells) for _, cells in table.rows] == rows


def test_a_workbook_gives_the_values_of_its_formulas_and_its_own_row_numbers():
    book, saved, calculated = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["name", "tmax"], [], ["A", "=10*2"]):
        book.active.append(row)
    book.save(saved)
    # A spreadsheet saves the value beside the formula, and openpyxl does not.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(calculated, "w") as target:
        for name in source.namelist():
            part = re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>20</v>", source.read(name))
            target.writestr(name, part)
    table = tables.parse(calculated.getvalue(), "t.xlsx", VOCABULARY.read)
    assert table.rows == [(3, ["A", "20"])]


@pytest.mark.parametrize(("note", "is_shifted"), [(",see thesis", False), ("see thesis", True)])
def test_words_after_every_row_are_a_note_only_if_they_stand_apart(note, is_shifted):
    text = f"name,tmax\nA,20,{note}\nB,21,{note}"
    if is_shifted:
        with pytest.raises(InputError, match="row 2: has more cells"):
            read(text)
    else:
        assert [cells[:2] for _, cells in read(text).rows] == [["A", "20"], ["B", "21"]]


@pytest.mark.parametrize(
    ("header", "quantity", "meaning"),
    [
        ("talla_ft", names.LENGTH, ("ft",)),
        ("talla_y", names.LENGTH, ()),
        ("especie_male", names.SPECIES, ()),
    ],
)
def test_one_letter_or_a_word_beside_a_name_of_text_is_no_unit_or_sex(header, quantity, meaning):
    reading = OF_SPECIMENS.read_as(header, quantity)
    assert (reading.unknown, reading.sex) == (meaning, None)


def test_one_name_after_the_gap_over_row_names_is_a_header_and_not_a_title():
    table = read('"","tmax"\n"Hai",20\n"Rochen",9')
    assert (table.header, len(table.rows)) == (["", "tmax"], 2)
    assert read(",Longevity\n,species,tmax\n,Hai,20").title.strip() == "Longevity"
