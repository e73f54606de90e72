import math

import pytest

import shark_demog as sd
from shark_demog.analysis.mortality import SMOOTHED_STRAYS
from tests.samples import FULL, stock


def given(*rates, **blocks):
    block = {"estimators": ["given"], "given": {"rate": list(rates)}}
    return {"lifespan": {"observed": len(rates) - 1}, "mortality": block} | blocks


def test_sizes_are_in_the_files_unit_and_in_kg():
    growth = {"linf": 2000, "k": 0.1, "t0": -2}
    weight = {"a": 1e-5, "b": 3, "unit": "g"}
    result = sd.mortality(given(0.2, 0.1, length={"unit": "mm"}, growth=growth, weight=weight))
    lengths = [2000 * (1 - math.exp(-0.1 * (age + 2))) for age in (0, 1)]
    assert result.length == pytest.approx(lengths)
    assert result.weight_kg == pytest.approx([1e-8 * each**3 for each in lengths])


def test_a_length_below_zero_is_left_out_and_a_small_one_is_not():
    result = sd.mortality(given(0.2, 0.1, growth={"linf": 20, "k": 0.1, "t0": 0.8}))
    assert result.length == (None, pytest.approx(20 * (1 - math.exp(-0.02))))
    assert result.weight_kg is None


def test_survival_in_place_of_m():
    result = sd.mortality(given(0.2, 0.1), survival=True)
    assert result.quantity == "survival"
    assert result.combined == pytest.approx([math.exp(-0.2), math.exp(-0.1)])


def test_with_no_lifespan_one_row_holds_for_all_ages():
    result = sd.mortality(
        stock(FULL, lifespan=None, reproduction=None, mortality={"estimators": ["jensen_k"]})
    )
    assert (result.ages, result.length, result.weight_kg) == ((0,), None, None)
    assert any("holds for all ages" in each for each in result.notes)
    assert not any("holds for all ages" in each for each in sd.mortality(stock(FULL)).notes)


def test_the_estimator_that_m_is_scaled_to_is_shown():
    block = {"estimators": ["peterson_wroblewski"], "scale_to": {"estimator": "hamel_cope"}}
    assert sd.mortality(stock(FULL, mortality=block)).estimators["hamel_cope"][0] == pytest.approx(
        0.3
    )


def test_other_estimators_are_added_when_asked_for_or_beside_a_given_m_with_no_lifespan():
    growth = {"growth": {"k": 0.2}}
    assert list(sd.mortality(given(0.2, 0.1, **growth)).estimators) == ["given"]
    asked = sd.mortality(given(0.2, 0.1, **growth), all_estimators=True)
    assert asked.estimators["jensen_k"] == pytest.approx([0.3, 0.3])
    assert not any("not a lifespan" in each for each in asked.notes)
    ended = growth | {"lifespan": {"max_age": 1}}
    assert "jensen_k" in sd.mortality(given(0.2, 0.1, **ended)).estimators
    estimated = sd.mortality(ended | {"mortality": {"estimators": ["then_k"]}})
    assert list(estimated.estimators) == ["then_k"]
    assert not any("not a lifespan" in each for each in estimated.notes)


def test_an_estimator_with_no_possible_m_is_left_out_but_a_given_zero_is_not():
    block = {"estimators": ["hamel_cope"], "given": {"rate": 0}}
    tree = {"growth": {"k": 34}, "lifespan": {"observed": 20}, "mortality": block}
    result = sd.mortality(tree, all_estimators=True)
    assert result.estimators["given"][0] == 0
    assert "jensen_k" not in result.estimators
    assert any("no plausible M for this stock: jensen_k" in each for each in result.notes)


def test_the_smoothed_curve_is_offered_only_within_35_percent():
    seen = set()
    for bump in (1, 1.3, 1.5, 1.7, 1.9, 2.2):
        result = sd.mortality(given(0.3, 0.25, 0.22, 0.2 * bump, 0.19, 0.18, 0.17))
        gap = max(abs(a / b - 1) for a, b in zip(result.smoothed, result.combined, strict=True))
        assert result.smoothed_fits == (gap <= 0.35) == (SMOOTHED_STRAYS not in result.notes)
        seen.add(result.smoothed_fits)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("block", "shapes"),
    [
        ({"estimators": ["charnov"]}, ("charnov",)),
        ({"estimators": ["charnov"], "scale_to": {"estimator": "hamel_cope"}}, ()),
        ({"estimators": ["jensen_k", "given"], "given": {"rate": 1.5 * 0.16}}, ()),
    ],
)
def test_an_estimator_stands_for_the_combined_m_only_if_alone_and_the_same(block, shapes):
    assert sd.mortality(stock(FULL, mortality=block)).scaled_shapes == shapes
