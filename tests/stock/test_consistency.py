"""Life histories on either side of impossible."""

import math

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.stock import biology
from shark_demog.stock.schema.fields import Choice, Values
from shark_demog.stock.validation import consistency
from tests.samples import simple
from tests.stock.test_schema import NO_BREEDING, RELATION, WHOLE, M

GIVEN = {M: "given", "mortality.given.rate": 0.1}
RULE = {"lifespan": {"observed": None, "theoretical": "five_half_lives"}}
BY_LENGTH = {"maturity": {"of": "length", "p50": 100, "p95": 210}}
ONE_YEAR = simple(0, age=1, lifespan=1)


@pytest.mark.parametrize(
    ("others", "key", "possible", "impossible", "words"),
    [
        (NO_BREEDING, "lifespan.observed", 0.5, 0.49, "limits are 1 and 600"),
        (RULE, "growth.k", 5 * math.log(2) / 599.9, 5 * math.log(2) / 600.1, "comes to 600.1 y"),
        (NO_BREEDING | GIVEN, "mortality.given.rate", 49.9, 50, "below 50"),
        ({M: "chen_yuan", "growth.linf": None, "growth.l0": None}, "growth.t0", -0.5, 0, "birth"),
        ({M: "charnov"}, "growth.t0", -0.5, 0, "no length at birth for charnov"),
        ({M: "chen_yuan"}, "growth.t0", -0.01, 0, "no length at birth for chen_yuan"),
        (BY_LENGTH, "maturity.p50", 61, 59, "not between"),
        (GIVEN | {"lifespan.plus_group": True}, "mortality.given.rate", [0, 0.1], [0.1, 0], "die"),
        ({"lifespan.observed": 9}, "reproduction.delay_years", 1, 2, "begins at age 10"),
        ({"maturity": {"model": "knife_edge", "age": 3}, "growth": None},
         "maturity.at_age", 1, 1.1, "at most 1"),
    ],
)  # fmt: skip
def test_a_limit(others, key, possible, impossible, words):
    assert sd.mortality(sd.load_stock(WHOLE, overrides=others | {key: possible})).combined
    with pytest.raises(sd.InputError, match=words):
        sd.load_stock(WHOLE, overrides=others | {key: impossible})


def test_the_fewest_offspring():
    def with_offspring(count):
        return sd.load_stock(ONE_YEAR, overrides={"reproduction.litter_size": 2 * count})

    assert with_offspring(1.5e-100).spec.reproduction
    with pytest.raises(sd.InputError, match="next to no offspring"):
        with_offspring(0.9e-100)


def test_too_many_offspring_are_not_called_too_few():
    def with_litter(b):
        relation = {"model": "exponential", "of": "age", "a": 2, "b": b}
        return sd.load_stock(ONE_YEAR, overrides={RELATION: relation})

    assert "its largest litter is" in " ".join(with_litter(230).warnings)
    with pytest.raises(sd.InputError) as refused:
        with_litter(230.5)  # e^230.26 is 1e100
    (problem,) = refused.value.problems
    assert problem.message.startswith("gives impossibly many offspring")


def test_a_given_m_of_0_may_be_chosen_at_random():
    settings = GIVEN | {M: "given,hoenig", "mortality.given.rate": 0}
    spec = sd.load_stock(
        WHOLE, overrides=settings | {"simulation.mortality.combine": "random"}
    ).spec
    life = biology.life_history(spec.simulated(), Values({Choice.ESTIMATOR: np.array([0, 1])}))
    assert all(rule.met.all() for rule in consistency.schedule_rules(spec.simulated(), life))


def test_a_given_m_of_0_at_some_ages_may_be_scaled():
    scale = {"mortality.scale_to": {"estimator": "jensen_k", "ages": [1, 30]}}
    life = sd.load_stock(WHOLE, overrides=GIVEN | scale | {"mortality.given.rate": [0, 0.4]})
    assert sd.mortality(life).combined[:2] == pytest.approx([0, 1.5 * 0.1])


def test_only_a_given_m_may_be_0():
    rates = np.array([[0, 0.1, -0.1, 0.1], [0.1, 0.1, 0.1, 50]])
    assert consistency.possible_mortality(rates).tolist() == [False, True, False, False]
    assert consistency.possible_mortality(rates, True).tolist() == [True, True, False, False]


@pytest.mark.parametrize(
    ("block", "key", "draws"),
    [
        ("growth", "l0", [199, 200]),
        ("growth", "birth_length", [199, 200]),
        ("maturity", "p95", [100, 7]),
    ],
)
def test_a_draw_may_break_what_the_point_values_meet(block, key, draws):
    spec = sd.load_stock(WHOLE, overrides={"growth.birth_length": 50}).spec
    values = Values({getattr(getattr(spec, block), key): np.array(draws, dtype=float)})
    rules = consistency.parameter_rules(spec, biology.life_history(spec, values))
    assert [rule.met.tolist() for rule in rules if not rule.met.all()] == [[True, False]]


def test_a_rule_explains_the_draw_that_it_is_asked_about():
    rule = consistency.Rule("k", np.zeros(3, bool), "is {}", np.array([1, 2, 3.14159]))
    assert [rule.explain(draw) for draw in range(3)] == ["is 1", "is 2", "is 3.142"]
    assert rule._replace(shown=np.ones(1)).explain(2) == "is 1"


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        ({"weight.b": "x", "lifespan.observed": 5}, ["weight.b", "maturity"]),
        ({"length.unit": "x", "lifespan.observed": 5}, ["length.unit"]),
        ({"lifespan.observed": "x", "maturity": {"p50": 598, "p95": 599}}, ["lifespan.observed"]),
        ({M: "pauly", "lifespan.observed": 5}, ["maturity", "mortality.estimators"]),
        ({M: "charnov", "growth.t0": 1, "lifespan.observed": 5}, ["growth.t0"]),
        ({M: "pauly", "reproduction.litter_size": 1e-110}, ["mortality.estimators"]),
    ],
)
def test_each_cause_is_told_once(settings, keys):
    with pytest.raises(sd.InputError) as refused:
        sd.load_stock(WHOLE, overrides=settings)
    assert [each.key for each in refused.value.problems] == keys


def test_a_misspelt_block_does_not_hide_the_errors_of_one_with_a_like_name():
    content = WHOLE | {"lifespan": {"observed": 5}}
    content["mortlity"] = content.pop("mortality")
    with pytest.raises(sd.InputError) as refused:
        sd.load_stock(content)
    assert {each.key for each in refused.value.problems} == {"mortlity", "mortality", "maturity"}


@pytest.mark.parametrize(("unit", "in_cm"), [("cm", 200), ("mm", 20), ("m", 20_000)])
def test_units_of_length(unit, in_cm):
    spec = sd.load_stock(WHOLE, overrides={"length.unit": unit}).spec
    assert biology.life_history(spec).traits.linf == pytest.approx([in_cm])


@pytest.mark.parametrize(
    "weight",
    [
        {"a": 1e-5, "b": 3},
        {"a": 1e-2, "b": 3, "unit": "g"},
        {"values": [2.16, 80]},
        {"values": [2160, 80_000], "unit": "g"},
    ],
)
def test_units_of_weight(weight):
    at_birth = sd.mortality(WHOLE | {"weight": weight}).weight_kg[0]
    assert at_birth == pytest.approx(1e-5 * 60**3)


def test_the_last_age_is_from_1_to_600():
    for years, ages in ((0.5, 2), (600, 601)):
        life = sd.load_stock(WHOLE, overrides=NO_BREEDING | {"lifespan.observed": years})
        assert sd.mortality(life).ages == tuple(range(ages))


def test_a_length_at_birth_is_converted_to_cm():
    growth = {"linf": 2000, "k": 0.1, "t0": -2, "birth_length": 500}
    spec = sd.load_stock(WHOLE | {"length": {"unit": "mm"}, "growth": growth}).spec
    assert biology.life_history(spec).traits.length[0] == pytest.approx([50])


def test_an_estimator_may_take_the_age_at_first_breeding():
    settings = {M: "jensen_maturity", "reproduction.delay_years": 2}
    ages = {"median": 8, "first_breeding": 10}
    for name, age in ages.items():
        subject = sd.load_stock(WHOLE, overrides=settings | {"mortality.maturity_age": name})
        assert sd.mortality(subject).combined[0] == pytest.approx(1.65 / age)


def test_a_litter_by_age_begins_at_age_0_unless_it_says():
    def rmax(**relation):
        settings = {"reproduction.litter_relation": {"model": "by_age"} | relation}
        return sd.rmax(sd.load_stock(WHOLE, overrides=settings)).life_table["rmax"]

    assert (
        rmax(values=[0] * 10 + [8])
        == rmax(values=[8], from_age=10)
        != rmax(values=[8], from_age=11)
    )


def test_maturity_by_age_begins_at_age_0_unless_it_says():
    def mature(**first):
        spec = sd.load_stock(WHOLE | {"maturity": {"values": [0, 0.4, 1]} | first}).spec
        return biology.life_history(spec).maturity.at(np.arange(5.0)[:, np.newaxis]).ravel()

    assert mature() == pytest.approx([0, 0.4, 1, 1, 1])
    assert mature(from_age=2) == pytest.approx([0, 0, 0, 0.4, 1])
