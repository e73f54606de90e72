"""Errors in numbers at age, against the change that each error makes when it is lived through."""

import numpy as np
import pytest

from shark_demog.core import cohorts

STEP, SPAWNING_TIME = 1e-7, 0.4
MORTALITY, FECUNDITY = np.array([[0.4, 0.3, 0.2, 0.1]]), np.array([[0, 1.0, 3, 5]])
FISHING = np.outer([0.2, 0.7, 0.4, 0.3], [0.1, 1, 0.8, 0.3])
START_ERRORS, M_ERROR = np.array([[0.3, -0.2, 0.5, -0.4]]), 0.25
RECRUIT_ERRORS, F_ERRORS = [0.3, -0.5, 0.1, 0.6], [0.2, -0.4, 0.5, 0.1]


def lived(size):
    """Each year's numbers and spawning output, with this much of every error."""
    numbers, years = np.array([[100.0, 60, 30, 50]]) * np.exp(size * START_ERRORS), []
    for fishing, recruits, f in zip(FISHING, RECRUIT_ERRORS, F_ERRORS, strict=True):
        numbers[0, 0] = 100 * np.exp(size * recruits)
        z = MORTALITY * np.exp(size * M_ERROR) + fishing * np.exp(size * f)
        years.append((numbers, (numbers * FECUNDITY * np.exp(-SPAWNING_TIME * z)).sum()))
        left = (numbers * np.exp(-z))[0]
        numbers = np.array([[0, left[0], left[1], left[2] + left[3]]])
    return years


@pytest.mark.parametrize("knows_spawning", [False, True])
def test_errors_follow_each_cohort_into_the_plus_group(knows_spawning):
    base, moved, years = lived(0), lived(STEP), []
    for year, (numbers, spawning) in enumerate(base):
        error = np.log([moved[year][1] / spawning]) / STEP if knows_spawning else None
        known = np.array([[RECRUIT_ERRORS[year]], [F_ERRORS[year]]])
        years.append(cohorts.PastYear(numbers, FISHING[[year]], *known, error))
    found = cohorts.numbers_errors(
        START_ERRORS[None], years, MORTALITY, np.full((1, 1, 4), M_ERROR), FECUNDITY, SPAWNING_TIME
    )
    assert found[0] == pytest.approx(np.log(moved[-1][0] / base[-1][0]) / STEP, abs=1e-5)
