"""The choices that a report tries, and what it says of each scenario."""

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.reporting.choices import alternatives
from tests.reporting.test_methods import GROWTH, UNREAD, m, report
from tests.samples import simple

DRAWS = 1000


def choice(name, changes):
    stock = sd.load_stock(simple() | changes)
    tried = [work() for work in alternatives(stock, sd.simulate(stock, DRAWS), DRAWS)]
    return next(each for each in tried if each.name == name)


def scenario(changes, base=None):
    return choice("other", (base or {}) | {"scenarios": {"other": changes}})


def test_a_scenario_says_how_it_differs():
    scenarios = {
        "same": {"notes": "Use --set."},
        "old": {"notes": "Older.", "lifespan": {"observed": "40 (2)", "plus_group": True}},
        "long": {
            "mortality": {"given": {"rate": [0.2] * 31}},
            "maturity": None,
            "reproduction": None,
        },
        "hard": {"mortality": {"given": {"rate": "0.3 (0.05)"}}, "simulation": {"keep": "growing"}},
    }
    found = {each.name: each for each in report({"scenarios": scenarios}).choices}
    assert (found["same"].remarks, found["same"].in_words) == (("It has the same inputs.",), "")
    assert (
        found["old"].in_words
        == "With the observed lifespan set to 40 years (SE 2) and a plus group. "
        "Older."
    )
    assert "With other values of the given M by age." in found["long"].in_words
    assert "other mortality.given.rate" in found["long"].remarks[0]
    assert "no maturity" in found["long"].remarks[0]
    assert found["hard"].remarks[1].startswith("Only draws that grow")
    assert found["hard"].remarks[2].startswith("Warning: ")
    assert "% of those draws" in found["hard"].in_words


def test_the_choices_are_those_that_the_stock_has_not_made():
    def names(changes):
        return [
            each.name for each in report(changes).choices if each.kind in ("error", "steepness")
        ]

    assert names({}) == ["r0", "plus_group"]
    assert names({"mortality": {"estimators": ["pardo"]}}) == ["published", "r0", "plus_group"]
    made = {"methods": {"alpha": "r0"}, "lifespan": {"observed": 30, "plus_group": True}}
    assert names(m("pardo", error=0.3) | made) == ["none", "r0_s0"]


@pytest.mark.parametrize(("ages", "tried"), [("all", ["adult"]), ("adult", []), ([2, 9], [])])
def test_only_a_scaling_over_all_ages_is_tried_over_adult_ages(ages, tried):
    choices = report(m("charnov", scale_to={"estimator": "pardo", "ages": ages})).choices
    assert [each.name for each in choices if each.kind == "scaling"] == tried


def test_a_scenario_is_a_choice_unless_it_is_reported_with_the_same_settings():
    tree = simple() | {"scenarios": {name: {"lifespan": {"observed": 25}} for name in "abc"}}
    file = sd.load_stock(tree).file
    changed = sd.load_stock(tree, "b", {"maturity.age": 6})
    first, *_ = sd.report([file.resolve(), file.resolve("a"), changed], draws=DRAWS)
    assert [each.name for each in first.choices if each.kind == "scenario"] == ["b", "c"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"growth": {"t0": None, "l0": 40}}, "the length at age 0 set to 40 cm"),
        ({"mortality": {"given": {"rate": 0.2}}}, "the given M set to 0.2 per year"),
        ({"weight": {"unit": "g"}}, "the weight coefficient set to 0.001 g, from cm"),
    ],
)
def test_one_changed_number_or_unit_is_put_in_words(changes, words):
    assert scenario(changes, GROWTH | {"weight": {"a": 1e-3, "b": 2}}).changes == (words,)


# Eleven numbers that a scenario can change, each with its value there.
NUMBERS = {
    "growth.linf": 210,
    "growth.k": 0.11,
    "growth.t0": -2.1,
    "weight.a": 2e-5,
    "weight.b": 2.9,
    "maturity.age": 6,
    "maturity.at_age": 0.9,
    "reproduction.litter_size": 3,
    "reproduction.cycle_years": 2,
    "reproduction.delay_years": 1,
    "lifespan.observed": 25,
}


@pytest.mark.parametrize(
    ("count", "last_words", "last_key"),
    [
        (10, "the time from maturity to first birth set to 1 year", "weight.b: 2.9."),
        (11, "2 other changed inputs", "2 other changes."),
    ],
)
def test_past_ten_changes_nine_are_named_and_the_rest_are_counted(count, last_words, last_key):
    changes = {}
    for key, value in [*NUMBERS.items()][:count]:
        block, name = key.split(".")
        changes.setdefault(block, {})[name] = value
    found = scenario(changes, GROWTH | {"weight": {"a": 1e-5, "b": 3}})
    assert found.changes[8:] == ("the breeding cycle set to 2 years", last_words)
    assert found.remarks[0].split("; ")[9:] == [last_key]


@pytest.mark.parametrize(("first", "is_shown"), [(0.2, True), (0.25, False)])
def test_a_list_is_spelled_out_up_to_120_characters(first, is_shown):
    """Each of the 24 rates takes five characters with its comma or bracket, but 0.25 takes six."""
    rates = [first, *[0.1] * 23]
    remark = scenario({"mortality": {"given": {"rate": rates}}}).remarks[0]
    expected = f"mortality.given.rate: {rates}" if is_shown else "other mortality.given.rate"
    assert remark == f"It has {expected}."


def test_a_scenario_that_cannot_be_run_gives_the_cause_without_the_advice():
    found = scenario({"lifespan": {"observed": 2}})
    assert found.remarks == (
        "It could not be run (maturity: breeding begins at age 5, after the last age).",
    )
    assert found.point == {"rmax": None, "steepness": None}


@pytest.mark.parametrize("age", [5, "4-6"])
def test_a_scenarios_own_warning_is_passed_on_whether_or_not_it_has_draws(age):
    found = scenario({"lifespan": {"observed": 500}}, {"maturity": {"age": age}})
    assert found.in_words == (
        "With the observed lifespan set to 500 years. Observed lifespan is 500 years, which only "
        "the late-maturing Greenland shark reaches."
    )
    assert found.remarks[1].startswith("Warning: lifespan.observed: is 500 years")


def test_a_warning_of_the_stock_itself_is_not_repeated_for_a_scenario():
    found = scenario({"maturity": {"age": 6}}, simple(lifespan=500))
    assert found.in_words == "With the age at maturity set to 6 years."
    assert found.remarks == ("It has maturity.age: 6.",)


def test_a_choice_has_intervals_only_if_its_life_table_is_uncertain():
    assert scenario(UNREAD).summary == {}
    assert scenario({"maturity": {"age": "4-6"}}).summary.keys() == {"rmax", "steepness"}


def test_a_report_has_draws_if_only_a_scenario_has_them():
    certain, drawn = (
        report({"scenarios": {"other": {"maturity": {"age": age}}}}) for age in (6, "4-6")
    )
    assert (certain.is_drawn, drawn.is_drawn, drawn.simulate.is_drawn) == (False, True, False)


@pytest.mark.parametrize(("share", "is_said"), [(0.4, False), (0.6, True)])
def test_a_scenario_says_so_if_most_of_its_draws_declined(share, is_said):
    """M is uniform, with this share of its range above the M at which R0 is 1."""
    roots = np.roots([*[1] * 26, 0, 0, 0, 0, -1])  # of s^5 + ... + s^30 = 1, in survival s
    critical = -np.log(max(each.real for each in roots if not each.imag))
    low = critical - 0.1 * (1 - share)
    rate = {"dist": "uniform", "min": float(low), "max": float(low + 0.1)}
    found = scenario({"mortality": {"given": {"rate": rate}}, "simulation": {"keep": "growing"}})
    assert ("The population declined in" in found.in_words) == is_said
