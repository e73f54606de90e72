"""Each warning on an input, on both sides of its threshold."""

import pytest

import shark_demog as sd
from tests.samples import case

CLEAN = {
    "length": {"type": "FL"},
    "growth": {"linf": 200, "k": 0.1, "l0": 60},
    "maturity": {"age": 8},
    "reproduction": {"litter_size": 8, "cycle_years": 2},
    "lifespan": {"observed": 30},
    "mortality": {"estimators": ["hoenig"]},
}
GIVEN = {"mortality.estimators": "given"}
OLD = {"lifespan.observed": 400}
FECUNDITY = {"reproduction.fecundity": [0, 0, 0, 9], "reproduction.female_fraction": 1}
RELATION = {"reproduction.litter_relation": {"model": "linear", "of": "age", "intercept": 100}}
BY_AGE = {"maturity": {"model": "by_age", "from_age": 8, "values": [1]}}
IN_MM = {"length.unit": "mm", "growth.linf": 2000, "growth.l0": 600}


def changed(settings):
    return sd.load_stock(CLEAN, overrides=settings)


@pytest.mark.parametrize(
    ("others", "key", "sound", "doubtful", "words"),
    [
        ({"growth.l0": 3}, "growth.linf", 8, 7, "is 7 cm, less than is known"),
        ({"growth.k": 0.02}, "growth.linf", 2200, 2300, "length.unit"),
        ({}, "growth.linf", 800, 900, "whale and basking"),
        ({}, "growth.linf", 800, 9999, "code for a missing value"),
        (IN_MM, "growth.linf", 8000, 9000, "is 900 cm"),
        (IN_MM, "growth.l0", 16, 14, "growth.l0: is 1.4 cm"),
        (IN_MM, "growth.birth_length", 16, 14, "growth.birth_length: is 1.4 cm"),
        ({}, "growth.k", 2.5, 2.6, "rate per year"),
        ({"growth.model": "by_age"}, "growth.values", [60, 2200], [60, 2300], "the greatest is"),
        ({"maturity.age": 150}, "lifespan.observed", 520, 521, "months"),
        ({}, "lifespan.observed", 130, 240, "Greenland"),
        ({}, "lifespan.theoretical", 520, 521, "lifespan.theoretical: is 521 years"),
        ({}, "lifespan.theoretical", 30, 29, "below the observed"),
        (OLD, "maturity.age", 200, 201, "maturity.age: is 201 years"),
        (OLD | BY_AGE, "maturity.from_age", 200, 202, "its median age is 201.5"),
        ({}, "reproduction.litter_size", 400, 46124, "into a date"),
        ({}, "reproduction.cycle_years", 8, 12, "months"),
        ({}, "reproduction.delay_years", 0, 12, "months"),
        ({}, "reproduction.delay_years", 8, 9, "delay_years: is 9 years"),
        (RELATION, "reproduction.litter_relation.slope", 10, 10.1, "largest litter is 403"),
        (GIVEN, "mortality.given.rate", 5, 6, "percentage"),
        (GIVEN, "mortality.given.rate", [0.1] * 30 + [5], [0.1] * 30 + [6], "is 6 a year"),
        ({"weight.b": 3}, "weight.a", 2.1e-7, 1.9e-7, "gives 1.52 kg"),
        ({"weight.b": 3}, "weight.a", 2.9e-4, 3.1e-4, "slip of units"),
        ({}, "weight.values", [2, 2390], [2, 2410], "slip of units"),
        ({"growth": None}, "weight.values", [2, 1e5], [2, 2e5], "slip of units"),
        (BY_AGE, "maturity.values", [0.81], [0.8], "reach only 0.8"),
        (BY_AGE, "maturity.values", [1] * 23, [1] * 24, "run to age 31"),
        ({}, "weight.values", [50] * 31, [50] * 32, "weight.values: run to age 31"),
        (GIVEN, "mortality.given.rate", [0.1] * 31, [0.1] * 30, "covers ages 0 to 29"),
        (GIVEN, "mortality.given.rate", 0.1, [0.1] * 2, "covers ages 0 to 1"),
        ({"mortality.given.rate": 0.1}, "mortality.estimators", "given", "hoenig", "not used"),
        (GIVEN | {"mortality.given.rate": 0.1}, "mortality.error", 0.3, "published", "no error"),
        ({"lifespan.plus_group": True}, "reproduction.last_age", 29, 30, "has no effect"),
        ({"maturity.max_proportion": 0.5}, "reproduction.cycle_years", 1, 1.5, "count twice"),
        ({"growth.model": "gompertz", "growth": CLEAN["growth"]}, "mortality.estimators",
         "hoenig", "jensen_k", "made for von Bertalanffy's"),
        ({"conversions": [{"from": "FL", "to": "TL", "slope": 1.2}]}, "mortality.estimators",
         "jensen_k", "then_pauly", "total length"),
        ({"conversions": [{"from": "PCL", "to": "FL", "slope": 1}]}, "conversions.0.slope",
         1, 0.99, "FL comes out shorter than PCL"),
        ({"mortality.error": "published"}, "mortality.estimators",
         "hoenig", "hoenig,jensen_k", "--set mortality.error=0.44"),
        ({"growth": None}, "mortality.error", 0.84, 0.85, "such as dureuil_tmax"),
        ({}, "simulation.mortality.error", 0.44, 0.85, "simulation.mortality.error: the level"),
        (FECUNDITY, "maturity.age", 3, 9, "is that of age 0"),
    ],
)  # fmt: skip
def test_a_threshold(others, key, sound, doubtful, words):
    assert changed(others | {key: sound}).warnings == ()
    (warning,) = changed(others | {key: doubtful}).warnings
    assert words in warning


def test_a_wide_error_of_m_is_right_where_no_lifespan_was_observed():
    settings = {"lifespan.observed": None, "lifespan.theoretical": 30, "mortality.error": 0.85}
    assert changed(settings).warnings == ()


def test_an_ogives_young_tail_that_drives_the_result():
    (warning,) = sd.rmax(case("wide-ogive")).warnings
    assert "generation time of 8.8" in warning
    assert "young tail drives the result" in warning
    cut = sd.rmax(case("wide-ogive", **{"maturity.from_age": 25}))
    assert (cut.warnings, cut.life_table["generation_time"] > 30) == ((), True)


@pytest.mark.parametrize(
    ("settings", "is_noted"),
    [
        ({"reproduction.litter_size": 29}, False),
        ({"reproduction.litter_size": 30}, True),
        ({"reproduction.cycle_years": 0.25}, True),
        ({"reproduction.cycle_years": 0.27}, False),
        (RELATION | {"reproduction.litter_relation.slope": 1}, True),
        ({"reproduction.litter_size": 30, "mortality.estimators": "hoenig,charnov"}, False),
        (FECUNDITY | {"reproduction.fecundity": [0, 90]}, False),
    ],
)
def test_a_large_litter_with_a_constant_m(settings, is_noted):
    assert ("newborns survive" in " ".join(sd.rmax(changed(settings)).notes)) == is_noted
