"""Stock Synthesis's stock-recruit curves, against their definitions."""

import math

import numpy as np
import pytest

from shark_demog.core.recruitment import FLOOR, SURVIVAL_BASED, Curve


def recruits(curve, spawning, factor=1):
    return curve.recruits(np.array([spawning]), np.array([factor]), np.zeros((1, 4)))[0]


@pytest.mark.parametrize(
    ("option", "shape", "share"),
    [
        (2, (1.5,), 0.2 * math.exp(1.5 * 0.8)),
        (3, (0.6,), 0.6),
        (4, (), 1),
        (5, (0.4, 0.1), 0.55),
        (6, (0.6,), 0.6),
        (7, (0.5, 1), 0.2 * 10**0.4),
        (8, (0.6, 1), 0.6),
        (9, (0.6, 1.3), 0.6),
        (10, (math.log(0.6), math.log(0.005)), 0.6),
    ],
)
def test_each_curve_at_the_unfished_level_and_at_a_fifth_of_it(option, shape, share):
    curve = Curve(option, 100, 1000, shape)
    found = [recruits(curve, spawning - FLOOR) for spawning in (1000, 200)]
    assert found == pytest.approx([100, 100 * share])


def test_the_survival_based_curve_has_a_floor_and_no_more_recruits_than_pups():
    curve = Curve(SURVIVAL_BASED, 100, 1000, (0.5, 1))
    assert recruits(curve, 0) == pytest.approx(0.1 * 0.1 ** (1 - 0.5 * 0.9999))
    assert recruits(curve, 50, factor=10) == pytest.approx(50.1)
