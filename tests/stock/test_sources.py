"""Which inputs are drawn, which together, and what is said of them."""

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.stock import biology, uncertainty
from shark_demog.stock.reading import merge
from shark_demog.stock.schema.fields import NUMBER_SCHEMA, Choice, Values
from tests.stock.test_schema import LINEAR, RELATION, WHOLE, M

PUPS = {"reproduction.fecundity": [0] * 9 + [3], "reproduction.female_fraction": 1}
OGIVE = {"maturity.p50": "8 (0.1)"}
LITTER = {"reproduction.litter_size": "6-10"}
GROWTH = {"growth.linf": "200 (2)", "growth.k": "0.1 (0.01)"}


def spec_with(settings):
    return sd.load_stock(WHOLE, overrides=settings).spec.simulated()


def drawn(spec):
    return {each for source in uncertainty.sources(spec, False).values() for each in source.inputs}


@pytest.mark.parametrize(
    ("settings", "sources"),
    [
        (OGIVE | PUPS, []),
        (OGIVE | PUPS | {M: "roff"}, ["maturity.p50"]),
        (OGIVE | PUPS | {"mortality.scale_to.estimator": "hoenig"}, ["maturity.p50"]),
        (LITTER, ["reproduction.litter_size"]),
        (LITTER | {RELATION: LINEAR}, []),
        ({"weight.b": "3 (0.1)", "mortality.gsi": "0.1-0.2", "mortality.temperature": "9-12"}, []),
        ({"mortality.gsi": "0.1-0.2", M: "hamel_gsi"}, ["mortality.gsi"]),
        ({"mortality.temperature": "9-12", M: "pauly"}, ["mortality.temperature"]),
        ({"mortality.given.rate": "0.1-0.2"}, []),
        (GROWTH, ["growth.linf", "growth.k"]),
        (GROWTH | {"growth.correlation.linf_k": -0.5}, ["growth"]),
        ({"growth.k": "0.1 (0.01)", "growth.correlation.linf_k": -0.5}, ["growth.k"]),
        ({"lifespan.theoretical": 30}, []),
        ({"lifespan.theoretical": 31}, ["lifespan"]),
        ({"simulation.mortality.combine": "random"}, []),
        ({"simulation.mortality.combine": "random", M: "hoenig,roff"}, ["estimator"]),
        ({M: "hoenig,roff", "mortality.error": 0}, []),
    ],
)
def test_the_sources_of_uncertainty(settings, sources):
    assert list(uncertainty.sources(spec_with(settings), aggregated=False)) == sources


def test_an_item_of_a_list_has_its_position_unless_it_is_one_value_for_all_ages():
    def keys(settings):
        return {*uncertainty.inputs(spec_with(settings))} - {*uncertainty.inputs(spec_with({}))}

    rate = "mortality.given.rate"
    assert keys({rate: 0.1}) == {rate}
    assert keys({rate: [0.2, 0.1]}) == {f"{rate}.0", f"{rate}.1"}
    conversions = {"conversions": [{"from": "FL", "to": "TL", "slope": 1.2}]}
    assert keys(conversions) == {"conversions.0.slope", "conversions.0.intercept"}


def test_the_error_of_m_multiplies_it_by_a_lognormal():
    spec = spec_with({M: "jensen_k", "mortality.error": 0.3})
    life = biology.life_history(spec, Values({Choice.ERROR: np.array([-2.0, 0.5])}))
    assert life.mean_mortality() == pytest.approx(1.5 * 0.1 * np.exp([-0.6, 0.15]))


def test_a_lifespan_is_drawn_evenly_between_the_two():
    spec = spec_with({"lifespan": {"observed": "29-31", "theoretical": 30}})
    share = uncertainty.sources(spec, False)["lifespan"].inputs[Choice.LIFESPAN]
    assert (share.family, share.low, share.high) == ("uniform", 0, 1)
    values = Values({Choice.LIFESPAN: np.array([0.25])})
    assert biology.lifespans(spec_with({"lifespan.theoretical": 38}), values).lifespan == [32]


@pytest.mark.parametrize(
    ("lifespan", "varies"),
    [
        ({}, False),
        ({"observed": "28-32"}, True),
        ({"observed": None, "theoretical": "percent_95"}, True),
        ({"observed": None, "theoretical": 30}, False),
        ({"theoretical": 40}, True),
    ],
)
def test_whether_the_last_age_varies(lifespan, varies):
    spec = spec_with(GROWTH | {"lifespan": lifespan})
    assert uncertainty.lifespan_varies(spec, drawn(spec)) == varies


@pytest.mark.parametrize(
    ("others", "key", "quiet", "surprising", "words"),
    [
        ({"lifespan.observed": "28-32"}, "lifespan.max_age", 30, 31, "only caps"),
        ({"lifespan.max_age": 40}, "lifespan.observed", 30, "28-32", "only caps"),
        ({M: "given"}, "mortality.given.rate", ["0.1-0.2", 0.1], ["0.1-0.2"] * 2, "cancel"),
        (
            {"maturity.model": "by_age"},
            "maturity.values",
            [0, "0-1", 1],
            [0, "0-1", "0-1"],
            "cancel",
        ),
    ],
)
def test_a_surprise(others, key, quiet, surprising, words):
    specs = [spec_with(others | {key: value}) for value in (quiet, surprising)]
    first, second = (" ".join(uncertainty.surprises(spec, drawn(spec))) for spec in specs)
    assert (first, words in second) == ("", True)


def test_fit_is_advised_for_the_curves_that_it_fits():
    def advice(settings):
        return " ".join(sd.load_stock(WHOLE, overrides=settings).warnings).partition("matrix.")[2]

    assert advice(GROWTH) == " `shark-demog fit growth` finds it."
    assert advice(OGIVE | {"maturity.p95": "10 (0.1)"}) == " `shark-demog fit maturity` finds it."
    assert advice({"weight": {"a": "1e-5 (1e-6)", "b": "3 (0.1)"}}) == ""


def test_maturity_beside_fecundity_need_not_reach_1():
    maturity = {"maturity": {"model": "by_age", "from_age": 8, "values": [0.5]}}
    assert sd.load_stock(WHOLE, overrides=PUPS | maturity).warnings == ()


def test_lengths_by_age_need_no_length_at_birth_from_t0():
    growth = {"model": "by_age", "values": [60, 120], "linf": 200, "k": 0.1, "t0": 0.5}
    spec = spec_with({"growth": growth, M: "charnov"})
    assert biology.life_history(spec).mortality[0] == pytest.approx(0.1 * 0.3**-1.5)


def test_a_key_that_is_no_part_of_a_number_replaces_it():
    tree = {"k": {"value": 1, "se": 0.1}}
    assert merge.apply(tree, ("k", "other"), 2) == {"k": {"other": 2}}
    assert merge.apply({"k": 1}, ("k", "se", "other"), 2) == {"k": {"se": {"other": 2}}}


def test_an_editor_is_told_the_length_of_each_list():
    keys = NUMBER_SCHEMA["anyOf"][1]["properties"]
    assert (keys["ci"]["minItems"], keys["ci"]["maxItems"], keys["one_of"]["minItems"]) == (2, 2, 2)
