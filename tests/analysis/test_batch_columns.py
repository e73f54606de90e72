"""How the columns of a table of species bear on one another: their units, sexes and spreads."""

import pytest

from shark_demog.analysis.batch.columns import VOCABULARY
from shark_demog.analysis.batch.species import batch
from shark_demog.errors import InputError
from tests.analysis.test_batch_tables import one
from tests.analysis.test_batch_values import CLEAN, GROWN, PAULY, said, table

NO_LITTER = CLEAN | {"litter": None, "cycle": None}


def warnings(row, **options):
    return batch(table(row), overrides=PAULY, **options).warnings


def questions(row):
    with pytest.raises(InputError) as error:
        one(row)
    return [str(each._replace(source="")) for each in error.value.problems]


@pytest.mark.parametrize(
    ("columns", "cell"),
    [
        ({"amat (months)": 108, "amat_cv": 0.1}, "{value: 9, cv: 0.1}"),
        ({"amat": 9, "amat CV (%)": 10}, "{value: 9, cv: 0.1}"),
        (
            {"amat (months)": 108, "amat CV (%)": 10, "amat_min": 72, "amat_max": 144},
            "{value: 9, cv: 0.1, min: 6, max: 12}",
        ),
        ({"amat (months)": 108, "amat_se (years)": 1}, "{value: 9, se: 1}"),
        (
            {"amat (months)": 108, "amat_se": 12, "amat_dist": "lognormal"},
            "{value: 9, se: 1, dist: lognormal}",
        ),
        (
            {"amat": 9, "amat_min (months)": 72, "amat_max (days)": 4383},
            "{value: 9, min: 6, max: 12, dist: uniform}",
        ),
    ],
)
def test_the_columns_of_one_number_share_a_unit_only_if_they_state_just_one(columns, cell):
    found = one(CLEAN | {"amat": None} | columns)
    assert found.input_sha256 == one(CLEAN | {"amat": cell}).input_sha256 is not None


def test_a_rows_unit_of_length_leaves_its_unit_of_age_in_use():
    in_mm = GROWN | {"Linf": 1800, "length unit": "mm"}
    found = one(in_mm | {"tmax": 300, "amat": 108, "Age unit": "months"}, overrides=PAULY)
    assert found.methods == pytest.approx(one(GROWN, overrides=PAULY).methods)


def test_a_column_of_units_may_be_ignored():
    found = one(GROWN | {"Unit": "mm"}, column="Unit=ignore")
    assert found.input_sha256 == one(GROWN).input_sha256


def test_a_row_with_an_empty_unit_takes_that_of_the_stock():
    stated = GROWN | {"Linf": 1800, "Linf_se": 50, "Linf unit": "cm", "tmax unit": "months"}
    blank = stated | {"Linf unit": "", "tmax unit": ""}
    other = stated | {"Linf unit": "mm", "tmax unit": "years"}
    assert batch(table(stated, other, blank), overrides="length.unit=mm").rows[2].warnings == (
        "'tmax unit' is empty, so 'tmax' is read in years.",
        "'Linf unit' is empty, so 'Linf' is read in mm.",
    )


def test_a_borrowed_unit_is_named_once_and_only_if_it_is_not_cm():
    row = GROWN | {"Linf": None}
    assert warnings(row | {"Linf (cm)": 180, "L0": 50}) == ()
    assert warnings(row | {"Linf (mm)": 1800, "L0": 500, "L0_se": 20}) == (
        "'L0' states no unit, so it is read in mm, as 'Linf (mm)' is. "
        'If it is not, use --column "L0=L0 cm".',
    )


def test_a_count_is_not_doubted_once_an_option_says_that_it_is_the_litter():
    row = GROWN | {"litter": None, "Litter (n)": 6, "Litter (n) SE": 1}
    assert warnings(row) == (
        "'Litter (n)' is read as the litter size. Check that it is not a sample size.",
    )
    assert warnings(row, column={"Litter (n)": "litter"}) == ()


@pytest.mark.parametrize(
    ("more", "column", "is_offered"),
    [
        ({"F": 0.1}, None, True),
        ({"F": 0.1}, "F=ignore", False),
        ({"F_se": 0.1}, None, False),
        ({"F": 0.1, "fishing mortality": 0.2}, None, False),
    ],
)
def test_a_bare_f_is_offered_only_where_it_could_be_the_fishing_mortality(more, column, is_offered):
    assert ("F may mean females" in said(batch(table(CLEAN | more), column=column))) == is_offered


def test_only_the_value_for_both_sexes_is_named_where_it_stands_in_for_females():
    assert one(CLEAN | {"amat_se": 1, "amat_F": "NA"}).warnings == (
        "the row has no value for females, so 'amat' is used.",
    )


@pytest.mark.parametrize(
    ("header", "key"), [("amat_max", "amat"), ("amat_min", "amat"), ("longevity_min", "tmax")]
)
def test_a_lone_bound_is_not_the_value(header, key):
    result = batch(table(CLEAN | {key: None, header: 9, "M": 0.1, "litter": None}))
    assert header not in [each.header for each in result.columns_read]
    assert f"not read: '{header}'" in said(result)


def test_a_second_column_is_named_beside_the_first():
    assert questions(CLEAN | {"age_max": 30}) == [
        "column age_max: is a second column for lifespan.observed, after 'tmax'. "
        "Leave one out, as with `column={'age_max': 'ignore'}`."
    ]


def test_the_sex_of_the_pups_is_asked_at_the_value_or_else_at_its_range():
    (asked,) = questions(NO_LITTER | {"Annual fecundity": 3, "Annual fecundity SE": 1})
    assert asked.startswith("column Annual fecundity: does not say whether it counts pups of both")
    ends = questions(NO_LITTER | {"Annual fecundity min": 2, "Annual fecundity max": 4})
    assert ["does not say whether it counts pups" in each for each in ends] == [True, True]


def test_one_end_of_a_range_gives_the_sex_of_the_pups_for_both():
    females = {"Annual fecundity min (females)": 1, "Annual fecundity max": 2}
    same = {"litter_min": 1, "litter_max": 2, "cycle": 1, "reproduction.female_fraction": 1}
    assert one(NO_LITTER | females).input_sha256 == one(NO_LITTER | same).input_sha256


def test_a_slope_may_be_negative_however_deep_its_key():
    assert VOCABULARY.read("reproduction.litter_relation.slope").quantity.is_signed


def test_a_key_of_the_users_own_ends_a_header():
    assert VOCABULARY.read("mortality.weights.pardo").key == "mortality.weights.pardo"
    assert VOCABULARY.read("mortality.weights.pardo.notes") is None
