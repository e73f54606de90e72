"""Which ages the limits of a fishery keep and release, and what is said of them."""

import pytest

import shark_demog as sd
from shark_demog.stock import biology, selectivity
from shark_demog.stock.selectivity import Limits
from tests.samples import simple

IN_MM = simple(age=2, lifespan=4) | {
    "length": {"type": "FL", "unit": "mm"},
    "growth": {"values": [500, 700, 900, 1000, 1100]},
}


@pytest.fixture
def spec():
    return sd.load_stock(IN_MM).spec


@pytest.mark.parametrize(
    ("limits", "deadly", "kept"),
    [
        (Limits(), [1, 1, 1, 1, 1], [1, 1, 1, 1, 1]),
        (Limits(from_age=1, to_age=3), [0, 1, 1, 1, 0], None),
        (Limits(from_length=699, to_length=901), [0, 1, 1, 0, 0], None),
        (Limits(from_age=2, release_survival=0.75), [0.25, 0.25, 1, 1, 1], [0, 0, 1, 1, 1]),
        (Limits(to_age=1, release_survival=0.75, release_all=True), [0.25, 0.25, 0, 0, 0], [0] * 5),
    ],
)
def test_the_share_of_f_that_kills_and_the_ages_that_are_landed(spec, limits, deadly, kept):
    fishery = selectivity.fishery(spec, biology.life_history(spec), limits)
    assert fishery.selectivity.ravel().tolist() == deadly
    assert (fishery.selectivity * fishery.worth).ravel().tolist() == (kept or deadly)


@pytest.mark.parametrize(
    ("limits", "doubt"),
    [
        (Limits(from_length=500), None),
        (
            Limits(from_length=499),
            "the least length is below the length at birth, 500 mm FL, so it spares no age.",
        ),
        (Limits(from_length=1099), None),
        (Limits(from_length=1101), "the limits select no age at all."),
        (Limits(to_age=4), None),
        (Limits(to_age=3, release_survival=0.5), None),
        (Limits(to_age=4, release_survival=0.5), "the limits keep every age"),
        (Limits(to_age=4, release_survival=0.5, release_all=True), None),
    ],
)
def test_a_limit_that_spares_no_age_or_every_age(spec, limits, doubt):
    found = selectivity.doubts(spec, biology.life_history(spec), limits)
    assert [each.startswith(doubt) for each in found] == ([True] if doubt else [])


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        (Limits(), "All ages are fished alike, from birth."),
        (
            Limits(from_age=1, to_length=900),
            "Females are fished from age 1 and to 900 mm FL, as each year of age begins.",
        ),
        (
            Limits(from_length=700, release_survival=0),
            "Females are kept from 700 mm FL, as each year of age begins. The others meet the full "
            "F too, but are released, and 0% of them survive. Those that die are no part of the "
            "catch.",
        ),
        (
            Limits(release_survival=0.75, release_all=True),
            "All ages are fished alike, from birth. All that are caught are released, and 75% of "
            "them survive.",
        ),
    ],
)
def test_the_limits_in_words(spec, limits, words):
    assert selectivity.in_words(spec, limits) == words


def test_a_length_of_no_stated_kind_has_its_unit_alone():
    spec = sd.load_stock(IN_MM, overrides={"length.type": None}).spec
    assert "from 700 mm, as each" in selectivity.in_words(spec, Limits(from_length=700))
