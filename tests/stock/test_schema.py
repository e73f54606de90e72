"""What each key may hold, and what it needs from the others."""

import re

import pytest

import shark_demog as sd
from shark_demog.analysis import catalogue
from shark_demog.stock.loading import parse_file
from shark_demog.stock.reading import merge
from shark_demog.stock.schema.parsing import parse

WHOLE = {
    "length": {"type": "FL"},
    "growth": {"linf": 200, "k": 0.1, "l0": 60},
    "weight": {"a": 1e-5, "b": 3},
    "maturity": {"p50": 8, "p95": 10},
    "reproduction": {"litter_size": 8, "cycle_years": 2},
    "lifespan": {"observed": 30},
    "mortality": {"estimators": ["hoenig"]},
}
LINEAR = {"model": "linear", "of": "age", "intercept": 2, "slope": 0.2}
RELATION = "reproduction.litter_relation"


def faults_with(key, value):
    return [each.key for each in parse(merge.apply(WHOLE, merge.key_path(key), value))[1]]


@pytest.mark.parametrize(
    ("key", "allowed", "refused"),
    [
        ("growth.k", [1e-9], [0]),
        ("growth.l0", [199], [0, 200]),
        ("growth.birth_length", [199], [0, 200]),
        ("growth.correlation.linf_k", [-0.99, 0.99], [-1, 1]),
        ("weight.b", [0.1, 10], [0, 10.1]),
        ("maturity.p95", [8.1], [8]),
        ("maturity.max_proportion", [0.1, 1], [0, 1.1]),
        ("maturity.from_age", [0, 600], [-1, 0.5, 601]),
        ("reproduction.cycle_years", [0.1, 600], [0, 601, "biannual"]),
        ("reproduction.delay_years", [0], [-0.1]),
        ("reproduction.female_fraction", [0.1, 1, "55%", "2:2"], [0, 1.1, "0:0"]),
        ("reproduction.last_age", [1, 600], [0, 601]),
        ("mortality.temperature", [-1.9, 40], [-2, 40.1]),
        ("mortality.gsi", [0.1, 1], [0, 1.1]),
        ("mortality.error", [0, 2, "None"], [-0.1, 2.1]),
        ("mortality.given.rate", [0, [0.1] * 601], [-0.1, [0.1] * 602]),
        ("mortality.weights.hoenig", [0.1], [-0.1]),
        ("methods.rebound.z_ratio", [1, 10], [0.9, 10.1]),
        ("methods.rebound.fecundity_boost", [0.1, 10], [0, 10.1]),
        ("simulation.draws", [1, 1e9], [0, 1e9 + 1]),
        ("selectivity.values", [0, 1], [-0.1, 1.1]),
        ("projection.biomass_ratio", [0.1, 100], [0, 100.1]),
        ("projection.f_ratio", [0, 100], [-0.1, 100.1]),
        ("projection.depletion", [0.1, 1], [0, 1.1]),
        ("projection.steepness", [0.21, 0.99], [0.2, 1]),
        ("projection.from_age", [0, 600], [-0.1, 601]),
        ("projection.recruitment_sd", [0, 2], [-0.1, 2.1]),
        ("projection.release_survival", [0, 1], [-0.1, 1.1]),
        ("name", ["a\tb"], ["a\x01", ["a"]]),
    ],
)
def test_the_values_that_a_key_may_take(key, allowed, refused):
    assert [faults_with(key, value) for value in allowed] == [[]] * len(allowed)
    assert [faults_with(key, value) for value in refused] == [[key]] * len(refused)


@pytest.mark.parametrize(
    ("block", "key", "allowed", "refused"),
    [
        ({"selectivity": {"p95": 2}}, "selectivity.p50", 0, -0.1),
        ({"mortality.given.rate": 0.1}, "mortality.given.age0_survival", 0.01, 0),
    ],
)
def test_the_limit_of_a_key_that_needs_others_beside_it(block, key, allowed, refused):
    assert sd.load_stock(WHOLE, overrides=block | {key: allowed}).spec
    with pytest.raises(sd.InputError, match=f"{key}: {refused} is impossible here"):
        sd.load_stock(WHOLE, overrides=block | {key: refused})


def scaled(ages):
    return {"mortality.scale_to": {"estimator": "hamel_cope", "ages": ages}}


NO_BREEDING = {"maturity": None, "reproduction": None}
M = "mortality.estimators"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"growth": 3}, "growth: should hold keys, not one value. Put these under it: model"),
        ({"lifespan": 20}, "Write it as in lifespan: {observed: 20}."),
        ({"conversions": {"to": "TL"}}, "should be a list"),
        ({"conversions": [{"from": "FL", "to": "TL", "slope": 1}] * 21}, "at most 20"),
        ({"conversions": [{"from": "FL", "to": "fl", "slope": 1}]}, "same as from"),
        ({"conversions": [{"from": "FL", "to": "TL", "b": 1}]}, "here: from, to, slope"),
        ({"lifespan.tmax": 3}, "Did you mean 'observed'"),
        ({"scenario": 3}, "Did you mean 'scenarios'"),
        ({"mortality": None}, "Add it, as in mortality: {estimators"),
        ({"growth": {"model": "gompertz", "k": 1, "t0": -1}}, "gompertz curve takes l0"),
        ({"growth": {"l0": 60, "t0": -1}}, "each fixes the other"),
        ({"growth.linf": None}, "a length at birth is of no use"),
        ({"growth": {"l0": None, "linf": None, "birth_length": 60}}, "at birth is of no use"),
        ({"growth.correlation": {"k_t0": 0.5}}, "names t0, which is not given"),
        ({"growth.t0": 0, M: "chen_yuan"}, "no length at birth for chen_yuan"),
        ({"growth.t0": 0, "growth.linf": None, M: "chen_yuan"}, "no length at birth"),
        ({"growth.k": 0.001, "lifespan": {"observed": None, "theoretical": "percent_99"}},
         "comes to 4248 years"),
        ({"maturity.p95": None}, "p95: is missing"),
        ({"maturity.at_age": 1}, "age: does not belong"),
        ({"maturity": {"intercept": 0, "slope": 1}}, "Give a number below 0."),
        ({"maturity": {"of": "age", "length": {"unit": "cm"}}}, "this ogive is of age"),
        ({"maturity": {"of": "length", "p50": 60, "p95": 70}}, "not between the length at birth"),
        ({"maturity": {"model": "knife_edge", "age": 8, "of": "length"}}, "of: does not belong"),
        ({"maturity": {"model": "knife_edge"}}, "age: is missing"),
        ({"maturity": {"model": "by_age", "values": [0, 0]}}, "no female breeds"),
        ({"maturity": {"model": "by_age", "values": [1], "of": "length"}}, "of: does not belong"),
        ({"reproduction.litter_size": None}, "or a litter_relation"),
        ({"lifespan": {"observed": None, "plus_group": True}}, "lifespan.observed: is missing"),
        ({"lifespan": {"observed": None, "max_age": 20, "use": "theoretical"}},
         "lifespan.theoretical: is missing"),
        ({"lifespan": {"observed": None, "max_age": 20, "theoretical": 30, "use": "observed"}},
         "lifespan.observed: is missing"),
        ({"reproduction.last_age": 8}, "breeding begins at age 9, after the last age"),
        ({"reproduction": None, "lifespan.observed": 7}, "comes at age 8"),
        ({RELATION: LINEAR | {"a": 1}}, "a: does not belong: the linear relation"),
        ({RELATION: {"model": "power", "of": "age", "a": 1}}, "b: is missing"),
        ({RELATION: LINEAR | {"length": {"unit": "m"}}}, "this relation is of age"),
        ({RELATION: LINEAR | {"from_age": 3}}, "from_age: does not belong"),
        ({RELATION: LINEAR | {"intercept": -9}}, "next to no offspring"),
        ({RELATION: LINEAR | {"of": "length"}, "growth": None}, "is by length, so it needs growth"),
        ({"lifespan": None}, "lifespan: is missing, and reproduction needs it"),
        ({"weight.length.type": "TL", "length": None}, "Give the curve's too"),
        ({"selectivity": {"p50": 3, "p95": 3}}, "not above p50"),
        ({"selectivity": {"p50": 3}}, "p95: is missing"),
        ({"selectivity": {"values": [1], "p50": 3}}, "p50: does not belong"),
        ({"selectivity": {"values": [1], "of": "length"}}, "of: does not belong"),
        ({"selectivity": {"p50": 3, "p95": 4, "of": "age", "length": {}}}, "length: does not"),
        ({"projection": {"depletion": 0.2, "biomass_ratio": 1}}, "Give one"),
        ({M: "hoenig,hoenig"}, "twice"),
        ({M: "pauly"}, ", mortality.estimators: pauly needs mortality.temperature"),
        ({"simulation.mortality.estimators": "pauly"}, ", simulation.mortality.estimators: pauly"),
        ({"mortality.weights": 3}, "should give estimators their weights"),
        ({"mortality.weights": {"hoenig": 0}}, "are all 0"),
        ({"mortality.weights": {"hoenig": 2}, "mortality.combine": "min"}, "no meaning"),
        ({"mortality.given": {"rate": 1, "age0_survival": 1}}, "above 0 and below 1"),
        ({"mortality.given.rate": 50, M: "given"}, "below 50"),
        ({"mortality.longevity": "theoretical"}, "hoenig needs lifespan.theoretical"),
        ({"mortality.scale_to.estimator": "gunderson_gsi"}, "needs mortality.gsi"),
        (scaled([5, 4]), "the lower first"),
        (scaled([0, 31]), "past the last age, 30"),
        (scaled([0, 1]) | {M: "given", "mortality.given.rate": [0, 0, 1]}, "that are scaled"),
        (scaled("adult") | NO_BREEDING, "to know the adult ages"),
        ({"simulation.mortality.scale_to": {"estimator": "hoenig", "ages": [0, 31]}}, "past the"),
        (NO_BREEDING | {M: "roff"}, "roff needs maturity"),
        (NO_BREEDING | {M: "charnov", "lifespan": None}, "charnov needs lifespan"),
        ({M: "roff", "reproduction": None, "mortality.maturity_age": "first_breeding"},
         "roff needs reproduction"),
        ({M: "charnov", "growth.l0": None}, "needs growth.t0 or growth.l0"),
        ({M: "lorenzen_weight", "growth": {"l0": None, "linf": None}}, "needs growth.linf"),
    ],
)  # fmt: skip
def test_keys_that_do_not_go_together(settings, message):
    with pytest.raises(sd.InputError, match=re.escape(message)):
        sd.load_stock(WHOLE, overrides=settings)


@pytest.mark.parametrize(
    "settings",
    [
        {"growth.t0": 0.5},
        {"growth.t0": 0.5, "growth.birth_length": 50, M: "jensen_k"},
        {"growth": {"l0": None, "linf": None, "t0": -1}, M: "chen_yuan"},
        {"growth": {"l0": None, "birth_length": 60}, M: "charnov"},
        {"reproduction.last_age": 9},
        {"mortality.longevity": "theoretical", M: "roff"},
        {"mortality.weights": {"hoenig": 0}, M: "hoenig,jensen_k"},
        scaled([30, 30]),
        scaled([0, 0]),
        scaled("all") | NO_BREEDING,
    ],
)
def test_keys_that_only_just_go_together(settings):
    assert sd.mortality(sd.load_stock(WHOLE, overrides=settings)).combined[0] > 0


def test_an_error_in_one_block_is_not_repeated_by_those_that_need_it():
    for block, estimator in (("growth", "jensen_k"), ("lifespan", "hoenig")):
        misspelt = {key + "s" * (key == block): value for key, value in WHOLE.items()}
        with pytest.raises(sd.InputError) as refused:
            sd.load_stock(misspelt, overrides={M: estimator})
        assert [each.key for each in refused.value.problems] == [f"{block}s"]


def test_defaults_follow_the_other_keys():
    by_length = {"length": {"unit": "cm"}}
    settings = {
        "maturity": {"p50": 130, "p95": 150} | by_length,
        RELATION: {"model": "power", "a": 0.1, "b": 1} | by_length,
        "selectivity": {"p50": 80, "p95": 90} | by_length,
        "lifespan": {"observed": None, "theoretical": 30},
    }
    spec = sd.load_stock(WHOLE, overrides=settings).spec
    assert {spec.maturity.of, spec.reproduction.litter_relation.of, spec.selectivity.of} == {
        "length"
    }
    assert spec.lifespan.use == "theoretical"
    assert spec.reproduction.litter_relation.in_words.endswith("the mother's length (power)")


def test_a_status_replaces_its_rival():
    content = WHOLE | {"projection": {"biomass_ratio": 1}}
    status = sd.load_stock(content, overrides={"projection.depletion": 0.2}).inputs()["projection"]
    assert status == {"depletion": 0.2}


def test_a_rival_key_drops_its_own_correlations_alone():
    growth = {"linf": 200, "k": 0.1, "l0": 60, "correlation": {"linf_k": -0.5, "k_l0": 0.2}}
    changed = sd.load_stock(WHOLE | {"growth": growth}, overrides={"growth.t0": -2})
    assert changed.inputs()["growth"]["correlation"] == {"linf_k": -0.5}


def test_overrides_are_given_back_as_numbers_but_text_as_text():
    typed = ["growth={k: '0,2', linf: '2e2'}", "mortality.estimators=[hoenig]", "name=2020"]
    found = merge.overrides(map(merge.read_setting, typed))
    assert repr(found) == repr({"growth": {"k": 0.2, "linf": 200}, M: ["hoenig"], "name": "2020"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\n---\nname: b", "line 2: starts a second document"),
        ("name: a\nsource: \x01", "line 2: holds a character that is not text"),
        ("name: *a", "line 1: uses an anchor that is not defined"),
        ("growth: {k: 0,1: 2}", "'0,1' is unclear"),
        ("growth:\n  [k]: 1", "line 2, growth: has a bracket where a key belongs"),
        ("growth: {<<: 1}", "<< merges mappings"),
        ("name: a\ngrowth: {k: 1\nsource: b", "in what begins on line 2"),
    ],
)
def test_text_that_is_no_stock_file(text, message):
    with pytest.raises(sd.InputError, match=re.escape(message)):
        parse_file("a", "a.yaml", text).resolve()


def test_the_catalogue_of_stocks_and_estimators():
    stocks = {each.stock: each for each in catalogue.stocks()}
    assert (stocks["blacktip"].has_rmax, stocks["blacktip"].scenarios[0]) == (True, "base")
    errors = {each.name: each.error for each in catalogue.estimators()}
    assert [errors[name] for name in ("hoenig", "chen_watanabe", "given")] == [0.31, 0.85, 0]


def test_an_error_beside_a_missing_block_is_still_given():
    with pytest.raises(sd.InputError, match="unknown key"):
        sd.load_stock({"colour": "grey"})


def test_one_space_in_a_list_tells_its_commas_apart():
    assert merge.read_setting("selectivity.values=[0,1]").value == ["0", "1"]
    assert merge.read_setting("selectivity.values=[0, 0,5]").value == ["0", "0,5"]


def test_the_most_conversions_and_their_intercept():
    conversions = [{"from": "FL", "to": "TL", "slope": 1.2}] * 20
    found = sd.load_stock(WHOLE, overrides={"conversions": conversions}).inputs()["conversions"]
    assert [each["intercept"] for each in found] == [0] * 20


@pytest.mark.parametrize(
    ("maturity", "words"),
    [
        ({"age": 8}, "a knife edge"),
        ({"values": [0, 1]}, "given by age"),
        (
            {"p50": 8, "p95": 9, "max_proportion": 0.5, "from_age": 3},
            "a logistic ogive by age that levels off at 0.5, with none mature before age 3",
        ),
    ],
)
def test_maturity_in_words(maturity, words):
    assert sd.load_stock(WHOLE | {"maturity": maturity}).spec.maturity.in_words == words


def test_litters_by_age_start_at_their_first_age():
    relation = {RELATION: {"values": [2, 4], "from_age": 9}, "reproduction.delay_years": 0}
    life = sd.load_stock(WHOLE | {"maturity": {"age": 1}}, overrides=relation)
    assert life.spec.reproduction.litter_relation.in_words.startswith("litters that are given")
    assert sd.export(life, 1, to="ss3").fecundity[8:12] == (0, 1, 2, 2)


@pytest.mark.parametrize(("typed", "flag"), [("Yes", True), ("true", True), ("no", False)])
def test_a_flag(typed, flag):
    life = sd.load_stock(WHOLE, overrides={"lifespan.plus_group": typed})
    assert life.spec.lifespan.plus_group is flag


def test_a_key_left_empty_is_absent_unless_it_is_unknown():
    assert parse(WHOLE | {"selectivity": None, "methods": {"alpha": None}})[1] == []
    assert [each.key for each in parse(WHOLE | {"colour": None})[1]] == ["colour"]


def test_a_checked_stock_cannot_be_changed():
    with pytest.raises(ValueError, match="frozen"):
        sd.load_stock(WHOLE).spec.lifespan.max_age = 3


def test_an_estimator_with_no_weight_has_1():
    settings = {M: "hoenig,jensen_k", "mortality.weights": {"jensen_k": 3}}
    assert sd.load_stock(WHOLE, overrides=settings).spec.mortality.weights_in_order == [1, 3]


@pytest.mark.parametrize(
    ("given", "varies"),
    [
        ({"rate": 0.1}, False),
        ({"rate": [0.2, 0.1]}, True),
        ({"rate": 0.1, "age0_survival": 0.5}, True),
    ],
)
def test_whether_a_given_m_varies_with_age(given, varies):
    life = sd.load_stock(WHOLE, overrides={"mortality.given": given})
    assert life.spec.mortality.varies_by_age("given") == varies


@pytest.mark.parametrize("ages", [[1, 2, 3], [4], "ab"])
def test_the_ages_of_a_scale_are_a_word_or_a_pair(ages):
    with pytest.raises(sd.InputError, match=re.escape("Use adult, all, or [from, to]")):
        sd.load_stock(WHOLE, overrides=scaled(ages))


def test_the_inputs_of_a_stock_have_the_keys_of_its_file():
    subject = sd.load_stock(WHOLE | {"conversions": [{"from": "FL", "to": "TL", "slope": 1.2}]})
    assert subject.inputs()["conversions"][0]["from"] == "FL"
    assert sd.load_stock(subject.inputs()).sha256 == subject.sha256


def test_the_order_of_keys_does_not_change_the_hash():
    def with_weights(**weights):
        settings = {M: "hoenig,jensen_k", "mortality.weights": weights}
        return sd.load_stock(WHOLE, overrides=settings).sha256

    assert with_weights(hoenig=1, jensen_k=2) == with_weights(jensen_k=2, hoenig=1)
