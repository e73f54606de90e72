"""The equations that the life history hands to the root finder, which forgives a wrong slope."""

import numpy as np
import pytest

from shark_demog.core import aggregated, life_table, mortality, roots

ALPHA, M = np.array([0.5, 3.0, 8.0, 20.0]), np.array([0.9, 0.3, 0.15, 0.05])
RECRUITS, YEARS = np.array([40.0, 0.01, 0.6, 0.3]), np.array([2.5, 9.0, 20.0, 60.0])


@pytest.mark.parametrize(
    ("module", "solve", "most_steps"),
    [
        (aggregated, lambda: aggregated.eberhardt(ALPHA, M, RECRUITS, YEARS), 6),
        (aggregated, lambda: aggregated.skalski(ALPHA, M, RECRUITS), 8),
        (aggregated, lambda: aggregated.dim(ALPHA, M), 5),
        (life_table, lambda: life_table.shape(np.array([0.1, np.exp(-1), 0.5, 0.9])), 7),
        (mortality, lambda: mortality.smoothed(np.array([0.5, 0.3, 0.22, 0.2, 0.19])), 5),
    ],
)
def test_each_has_its_own_slope_and_a_bracket(monkeypatch, module, solve, most_steps):
    steps = []

    def checked(function, low, high, start):
        rise = function(start + 1e-6)[0] - function(start - 1e-6)[0]
        assert function(start)[1] == pytest.approx(rise / 2e-6, rel=1e-5)
        assert np.all((low <= start) & (start <= high))
        assert np.all((function(low)[0] > 0) & (function(high)[0] < 0))
        return roots.decreasing_root(lambda x: steps.append(x) or function(x), low, high, start)

    monkeypatch.setattr(module, "decreasing_root", checked)
    with np.errstate(all="ignore"):
        assert np.isfinite(solve()).all()
    assert len(steps) <= most_steps


def test_the_slope_of_eberhardts_equation_at_its_false_root_is_minus_the_mean_adult_age(
    monkeypatch,
):
    monkeypatch.setattr(aggregated, "decreasing_root", lambda function, *_: function(-M)[1])
    with np.errstate(all="ignore"):
        slope = aggregated.eberhardt(ALPHA, M, RECRUITS, YEARS)
    lifespan = ALPHA + YEARS - 1
    assert slope == pytest.approx(-(ALPHA + lifespan) / 2)


def test_the_smoothed_curve_of_an_m_that_is_0_after_birth_or_has_one_age():
    with np.errstate(all="ignore"):
        assert list(mortality.smoothed(np.array([0.3, 0, 0]))) == [0.3] * 3
        assert list(mortality.smoothed(np.array([0.3]))) == [0.3]
