"""Which of a report's rows give each year's schedules."""

import numpy as np
import pytest

from shark_demog.errors import InputError
from shark_demog.formats.ss3 import schedules
from shark_demog.formats.ss3.schedules import Group
from tests.ss3.small import report

FEMALE, MALE = Group("1", "1", "1", "1"), Group("2", "2", "1", "1")
BIOLOGY = "Biology_at_age_in_endyr\nSex int_Age M Wt_Beg Mat*Fecund" + "".join(
    f"\n{sex} {age} 0.{sex} {age + 1} {age}" for sex in (1, 2) for age in range(3)
)


def mortality(*rows):
    lines = (f"\n{start} B {rate} {rate} {rate}" for start, rate in rows)
    return report("Natural_Mortality\nArea Sex Yr Beg/Mid 0 1 2" + "".join(lines), BIOLOGY)


def test_numbers_are_those_of_1_january_up_to_the_first_forecast_year():
    rows = "".join(f"\n1 {y} B {y} 1 2\n1 {y} M 9 9 9" for y in range(2016, 2023))
    groups, numbers = schedules.numbers(report(f"NUMBERS_AT_AGE\nSex Yr Beg/Mid 0 1 2{rows}"))
    assert groups == [FEMALE]
    assert {y: n.tolist() for y, n in numbers.items()} == {
        year: [[year, 1, 2]] for year in range(2017, 2022)
    }


def test_every_year_has_the_same_morphs_and_at_most_a_hundred():
    def groups(*counts):
        by_year = enumerate(counts, 2019)
        rows = "".join(f"\n{m} {year} B 1 1 1" for year, count in by_year for m in range(count))
        return schedules.numbers(report(f"NUMBERS_AT_AGE\nMorph Yr Beg/Mid 0 1 2{rows}"))[0]

    assert len(groups(100, 100)) == 100
    for counts in ((101, 101), (2, 1), (1, 2)):
        with pytest.raises(InputError, match="the same 1 to 100 morphs in every year"):
            groups(*counts)


def test_m_holds_from_the_last_year_that_lists_it_for_every_group():
    found = mortality(
        *[("0 1 2020", 9), ("1 1 2020", 0.3), ("1 2 2020", 0.4), ("1 1 2020", 8)],
        *[("1 1 2021", 0.5), ("1 2 2021", 0.6), ("1 1 2022", 7), ("1 1 2023", 0), ("1 2 2023", 0)],
    )
    rates = schedules.mortality(found, [FEMALE, MALE], range(2019, 2024))
    assert [each[:, 0].tolist() for each in rates] == [[0.3, 0.4]] * 2 + [[0.5, 0.6]] * 3
    platoon = FEMALE._replace(morph="7")
    assert schedules.mortality(found, [platoon], [2021])[0][0, 0] == 0.5


@pytest.mark.parametrize(
    ("rows", "rate"),
    [
        ([("1 2 2021", 9), ("1 1 2020", 0.3), ("1 1 2021", 0.4), ("1 1 2022", 0.5)], 0.4),
        ([("1 1 2019", 0.2), ("1 1 2020", 0.3)], 0.3),
        ([], 0.1),
    ],
)
def test_female_m_is_that_of_the_first_forecast_year(rows, rate):
    assert schedules.female_mortality(mortality(*rows)).tolist() == [rate] * 3


def test_older_releases_call_the_age_by_another_name():
    old = report(BIOLOGY.replace("int_Age", "Age"))
    assert schedules.end_year(old, "Wt_Beg", [MALE]).tolist() == [[1, 2, 3]]


def biology(*rows, weights="", groups=(FEMALE,)):
    """Each row is a factor, its fleet and year, and one value for all ages."""
    rows = [("dead_nums 1 2020", 0.2), ("dead*wt 1 2020", 3), *rows]
    lines = "".join(f"\n{start} 1 1 1 label {v} {v} {v}" for start, v in rows)
    found = report(f"AGE_SELEX{lines}", f"MEAN_BODY_WT(begin){weights}", BIOLOGY)
    return schedules.biology(found, groups, range(2020, 2023))


def test_rows_of_zeros_leave_the_last_schedules_in_force():
    fecundity = [("Fecund NA 2020", 0), ("Fecund NA 2021", 5), ("Fecund NA 2022", 0)]
    found = biology(*fecundity, weights="\n1 2020 1 0 0 0\n1 2021 1 7 7 7\n1 2022 1 0 0 0")
    assert [(b.fecundity[0, 2], b.weight[0, 2]) for b in found] == [(2, 3), (5, 7), (5, 7)]


@pytest.mark.parametrize(
    ("selected", "dead", "dead_weight"),
    [
        ([("sel_nums 1 2020", 0.4), ("sel*wt 1 2020", 4)], 0.4, 6),
        ([("sel_nums 1 2020", 0), ("sel*wt 1 2020", 0)], 0.8, 8),
        ([], 0.2, 3),
    ],
)
def test_the_share_of_selected_fish_that_die_carries_over(selected, dead, dead_weight):
    yearly = [("Asel2 1 2020", 9), ("Asel2 1 2021", 0.8), ("bodywt 1 2021", 10)]
    found = biology(*selected, *yearly, ("Asel2 1 2022", 0.5), ("bodywt 1 2022", 0))
    expected = [(0.2, 3), (dead, dead_weight), (dead, dead_weight)]
    both = [(each.selectivity[0, 0, 1], each.catch_weight[0, 0, 1]) for each in found]
    np.testing.assert_allclose(both, expected)


def test_each_morph_of_one_sex_needs_its_own_selectivity():
    assert biology(groups=[FEMALE._replace(morph="1")])[0].selectivity.shape == (1, 1, 3)
    with pytest.raises(InputError, match="AGE_SELEX dead_nums"):
        biology(groups=[FEMALE, FEMALE._replace(morph="2")])
