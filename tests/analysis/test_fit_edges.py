"""Both sides of each limit of a fit, and a table of maturity that is spoiled at random."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shark_demog.analysis.fit import animals
from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.analysis.fit.samples import Estimate
from shark_demog.analysis.fit.specimens import VOCABULARY
from shark_demog.errors import CheckError, InputError
from shark_demog.formats.tables import columns
from shark_demog.formats.tables import table as tables
from tests.analysis.test_fit import specimens
from tests.analysis.test_fit_values import FISH, LABELS, estimates, growth, repeated, spoiled

AGES = np.arange(12.0)
CLASSES = {"Age": [4, 6], "Mature": [2, 8], "n": [10, 10]}


def curve(ages, linf=200, k=0.2, l0=60):
    wobble = 0.01 * (-1) ** np.arange(len(ages))
    return {"Age": ages, "TL (cm)": linf - (linf - l0) * np.exp(-k * np.array(ages)) + wobble}


def test_the_fewest_rows_and_ages():
    assert growth(curve([0, 0, 3, 3, 9, 9])).rows_used == 6
    with pytest.raises(InputError, match=r"has 5 usable rows\. A fit needs 6 or more\.$"):
        growth(curve(AGES[:5]))
    with pytest.raises(CheckError, match="fewer than 3 different ages"):
        growth(curve([0, 0, 0, 9, 9, 9]))
    with pytest.raises(InputError, match="needs 4 or more"):
        fit_maturity({"Age": [1, 2, 3], "Mature": [0, 1, 0]})
    with pytest.raises(InputError, match="needs 2 or more"):
        fit_maturity({"Age": [1], "Mature": [1], "n": [2]}, total="n")


def test_an_asymptote_over_twice_the_longest_fish_draws_a_warning():
    for oldest, is_far in ((6.5, True), (7.5, False)):  # 97 and 106 cm
        fit = growth(curve(np.linspace(0, oldest, 12), k=0.1, l0=2.5))
        assert ["over 2 times the longest" in each for each in fit.warnings] == [True] * is_far


def test_a_curve_that_fails_beside_others_is_named():
    fit = fit_growth(curve(AGES + 3, l0=-20))
    assert (fit.models["von_bertalanffy"], fit.length_at("von_bertalanffy", AGES)) == (None, None)
    assert fit.warnings == (
        "the von_bertalanffy fit did not converge: it gives no positive length at birth.",
    )
    assert any("need the von Bertalanffy k" in each for each in fit.notes)
    assert fit_growth(curve(AGES + 3, l0=-20), model="gompertz").notes == ()
    assert growth(curve(AGES + 3, l0=0.5)).best == "von_bertalanffy"


def test_a_small_length_at_birth_may_be_held():
    fit = growth(curve(AGES + 1, l0=0.5), fix_l0=0.5)
    assert (fit.block["growth"]["l0"], list(fit.block["growth"]["correlation"])) == (
        0.5,
        ["linf_k"],
    )
    assert fit.length_at("von_bertalanffy", np.array([0, 5])) == pytest.approx([0.5, 126.6], 1e-3)


def test_a_block_has_six_figures():
    assert Estimate(123.45678, 1.234567).as_written() == {"value": 123.457, "se": 1.235}
    fit = growth(FISH)
    rho = fit.models[fit.best].correlation["linf_k"]
    assert fit.block["growth"]["correlation"]["linf_k"] == float(f"{rho:.6f}")
    ogive = fit_maturity(CLASSES, total="n")
    assert ogive.block["maturity"]["correlation"] == -0.980581  # −5/√26
    assert ogive.share_at(np.array([4, 6])) == pytest.approx([0.2, 0.8])


@pytest.mark.parametrize(
    ("header", "of_growth", "of_ogive"),
    [
        ("Length", "which states none", True),
        ("Length (cm)", None, True),
        ("TL (mm)", "length.unit: mm holds", False),
    ],
)
def test_notes_on_the_unit_of_length(header, of_growth, of_ogive):
    data = {"Age": FISH["Age"], header: FISH["Length"], "Mature": FISH["Mature"]}
    assert [of_growth in each for each in growth(data).notes] == [True] * bool(of_growth)
    notes = {by: " ".join(fit_maturity(data, by=by).notes) for by in ("Age", header)}
    assert ["give both under maturity" in each for each in notes.values()] == [False, of_ogive]


@pytest.mark.parametrize(("mature", "is_poor"), [([2, 7], False), ([3, 7], True)])
def test_a_slope_under_two_ses_is_poorly_known(mature, is_poor):
    fit = fit_maturity(CLASSES | {"Mature": mature}, total="n")
    assert ["slope is poorly known" in each for each in fit.warnings] == [True] * is_poor


@pytest.mark.parametrize(
    ("mature", "cause"),
    [
        ([4, 6], "does not clearly rise"),
        ([0, 0], "every animal is immature"),
        ([10, 10], "every animal is mature"),
        ([10, 0], "the wrong way round"),
        ([0, 10], "has Age above 4, and no mature one below 6"),
    ],
)
def test_classes_that_give_no_ogive(mature, cause):
    with pytest.raises(CheckError, match=cause):
        fit_maturity(CLASSES | {"Mature": mature}, total="n")


def test_an_ogive_must_start_below_a_half():
    with pytest.raises(CheckError, match="from below a half"):
        fit_maturity({"Age": [0, 6], "Mature": [51, 90], "n": [100] * 2}, total="n")
    fit = fit_maturity({"Age": [0, 6], "Mature": [49, 90], "n": [100] * 2}, total="n")
    assert fit.intercept.value == pytest.approx(np.log(49 / 51))


def test_one_mature_animal_in_a_class_is_an_overlap():
    assert fit_maturity(CLASSES | {"Mature": [1, 9]}, total="n").p50.value == pytest.approx(5)


def test_a_plateau_is_in_the_block_and_the_curve():
    shares = 0.5 / (1 + np.exp(5 - AGES))
    data = {"Age": AGES, "Mature": (10_000 * shares).round(), "n": [10_000] * 12}
    fit = fit_maturity(data, total="n", asymptote=True)
    assert fit.share_at(AGES) == pytest.approx(shares, abs=1e-4)
    assert fit.block["maturity"]["max_proportion"]["value"] == pytest.approx(0.5, abs=1e-4)
    assert (fit.warnings, len(fit.notes)) == ((), 2)
    full = data | {"Mature": np.where(AGES > 9, 1, 2 * shares), "n": [100] * 12}
    (warning,) = fit_maturity(full, total="n", asymptote=True).warnings
    assert warning.startswith("the likeliest plateau is 1")


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        ([0.2, 0.8], "Each proportion was multiplied"),
        (["20%", "80%"], "Each percentage was multiplied"),
        ([2, 8], None),
    ],
)
def test_how_a_class_was_counted_is_noted(cells, note):
    fit = fit_maturity(CLASSES | {"Mature": cells}, column="n=total")
    assert (fit.animals, [note in each for each in fit.notes]) == (20, [True] * bool(note))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([2, 2.5, 8], "row 2, column Mature: '2.5' is not a count"),
        ([0.2, 0.5, "x"], "row 3, column Mature"),
    ],
)
def test_a_class_that_cannot_be_counted(cells, message):
    with pytest.raises(InputError, match=message):
        fit_maturity({"Age": [1, 2, 3], "Mature": cells, "n": [9] * 3}, total="n")


def test_eight_stages_with_halves_are_not_proportions():
    with pytest.raises(InputError, match="Name the stages"):
        fit_maturity({"Age": range(8), "Mature": [1 + n / 2 for n in range(8)]})


def test_two_hundred_groups_may_be_fitted():
    data = {"Age": range(201), "Length": range(1, 202)}
    assert len(growth(data, group="Age", skip_row=1)) == 200
    with pytest.raises(InputError, match="has 201 groups, and `group` takes 1 to 200"):
        growth(data, group="Age")
    (failed,) = growth(curve(AGES[:2]) | {"Site": ["a"] * 2}, group="Site")
    assert (failed.label, failed.error[:12]) == ("data (a)", "has 2 usable")


def test_the_commonest_species_and_the_females_are_offered():
    with pytest.raises(InputError, match=r"'Species'`, choose one as with `where=\{'Species': 'b'"):
        growth(FISH | {"Taxon group": [*"wxyz"] * 15, "Species": [*"abb"] * 20})
    fit = growth(FISH | {"Sex": ["M", "Fem", "U"] * 20})
    assert fit.warnings[0].endswith("--where Sex=Fem.")
    assert growth(FISH | {"Sex": ["U", "Unsexed"] * 30}).warnings == ()


@pytest.mark.parametrize(("codes", "are_species"), [(20, True), (21, False)])
def test_a_code_of_a_species_has_three_animals_on_average(codes, are_species):
    fit = growth(FISH | {"sp_no": np.arange(60) % codes}, pool=True)
    assert any("Pooled" in each for each in fit.notes) == are_species


def ids_found(data):
    table = tables.read(data, VOCABULARY.read)
    readings = columns.recognise(table, VOCABULARY, []).readings
    free = [index for index in range(len(data)) if index not in readings]
    return bool(animals.find(table, readings, free, [0, 1]))


def tagged(header, labels, ages=None, sexes=None):
    ages = range(len(labels)) if ages is None else ages
    data = {"Age": ages, "Length": [90] * len(labels), header: labels}
    return data | {"Sex": list(sexes)} if sexes else data


@pytest.mark.parametrize(
    ("data", "is_found"),
    [
        (tagged("ID", [*"abcd"]), False),
        (tagged("ID", [*"abcda"]), True),
        (tagged("ID", [*"abca"]), False),
        (tagged("ID", [*"abcd"] * 101), True),
        (tagged("ID", [*"abcd"] * 101 + ["a"]), False),
        # One animal in ten may have been given both sexes.
        (tagged("ID", LABELS[:10] * 2, sexes="M" + "F" * 19), True),
        (tagged("ID", [*LABELS[:9] * 2, "x"], sexes="M" + "F" * 18), False),
        # Or over half of the repeats have the same measurements.
        (tagged("ID", [*"abcde"] * 2, [1, 2, 3, 4, 5, 1, 2, 3, 8, 9], "FFFFFMMMMM"), True),
        (tagged("ID", [*"abcd"] * 2, [1, 2, 3, 4, 1, 2, 8, 9], "FFFFMMMM"), False),
        # A header that says nothing needs over ten such repeats, and nine in ten.
        (tagged("x", LABELS[:11] * 2, [*range(11)] * 2), True),
        (tagged("x", LABELS[:10] * 2, [*range(10)] * 2), False),
        (tagged("x", LABELS[:20] * 2, [*range(20), *range(19), 50]), True),
        (tagged("x", LABELS[:20] * 2, [*range(20), *range(18), 50, 50]), False),
    ],
)
def test_which_repeats_are_those_of_animals(data, is_found):
    assert ids_found(data) == is_found


@pytest.mark.parametrize("size", [1, 10, 0.01])
@pytest.mark.parametrize(("cm", "is_doubted"), [(2.01, False), (1.99, True)])
def test_a_length_with_no_unit_is_judged_in_that_of_the_others(size, cm, is_doubted):
    lengths = np.array([cm, 30, 150, 400, 450]) * size
    data = {"Length": lengths, "Mature": [1, 1, 2, 8, 9], "n": [10] * 5}
    warnings = " ".join(fit_maturity(data, total="n").warnings)
    assert ("row 1 (" in warnings) == is_doubted


def test_ten_rows_in_doubt_are_named():
    data = specimens(count=120)
    data = spoiled("Age", dict.fromkeys(range(1, 12), 999), data)
    with pytest.raises(CheckError, match=r"row 10 \([^)]*\) and 1 more are far.*Without them, p50"):
        fit_maturity(data, by="Age")


OGIVE = {key: list(each) for key, each in specimens(count=150).items() if key in ("Age", "Mature")}
CLEAN = pytest.approx(estimates(fit_maturity(OGIVE)))


@pytest.mark.parametrize(
    "kind", ["code", "stage", "wild", "unit", "repeat", "sex", "rival", "species"]
)
@settings(max_examples=6)
@given(
    st.integers(1, 150),
    st.randoms(),
)
def test_a_spoiled_table_of_maturity_gives_the_clean_ogive_or_names_the_place(kind, row, random):
    def but(cell, key="Age"):
        return spoiled(key, {row: cell}, OGIVE)

    ages, tags = np.array(OGIVE["Age"]), [f"S{number}" for number in range(150)]
    data = {
        "code": but(random.choice([-99, -999, -9999]), random.choice(list(OGIVE))),
        "stage": but(random.choice([9, 999]), "Mature"),
        "wild": but(random.choice([99, 999, 46124])),
        "unit": but(ages[row - 1] * 12) | spoiled("u", {row: "months"}, {"u": ["years"] * 150}),
        "repeat": repeated(OGIVE | {"Tag": tags}, [random.randint(1, 9) for _ in tags]),
        "sex": OGIVE | {"S": random.choices(["F", "f", "Female", "♀"], k=150)},
        "rival": OGIVE | {"Age": ages * 0.8, "Age (males)": ages * 0.7, "Age ♀": ages},
        "species": OGIVE | {"sp_diam": ages / 7},
    }[kind]
    try:
        fit = fit_maturity(data, where="S=female" if kind == "sex" else None)
        messages = " ".join((*fit.warnings, *fit.notes))
    except (CheckError, InputError) as error:
        fit, messages = None, str(error)
    if kind == "stage":
        assert re.search(r"column Mature: .*'9+' \(1\)", messages)
    elif kind in ("code", "wild"):
        assert set(re.findall(r"row (\d+)", messages)) == {str(row)}
    else:
        assert estimates(fit) == CLEAN


@pytest.mark.parametrize(("unit", "in_a_year"), [("months", 12), ("days", 365.25)])
def test_ages_in_another_unit_give_the_curve_in_years(unit, in_a_year):
    data = {f"Age ({unit})": in_a_year * AGES, "TL (cm)": curve(AGES)["TL (cm)"]}
    assert estimates(growth(data)) == pytest.approx(estimates(growth(curve(AGES))), rel=1e-5)


def test_the_column_that_the_user_names_comes_first_and_an_empty_one_last():
    data, expected = curve(AGES), pytest.approx(estimates(growth(curve(AGES))))
    named = data | {"Age": 2 * AGES, "Bands": AGES}
    assert estimates(growth(named, column="Bands=age")) == expected
    empty = {"Age": [None] * 12, "Age class": AGES, "TL (cm)": data["TL (cm)"]}
    assert estimates(growth(empty)) == expected


def test_a_column_option_is_idle_only_on_a_column_that_the_fit_does_not_use():
    data = {"x": AGES, "TL (cm)": curve(AGES)["TL (cm)"], "y": ["F"] * 12, "z": [0] * 12}
    fit = growth(data, column=["x=age", "y=sex", "z=mature"])
    assert fit.warnings == ("--column has no effect on 'z', which this fit does not use.",)


def test_the_note_on_k_is_given_only_where_another_curve_is_best():
    data = {"Age": AGES, "TL (cm)": 200 * 0.3 ** np.exp(-0.3 * AGES) + 0.01 * (-1) ** AGES}
    notes = [" ".join(each.notes) for each in (fit_growth(data), fit_growth(curve(AGES)))]
    assert ["need the von Bertalanffy k" in each for each in notes] == [True, False]


def test_a_straight_line_is_refused_though_other_curves_would_find_an_asymptote_in_it():
    line = {"Age": AGES, "TL (cm)": 60 + 10 * AGES + (-1) ** AGES}
    with pytest.raises(CheckError, match="von_bertalanffy fit did not converge: the lengths do n"):
        fit_growth(line)
    assert fit_growth(line, model="logistic").best == "logistic"


def test_what_is_pooled_or_uncounted_is_said_once_however_many_columns_show_it():
    more = {"Taxon group": [*"xy"] * 30, "Species": [*"abb"] * 20}
    fit = growth(FISH | more | {"Sex": [*"FM"] * 30, "Gender": [*"FM"] * 30}, pool=True)
    assert [each for each in fit.notes if "Pooled" in each] == ["Pooled: 'a' (20) and 'b' (40)."]
    assert ["sexes are pooled" in each for each in fit.warnings] == [True]
    ogive = fit_maturity(FISH | {"n": [1] * 60, "Examined": [1] * 60}, by="Age")
    assert ["each row counts as one animal" in each for each in ogive.warnings] == [True]


@pytest.mark.parametrize(("impossible", "are_named"), [(2, True), (3, False)])
def test_impossible_lengths_are_strays_only_if_they_are_under_half(impossible, are_named):
    lengths = np.arange(6) * 0.1 + 2.05 - 0.1 * impossible  # no shark is under 2 cm
    data = {"TL (cm)": lengths, "Mature": [1, 2, 4, 6, 8, 9], "n": [10] * 6}
    assert ("row 1 (" in " ".join(fit_maturity(data, total="n").warnings)) == are_named


def test_a_stray_row_is_named_before_the_unit_of_its_column():
    lengths = 10 * curve(np.arange(30.0))["TL (cm)"]
    data = spoiled("Length", {20: 1000}, {"Age": range(30), "Length": lengths})
    stray, unit = growth(data).warnings
    assert (stray[:7], "states no unit" in unit) == ("row 20 ", True)


@pytest.mark.parametrize(("unit", "size"), [("mm", 10), ("m", 0.01)])
@pytest.mark.parametrize(("cm", "is_doubted"), [(2.01, False), (1.99, True)])
def test_a_length_with_a_unit_is_judged_in_cm(unit, size, cm, is_doubted):
    lengths = np.array([cm, 30, 150, 400, 450]) * size
    data = {f"Length ({unit})": lengths, "Mature": [1, 1, 2, 8, 9], "n": [10] * 5}
    assert ("row 1 (" in " ".join(fit_maturity(data, total="n").warnings)) == is_doubted


def test_lengths_that_fall_with_age_give_no_curve():
    with pytest.raises(CheckError, match="did not converge"):
        growth(curve(AGES, linf=60, l0=200))
