import math

import numpy as np
import pytest
from hypothesis import given

import shark_demog as sd
from shark_demog.core import elasticity, sobol
from shark_demog.stock.biology import life_history
from tests.core.test_euler_lotka import popbio_cases
from tests.samples import FULL, RAY, plausible, simple, stock, write


def test_against_popbio():
    for case, survival, fecundity in popbio_cases():
        life = life_history(stock(by_age(survival, fecundity)).spec)
        expected, r = case["popbio"], case["derived_from_popbio"]["r"]
        to_fertility = elasticity.to_fertility_by_age(life, r)
        matrix = np.array(expected["elasticities"])
        assert to_fertility[1:, 0] == pytest.approx(matrix[0], abs=1e-12)
        to_survival = elasticity.to_survival_by_age(life, r, to_fertility)[1:-1, 0]
        assert to_survival == pytest.approx(np.diag(matrix, -1), abs=1e-12)
        assert elasticity.stable_age(life, r) == pytest.approx(expected["stable_age"])
        assert elasticity.reproductive_value(life, r) == pytest.approx(
            expected["reproductive_value"]
        )


def by_age(survival, fecundity):
    litters = {"model": "by_age", "values": (2 * np.array(fecundity)).tolist()}
    return simple((-np.log(survival)).tolist(), age=1, lifespan=len(survival) - 1) | {
        "reproduction": {"litter_relation": litters, "cycle_years": 1, "delay_years": 0}
    }


def test_elasticities_match_finite_differences():
    rates, step = [0.4, 0.3, 0.2, 0.15, *[0.1] * 9], 1e-6
    result = sd.sensitivity(stock(simple(rates, age=4, lifespan=12)))

    def response(ages):
        """Of ln lambda, to raising ln survival at these ages."""
        raised = [rate - step * (age in ages) for age, rate in enumerate(rates)]
        return (
            sd.rmax(stock(simple(raised, age=4, lifespan=12))).life_table["rmax"] - result.rmax
        ) / step

    stages = {"fertility": [0], "juvenile_survival": [1, 2, 3], "adult_survival": range(4, 13)}
    assert result.elasticities == pytest.approx(
        {k: response(v) for k, v in stages.items()}, abs=1e-5
    )
    by_age = [response([age]) for age in result.ages]
    assert result.elasticities_by_age["survival"] == pytest.approx(by_age, abs=1e-5)


def test_stable_age_and_reproductive_value_are_the_eigenvectors():
    result = sd.sensitivity(stock(simple([0.5, 0.3, 0.1], age=2, lifespan=4)))
    matrix = np.diag(np.exp([-0.3, -0.1, -0.1]), -1)
    matrix[0, 1:] = math.exp(-0.5)
    growth = math.exp(result.rmax)
    assert matrix @ result.stable_age == pytest.approx(growth * np.array(result.stable_age))
    assert result.reproductive_value @ matrix == pytest.approx(
        growth * np.array(result.reproductive_value)
    )
    assert (sum(result.stable_age), result.reproductive_value[0]) == pytest.approx((1, 1))


@given(plausible())
def test_elasticities_sum_to_one(life):
    result = sd.sensitivity(stock(life))
    assert sum(result.elasticities.values()) == pytest.approx(1)
    assert sum(map(sum, result.elasticities_by_age.values())) == pytest.approx(1)


def test_the_only_uncertain_input_takes_the_whole_variance():
    shares = sd.sensitivity(stock(RAY), 2000).variance_shares
    assert shares == {name: {"maturity.age": pytest.approx(1)} for name in ("rmax", "steepness")}


def test_shares_of_a_known_function():
    first, second = np.random.default_rng(1).standard_normal((2, 2, 200_000))

    def f(a, b):
        return 2 * a + b + a * b  # variances of 4, 1 and 1

    found = sobol.shares(f(*first), f(*second), f(second[0], first[1]))
    assert found == pytest.approx((4 / 6, 5 / 6), abs=0.01)


def test_correlated_parameters_and_the_estimator_are_inputs(cli):
    result = cli.json("sensitivity", "smooth-hammerhead", "-n", 3000)
    assert result["variance_shares"]["rmax"].keys() == {
        "growth",
        "maturity",
        "lifespan",
        "estimator",
    }
    assert result["summary"]["fertility"]["lower"] < result["summary"]["fertility"]["upper"]
    assert any("different estimators of M" in note for note in result["notes"])


def test_each_estimator_alone():
    alone = sd.sensitivity(stock(FULL), 100).by_estimator["jensen_k"]
    table = sd.rmax(stock(FULL, mortality={"estimators": ["jensen_k"]})).life_table
    assert alone[:2] == pytest.approx((table["rmax"], table["steepness"]))


def test_the_answer_gives_the_range_of_rival_estimators_but_not_of_a_scaled_pair(cli):
    path = write()
    rates = [x.rmax for x in sd.sensitivity(path, 100).by_estimator.values() if x.used]
    said = f"each alone, give an rmax of {min(rates):.3f} to {max(rates):.3f}."
    assert said in cli("sensitivity", path, "-n", 100).words
    scaled = cli("sensitivity", path, "-n", 100, "--set", "mortality.scale_to.estimator=hoenig")
    assert "each alone" not in scaled.words


@pytest.mark.parametrize("plus_group", [False, True])
def test_elasticities_by_age_are_those_of_the_matrix(plus_group):
    lifespan = {"observed": 6, "plus_group": plus_group}
    result = sd.sensitivity(stock(simple([0.5, 0.2], age=3, litter=4), lifespan=lifespan))
    matrix = np.diag([math.exp(-0.2)] * 5, -1)
    matrix[0, 2:], matrix[5, 5] = 2 * math.exp(-0.5), plus_group * math.exp(-0.2)
    roots, right = np.linalg.eig(matrix)
    top = roots.real.argmax()
    each = (np.outer(np.linalg.inv(right)[top], right[:, top]) * matrix / roots[top]).real
    assert result.elasticities_by_age["fertility"] == pytest.approx(each[0])
    assert result.elasticities_by_age["survival"] == pytest.approx(each[1:].sum(axis=0))


def test_elasticities_of_draws_that_grow_sum_to_one():
    subject = stock(simple("0.05-0.3"), simulation={"keep": "growing"})
    found = sd.sensitivity(subject, 500)
    assert sum(found.summary[stage].mean for stage in found.elasticities) == pytest.approx(1)


def test_the_elasticities_of_a_kept_draw_are_at_its_own_rate_of_growth():
    lifespan = {"observed": 10, "plus_group": True}
    life = simple({"one_of": [0.1, 0.2, 0.6]}) | {"simulation": {"keep": "growing"}}
    found = sd.sensitivity(stock(life, lifespan=lifespan), 500).summary
    fast, slow = (
        sd.sensitivity(stock(simple(m), lifespan=lifespan)).elasticities for m in (0.1, 0.2)
    )
    for stage in fast:
        ends = sorted((fast[stage], slow[stage]))
        assert [found[stage].lower, found[stage].upper] == pytest.approx(ends)
