"""Elasticities, the stable ages and reproductive values, against the matrix written out."""

import numpy as np
import pytest

from shark_demog.core import elasticity
from shark_demog.core.arrays import quietly
from shark_demog.stock.biology import life_history
from tests.samples import simple, stock

M = [0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1]
BIRTHS = {"to the end": [0, 0, 2, 2, 2, 2], "up to age 4": [0, 0, 2, 2, 0, 0]}


def dominant(matrix):
    values, vectors = np.linalg.eig(matrix)
    return values.real.max(), np.abs(vectors[:, values.real.argmax()])


@pytest.mark.parametrize("plus_group", [False, True])
@pytest.mark.parametrize("births", BIRTHS.values(), ids=BIRTHS)
@quietly
def test_each_is_what_the_eigenvectors_give(births, plus_group):
    """Caswell (2001): the elasticity to a(i, j) is a(i, j)·v(i)·w(j) / (λ·v·w)."""
    matrix = np.diag(np.exp(-np.array(M[1:6])), -1)
    matrix[0], matrix[-1, -1] = np.exp(-M[0]) * np.array(births), plus_group * np.exp(-M[6])
    (growth, w), (_, v) = dominant(matrix), dominant(matrix.T)
    expected = matrix * np.outer(v, w) / (growth * v @ w)

    content = simple(M, age=3, litter=4) | {"lifespan": {"observed": 6, "plus_group": plus_group}}
    content["reproduction"] |= {} if births[-1] else {"last_age": 4}
    life, r = life_history(stock(content).spec), np.log([growth])
    to_fertility = elasticity.to_fertility_by_age(life, r)
    assert to_fertility[1:, 0] == pytest.approx(expected[0])
    to_survival = elasticity.to_survival_by_age(life, r, to_fertility)
    assert to_survival[1:, 0] == pytest.approx(expected[1:].sum(axis=0))
    assert {k: x.item() for k, x in elasticity.by_stage(life, r, to_fertility).items()} == {
        "fertility": pytest.approx(expected[0].sum()),
        "juvenile_survival": pytest.approx(expected[1:, :2].sum()),
        "adult_survival": pytest.approx(expected[1:, 2:].sum()),
    }
    assert elasticity.stable_age(life, r[0]) == pytest.approx(w / w.sum())
    assert elasticity.reproductive_value(life, r[0]) == pytest.approx(v / v[0])


def test_the_oldest_hold_all_of_a_long_life_in_so_steep_a_decline_that_numbers_would_overflow():
    life = life_history(stock(simple(0.1, age=100, lifespan=400)).spec)
    assert elasticity.stable_age(life, -2.1)[-2:] == pytest.approx(-np.expm1(-2) * np.exp([-2, 0]))
