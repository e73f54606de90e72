"""Plans, and the highest level that meets a goal, on probabilities that are given."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from shark_demog.errors import InputError
from shark_demog.formats.ss3 import output
from shark_demog.projection import ceilings, risk, targets
from shark_demog.projection.plan import Plan, Policy, plan_of
from shark_demog.projection.risk import GOALS, FleetCatch, Rung
from shark_demog.projection.solving import solved
from shark_demog.results.result import provenance_of_data
from tests.projection import toy_ss3


def rung(level, *chances, **lists):
    return Rung(level, **{f"p_{goal}": chances for goal in GOALS} | lists)


def matrix(rungs, plan=None, name="run", warnings=(), notes=(), first=2021, **others):
    years = range(first, first + len(rungs[0].p_above_msy))
    origin = provenance_of_data(name, name, warnings, notes)
    others = {"sd_method": "covariance"} | others
    return risk.conclude(origin, "built_in", plan or Plan(), years, rungs, **others)


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("tac", [0, 100_000], [100_001]),
        ("tac", [0], [-0.1]),
        ("tac", range(201), range(202)),
        ("tac", [1], []),
        ("catch", [1e9], [1.01e9]),
        ("f", [100], [100.1]),
        ("years", 500, 501),
        ("years", 4, 3),
        ("interim_years", 0, -1),
        ("interim_catch", [0] * 24, [0] * 25),
        ("average_years", 1, 0),
        ("probability", 0.01, 0),
        ("probability", 0.99, 1),
        ("msst", 1, 1.01),
        ("msst", 0.01, 0),
        ("distribution", "lognormal", "gamma"),
    ],
)
def test_the_limits_of_a_plan(name, good, bad):
    plan_of(**{name: good})
    with pytest.raises(InputError, match=name):
        plan_of(**{name: bad})


def test_a_plan_may_be_of_one_year():
    assert plan_of(years=1, interim_years=0).shares()[:, -1].tolist() == [2]


def test_interim_years_take_the_known_tonnes_or_else_the_recent_catch():
    known = plan_of(catch=[400, 100], interim_catch=[50, 300], years=3)
    assert known.shares(200).tolist() == [[0.25, 0.25], [1.5, 1.5], [0.5, 2]]
    assert known.in_words(2020, 200).endswith(
        "2016-2020, 200.0 t a year in all, and any catch in tonnes is shared among the fleets as "
        "that was. The TAC applies from year 3 of the projection, after 50 t and 300 t until then."
    )
    at_f = plan_of(f=[0.5], interim_years=1, years=2)
    assert (at_f.shares().tolist(), at_f.at_f.tolist()) == ([[1], [0.5]], [False, True])
    assert at_f.in_words(2020).startswith("The recent catch is")
    assert at_f.in_words(2020).endswith("after the recent catch until then.")
    assert Plan().in_words(2020).startswith("100% is each fleet's")
    assert Plan().in_words(2020).endswith("year 4 of the projection, after 100% until then.")


def test_the_recent_catch_is_the_mean_of_the_last_years_of_data():
    catches = {(2018, 1, 1): 90, (2019, 1, 1): 0.2, (2020, 1, 1): 0.4, (2021, 1, 1): 90}

    def mean(years, more):
        return Plan(average_years=years).mean_catch(catches | more, 2018, 2020, "run")

    assert mean(2, {(2020, 1, 2): 0}) == pytest.approx({(1, 1): 0.3, (1, 2): 0})
    assert mean(3, {}) == pytest.approx({(1, 1): 30.2})
    with pytest.raises(InputError, match="more than the 3 years"):
        mean(4, {})
    for bad in ({(2020, 1, 1): 0}, {(2020, 1, 2): -0.1}):
        with pytest.raises(InputError, match="has no catch"):
            mean(1, bad)


@pytest.mark.parametrize(
    ("policy", "level", "step"),
    [("tac", 7, 1), ("catch", 100, 1), ("catch", 99.99, 0.01), ("f", 0.357, 0.001)],
)
def test_an_answer_is_rounded_down_to_its_step(policy, level, step):
    policy = Policy(policy)
    assert policy.step(level) == step
    assert policy.rounded_down(level) == policy.rounded_down(level + 0.9 * step) == level


def test_a_level_in_words():
    assert Policy.F.phrase(0) == "an F of 0"
    assert Policy.F.phrase(1) == "an F of 1.0 times F at MSY"
    assert Policy.F.phrase(2) == "an F of 2 times F at MSY"
    assert Policy.CATCH.phrase(1) == "a TAC of 1 t a year"
    assert Policy.CATCH.phrase(1200) == "a TAC of 1,200 t a year"
    assert Policy.TAC.phrase(50, up_to=True) == "a TAC of up to 50% of the recent catch"
    assert (Policy.F.header, Policy.CATCH.header) == ("F/F at MSY", "TAC")


@pytest.mark.parametrize(
    ("low", "widest", "recent"), [(400, 100, 500), (100, 50, 500), (0, 0.02, 500), (400, 60, None)]
)
def test_a_step_is_too_wide_beside_the_recent_catch_or_the_answer(low, widest, recent):
    plan = Plan([0, 100, 300], policy=Policy.CATCH)

    def warned(width, plan=plan):
        return any(targets.coarse_steps([[(low, 0.9), (low + width, 0.1)]], plan, recent))

    assert (warned(widest), warned(1.01 * widest)) == (False, True)
    assert not warned(2 * widest, plan._replace(solves=True))


def test_the_probabilities_of_two_correlated_ratios():
    point = Rung(0, biomass_ratio=(1.1,), f_ratio=(0.8,))
    b_sd, f_sd, rho = np.array([[0.2], [0.3], [-0.6]])
    found = risk.with_probabilities(point, b_sd, f_sd, Plan(msst=0.85), rho)
    green = multivariate_normal(cov=[[1, 0.6], [0.6, 1]]).cdf([0.5, 2 / 3])
    expected = [*norm.cdf([0.5, 2 / 3, 1.25]), green]
    assert [found.chances(goal)[0] for goal in GOALS] == pytest.approx(expected, abs=1e-4)


def test_a_joint_probability_is_held_to_the_lower_of_its_two_parts():
    parts = {"p_above_msy": (0.5, 0.9), "p_no_overfishing": (0.9, 0.6), "p_above_msst": (0.1, 0.1)}
    (found,) = matrix([rung(0, 0.8, 0.8, **parts)]).rungs
    assert (found.p_kobe_green, found.p_no_overfishing) == ((0.5, 0.6), (0.9, 0.6))
    assert found.held == dict.fromkeys(GOALS, ()) | {"kobe_green": (2021, 2022)}


@pytest.mark.parametrize(
    ("chances", "year", "is_rising"),
    [
        ((0.8, 0.7), 2021, False),
        ((0.8, 0.6, 0.7), 2023, False),
        ((0.9, 0.5, 0.69), None, True),
        ((0.5, 0.69), None, True),
        ((0.1, 0.6, 0.5), None, False),
        ((0.5,), None, False),
    ],
)
def test_the_year_from_which_a_goal_stays_met(chances, year, is_rising):
    result = matrix([rung(0, *chances), rung(10, *chances)])
    assert result.rungs[0].first_year["above_msy"] == year
    assert ("ends at 69% and is still rising" in " ".join(result.notes)) == is_rising
    assert not matrix([rung(10, *chances)]).notes


def test_an_answer_in_tonnes_is_shared_among_the_fleets():
    fleets, plan = [FleetCatch("Line", "tonnes", 40)], Plan(policy=Policy.CATCH)
    result = matrix([rung(100, 0.9), rung(140, 0.1)], plan, fleets=fleets, recent_catch=400)
    assert (result.level_at_target["above_msy"], result.tac_at_target["above_msy"]) == (110, 27)
    assert result.catch_at_target["above_msy"] == pytest.approx({"Line": 11})
    assert [each.tac_percent for each in result.rungs] == [25, 35]


@pytest.mark.parametrize(("m", "given", "msst"), [(0.2, None, 0.8), (1, None, None), (2, 0.5, 0.5)])
def test_the_threshold_is_one_less_m_unless_it_is_given(m, given, msst):
    assert risk.threshold(Plan(msst=given), np.array([m])).msst == msst


@pytest.mark.parametrize(
    ("chance", "answer", "rounds"),
    [
        (lambda level: norm.sf(level, 700, 300), 542, 2),  # 700 less 0.524 SDs
        (lambda level: float(level < 333.5), 333, 12),
        # Normal scores mislead here, and the search is still no slower than halving 1,000 t.
        (lambda level: 1 if level < 333.5 else 0.699, 333, 10),
        (lambda level: 0.7 if level < 1190.5 else 0, 1190, 10),
    ],
)
def test_a_search_finds_the_highest_whole_level_in_a_few_rounds(chance, answer, rounds):
    asked = []

    def trial(levels):
        asked.append(levels)
        return np.array([[chance(level)] * 4 for level in levels])

    plan = Plan(policy=Policy.CATCH, solves=True)
    result = matrix([rung(level, chance(level)) for level in (200, 1200)], plan)
    found = solved(replace(result, trial=trial))
    assert (found.level_at_target, found.solved) == (dict.fromkeys(GOALS, answer), True)
    assert len(asked) <= rounds
    assert not solved(result).solved


@pytest.mark.parametrize("bottom", [0.27, 0.5, 0.93, 1.71, 3.3])
@pytest.mark.parametrize("slopes", [(0.1, 0.1), (0.1, 2), (2, 0.1)])
def test_a_ceiling_is_the_lowest_probability_of_any_smaller_level(bottom, slopes):
    def chance(levels):
        fall, rise = slopes
        return 0.3 + np.maximum(fall * (bottom - levels), rise * (levels - bottom))

    found = ceilings.sought(lambda levels: chance(levels).reshape(-1, 1, 1), np.array([4]))
    levels = np.r_[0, bottom * np.array([0.5, 0.9, 1.001, 1.1]), 4]
    limits = found.at(levels).ravel()
    assert np.isnan(limits[0])
    assert (limits[1:3] >= chance(levels[1:3])).all()
    assert limits[3:] == pytest.approx(0.3 - 0.001, abs=0.001 + 1e-9)


@pytest.mark.parametrize(
    ("bottom", "fall", "rise"),
    [(1.9, 0.5, 0.5), (1.71, 2, 0.5), (2.05, 0.1, 0.5), (2.2, 0.02, 0.02)],
)
def test_a_lowest_point_is_found_between_equal_probabilities_or_uneven_steps(bottom, fall, rise):
    def table(levels):
        chances = 0.3 + np.maximum(fall * (bottom - levels), rise * (levels - bottom))
        return chances.reshape(-1, 1, 1)

    assert 0.296 <= ceilings.sought(table, np.array([4])).at([4]).item() <= 0.3 + 1e-9


def test_a_level_with_no_last_probability_counts_as_0():
    rungs = [rung(0, 0.9, 0.8, p_above_msst=None), rung(10, 0.9, valid=False)]
    assert risk.last_year(rungs).tolist() == [[0.8, 0.8, 0, 0.8], [0, 0, 0, 0]]


def test_a_whole_percent_is_not_lost_to_rounding():
    found = risk.at_targets({"above_msy": 0.29}, Policy.CATCH, 1, None)
    assert found["tac_at_target"] == {"above_msy": 29}


def test_only_one_policy_may_be_given():
    with pytest.raises(InputError, match="each set the policy"):
        plan_of(tac=[10], f=[1])


def test_a_lowest_point_just_before_a_collapse_is_found():
    def table(levels):
        chances = np.where(levels < 1.15, 0.3 + abs(levels - 1.1), np.nan)
        return chances.reshape(-1, 1, 1)

    assert ceilings.sought(table, np.array([1.14])).at([1.14]) == pytest.approx(0.3, abs=0.002)


def test_a_level_on_a_node_of_the_search_is_held_only_by_smaller_ones():
    limits = ceilings.Ceilings(np.array([0, 0.3, 0.6]), np.array([0.9, 0.5, 0.1]))
    assert limits.at([0.3, 0.1 + 0.2, 0.3001]).tolist() == [0.9, 0.9, 0.5]


@pytest.mark.parametrize("bottom", [0.45, 0.97, 1.13, 2.2, 2.7])
@pytest.mark.parametrize("slopes", [(0.1, 0.1), (0.02, 0.5), (0.2, 0.01)])
def test_a_ceiling_does_not_depend_on_the_highest_level_that_is_asked_for(bottom, slopes):
    def table(levels):
        lines = np.outer([-slopes[0], slopes[1]], levels - bottom)
        return 0.3 + lines.max(axis=0).reshape(-1, 1, 1)

    levels = bottom * np.array([0.6, 0.9, 0.99, 1.01, 1.1])
    alone = [ceilings.sought(table, np.array([each])).at([each]).item() for each in levels]
    assert alone == pytest.approx(ceilings.sought(table, np.array([9])).at(levels).ravel())


def test_the_recent_tonnes_are_those_of_the_last_years_of_a_report(tmp_path):
    report = toy_ss3.make(tmp_path / "run") / "Report.sso"
    for year, tonnes in ((2011, 900), (2019, 70), (2020, 110)):
        report.write_text(
            report.read_text().replace(f"{year} TIME 1 100 60", f"{year} TIME 1 100 {tonnes}")
        )
    found = [Plan(average_years=n).recent_tonnes(output.read(report).report) for n in (1, 3, 10)]
    assert found == pytest.approx([110 + 30, 80 + 30, 150 + 30])  # the anglers' fish weigh 30 t
