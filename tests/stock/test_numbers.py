"""Uncertain numbers, against the quantiles of scipy's distributions."""

import math

import numpy as np
import pytest
from scipy import stats

import shark_demog as sd
from shark_demog.stock.reading import numbers, yaml_reader
from shark_demog.stock.reading.numbers import Domain
from tests.samples import FULL, RAY, case, stock, write

P = np.array([0.025, 0.2, 0.5, 0.9, 0.975])
POSITIVE, SHARE = Domain(0), Domain(0, 1)


def number(text, domain=Domain()):  # noqa: B008
    return numbers.parse(yaml_reader.read(yaml_reader.readings(text)[0], "").tree, domain)


def through(low, high):
    return stats.lognorm(math.log(high / low) / 3.92, scale=math.sqrt(low * high))


def cut(distribution, low, high):
    below, above = distribution.cdf([low, high])
    return distribution.ppf(below + P * (above - below))


FORMS = [
    ("{value: 5, se: 2}", 5, stats.norm(5, 2).ppf(P)),
    ("{value: -5, cv: 20%}", -5, stats.norm(-5, 1).ppf(P)),
    ("{value: 5, sd: 2, min: 4, max: 9}", 5, cut(stats.norm(5, 2), 4, 9)),
    ("{value: 5, sd: 2, min: 5, max: 6.9}", 5, cut(stats.norm(5, 2), 5, 6.9)),
    ("{value: 5, sd: 2, min: 3.1, max: 5}", 5, cut(stats.norm(5, 2), 3.1, 5)),
    ("{min: 2, max: 6}", 4, stats.uniform(2, 4).ppf(P)),
    ("{dist: uniform, min: 2, max: 6, value: 3}", 3, stats.uniform(2, 4).ppf(P)),
    ("{dist: triangular, min: 2, value: 3, max: 6}", 3, stats.triang(0.25, 2, 4).ppf(P)),
    (
        "{dist: Log-normal, value: 5, cv: 0.75}",
        5,
        stats.lognorm(math.log(1.5625) ** 0.5, scale=4).ppf(P),
    ),
    ("{median: 4, cv: 0.75}", 4, stats.lognorm(math.log(1.5625) ** 0.5, scale=4).ppf(P)),
    ("{median: 4, log_sd: 0.5}", 4, stats.lognorm(0.5, scale=4).ppf(P)),
    ("{dist: lognormal, median: 4, log_sd: 2, max: 9}", 4, cut(stats.lognorm(2, scale=4), 0, 9)),
    ("{median: 4, log_sd: 0.5, min: 0.9}", 4, cut(stats.lognorm(0.5, scale=4), 0.9, 1e9)),
    ("{dist: beta, value: 0.4, sd: 0.2}", 0.4, stats.beta(2, 3).ppf(P)),
    ("{dist: beta, value: 6, sd: 2, min: 2, max: 12}", 6, stats.beta(2, 3, 2, 10).ppf(P)),
    ("{value: 166, ci: [161, 171]}", 166, stats.norm(166, 10 / 3.92).ppf(P)),
    ("{value: 20, ci: [10, 31]}", 20, stats.norm(20, 21 / 3.92).ppf(P)),
    ("{value: 20, ci: [9, 30]}", 20, stats.norm(20, 21 / 3.92).ppf(P)),
    ("{value: 20, ci: [10, 31.1]}", 20, through(10, 31.1).ppf(P)),
    ("{value: 0.2, ci: [0.2, 0.3]}", 0.2, through(0.2, 0.3).ppf(P)),
    ("{value: 0.3, ci: [0.2, 0.3]}", 0.3, through(0.2, 0.3).ppf(P)),
    ("{value: 20, ci: [10, 40], max: 30}", 20, cut(through(10, 40), 0, 30)),
    ("{dist: normal, value: 20, ci: [10, 40]}", 20, stats.norm(20, 30 / 3.92).ppf(P)),
    ("{dist: lognormal, value: 20, ci: [10, 30]}", 20, through(10, 30).ppf(P)),
    # The third and fourth lean the other way: the mirror images of lognormals.
    ("{value: 0, ci: [-10, 20]}", 0, through(10, 40).ppf(P) - 20),
    ("{value: 10, ci: [0, 30], max: 20}", 10, cut(through(10, 40), 0, 30) - 10),
    ("{value: -20, ci: [-40, -10]}", -20, -through(10, 40).ppf(1 - P)),
    ("{value: 0.8, ci: [0.6, 0.9]}", 0.8, 1 - through(0.1, 0.4).ppf(1 - P)),
    (
        "{value: 80, ci: [60, 90], min: 70}",
        80,
        100 - through(10, 40).ppf(through(10, 40).cdf(30) * (1 - P)),
    ),
    ("{one_of: [3, 1, 2], weights: [1, 3, 12]}", 1.875, [1, 2, 2, 2, 3]),
    ("{one_of: [1, 2, 9], weights: [30%, 70%, 0], value: 2}", 2, [1, 1, 2, 2, 2]),
    ("{one_of: [10-20, 0-10], weights: [1, 3]}", 7.5, np.interp(P, [0, 0.75, 1], [0, 10, 20])),
]


@pytest.mark.parametrize(("text", "point", "quantiles"), FORMS, ids=[each[0] for each in FORMS])
def test_each_form_has_its_point_value_and_distribution(text, point, quantiles):
    read = number(text)
    assert read.value == pytest.approx(point)
    assert read.distribution.from_normal(stats.norm.ppf(P)) == pytest.approx(quantiles, abs=1e-9)
    drawn = read.distribution.sample(np.random.default_rng(1), 40_000)
    assert len(drawn) == 40_000
    for p, quantile in zip(P, quantiles, strict=True):
        assert np.mean(drawn < quantile) - 0.007 < p < np.mean(drawn <= quantile) + 0.007
    assert numbers.parse(read.as_written(), Domain()).distribution == read.distribution


def test_rival_estimates_that_overlap_are_a_mixture():
    drawn = number("{one_of: [10 (2), 12 (1), 11]}").sample(np.random.default_rng(1), 40_000)
    assert (drawn.mean(), drawn.var()) == pytest.approx((11, (4 + 1 + 2) / 3), abs=0.04)


def test_a_number_drawn_alone_stays_within_its_domain():
    rng = np.random.default_rng(1)
    for text in ("0.5 (2)", "{one_of: [0.5, 0.5 (2)]}"):
        drawn = number(text, SHARE).sample(rng, 2000)
        assert (drawn.min(), drawn.max()) == pytest.approx((0, 1), abs=0.01)
    assert list(number("0.5").sample(rng, 2)) == [0.5, 0.5]


def test_a_beta_spans_the_values_that_its_key_may_take():
    assert number("{dist: beta, value: 0.5, sd: 0.1}", Domain(0.2, 1)).distribution[3:5] == (0.2, 1)


@pytest.mark.parametrize(
    "text",
    [
        "{value: 2}",
        "2 (0)",
        "2-2",
        "{one_of: [2, 2]}",
        "{one_of: [2, 3], weights: [1, 0]}",
        "{median: 2, log_sd: 0}",
        "{value: 2, se: 1, min: 2, max: 2}",
    ],
)
def test_a_spread_of_nothing_is_not_drawn(text):
    assert (number(text).value, number(text).distribution) == (2, None)


def test_a_beta_too_narrow_to_compute_is_not_drawn():
    narrow, wider = (number(f"{{dist: beta, value: 0.5, sd: {sd}}}") for sd in (4e-7, 6e-7))
    assert (narrow.distribution, wider.has_se) == (None, True)


@pytest.mark.parametrize(
    "typed",
    [
        "166 (95% CI 161.5-171)",
        "166 (95% CI: 161.5–171)",
        "166(95%CI 161.5 to 171)",
        "166 (95% CI 161.5, 171)",
        "166 (95% CI: 161.5, 171)",
        "166 (95 % CI = 161,5 - 171)",
        "'166 [95% C.I. 161.5; 171]'",
        "'166 (CI95 161.5,171)'",
        "{value: 166, ci: 161.5-171}",
    ],
)
def test_an_interval_as_papers_print_it(cli, typed):
    block = FULL.replace("{value: 166.23, se: 2.47}", typed)
    flow = f"{RAY}growth: {{linf: {typed}, k: 0.2}}"
    for arguments in (
        [write(block)],
        [write(flow, "b.yaml")],
        ["blacktip", f"--set=growth.linf={typed}"],
    ):
        linf = cli.json("show", *arguments)["inputs"]["growth"]["linf"]
        assert linf == {"value": 166, "ci": [161.5, 171]}


@pytest.mark.parametrize("limits", ["−3.1 to −2.2", "-3.1--2.2", "-3.1, -2.2", "–3.1 – –2.2"])
def test_an_interval_below_0(limits):
    assert number(f"−2.6 (95% CI: {limits})").as_written() == {"value": -2.6, "ci": [-3.1, -2.2]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1, 2]", "one_of"),
        ("{one_of: [1]}", "two or more"),
        ("{one_of: 1}", "should be a list"),
        ("{one_of: []}", "empty list"),
        ("{weights: [1, 2], value: 1}", "two or more"),
        ("{one_of: [1, 0]}", "0 is impossible here. Give a number above 0."),
        ("{one_of: [1, 2], weights: [1]}", "has 1 for 2 values"),
        ("{one_of: [1, 2], weights: [1, 2, 3]}", "has 3 for 2 values"),
        ("{one_of: [1, 2], weights: [2, -0.5]}", "negative"),
        ("{one_of: [1, 2], weights: [0, 0]}", "all 0"),
        ("{one_of: [1, 2], value: 2.1}", "outside one_of, 1 to 2"),
        ("{one_of: [2, 1], value: 0.9}", "outside one_of, 1 to 2"),
        ("{one_of: [1, 2, 4], value: 5}", "outside one_of, 1 to 4"),
        ("{one_of: [1, 2], se: 1}", "does not go with one_of"),
        ("{value: 4.5, ci: [5, 6]}", "5 to 6 does not hold the value, 4.5"),
        ("6.5 (95% CI 5-6)", "does not hold"),
        ("{value: 5, ci: [5, 5]}", "lower limit first"),
        ("{value: 5, ci: [1, 6, 7]}", "two limits"),
        ("{value: 5, ci: 4}", "two limits"),
        ("{value: 5, ci: [0, 5.09]}", "next to the value"),
        ("{value: 5, ci: [0.01, 26]}", "log SD above 2"),
        ("{value: 5, ci: [4, 6], se: 1}", "exactly one"),
        ("{ci: [4, 6]}", "has no value"),
        ("{dist: lognormal, value: 5, ci: [0, 20]}", "this lognormal"),
        ("{dist: beta, value: 0.5, ci: [0.4, 0.6]}", "this beta"),
        ("5 (4-6)", "95% CI"),
        ("5 (90% CI 4-6)", "95% CI"),
        ("{value: 5, log_sd: 0.3}", "mixes two forms"),
        ("{median: 5, sd: 0.3}", "mixes two forms"),
        ("{dist: normal, median: 5, log_sd: 0.3}", "mixes two forms"),
        ("{log_sd: 0.3}", "has no median"),
        ("{median: 0, log_sd: 0.3}", "median above 0"),
        ("{median: 5, log_sd: 2.01}", "above 2"),
        ("{median: 5, log_sd: -0.3}", "negative"),
        ("{dist: beta, value: 1, sd: 0.1}", "for shares"),
        ("{dist: beta, value: 0, sd: 0.1}", "for shares"),
        ("{dist: beta, value: 0.5, sd: 0.5}", "SD below 0.5"),
        ("{dist: beta, value: 3, sd: 2, min: 2, max: 6}", "SD below 1.73"),
        ("{dist: beta, value: 0.5, sd: 0.1, min: -1}", "impossible values"),
        ("{dist: gamma, value: 1, sd: 1}", "not known"),
        ("{value: 5, cv: 10}", "25% as 0.25"),
        ("{value: 0.05, cv: 25}", "25% as 0.25"),
        ("{dist: lognormal, value: 0.5, sd: 5}", "25% as 0.25"),
        ("{min: 3, max: 2}", "lower one first"),
        ("{dist: uniform, min: 1}", "takes min and max"),
        ("{dist: uniform, min: 1, max: 2, se: 1}", "takes min and max"),
        ("{value: 5, se: 1, max: 4}", "outside min and max"),
        ("{value: 5, se: 1, min: 6}", "outside min and max"),
        ("{value: 5, se: }", "has no value"),
        ("{value: -5, se: 1}", "impossible here"),
    ],
)
def test_bad_numbers(text, message):
    with pytest.raises(ValueError, match=message):
        number(text, POSITIVE)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2", ""),
        ("2 (0.5)", "SE 0.5"),
        ("1-3", "uniform, 1 to 3"),
        ("{value: 2, cv: 0.1, min: 1}", "CV 0.1, min 1"),
        ("2 (95% CI 1-3)", "95% CI 1 to 3"),
        ("{median: 2, log_sd: 0.3}", "lognormal, log SD 0.3"),
        ("{one_of: [1, 2], weights: [2, 2]}", "1 or 2, equally likely"),
        ("{one_of: [8 (1), 6], weights: [3, 1]}", "8 (SE 1) or 6, with weights 3 and 1"),
    ],
)
def test_a_spread_in_words(text, words):
    assert number(text).in_words == words


RIVALS = {"one_of": [1, 2], "weights": [3, 1]}


@pytest.mark.parametrize(
    ("before", "key", "value", "after"),
    [
        (RIVALS, ".weights", [1, 1], RIVALS | {"weights": [1, 1]}),
        (RIVALS, ".weights", None, {"one_of": [1, 2]}),
        (RIVALS, ".weights.0", 5, RIVALS | {"weights": [5, 1]}),
        (RIVALS, ".one_of.1", 3, RIVALS | {"one_of": [1, 3]}),
        (RIVALS | {"value": 2}, ".one_of", [2, 3], RIVALS | {"one_of": [2, 3], "value": 2}),
        (RIVALS, "", {"one_of": ["annual", "triennial"]}, {"one_of": [1, 3]}),
        ("2 (0.1)", ".one_of", [1, 3], {"one_of": [1, 3]}),
        ("2 (0.1)", ".ci", [1, 3], {"value": 2, "ci": [1, 3]}),
        ("2 (95% CI 1-3)", ".se", 0.1, {"value": 2, "se": 0.1}),
        ({"median": 2, "log_sd": 0.1}, ".value", 3, {"median": 3, "log_sd": 0.1}),
        ({"value": 2, "cv": 0.1}, ".median", 3, {"median": 3, "cv": 0.1}),
    ],
)
def test_a_setting_changes_one_part_of_a_number(before, key, value, after):
    content = stock(RAY).spec.as_data() | {
        "reproduction": {"litter_size": 4, "cycle_years": before}
    }
    changed = sd.load_stock(content, overrides={f"reproduction.cycle_years{key}": value})
    assert changed.inputs()["reproduction"]["cycle_years"] == after


def test_the_weights_of_estimators_are_not_those_of_a_number():
    weights = {"jensen_k": 3}
    content = stock(FULL).inputs() | {"scenarios": {"a": {"mortality": {"weights": weights}}}}
    merged = sd.load_stock(content, "a", {"mortality.weights": {"then_hoenig": 2}})
    assert merged.spec.mortality.weights == weights | {"then_hoenig": 2}


def test_a_whole_number_takes_no_spread(cli):
    message = cli.refusal("rmax", write(), "--set", "lifespan.max_age={one_of: [15, 20]}")
    assert "no spread" in message


def test_rival_lifespans_give_the_life_table_of_each():
    rivals = stock(RAY, maturity={"age": 8}, lifespan={"observed": {"one_of": [15, 30]}})
    found = sd.simulate(rivals, 1000).summary["rmax"]
    ends = [stock(RAY, maturity={"age": 8}, lifespan={"observed": years}) for years in (15, 30)]
    assert found[1:3] == pytest.approx([sd.rmax(each).life_table["rmax"] for each in ends])
    assert sd.sensitivity(rivals, 2000).variance_shares["rmax"] == pytest.approx(
        {"lifespan": 1}, abs=0.05
    )


def test_rival_parameters_of_one_curve_warn_unless_they_are_correlated():
    growth = {"linf": {"one_of": [160, 180]}, "k": {"one_of": [0.16, 0.1]}, "t0": -2}
    assert "linf with k, which mixes one study's" in " ".join(stock(FULL, growth=growth).warnings)
    assert stock(FULL, growth=growth | {"correlation": {"linf_k": -0.99}}).warnings == ()
    assert stock(FULL, growth=growth | {"k": "0.16 (0.01)"}).warnings == ()


@pytest.mark.parametrize(("value", "is_far"), [(2.8, True), (2.9, False), (4.5, False)])
def test_an_interval_whose_lognormal_is_far_from_its_value(value, is_far):
    litter = {"litter_size": f"{value} (95% CI 2-8)", "cycle_years": 1}
    warnings = " ".join(sd.simulate(stock(RAY, reproduction=litter), 1000).warnings)
    assert ("draws centre on 4, far" in warnings) == is_far


def test_the_recommended_case_has_its_point_values():
    found = sd.rmax(case("recommended")).life_table
    right = {"rmax": 0.075377, "net_reproductive_rate": 3.170359, "steepness": 0.442148}
    assert {name: found[name] for name in right} == pytest.approx(right, abs=5e-7)


@pytest.mark.parametrize("text", ["{value: 5, se: 2 x 10-1}", "5 (2 x 10-1)", "5 ± 2x10-1"])
def test_an_se_with_a_power_of_ten_is_no_interval(text):
    assert number(text).as_written() == {"value": 5, "se": pytest.approx(0.2)}


@pytest.mark.parametrize("text", ["{value: 5, se: x}", "{value: 5, sd: 4-6}"])
def test_a_spread_that_is_no_number(text):
    with pytest.raises(ValueError, match="not a finite number"):
        number(text)


@pytest.mark.parametrize(
    ("text", "sd"),
    [
        ("{value: 5, cv: 9.9}", 49.5),
        ("{value: 0.5, sd: 5}", 5),
        ("{value: 0, sd: 0.5}", 0.5),
        ("{dist: lognormal, value: 0.5, sd: 4.9}", 4.9),
        ("{dist: beta, value: 0.5, sd: 0.49}", 0.49),
        ("{value: 1000, sd: 1.5e-9}", 1.5e-9),
        ("{value: 1000, sd: 0.9e-9}", None),
        ("{value: 0, cv: 0.1}", None),
        ("5 (SD = 2)", 2),
    ],
)
def test_the_widest_and_narrowest_spreads(text, sd):
    found = number(text).distribution
    assert (found and found.sd) == (sd and pytest.approx(sd))


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("{value: 5, ci: [0.011, 26]}", [0.011, 26]),
        ("{value: 5, ci: [0, 5.11]}", [0, 5.11]),
        ("{dist: lognormal, value: 0.5, ci: [0.4, 0.6]}", [0.4, 0.6]),
        ("{value: 0.5, ci: [0.1, 0.6]}", [0.1, 0.6]),
    ],
)
def test_a_lopsided_interval_keeps_its_limits(text, limits):
    assert number(text).distribution.from_normal(np.array([-1.96, 1.96])) == pytest.approx(limits)


def test_text_of_over_100_characters_is_no_number():
    assert [bool(numbers.as_papers_print("1-" + "2" * n)) for n in (98, 99)] == [True, False]


def test_a_small_weight_and_an_unstated_one():
    assert number("{one_of: [1, 2], weights: [0.1, 0.3]}").value == pytest.approx(1.75)
    assert number("{one_of: [1, 2, 6]}").value == 3


def test_the_kinds_of_spread():
    read = [number(each) for each in ("1", "1-2", "1 (0.1)", "{one_of: [1, 2]}")]
    assert [each.has_se for each in read] == [False, False, True, False]
    assert [each.has_rivals for each in read] == [False, False, False, True]
    assert number("1") != number("1")  # each is an input of its own


@pytest.mark.parametrize(
    ("domain", "words"),
    [
        (Domain(0, 1), "above 0 and at most 1"),
        (Domain(0, 1, True, False), "at least 0 and below 1"),
    ],
)
def test_a_domain_in_words_and_a_range_that_reaches_its_ends(domain, words):
    assert (str(domain), number("0-1", domain).value) == (words, 0.5)
    with pytest.raises(ValueError, match="impossible values"):
        number("0-1.1", domain)


def test_words_for_a_cycle_and_a_sex_ratio():
    assert [numbers.cycle(each) for each in ("annual", "biennial", "triennial")] == [1, 2, 3]
    assert (numbers.sex_ratio("0.5:0.5"), numbers.sex_ratio("55%")) == (0.5, 0.55)
    with pytest.raises(ValueError, match="not a finite number"):
        numbers.sex_ratio("1:1:1")
