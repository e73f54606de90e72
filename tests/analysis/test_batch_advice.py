"""What a table of species is told of the columns that it lacks, and of the rows that fail."""

import pytest

from shark_demog.analysis.batch.species import batch
from shark_demog.errors import InputError
from tests.analysis.test_batch_mortality import stock_with
from tests.analysis.test_batch_tables import one
from tests.analysis.test_batch_values import CLEAN, said, table
from tests.samples import write

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder


def refusal(row, **options):
    with pytest.raises(InputError) as error:
        one(row, **options)
    return error.value


@pytest.mark.parametrize(
    ("row", "estimator", "lacking"),
    [
        ({"tmax": 20}, "jensen_k", "growth coefficient"),
        ({"K": 0.1}, "then_pauly", "asymptotic length"),
        ({"tmax": 20}, "jensen_maturity", "age at maturity"),
        ({"amat": 7}, "hamel_cope", "maximum age"),
    ],
)
def test_a_table_is_refused_for_the_column_that_its_estimator_takes(row, estimator, lacking):
    problems = refusal(row, overrides={"mortality.estimators": estimator}).problems
    absent = [each.message.split(".")[0] for each in problems if "no column" in each.message]
    assert absent == [f"no column is read as {lacking}"]


def test_only_the_default_estimators_ask_for_a_maximum_age():
    bad = {"K": "[0.1"}
    assert "no column is read as maximum age" in str(refusal(bad))
    for row, overrides in ((bad, "mortality.estimators=jensen_k"), (bad | {"M": 0.1}, None)):
        assert one(row, overrides=overrides).error.startswith("row 1, column K:")


def test_one_other_column_that_could_serve_is_named():
    message = str(refusal(CLEAN | {"cycle": None, "Breeding v": 2, "Breeding w": 2}))
    assert "{'Breeding v': 'cycle'}`. Or it may be 'Breeding w'." in message


def test_a_cycle_is_sought_by_its_values_only_where_there_may_be_a_litter():
    row = CLEAN | {"litter": None, "cycle": None, "Rc": 2}
    assert "Rc=cycle" not in said(batch(table(row)))
    assert "--column Rc=cycle" in said(batch(table(row | {"camada": 6})))


@pytest.mark.parametrize(
    ("text", "column", "offered"),
    [
        (",tmax,K\nHai,20,0.1", None, '"#1=name"'),
        (",tmax,K\n1,20,0.1", None, None),
        ("tmax,,K\n20,Hai,0.1", None, None),
        ("Fisch,tmax\n,20", None, None),
        ("Fisch,tmax\nHai,20", "Fisch=ignore", None),
        ("Meer,Fisch,tmax\nNord,Hai,20\nNord,Rochen,9", None, "Fisch=name"),
    ],
)
def test_the_column_that_is_offered_to_name_the_rows(text, column, offered):
    warnings = batch(write(text, "t.csv"), column=column).warnings
    found = [each.split("--column ")[1] for each in warnings if "names the rows" in each]
    assert found == ([f"{offered}."] if offered else [])


@pytest.mark.parametrize(
    ("columns", "place"),
    [
        ({"amat_se": 1, "amat": 900}, "amat"),
        ({"amat": 900, "amat_se": 1}, "amat"),
        ({"amat_min": 9, "amat_max": 7}, "amat_min"),
    ],
)
def test_an_impossible_number_is_placed_at_its_value_or_else_its_first_column(columns, place):
    error = one({"tmax": 25, "litter": 6, "cycle": 2} | columns).error
    assert error.startswith(f"row 1, column {place}: ")


def test_a_long_header_is_cut_short_and_a_refusal_lists_forty():
    unread = {"z" * 41: 7.5} | {f"x{number}": 7.5 for number in range(2, 43)}
    message = refusal(CLEAN | {"cycle": None} | unread).problems[-1].message
    assert message.endswith("'x39', 'x40' and 2 more.")
    assert "z" * 41 not in message


def test_a_setting_of_a_block_does_not_hide_what_the_base_gives_to_the_rest_of_it():
    base, row = stock_with({"estimators": ["pardo"]}), CLEAN | {"tmax": None}
    (warning,) = one(row, base=base, overrides={"lifespan": {"plus_group": True}}).warnings
    assert warning.startswith("the table has no column for lifespan.observed, so")
    assert one(row, base=base, overrides={"lifespan": {"observed": 30}}).warnings == ()


def test_what_the_base_lacks_or_the_row_sets_aside_is_not_said_to_be_borrowed():
    base = stock_with({"estimators": ["pardo"]}, reproduction=None)
    assert one(CLEAN | {"litter": None, "cycle": None}, base=base).warnings == (
        "there is no litter size, so rmax is by rebound and dim alone.",
    )
    annual = CLEAN | {"litter": None, "cycle": None, "Annual fecundity (both sexes)": 3}
    assert "litter_relation" not in " ".join(one(annual, base="blacktip").warnings)
