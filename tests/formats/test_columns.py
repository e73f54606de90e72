"""What a column is taken for, and in which unit, once its values and neighbours are seen."""

import pytest

from shark_demog import batch
from shark_demog.analysis.batch.columns import VOCABULARY
from shark_demog.formats.tables import columns, contents
from tests.formats.test_layouts import read


def keys(text, *said):
    table = read(text)
    found = columns.recognise(table, VOCABULARY, said).readings
    return {table.header[index]: each.key for index, each in found.items()}


def test_a_number_with_decimals_may_name_a_stock_but_not_a_species():
    assert keys("sp,stock\n27.4,27.4") == {"stock": "stock"}
    assert keys("sp,stock\n27,27") == {"sp": "species", "stock": "stock"}
    assert keys("sp,stock\n27.4,27.4", ("sp", "species"))["sp"] == "species"


def test_values_show_which_column_is_the_sex_only_if_no_header_does():
    assert keys("name,x\nA,F\nB,M") == {"name": "name", "x": "sex"}
    assert keys("name,x,sex\nA,F,1\nB,M,2") == {"name": "name", "sex": "sex"}


@pytest.mark.parametrize(
    ("header", "large", "is_doubted"),
    [("Linf", 601, True), ("Linf", 600, False), ("Linf (cm)", 601, False)],
)
def test_large_values_are_doubted_only_if_no_unit_is_stated(header, large, is_doubted):
    table = read(f"{header},k\n{large},0.1")
    warning = (
        "'Linf' states no unit, so it counts as cm, but few species reach its 601. "
        'If it is in mm, add --column "Linf=Linf mm".'
    )
    found = columns.unit_warning(table, 0, VOCABULARY.read(header), large)
    assert list(found) == ([warning] if is_doubted else [])


def first_column(text, *said):
    """Its unit and its warning, once the columns of units have been applied."""
    table = read(text)
    readings = columns.recognise(table, VOCABULARY, said).readings
    free = [index for index in range(len(table.header)) if index not in readings]
    found = contents.with_row_units(table, readings, contents.unit_columns(table, free))[0]
    return found.unit and found.unit.name, found.doubt


@pytest.mark.parametrize(
    ("text", "unit", "doubt"),
    [
        ("Linf,unit\n900,mm", "mm", ""),
        ("Linf_cv,Linf,unit\n0.1,900,mm", None, ""),
        ("Linf (mm),unit\n900,mm", "mm", ""),
        (
            "Linf (cm),unit\n90,mm",
            "cm",
            "'Linf (cm)' is read in cm, though 'unit' has mm. Check it.",
        ),
        (
            "Linf,L0,L0_unit\n900,300,mm",
            None,
            "'Linf' states no unit, but 'L0_unit' has mm. "
            'If that applies, add --column "L0_unit=length unit".',
        ),
        ("Linf,L0,L0_unit\n90,30,cm", None, ""),
        ("Linf (cm),L0,L0_unit\n90,300,mm", "cm", ""),
    ],
)
def test_a_column_of_units_serves_a_length_or_casts_doubt_on_it(text, unit, doubt):
    assert first_column(text) == (unit, doubt)


def test_an_option_overrules_a_column_of_units_only_if_it_states_a_unit():
    text = "largo,unit\n900,mm"
    assert first_column(text, ("largo", "Linf cm")) == ("cm", "")
    assert first_column(text, ("largo", "Linf")) == ("mm", "")


def test_minus_99_in_one_column_is_a_code_only_if_its_values_cannot_be_negative():
    life = {"tmax": [20], "amat": [7]}
    assert batch(life | {"k": [-99]}).rows[0].methods == batch(life).rows[0].methods
    assert "-99 is impossible here" in batch(life | {"temperature": [-99]}).rows[0].error
