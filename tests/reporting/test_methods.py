"""The methods say what was done, and nothing that was not."""

import pytest

import shark_demog as sd
from shark_demog.reporting.inputs import InputRow, input_rows
from shark_demog.reporting.wording import estimator_name
from tests.runs.toy_run import Toy
from tests.samples import simple, stock

GROWTH = {"growth": {"linf": 200, "k": 0.1, "t0": -2}}
DRAWN = {"maturity": {"age": "4-6"}}
K_ALONE = {"growth": {"k": "0.2 (0.02)"}, "mortality": {"estimators": ["jensen_k"]}}
LITTER = simple()["reproduction"]
NORMAL = {"maturity": {"age": "5 (0.5)"}}
GROWING = {"simulation": {"keep": "growing"}}
OGIVE = {"p50": "5 (0.2)", "p95": "8 (0.2)"}
ALL_AGES = {"estimator": "pardo", "ages": "all"}
# The life table takes its litters from the relation, so this range is never drawn.
UNREAD = {"reproduction": LITTER | {"litter_size": "2-4", "litter_relation": {"values": [2, 3]}}}


def m(*estimators, **settings):
    return GROWTH | {"mortality": {"estimators": list(estimators), **settings}}


def report(changes):
    return sd.report(changes if changes is K_ALONE else simple() | changes, draws=1000)[0]


# Each phrase, a stock whose methods have it, and one whose methods do not.
PHRASES = [
    ("and with other inputs", {"scenarios": {"other": {"notes": "The same."}}}, {}),
    (
        "at a median age of 5.0 years and first breed at 6.0, so ages 6 and over were treated",
        {"reproduction": LITTER | {"delay_years": 1}},
        {},
    ),
    ("methods of Skalski et al. (2008) and Pardo et al. (2016) solve e", {}, K_ALONE),
    ("The demographic invariant method of Niel and Lebreton (2005) solves", {}, K_ALONE),
    ("to the observed lifespan, ω = 30", {}, {"lifespan": {"max_age": 30}}),
    ("to a last age, ω = 25", {"lifespan": {"observed": 30, "max_age": 25}}, simple(lifespan=25)),
    ("with no plus group", {}, {"lifespan": {"observed": 30, "plus_group": True}}),
    ("all the years of the plus group", {"lifespan": {"observed": 30, "plus_group": True}}, {}),
    ("is seven half-lives", GROWTH | {"lifespan": {"theoretical": "seven_half_lives"}}, GROWTH),
    ("one M holds for all ages", K_ALONE, {}),
    ("Survivorship follows from", {"reproduction": None}, {}),
    ("t0 is the age at zero length", GROWTH, {"growth": {"linf": 200, "k": 0.1}}),
    ("L0 is length at age 0", {"growth": {"linf": 200, "k": 0.1, "birth_length": 40}}, GROWTH),
    (
        "length at birth replaces",
        {"growth": GROWTH["growth"] | {"birth_length": 40}},
        {"growth": {"linf": 200, "k": 0.1, "birth_length": 40}},
    ),
    ("Lx, is given for each age", {"growth": {"values": [40, 60]}}, GROWTH),
    ("Wx, is given for each age", {"weight": {"values": [1, 2]}}, {}),
    ("is a knife edge.", {}, {"maturity": {"p50": 5, "p95": 7}}),
    (
        "the ages at 50% and 95% maturity",
        {"maturity": {"p50": 5, "p95": 7}},
        {"maturity": {"intercept": -5, "slope": 1}},
    ),
    ("do not breed after age 20", {"reproduction": LITTER | {"last_age": 20}}, {}),
    (
        "given by the mother's age",
        {"reproduction": LITTER | {"litter_relation": {"values": [2, 3]}}},
        {},
    ),
    (
        "is a power function of the mother's age",
        {
            "reproduction": LITTER
            | {"litter_relation": {"model": "power", "of": "age", "a": 1, "b": 0.5}}
        },
        {},
    ),
    (
        "pups that are female. Nat",
        {"reproduction": {"fecundity": [0, 1], "female_fraction": 1}},
        {"reproduction": {"fecundity": [0, 1], "female_fraction": 1, "fecundity_scale": 2}},
    ),
    ("(M) is the given rate.", {}, m("hoenig")),
    ("of the given rate and Hoenig (1983)", m("given", "hoenig", given={"rate": 0.1}), {}),
    (
        "In the simulation, it is the estimate of Hoenig",
        {"simulation": {"mortality": {"estimators": ["hoenig"]}}},
        m("hoenig"),
    ),
    ("has a weight of 1", m("hoenig", "pardo", weights={"pardo": 2}), m("hoenig", "pardo")),
    ("keeps its shape by age", m("charnov", scale_to={"estimator": "pardo"}), m("charnov")),
    (
        "scaling over adult ages was also examined",
        m("charnov", scale_to=ALL_AGES),
        m("charnov", scale_to={"estimator": "pardo"}),
    ),
    (
        "scaling over adult ages was also examined",
        m("charnov", scale_to=ALL_AGES) | {"simulation": {"mortality": {"scale_to": None}}},
        m("charnov") | {"simulation": {"mortality": {"scale_to": ALL_AGES}}},
    ),
    (
        "scaling over adult ages was also examined",
        m("charnov", scale_to=ALL_AGES),
        m("charnov", scale_to=ALL_AGES) | {"reproduction": None},
    ),
    (
        "(2000) is Mx = M0 L0/Lx where",
        m("lorenzen_length", scale_to={"estimator": "pardo"}),
        m("lorenzen_length") | {"weight": {"a": 1e-5, "b": 3}},
    ),
    (
        "M0 = 3.69",
        m("lorenzen_length") | {"weight": {"a": 1e-5, "b": 3}},
        m("lorenzen_length", scale_to={"estimator": "pardo"}),
    ),
    (
        "(1983) is M = exp(1.46 - 1.01 ln tmax) where tmax is",
        m("hoenig", "pardo"),
        m("pardo", "hoenig"),
    ),
    ("M is 0 at age 1.", simple([0.1, 0, 0.1]), {}),
    ("M is 0 at ages 1 and 2.", simple([0.1, 0, 0, 0.1]), {}),
    ("M is 0 at ages 1, 2 and 4.", simple([0.1, 0, 0, 0.1, 0, 0.1]), {}),
    ("Where a mean M is reported", {}, K_ALONE),
    ("taken as R0 (which already", {"methods": {"alpha": "r0"}}, {}),
    ("ln(rmax T)", {"methods": {"inflection_time": "growth"}}, {}),
    ("survivorship to that age", {}, {"methods": {"survivorship": "whole_year"}}),
    (
        "α was the age at first breeding, or the age at maturity in the method of Pardo et al. "
        "(2016) and the rebound potential method. M was the mean over adult ages.",
        {},
        {"methods": {"pardo": {"age": "first_breeding"}}},
    ),
    (
        "or all ages in the method of Skalski et al. (2008).",
        {"methods": {"skalski": {"age": "maturity", "mortality": "all_ages"}}},
        {},
    ),
    (
        "= 0; rmax = 2 r where total mortality, Z, is 2 times M",
        {"methods": {"rebound": {"z_ratio": 2}}},
        {},
    ),
    ("Eberhardt", {}, {"lifespan": {"max_age": 30}}),
    ("For comparison", {}, {"reproduction": {"fecundity": [0, 1], "female_fraction": 1}}),
    ("with 1,000 draws, which varied age at maturity.", DRAWN, {}),
    ("Inputs were drawn from", DRAWN, m("pardo", error=0.3)),
    ("drawn from their stated distributions.", DRAWN, NORMAL),
    ("drawn from normal distributions.", NORMAL | UNREAD, DRAWN),
    ("normal distributions, or as listed.", simple("0.1-0.2") | NORMAL, NORMAL),
    ("were drawn jointly", {"maturity": OGIVE | {"correlation": 0.5}}, {"maturity": OGIVE}),
    ("taken as independent", {"maturity": OGIVE}, {"maturity": OGIVE | {"correlation": 0.5}}),
    ("taken as one input", {"maturity": OGIVE | {"correlation": 0.5}}, {"maturity": OGIVE}),
    (
        "Lifespan was uniform",
        {"lifespan": {"observed": 20, "theoretical": 30}},
        {"lifespan": {"observed": "20-30"}},
    ),
    (
        "Lifespan was uniform",
        {"lifespan": {"observed": 20, "theoretical": 30}},
        DRAWN | {"lifespan": {"observed": 30, "theoretical": 30}},
    ),
    ("(SD) of 0.3.", m("pardo", error=0.3), DRAWN),
    (
        "0.31 for Pardo et al. (2016; mean lifespan) and 0.85 for Roff",
        m("pardo", "roff", error="published"),
        m("pardo", "roff", error=0.31),
    ),
    ("assumed to hold for the others", m("pardo", error="published"), m("pardo", error=0.31)),
    (
        "assumed to hold for the others",
        m("pardo", error="published"),
        DRAWN | m("given", given={"rate": 0.1}, error="published"),
    ),
    ("about the scatter", m("pardo", error=0.44), m("pardo", error=0.3)),
    ("estimator of M was not included", DRAWN | m("pardo"), DRAWN),
    ("Impossible draws", {"reproduction": LITTER | {"litter_size": "2 (1)"}}, DRAWN),
    ("Only draws with a positive rmax", DRAWN | GROWING, DRAWN),
    ("include the draws that decline", DRAWN | GROWING, DRAWN),
    ("These indices", DRAWN | GROWING, GROWING),
    ("a lognormal for the positive values of rmax", DRAWN, DRAWN | GROWING),
    ("negative rmax were kept", DRAWN, K_ALONE),
    ("a beta on the range", DRAWN, K_ALONE),
    ("Sobol", DRAWN, {}),
    ("equilibrium, in numbers", {}, K_ALONE),
]


@pytest.mark.parametrize(("phrase", "having", "lacking"), PHRASES, ids=[p[0] for p in PHRASES])
def test_a_phrase_is_there_only_where_it_is_true(phrase, having, lacking):
    texts = [" ".join(report(each).methods_text.split()) for each in (having, lacking)]
    assert [phrase in text for text in texts] == [True, False]


def test_a_run_in_biomass_has_no_rate_from_its_biology(tmp_path):
    Toy().write(tmp_path / "run")
    told = sd.load_stock(tmp_path / "run", overrides={"assessment.spawning_output": "biomass"})
    assert "taken to be biomass or eggs" in sd.report(told)[0].methods_text


def test_inputs_have_their_units_sources_and_ages():
    changes = {
        "length": {"type": "TL", "unit": "cm"},
        "maturity": {"values": [0.5, 1], "from_age": 4},
        "reproduction": {"litter_size": "4 (1)", "cycle_years": 1},
        "lifespan": {"theoretical": "five_half_lives"},
        "selectivity": {"p50": 3, "p95": 4},
        "sources": {"reproduction": "One", "reproduction.delay_years": "Two", "growth": "Three"},
        "assumed": {"growth.k": "A guess"},
        "simulation": {"mortality": {"given": {"rate": 0.2}}},
    }
    rows = {row.key: row[1:] for row in report(GROWTH | changes).inputs}
    assert rows["growth.linf"] == (
        "Asymptotic length",
        200,
        "",
        "cm TL",
        "Three",
        None,
        None,
        "L∞",
    )
    assert rows["growth.k"][4:6] == ("Assumed", "A guess")
    assert [rows[f"maturity.values.{i}"][::6] for i in (0, 1)] == [
        ("Proportion mature at age 4", 4),
        ("Proportion mature from age 5", 5),
    ]
    sources = [
        rows[f"reproduction.{key}"][4] for key in ("litter_size", "delay_years", "female_fraction")
    ]
    assert sources == ["One", "Two", "Assumed"]
    assert rows["lifespan.theoretical"][1:3] == (34.66, "five half lives")
    assert rows["selectivity.p50"][:4] == ("Age at 50% selection", 3, "", "years")
    assert [rows[f"{start}mortality.given.rate"][:2] for start in ("", "simulation.")] == [
        ("Given M", 0.1),
        ("Given M (draws)", 0.2),
    ]


def test_settings_are_listed_with_their_keys():
    plain = {row.key: row.value for row in report(GROWTH).settings}
    assert plain == {
        "growth.model": "von Bertalanffy",
        "maturity.model": "a knife edge",
        "lifespan.use": "observed",
        "lifespan.plus_group": "no",
        "mortality": "the rate that was given",
        "mortality.error": "not drawn",
        "methods.alpha": "R0 times age-0 survival",
        "simulation.keep": "kept",
    }
    drawn = {"keep": "growing", "mortality": {"estimators": ["pardo"], "error": 0.3}}
    other = report({"simulation": drawn, "lifespan": {"observed": 30, "plus_group": True}})
    assert {row.key: row.value for row in other.settings}.items() - plain.items() == {
        ("lifespan.plus_group", "yes"),
        ("simulation.mortality", "pardo"),
        ("simulation.mortality.error", "drawn, with a log SD of 0.3"),
        ("simulation.keep", "drawn again"),
    }
    assert [row.key for row in report(K_ALONE).settings] == [
        "lifespan",
        "mortality",
        "mortality.error",
    ]


def test_an_input_has_its_own_unit_or_else_the_stocks():
    changes = {
        "length": {"type": "TL", "unit": "m"},
        "weight": {"a": 0.01, "b": 3, "unit": "g"},
        "conversions": [
            {"from": "TL", "to": "FL", "slope": 0.8, "intercept": 10, "unit": "mm"},
            {"from": "TL", "to": "PCL", "slope": 0.7, "intercept": 0.01},
        ],
    }
    units = {row.key: row.unit for row in input_rows(stock(simple() | changes))}
    keys = ("weight.a", "conversions.0.intercept", "conversions.1.intercept")
    assert [units[key] for key in keys] == ["g, from m TL", "mm", "m"]


@pytest.mark.parametrize(
    ("value", "spread", "unit", "amount"),
    [
        (1, "", "years", "1 year"),
        (2, "", "years", "2 years"),
        (1, "SE 0.1", "years", "1 years"),
        (-1.5, "", "years", "−1.5 years"),
        (2e-5, "", "", "2e-05"),
    ],
)
def test_an_amount_has_a_true_minus_sign_and_one_year_is_singular(value, spread, unit, amount):
    assert InputRow("", "", value, spread, unit, "", None).amount == amount


@pytest.mark.parametrize(
    ("key", "among", "name"),
    [
        ("jensen_k", ["jensen_k", "hoenig"], "Jensen (1996)"),
        ("jensen_k", ["jensen_k", "jensen_maturity"], "Jensen (1996; growth)"),
        ("pardo", ["pardo"], "Pardo et al. (2016; mean lifespan)"),  # also a method for rmax
    ],
)
def test_an_estimator_has_its_variant_only_where_its_source_is_ambiguous(key, among, name):
    assert estimator_name(key, among) == name
