"""`project STOCK` against its slow twin, whose schedules are worked out here from the file."""

import math
from dataclasses import replace
from statistics import NormalDist, fmean, pstdev

import pytest

from tests.projection.slow_twin import Twin, root
from tests.samples import simple, write

CLOSE = 1e-6  # a search for a maximum finds F at MSY to about half of a double's digits
STANDARD_ERRORS = 4
DRAWS = 2001  # the median and the 30th percentile are then draws themselves

MORTALITY = [0.4, 0.3, 0.22, 0.18, 0.15]
SHARK = {
    "length": {"type": "FL", "unit": "cm"},
    "growth": {"linf": 200, "k": 0.2, "l0": 50},
    "weight": {"a": 1e-5, "b": 3.1, "unit": "kg"},
    "maturity": {"model": "logistic", "p50": 4, "p95": 6},
    "reproduction": {"litter_size": 12, "cycle_years": 2, "female_fraction": 0.45},
    "lifespan": {"observed": 14},
    "mortality": {"estimators": ["given"], "given": {"rate": MORTALITY}},
}


def length(age):
    return 200 - 150 * math.exp(-0.2 * age)


def logistic(z, p50, p95):
    return 1 / (1 + 19 ** ((p50 - z) / (p95 - p50)))


def shark(selected=lambda age: 1, oldest=14, **options):
    """The twin of SHARK. A female gives birth one year after she mates."""
    ages = range(oldest + 1)
    return Twin(
        mortality=[MORTALITY[min(age, 4)] for age in ages],
        fecundity=[logistic(age - 1, 4, 6) * 12 * 0.45 / 2 if age else 0 for age in ages],
        selectivity=[selected(age) for age in ages],
        weight=[1e-5 * length(age + 0.5) ** 3.1 for age in ages],
        **options,
    )


def simple_twin(mortality=0.1, age=5, lifespan=30, litter=2, from_age=0, **options):
    """The twin of `samples.simple`, whose catch is in numbers."""
    ages = range(lifespan + 1)
    return Twin(
        mortality=[mortality for _ in ages],
        fecundity=[litter / 2 if each >= age else 0 for each in ages],
        selectivity=[1 if each >= from_age else 0 for each in ages],
        weight=[1 for _ in ages],
        **options,
    )


def project(cli, content, biomass, f, tac, years, interim_years=0, *options):
    status = ("--biomass-ratio", biomass, "--f-ratio", f)
    plan = ("--tac", tac, "--years", years, "--interim-years", interim_years)
    return cli.json("project", write(content), *status, *plan, *options)


def assert_follows(level, path):
    assert level["biomass_ratio"] == pytest.approx(path.biomass_ratio, rel=CLOSE)
    assert level["f_ratio"] == pytest.approx(path.f_ratio, rel=CLOSE)


def near_shares(shares, draws=DRAWS):
    return pytest.approx(shares, abs=STANDARD_ERRORS * 0.5 / math.sqrt(draws))


def midpoints(low, high, count):
    return [low + (high - low) * (index + 0.5) / count for index in range(count)]


CASES = {
    "all ages": ({}, shark()),
    "from an age": ({"projection": {"from_age": 3}}, shark(lambda age: age >= 3)),
    "logistic in age": (
        {"selectivity": {"p50": 2, "p95": 5}},
        shark(lambda age: logistic(age, 2, 5)),
    ),
    "logistic in length": (
        {"selectivity": {"of": "length", "p50": 100, "p95": 140}},
        shark(lambda age: logistic(length(age), 100, 140)),
    ),
    "a dome": (
        {"selectivity": {"values": [0.1, 0.6, 1, 0.7, 0.3]}},
        shark(lambda age: [0.1, 0.6, 1, 0.7, 0.3][min(age, 4)]),
    ),
    "an age in place of the curve": (
        {"selectivity": {"p50": 2, "p95": 5}, "projection": {"from_age": 1}},
        shark(lambda age: age >= 1),
    ),
    "stated steepness": ({"projection": {"steepness": 0.4}}, shark(stated_steepness=0.4)),
    "catch in numbers": ({"weight": None}, replace(shark(), weight=[1] * 15)),
}


@pytest.mark.parametrize("case", CASES)
def test_every_year_of_every_catch_level(cli, case):
    blocks, twin = CASES[case]
    result = project(cli, SHARK | blocks, 0.7, 1.3, "0,60,105", 20, 2)
    assert result["msst"] == pytest.approx(twin.threshold)
    assert [level["tac_percent"] for level in result["rungs"]] == [0, 60, 105]
    for level in result["rungs"]:
        path = twin.project(0.7, 1.3, level["tac_percent"], 20, interim_years=2)
        assert_follows(level, path)
        assert level["p_above_msy"] == [ratio > 1 for ratio in path.biomass_ratio]
        assert level["p_above_msst"] == [ratio > twin.threshold for ratio in path.biomass_ratio]
        assert level["p_no_overfishing"] == [ratio < 1 for ratio in path.f_ratio]


def test_a_stated_threshold_replaces_the_one_from_mortality(cli):
    result = project(cli, SHARK, 0.4, 1, 0, 12, 0, "--msst", 0.55)
    above = [ratio > 0.55 for ratio in shark().project(0.4, 1, 0, 12).biomass_ratio]
    assert 0 < sum(above) < 12
    assert (result["msst"], result["rungs"][0]["p_above_msst"]) == (0.55, above)


def test_a_start_above_the_unfished_level(cli):
    twin = shark()
    assert 4 * twin.pups_at_msy > twin.unfished_pups
    level = project(cli, SHARK, 4, 0.5, 100, 12)["rungs"][0]
    assert_follows(level, twin.project(4, 0.5, 100, 12))


def test_f_stops_at_three_where_the_steady_catch_still_rises(cli):
    twin = shark(lambda age: age >= 11)
    assert twin.f_msy == 3
    level = project(cli, SHARK, 1.1, 0.3, 80, 8, 1, "--from-age", 11)["rungs"][0]
    assert_follows(level, twin.project(1.1, 0.3, 80, 8, interim_years=1))


def test_todays_catch_is_at_most_what_an_f_of_three_takes(cli):
    twin = shark()
    assert 50 * twin.f_msy > 3
    assert_follows(project(cli, SHARK, 1, 50, 10, 4)["rungs"][0], twin.project(1, 50, 10, 4))


def test_the_first_year_whose_catch_cannot_be_supplied(cli):
    for level in project(cli, SHARK, 0.7, 1.3, "250,400", 25, 2)["rungs"]:
        path = shark().project(0.7, 1.3, level["tac_percent"], 25, interim_years=2)
        assert (level["valid"], level["invalid_from"]) == (False, path.supplied.index(False) + 1)


def test_catch_levels_are_sorted_and_the_target_is_judged_in_the_last_year(cli):
    result = project(cli, SHARK, 0.7, 1.3, "100,0,75,50,50", 20)
    assert [level["tac_percent"] for level in result["rungs"]] == [0, 50, 75, 100]
    ends = [shark().project(0.7, 1.3, tac, 20).biomass_ratio[-1] for tac in (75, 100)]
    assert ends[0] > 1 > ends[1]
    # The probability falls from 1 to 0, and so passes 0.7 at 75 + 0.3 × 25 = 82.5.
    assert result["tac_at_target"]["above_msy"] == 82


def test_recruitment_noise_is_lognormal_with_a_mean_of_one(cli):
    """Females breed at age 1, so the second year's biomass rises with the first year's deviate."""
    life, sd = {"mortality": 0.5, "age": 1, "lifespan": 4, "litter": 4}, 0.8
    options = ("--recruitment-sd", sd, "-n", DRAWS)
    level = project(cli, simple(**life), 0.8, 1, 0, 2, 0, *options)["rungs"][0]
    twin = simple_twin(**life)

    def share_below(biomass):
        def excess(score):
            return twin.project(0.8, 1, 0, 2, sd=sd, scores=[score, 0]).biomass_ratio[1] - biomass

        return NormalDist().cdf(root(excess, -6, 6))

    assert share_below(level["biomass_ratio"][1]) == near_shares(0.5)
    assert share_below(level["biomass_ratio_at_probability"][1]) == near_shares(0.3)
    assert 1 - share_below(1) == near_shares(level["p_above_msy"][1])


def test_each_year_has_its_own_deviate_and_every_catch_level_meets_the_same(cli):
    """The unfished path of a single draw gives its deviates, and those give the fished path."""
    life, sd, years = {"mortality": 0.5, "age": 1, "lifespan": 4, "litter": 4}, 0.3, 12
    options = ("--recruitment-sd", sd, "-n", 1)
    unfished, fished = project(cli, simple(**life), 1.2, 0.6, "0,70", years, 0, *options)["rungs"]
    twin, scores = simple_twin(**life), []

    def excess(score):
        year = len(scores) + 1
        path = twin.project(1.2, 0.6, 0, year + 1, sd=sd, scores=[*scores, score, 0])
        return path.biomass_ratio[year] - unfished["biomass_ratio"][year]

    for _ in range(years - 1):
        scores.append(root(excess, -6, 6))
    assert 0.3 < pstdev(scores) < 2
    path = twin.project(1.2, 0.6, 70, years - 1, sd=sd, scores=scores)
    assert_follows({key: fished[key][:-1] for key in ("biomass_ratio", "f_ratio")}, path)


def test_an_uncertain_f_gives_the_statistics_of_the_twins_paths(cli):
    """A higher F today means less biomass and more F in every year, so draws keep their order."""
    level = project(cli, SHARK, 1.05, "0.4-1.8", 100, 8, 0, "-n", DRAWS)["rungs"][0]
    twin = shark()
    assert_follows(level, twin.project(1.05, level["f_ratio"][0], 100, 8))
    paths = [twin.project(1.05, f, 100, 8) for f in midpoints(0.4, 1.8, 200)]
    ends = [(path.biomass_ratio[-1], path.f_ratio[-1]) for path in paths]
    lower = level["biomass_ratio_at_probability"][-1]
    assert fmean(b > lower for b, _ in ends) == near_shares(0.7)
    shares = {
        "p_above_msy": fmean(b > 1 for b, _ in ends),
        "p_no_overfishing": fmean(f < 1 for _, f in ends),
        "p_above_msst": fmean(b > twin.threshold for b, _ in ends),
        "p_kobe_green": fmean(b > 1 and f < 1 for b, f in ends),
    }
    assert {key: level[key][-1] for key in shares} == near_shares(shares)
    # An SD's relative standard error is 1/√(2n) for a normal, and less for these flatter shapes.
    assert [level["biomass_ratio_sd"][-1], level["f_ratio_sd"][-1]] == pytest.approx(
        [pstdev(each) for each in zip(*ends, strict=True)],
        rel=STANDARD_ERRORS / math.sqrt(2 * DRAWS),
    )


def test_a_catch_level_is_invalid_once_most_draws_fall_short(cli):
    some, most = project(cli, SHARK, 1, "0.5-4", "60,200", 12, 0, "-n", 501)["rungs"]
    twin, today = shark(), some["f_ratio"][0]
    assert not all(twin.project(1, 3.5, 60, 12).supplied)
    middle = root(lambda f: twin.project(1, f, 60, 1).f_ratio[0] - today, 0.5, 4)
    assert_follows(some, twin.project(1, middle, 60, 12))
    assert most["invalid_from"] == twin.project(1, middle, 200, 12).supplied.index(False) + 1


def test_a_drawn_biomass_is_never_negative(cli):
    options = ("-n", DRAWS, "--probability", 0.9)
    level = project(cli, SHARK, "0.3 (0.5)", 1, 0, 1, 0, *options)["rungs"][0]
    cdf = NormalDist(0.3, 0.5).cdf
    found = (level["biomass_ratio"][0], level["biomass_ratio_at_probability"][0])
    assert [(cdf(each) - cdf(0)) / (1 - cdf(0)) for each in found] == near_shares([0.5, 0.1])


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_draw_ends_at_its_own_lifespan(cli, seed):
    """The threshold is from the mean of M over the draw's ages, and so tells its lifespan."""
    content = SHARK | {"lifespan": {"observed": {"dist": "uniform", "min": 9, "max": 20}}}
    result = project(cli, content, 0.8, 1.2, 70, 15, 1, "-n", 1, "--seed", seed)
    twins = [shark(oldest=oldest) for oldest in range(9, 21)]
    (twin,) = [each for each in twins if math.isclose(each.threshold, result["msst"])]
    assert_follows(result["rungs"][0], twin.project(0.8, 1.2, 70, 15, interim_years=1))


def test_draws_that_decline_unfished_are_left_out(cli):
    """The threshold is then 1 less the median M of the rest."""
    spread = {"dist": "lognormal", "value": 0.2, "cv": 0.8}
    result = project(cli, simple(spread), 0.8, 1, 0, 1, 0, "-n", DRAWS)
    variance = math.log(1 + 0.8**2)
    cdf = NormalDist(math.log(0.2) - variance / 2, math.sqrt(variance)).cdf
    growing = cdf(math.log(root(lambda m: simple_twin(m).unfished_pups - 1, 0.01, 1)))
    assert 0.7 < growing < 0.9
    assert cdf(math.log(1 - result["msst"])) / growing == near_shares(0.5, growing * DRAWS)


def test_the_threshold_is_from_the_median_of_a_skewed_mortality(cli):
    spread = {"dist": "triangular", "min": 0.05, "value": 0.05, "max": 0.25}
    result = project(cli, simple(spread, litter=8), 0.8, 1, 0, 1, 0, "-n", 10_000)
    rates = [0.25 - 0.2 * math.sqrt(share) for share in midpoints(0, 1, 1000)]
    assert fmean(rate < fmean(rates) for rate in rates) != near_shares(0.5, 10_000)
    assert fmean(rate < 1 - result["msst"] for rate in rates) == near_shares(0.5, 10_000)


def test_the_twins_plus_group_is_a_life_table_without_end():
    short = shark(lambda age: logistic(age, 2, 5), oldest=8, plus_group=True)
    schedules = (short.mortality, short.fecundity, short.selectivity, short.weight)
    endless = Twin(*(each + each[-1:] * 200 for each in schedules))
    assert short.f_msy == pytest.approx(endless.f_msy, rel=1e-8)
    ours, theirs = (twin.project(0.7, 1.3, 60, 15, interim_years=2) for twin in (short, endless))
    assert ours.biomass_ratio == pytest.approx(theirs.biomass_ratio, rel=1e-8)
    assert ours.f_ratio == pytest.approx(theirs.f_ratio, rel=1e-8)


@pytest.mark.parametrize(("from_age", "still_rises"), [(1, False), (18, True)])
def test_a_yield_with_no_peak_draws_a_warning(cli, from_age, still_rises):
    status = ("--biomass-ratio", 1, "--f-ratio", 0.1, "--from-age", from_age, "--tac", 0)
    warnings = cli.json("project", write(simple(0.1)), *status, "--years", 5)["warnings"]
    assert any("yield still rises" in each for each in warnings) == still_rises
