"""Tables of specimens with rows or columns that cannot be taken as they stand."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.errors import CheckError, InputError
from tests.analysis.test_batch_values import DOUBTFUL
from tests.analysis.test_fit import specimens
from tests.samples import write

FISH = {key: list(values) for key, values in specimens(count=60).items() if key != "Sex"}
LABELS = [f"S{number}" for number in range(60)]


def growth(data, **options):
    return fit_growth(data, model="von_bertalanffy", **options)


def estimates(fit):
    return [number for each in fit.main_estimates().values() for number in each]


def spoiled(key, cells, data=FISH):
    """With these cells, by row number."""
    return data | {key: [cells.get(row, cell) for row, cell in enumerate(data[key], 1)]}


def repeated(data, times=3):
    return {key: np.repeat(values, times) for key, values in data.items()}


CLEAN = pytest.approx(estimates(growth(FISH)), rel=1e-5)


@pytest.mark.parametrize(
    ("case", "options", "rows", "curve", "message"),
    [
        ("stray-length", ["--skip-row", 3], 143, (179.728, 0.1413, 55.136), None),
        ("row-per-band", [], 40, (162.00, 0.1633, 44.19), "'ID' repeats with the same"),
        ("sex-two-spellings", ["--where", "Sex=F"], 144, (179.711, 0.1409, 55.256), None),
        ("age-missing-code", [], 40, (120.399, 0.1854, 37.077), None),
        ("sp-in-a-header", [], 50, (120.554, 0.1857, 36.267), None),
        ("m-for-mean", [], 50, (120.554, 0.1857, 36.267), "'Len_m' is not read as the unit"),
    ],
)
def test_cases_of_growth(cli, case, options, rows, curve, message):
    result = cli.json("fit", "growth", DOUBTFUL / f"{case}.csv", *options)
    found = [result["models"]["von_bertalanffy"][p]["value"] for p in ("linf", "k", "l0")]
    assert (result["rows_used"], found) == (rows, pytest.approx(curve, rel=4e-4))
    assert [message in each for each in result["warnings"]] == ([True] if message else [])
    assert result["length"].get("unit") != "m"


def test_a_stray_row_is_named_and_kept():
    fit = fit_growth(DOUBTFUL / "stray-length.csv")
    assert (fit.rows_used, fit.best) == (144, "logistic")
    assert fit.warnings == (
        "row 3 (Age 11.4, FL (cm) 999) is far from the other rows. It may be a code for a missing "
        "value. Without it, the best curve is von_bertalanffy: linf is 179.73, k is 0.14133 and l0 "
        "is 55.136. Correct what is wrong, or leave it out with --skip-row 3.",
    )
    (warning,) = fit_maturity(DOUBTFUL / "stray-age.csv", by="Age").warnings
    assert re.match(r"row 2 \(Age 99, .* p50 is 7\.7526 ", warning)
    for option in ({"skip_row": 2}, {"na": 99}):
        fit = fit_maturity(DOUBTFUL / "stray-age.csv", by="Age", **option)
        assert (fit.p50.value, fit.warnings) == (pytest.approx(7.7526, abs=5e-5), ())
    assert growth(FISH, skip_row=[2, 5]).rows_left_out == {"skipped by --skip-row": 2}


def test_cases_of_codes_sexes_and_proportions(cli):
    fit = fit_maturity(DOUBTFUL / "stage-missing-code.csv", by="Age", mature_values="3")
    assert (fit.rows_used, fit.p50.value) == (128, pytest.approx(7.6142, abs=5e-5))
    assert fit_growth(DOUBTFUL / "age-missing-code.csv").notes[-1] == (
        "-999 is read as a missing value of 'Age', in row 2, row 7, row 12, row 17, row 22 "
        "and 5 more."
    )
    assert '--where "Sex code=F"' in fit_growth(DOUBTFUL / "sex-code.csv").warnings[0]
    message = cli.refusal("fit", "maturity", DOUBTFUL / "proportions-only.csv", "--by", "age")
    assert re.search("holds proportions.* --total COL.* maturity.model: by_age", message)


@pytest.mark.parametrize(
    ("cells", "are_shares"),
    [
        ([0, 0.5, 1], True),
        (["0%", "50%", "100%"], True),
        ([10.5 * n for n in range(9)], True),
        ([1, 2.5, 3], False),
        (range(10), False),
    ],
)
def test_proportions_are_told_from_stages(cells, are_shares):
    with pytest.raises(InputError) as error:
        fit_maturity({"Age": range(len(cells)), "Mature": cells})
    assert ("holds proportions" in str(error.value)) == are_shares


def test_a_stage_that_looks_like_a_code_draws_a_warning():
    young = [row for row, is_mature in enumerate(FISH["Mature"], 1) if not is_mature]
    data = spoiled("Mature", dict(zip(young, (999, -1, 9), strict=False)))
    warnings = fit_maturity(data, by="Age", mature_values=1).warnings
    assert [each.split("add ")[1] for each in warnings] == ["--na -1.", "--na 999."]


def test_many_strays_are_counted_and_each_has_its_cause():
    cells = dict.fromkeys(range(1, 11), 9999) | {11: 46124, 12: 2500}
    data = spoiled("TL (cm)", cells, {"Age": FISH["Age"] * 2, "TL (cm)": FISH["Length"] * 2})
    with pytest.raises(CheckError, match=r"and 2 more are far.*`skip_row=\[1,2,.*,12\]`"):
        growth(data)
    for cell, cause in ((46124, "into a date"), (1.5, "Check its unit"), (25, "rows. Without")):
        try:
            message = growth(
                spoiled("TL (cm)", {11: cell}, data), skip_row=[*range(1, 11), 12]
            ).warnings[0]
        except CheckError as error:
            message = str(error)
        assert cause in message


def test_a_fit_that_fails_names_its_stray_row():
    data = {"Age": [*range(1, 30), 99], "Mature": [0] * 9 + [1] * 20 + [0]}
    with pytest.raises(CheckError, match=r"Also, row 30 .* Without it, no curve can be fitted"):
        fit_maturity(data)


@pytest.mark.parametrize(
    ("header", "size", "warning"),
    [
        ("Length", 3, None),
        ("Length", 4, '--column "Length=length mm"'),
        ("Length (mm)", 10, None),
        ("Length (m)", 0.01, None),
        ("Length", 0.01, "the median of 'Length' is 1.9"),
        ("Length (cm)", 100, "more than is known"),
    ],
)
def test_a_whole_column_in_another_unit(header, size, warning):
    fit = growth({"Age": FISH["Age"], header: np.multiply(FISH["Length"], size)})
    assert [warning in each for each in fit.warnings] == ([True] if warning else [])


def test_units_by_row():
    in_mm = spoiled("Length", {row: FISH["Length"][row - 1] * 10 for row in range(1, 21)})
    units = ["mm"] * 20 + ["cm"] * 40
    fit = growth(in_mm | {"Unit": units})
    assert (estimates(fit), fit.length, fit.warnings) == (CLEAN, {"unit": "cm"}, ())
    assert [(c.header, c.unit) for c in fit.columns_read[1:]] == [
        ("Length", "by row"),
        ("Unit", None),
    ]
    assert growth(in_mm | {"Unit": units}, where="Unit=mm").length == {"unit": "mm"}
    assert growth(in_mm | {"Unit": [*units[:-1], ""]}).rows_left_out == {"with no Unit": 1}
    assert estimates(growth(FISH | {"Caught": ["day", "day", "night"] * 20})) == CLEAN
    named = in_mm | {"Mesh": [5] * 60, "Mesh unit": units}
    assert estimates(growth(named, column="Mesh unit=length unit")) == CLEAN
    months = spoiled("Age", {1: FISH["Age"][0] * 12}) | {"Age unit": ["months"] + ["years"] * 59}
    assert estimates(growth(months)) == CLEAN


@pytest.mark.parametrize(
    ("header", "cells", "is_sex"),
    [
        ("S", ["♀", "\uff2d"], True),
        ("Grupo", ["hembra", "macho", "?"], True),
        ("Sex code", [1, 2], True),
        ("Sex", ["Female", "♀", "f"], False),
        ("Sex ratio", [1, 2], False),
        ("Embryo", ["T", "F"], False),
        ("Month", [*"JFMASO"], False),
    ],
)
def test_a_column_of_sexes_is_known_by_its_values(header, cells, is_sex):
    fit = growth(FISH | {header: (cells * 60)[:60]})
    assert ["sexes are pooled" in each for each in fit.warnings] == [True] * is_sex


def test_each_sex_is_one_group_however_it_is_spelled():
    fits = growth(FISH | {"Sex": ["F", "male", "Female", "♂"] * 15}, group="Sex")
    assert [(each.group["Sex"], each.rows_used) for each in fits] == [("F", 30), ("male", 30)]
    rivals = {"Age": FISH["Age"], "TL": [100] * 60, "TL male": [90] * 60, "TL ♀": FISH["Length"]}
    assert estimates(growth(rivals)) == CLEAN


@pytest.mark.parametrize(
    ("header", "cells", "are_species"),
    [
        ("species_code", [471, 420] * 30, True),
        ("sp", [4.9, 5.2] * 30, False),
        ("sp_diam", [4.9, 5.2] * 30, False),
        ("sp_diam_mm", [4, 5] * 30, False),
        ("sp_count", [4, 5] * 30, False),
        ("Population", [4, 5] * 30, True),
        ("Stock", [27.4, 27.7] * 30, True),
        ("sp_no", range(60), False),
        ("sp_no", [*range(20)] * 3, True),
    ],
)
def test_numbers_are_species_only_if_they_are_codes(header, cells, are_species):
    fit = growth(FISH | {header: cells}, pool=True)
    assert any("Pooled" in each for each in fit.notes) == are_species


@pytest.mark.parametrize("header", ["ID", "Tag no.", "SampleNumber", "Ejemplar"])
def test_an_animal_with_several_rows_counts_once(header):
    data = repeated(FISH | {header: LABELS})
    fit = growth(data)
    assert (estimates(fit), fit.rows_left_out) == (CLEAN, {"repeating an animal": 120})
    assert ["60 of 180 rows are used" in each for each in fit.warnings] == [True]
    assert fit_maturity(data, by="Age").animals == 60
    assert growth(data, column={header: "ignore"}).rows_used == 180


def test_the_first_row_of_an_animal_stands_for_it_when_it_is_skipped():
    data = repeated(spoiled("Length", {2: 30}) | {"ID": LABELS})
    assert growth(data).warnings[0].endswith("--skip-row 4.")
    fit = growth(data, skip_row=4)
    assert estimates(fit) == estimates(growth(FISH, skip_row=2))
    assert fit.rows_left_out == {"skipped by --skip-row": 1, "repeating an animal": 120}
    assert growth(data, skip_row=5).rows_used == 60
    data["Reader"] = [*"ABC"] * 60
    assert [each.rows_used for each in growth(data, skip_row=4, group="Reader")] == [59, 60, 60]
    assert growth(data, skip_row=4, where="Reader=B").rows_used == 60


def test_an_animal_at_several_ages_draws_a_warning():
    for data, column in (
        (FISH | {"ID": LABELS[:20] * 3}, None),
        (FISH | {"x": [1, 2] * 30}, "x=ID"),
    ):
        fit = growth(data, column=column)
        assert estimates(fit) == CLEAN
        assert [
            bool(re.search("60 rows are of only 20? animals, and the SEs are too small", each))
            for each in fit.warnings
        ] == [True]


@pytest.mark.parametrize(
    "more",
    [
        {"ID": [*LABELS[:50], *["NA"] * 10]},
        {"Haul ID": LABELS[:20] * 3},
        {"Sample": LABELS[:20] * 3},
        {"Tag": ["yes", "no", "lost"] * 20},
        {"ID": LABELS[:5] * 12, "Sex": ["F", "M"] * 30},
    ],
)
def test_other_repeats_are_not_animals(more):
    twins = {key: [*values[:5], *values[:5], *values[10:]] for key, values in FISH.items()}
    fit = growth(twins | more, where="Sex=F" if "Sex" in more else None)
    assert (fit.warnings, "repeating an animal" in fit.rows_left_out) == ((), False)


def test_only_a_label_is_taken_for_an_id_by_its_values():
    data = repeated(FISH | {"Weight": range(60), "Cohort": LABELS})
    assert growth(data, column="Cohort=ignore").rows_used == 180
    assert fit_maturity(data, by="Age", column="Length=ignore").rows_used == 180
    assert (
        growth(data | {"Cohort": np.repeat(range(60), 3), "Code": data["Weight"]}).rows_used == 60
    )


@pytest.mark.parametrize(
    ("more", "total", "advice"),
    [
        ({}, None, r"\. Name the stages.*add `total='COL'`\.$"),
        ({"n": [9] * 3}, None, r"add `total='n'`\. Name the stages"),
        ({"n": [9] * 3, "Mature": list("abc")}, None, r"\(1\)\. Name the stages[^.]*\.$"),
        ({"n": [9] * 3, "Mature": list("abc")}, "n", r"\(1\)\. Name the stages[^.]*\.$"),
        ({"n": [9.5] * 3}, "n", "row 1, column n: '9.5' is not a whole number"),
        ({"n": [9] * 3, "Mature": ["5%", "50%", "101%"]}, "n", "row 3.* more than all the animals"),
        ({"n": [9] * 3, "Mature": [1, 9, 10]}, "n", "row 3.* not a count within"),
    ],
)
def test_advice_on_stages_and_totals(more, total, advice):
    with pytest.raises(InputError, match=advice):
        fit_maturity({"Age": [1, 2, 3], "Mature": [2, 3, 4]} | more, total=total)


def test_the_likeliest_column_is_suggested_before_the_fullest():
    data = {"edad": ["NA", *FISH["Age"][1:]], "bands": FISH["Age"], "Length": FISH["Length"]}
    with pytest.raises(InputError, match="`age='edad'`"):
        growth(data)


def test_maturity_comes_before_maternity_unless_there_is_a_plateau():
    data = FISH | {"Pregnant": FISH["Mature"]}
    assert fit_maturity(data, by="Age").columns["mature"] == "Mature"
    with pytest.raises(InputError, match="as with `mature='Pregnant'`"):
        fit_maturity(data, by="Age", asymptote=True)


def test_each_sex_may_number_its_own_animals():
    data = repeated(FISH | {"ID": LABELS[:30] * 2, "Sex": ["F"] * 30 + ["M"] * 30})
    fit = growth(data)
    assert (estimates(fit), len(fit.warnings)) == (CLEAN, 2)


def test_a_row_that_is_a_comment_is_counted(cli):
    lines = [
        "Tag,Age,Length",
        *map(",".join, zip(LABELS, map(str, FISH["Age"]), map(str, FISH["Length"]), strict=True)),
    ]
    fit = growth(write("\n".join(lines).replace("S7,", "# 7,"), "t.csv"))
    assert (fit.rows_left_out, "row 9" in fit.warnings[0]) == ({"marked with #": 1}, True)


@pytest.mark.parametrize("kind", ["code", "wild", "slip", "unit", "repeat", "sex", "species"])
@settings(max_examples=6)
@given(
    st.integers(1, 60),
    st.sampled_from(["Age", "Length"]),
    st.randoms(),
)
def test_a_spoiled_table_gives_the_clean_fit_or_names_the_row(kind, row, key, random):
    length = FISH["Length"][row - 1]
    data = {
        "code": spoiled(key, {row: random.choice([-99, -999, -9999])}),
        "wild": spoiled(key, {row: random.choice([999, 9999, 46124])}),
        "slip": spoiled("Length", {row: length * random.choice([0.1, 10, 1 / 2.54])}),
        "unit": spoiled("Length", {row: length * 10})
        | spoiled("u", {row: "mm"}, {"u": ["cm"] * 60}),
        "repeat": repeated(FISH | {"ID": LABELS}, [random.randint(1, 9) for _ in LABELS]),
        "sex": FISH | {"Sex": random.choices(["F", "f", "Female", "♀"], k=60)},
        "species": FISH | {"sp_diam": np.divide(FISH["Length"], 30)},
    }[kind]
    try:
        fit = growth(data, where="Sex=female" if kind == "sex" else None)
        messages = " ".join((*fit.warnings, *fit.notes))
    except CheckError as error:
        messages = str(error)
    if kind in ("code", "wild", "slip"):
        assert {*re.findall(r"row (\d+)", messages)} == {str(row)}
    else:
        assert estimates(fit) == CLEAN


def test_stages_in_words_are_not_offered_a_total():
    with pytest.raises(InputError) as error:
        fit_maturity({"Age": [1, 2, 3], "Mature": [*"abc"], "n": [9] * 3})
    assert error.value.options == ()


def test_a_named_column_is_of_maturity_unless_there_is_a_plateau():
    data = {"Age": FISH["Age"], "x": FISH["Mature"]}
    plain, level = (fit_maturity(data, mature="x", asymptote=each) for each in (False, True))
    assert (plain.columns_read[1].key, level.columns_read[1].key) == ("mature", "maternal")
    assert plain.warnings == ()


def test_a_named_column_is_doubted_where_a_column_of_units_contradicts_its_header():
    data = {"Age": FISH["Age"], "x (cm)": FISH["Length"], "Length unit": ["mm"] * 60}
    assert growth(data, length="x (cm)").warnings == (
        "'x (cm)' is read in cm, though 'Length unit' has mm. Check it.",
    )


def test_a_column_with_one_unit_for_every_row_counts_as_if_the_header_stated_it():
    in_mm = FISH | {"Length": np.multiply(FISH["Length"], 10)}
    assert estimates(growth(in_mm | {"Unit": ["mm"] * 60})) == estimates(growth(in_mm))
    months = FISH | {"Age": np.multiply(FISH["Age"], 12), "Age unit": ["months"] * 60}
    assert estimates(growth(months)) == CLEAN
