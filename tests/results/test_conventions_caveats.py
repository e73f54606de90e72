"""The chief caveat of a result with draws."""

import pytest

from shark_demog.results import conventions
from tests.samples import FULL, RAY, simple, stock


@pytest.mark.parametrize(
    ("content", "how"),
    [(FULL, "The recommended settings add it: --set"), (RAY, "Add it with --set")],
)
def test_how_to_draw_the_error_of_m(content, how):
    (caveat,) = conventions.error_left_out(stock(content).spec)
    assert how in caveat


def test_a_given_m_has_no_estimators_error_but_may_be_fixed():
    spec = stock(simple()).spec
    assert [each.text for each in conventions.of_draws(spec, None)] == [
        "M is the rate that was given."
    ]
    assert "the same in every draw" in conventions.of_draws(spec, None, m_is_fixed=True)[0].text


def test_two_estimators_are_combined_and_one_is_not():
    def has_two(estimators):
        drawn = {"mortality": {"combine": "min"}}
        spec = stock(FULL, mortality={"estimators": estimators}, simulation=drawn).spec
        return conventions.has_two_mortalities(spec)

    assert (has_two(["hoenig"]), has_two(["hoenig", "pardo"])) == (False, True)


@pytest.mark.parametrize(
    ("key", "drawn", "reader"),
    [
        ("longevity", "observed", "hoenig"),
        ("maturity_age", "first_breeding", "jensen_maturity"),
        ("temperature", 25, "pauly"),
        ("given", {"rate": 0.3}, "given"),
        ("gsi", 0.2, "hamel_gsi"),
    ],
)
def test_a_setting_makes_a_second_m_only_if_an_estimator_reads_it(key, drawn, reader):
    def has_two(estimator, changes):
        own = {"estimators": [estimator], "temperature": 20, "gsi": 0.1, "given": {"rate": 0.2}}
        spec = stock(FULL, mortality=own, simulation={"mortality": changes}).spec
        return conventions.has_two_mortalities(spec)

    assert has_two(reader, {key: drawn})
    assert not has_two(reader, {"error": 0.3})
    assert not has_two("jensen_k", {key: drawn})


@pytest.mark.parametrize(
    ("estimators", "words"),
    [(["hoenig"], "hoenig"), (["hoenig", "pardo"], "the lowest, at each age, of hoenig and pardo")],
)
def test_how_estimators_are_combined_is_said_from_two_of_them(estimators, words):
    spec = stock(FULL, mortality={"estimators": estimators, "combine": "min"}).spec
    assert conventions.mortality_note(spec) == f"M is {words}."
