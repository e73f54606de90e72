"""Both sides of each limit in reading a table, and what the values of a column show."""

import io
import zipfile

import pytest

from shark_demog.analysis.batch.columns import VOCABULARY
from shark_demog.analysis.fit.specimens import VOCABULARY as OF_SPECIMENS
from shark_demog.errors import InputError
from shark_demog.formats.tables import columns, contents, grids, heading, names, options, rows
from shark_demog.formats.tables import table as tables
from tests.formats.test_headers import said
from tests.formats.test_layouts import read


def frame(data):
    return tables.read(data, VOCABULARY.read)


def refusal(call, *arguments):
    with pytest.raises(InputError) as error:
        call(*arguments)
    return str(error.value)


def test_the_header_is_within_the_first_fifty_rows():
    for titles, header in ((49, ["name", "tmax"]), (50, ["Title"])):
        text = "Title,\n" * titles + "name,tmax\nA,20"
        assert read(text).header == header


def test_a_thousand_columns_and_the_numbers_in_other_limits(monkeypatch):
    assert len(grids.within_limits([(1, ["1"] * 1000 + [""] * 5)], "t")[0][1]) == 1000
    assert "of 1,000 columns" in refusal(grids.within_limits, [(1, ["1"] * 1001)], "t")
    assert "of 200,000 rows" in refusal(grids.within_limits, [(2_000_001, ["1"])], "t")
    assert "of 5,000,000 cells" in refusal(grids.within_limits, [(1, [""] * 5_000_001)], "t")
    monkeypatch.setattr(grids, "MAX_CELLS", 4)
    assert len(grids.within_limits([(1, list("abcd"))], "t")) == 1


def test_the_size_of_a_file(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(30_000_000)
    assert "20 MB" in refusal(frame, tmp_path / "t.csv")
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.xml", "")
        archive.infolist()[0].file_size = 200_000_000
    assert "of 100 MB unpacked" in refusal(next, grids.grids(buffer.getvalue(), "t"))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("a;b\n1;2", ["a", "b"]),
        ("a;b\n1;2\nx\ny", ["a", "b"]),
        ("a;b\n1;2\nx\ny\nz", ["a;b"]),
        ("a;b", ["a;b"]),
        ("sep=|\na|b,c", ["a", "b,c"]),
        ('a, "b,c"', ["a", "b,c"]),
    ],
)
def test_a_separator_splits_half_of_the_lines_and_at_least_two(text, first):
    ((_, found),) = grids.grids(text.encode(), "t")
    assert found[0][1] == first


def test_a_header_of_120_characters_or_12_words_is_read():
    for header, longer in (("tmax".ljust(120, "_"), "_"), ("tmax (" + "x " * 11, "x")):
        end = ")" if "(" in header else ""
        assert VOCABULARY.read(header + end).key == "lifespan.observed"
        assert VOCABULARY.read(header + longer + end) is None


@pytest.mark.parametrize(
    ("header", "meaning"),
    [
        ("name (local)", "name"),
        ("species mean", None),
        ("lifespan.observed_se_sd", None),
        ("lifespan.observed_x", None),
        ("growth.k_month", "growth.k per month"),
        ("mortality.weights.pardo", "mortality.weights.pardo"),
        ("mortality.weights.pardo.x.y", None),
        ("tmax vb", None),
        ("Linf (males females)", "growth.linf both"),
        ("Linf (females males)", "growth.linf female ?males"),
        ("Linf (mm cm)", "growth.linf mm ?cm"),
        ("tmax TL", None),
        ("Linf_in", "growth.linf ?in"),
        ("GSI CV (%)", "mortality.gsi cv percent"),
        ("M: natural mortality", "mortality.given.rate"),
        ("Linf (cm) (Smith)", "growth.linf cm ?smith"),
        ("Linf (cm) ratio", None),
        ("k_yr", "growth.k per year"),
        ("tmax: F", "lifespan.observed female"),
        *((ratio, None) for ratio in ("F:M", "m : f", "F.M", "Linf:M")),
    ],
)
def test_what_may_stand_beside_a_name(header, meaning):
    assert said(VOCABULARY, header) == meaning


def test_a_rank_and_a_count_decide_between_rivals():
    order = ("litter", "litter mean", "brood size", "litter n", "litter (males)")
    preferences = [VOCABULARY.read(each).preference for each in order]
    assert preferences == sorted(set(preferences))
    both, mean, female = (VOCABULARY.read(f"amat {w}") for w in ("both", "mean", "female"))
    assert female.preference < mean.preference < both.preference
    assert (female.rank, VOCABULARY.read("tm amat").rank) == (1, 0)
    assert not VOCABULARY.read("litter (pups)").is_count


@pytest.mark.parametrize(
    ("header", "key", "read_as"),
    [
        ("edad_f (months)", "age", ("months", "female", ())),
        ("edad (months)", "age days", ("days", None, ())),
        ("edad (moons)", "age", (None, None, ("moons",))),
        ("edad (moons)", "age years", ("years", None, ())),
        ("estado (1=si)", "mature", (None, None, ())),
        ("TL_f", "age", (None, "female", ())),
        ("TL_mm", "age", (None, None, ("mm",))),
        ("Age (months)", "age", ("months", None, ())),
        ("edad_se", "age (males)", (None, "male", ())),
    ],
)
def test_an_option_comes_before_the_header(header, key, read_as):
    found = columns.as_said(header, OF_SPECIMENS.read(key), OF_SPECIMENS)
    assert (found.unit and found.unit.name, found.sex, found.unknown) == read_as
    assert (found.part, found.is_users) == ("value", True)


@pytest.mark.parametrize(
    ("header", "value", "unit"), [("Linf_m", 22, "m"), ("Linf_m", 22.1, None), ("Linf_m", "x", "m")]
)
def test_m_is_metres_up_to_the_longest_shark(header, value, unit):
    reading = columns.with_m(frame({header: [value]}), 0, VOCABULARY.read(header))
    assert (reading.unit and reading.unit.name, bool(reading.doubt)) == (unit, not unit)
    assert (reading.rank > VOCABULARY.read("Lo").rank) == (not unit)


@pytest.mark.parametrize(
    ("value", "key"), [(7, None), (8, "Linf"), (2200, "Linf"), (6000, "Linf mm"), (6001, None)]
)
def test_the_key_that_fits_the_values(value, key):
    assert columns.fitting_key(frame({"x": [value]}), 0, names.LINF) == key


def test_the_first_clue_ranks_a_suggestion():
    table = frame({"Maturation": [7], "AgeMatX": [7], "Mat size": [7], "Mat (males)": [7]})
    assert columns.could_hold(table, names.AGE_AT_MATURITY, range(4)) == [1, 0]


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Lengths in mm\ntmax,Linf,L0\n9,900,300", '--column "Linf=Linf mm".'),
        ("Lengths in mm\ntmax,Linf (cm)\n9,90", None),
        ("Lengths in cm\ntmax,Linf\n9,90", None),
        ("Trawls of 40 mm\ntmax,Linf\n9,90", None),
        ("Litters (n)\ntmax,litter\n9,9", None),
    ],
)
def test_a_unit_in_the_title(text, option):
    table = read(text)
    found = columns.units_in_title(table, columns.recognise(table, VOCABULARY, []).readings)
    assert [each.split("column: ")[1] for each in found] == ([option] if option else [])


@pytest.mark.parametrize(
    ("header", "cells", "is_sex"),
    [
        ("Sex code", "1", False),
        ("Sex code", "1 2", True),
        ("Sex code", "1 2 3", True),
        ("Sex code", "1 2 3 4", True),
        ("Sex code", "1 2 3 4 5", False),
        ("x", "F", False),
        ("x", "F f", False),
        ("x", "m", False),
        ("x", "fem", True),
        ("x", "♂", True),
        ("x", "♀ ♀", True),
        ("x", "F M a b", True),
        ("x", "F M a b c", False),
        ("x", "both all", False),
    ],
)
def test_a_column_of_sexes(header, cells, is_sex):
    assert contents.holds_sexes(frame({header: cells.split()}), 0) == is_sex


def test_only_the_first_column_of_sexes_is_the_sex():
    table = frame({"a": ["F", "M"], "b": ["M", "F"]})
    assert list(columns.recognise(table, VOCABULARY, []).readings) == [0]
    assert list(columns.recognise(table, VOCABULARY, [("a", "ignore")]).readings) == [1]


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("x", "mm", ["mm"]),
        ("x", "MM", None),
        ("x", "MM,CM", ["cm", "mm"]),
        ("x", "m,M", None),
        ("x", "mm,mm,a", ["a", "mm"]),
        ("x", "mm,a", None),
        ("x", "mm,years", None),
        ("x", "mm wide", None),
        ("x", "day,day,night", None),
        ("x", "day,year", ["day", "year"]),
        ("Unit", "M,a,b", ["a", "b", "m"]),
        ("Unit", "a,b", None),
    ],
)
def test_a_column_of_units(header, cells, words):
    found = contents.unit_columns(frame({header: cells.split(",")}), [0])
    assert [each.words for each in found] == ([words] if words else [])


def test_a_column_is_judged_by_its_first_200_values():
    for count, is_seen in ((199, True), (200, False)):
        assert contents.holds_fractions(frame({"x": [1] * count + [1.5]}), 0) == is_seen
    assert contents.middle(frame({"x": [1] * 100 + [3] * 150}), 0) == 2
    assert frame({"x": ["a"] * 99 + [1] * 101 + ["a"] * 9}).holds_numbers(0)
    assert not frame({"x": ["a"] * 100 + [1] * 150}).holds_numbers(0)


def test_long_lists_are_cut_short():
    table = frame({f"c{n}": [1] for n in range(1, 43)})
    assert table.columns_in_words().endswith("'c39' and 'c40'")
    assert table.places_of([1, 2, 3, 4, 5]).endswith("row 4 and row 5")
    assert table.places_of(range(1, 1007)).endswith("row 5 and 1,001 more")
    assert options.values_in_words(list("abcdefghijklm")).endswith("'l' (1) and 1 more")
    assert table.problem("x", 3, 0).key == "row 3, column c1"
    assert frame({"x" * 70: [1]}).problem("x", column=0).key == f"column {'x' * 60}"
    notes = read("name,tmax\nA,20\n" + "Total,1\n" * 21 + "* note\n" * 21).notes
    assert [each.split(", ")[-1] for each in notes] == ["21 and 22.", "42 and 43."]


def test_a_footnote_stands_alone_under_several_columns():
    assert len(read("name,tmax\nA,20\n* rare,9").rows) == 2
    assert len(read("name\nA\n* rare").rows) == 2
    assert read("name,tmax\nA,20\n* rare").rows == [(2, ["A", "20"])]


def test_columns_are_numbered_from_one():
    table = read("tmax,x,x\n1,2,3")
    assert [table.label(i) for i in range(3)] == ["tmax", "#2", "#3"]
    assert [options.matching(table, f"#{n}") for n in (1, 3, 4)] == [[0], [2], []]


def test_where_takes_any_value_of_one_column_and_needs_every_column():
    table = frame({"Area": list("NSEN"), "Sex": ["F", "female", "F", "M"]})
    kept, named = rows.chosen(table, ["Area=N", "Area=s", "Sex=♀"], None)
    assert ([number for number, _ in kept.rows], named) == ([1, 2], {0, 1})
    assert kept.left_out["not chosen by --where"] == 2


def test_options_in_their_forms():
    assert options.pairs(["Mature (1=yes)=1", "a = b=c"], "where") == [
        ("Mature (1=yes)", "1"),
        ("a", "b=c"),
    ]
    assert options.pairs({"a": [1, 2]}, "where") == [("a", "1"), ("a", "2")]
    assert "like Sex=F" in refusal(options.pairs, "=F", "where")
    assert options.as_typed("a", "b c", "5 %") == "a \"b c\" '5 %'"
    assert list(map(options.group_of, ("♀", "All", "2.0"))) == ["female", "all", "2"]


def test_a_code_in_a_signed_column_alone_is_a_value():
    table = frame({"t0": [-99, -999], "k": [1, -999]})
    assert [cells for _, cells in rows.without_codes(table, None, [0]).rows] == [
        ["-99", "1"],
        ["", ""],
    ]
    assert rows.without_codes(table, None).sha256 == table.sha256


@pytest.mark.parametrize(
    ("lines", "header"),
    [
        (("", "a,b", "x,F"), "a,b"),
        (("", "a,b", "M,M"), "a,b"),
        (("", "a,b", "F,M"), "a (female),b (male)"),
        (("", "Sex,b", "F,M"), "Sex,b"),
        (("", "a,b,c", "F,M,7"), "a,b,c"),
        (("", "a,b,c", "F,M,>7"), "a,b,c"),
        (("", "a,b,c", "F,M,1/yr"), "a (female),b (male),c (1/yr)"),
        (("", "a,b", "m,y"), "a,b"),
        (("", "a,b", "m,yr"), "a (m),b (yr)"),
        (("", "a,,b", "[mm],SE,NA"), "a [mm],a (SE),b"),
        (("F,,M,,", "a,b,a,b,c", "1"), "a (female),b (female),a (male),b (male),c"),
    ],
)
def test_the_lines_that_make_a_header(lines, header):
    above, first, below = (each.split(",") for each in lines)
    assert ",".join(heading.joined(first, above, below, VOCABULARY.read)[0]) == header


def test_the_title_of_a_table_with_a_species_in_each_column():
    table = read("Sharks,\nAges in months,\np,A\ntmax,20\namat,7\nA note,")
    assert (table.title, table.place_of(2)) == ("Sharks Ages in months", "column 2")
    assert not tables.parse(b"p,A\ntmax,20\namat,7", "t", VOCABULARY.read).is_transposed


def test_an_m_means_males_only_beside_females_of_the_same_quantity():
    table, own = frame({"Linf_m": [2]}), VOCABULARY.read("Linf_m")
    beside = ([VOCABULARY.read(header)] for header in ("Linf_f", "amat_f", "Linf"))
    assert [columns.with_m(table, 0, own, each).sex for each in beside] == ["male", None, None]
    stated = VOCABULARY.read("Linf females (m)")
    assert columns.with_m(table, 0, stated, [VOCABULARY.read("Linf_f")]) == stated


def test_a_name_over_a_word_that_is_no_unit_stays_the_name():
    lines = ["tmax", "Source", ""], [], ["F", "M", "Notes"]
    assert heading.joined(*lines, VOCABULARY.read)[0] == ["tmax (female)", "Source (male)", "Notes"]
    lines = ["Species", "tmax", ""], [], ["Latin", "F", "M"]
    assert heading.joined(*lines, VOCABULARY.read)[0] == ["Species", "tmax (female)", "tmax (male)"]
