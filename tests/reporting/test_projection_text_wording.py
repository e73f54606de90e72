"""A projection's methods say what its plan did, and keys and counts are put in words."""

from types import SimpleNamespace

import pytest

from shark_demog.formats.ss3.basis import MSY
from shark_demog.projection.plan import Plan, Policy
from shark_demog.projection.risk import GOALS, FleetCatch, Rebuilding, Rung
from shark_demog.reporting import projection_text, wording
from shark_demog.reporting.inputs import unreferenced
from shark_demog.results.remarks import Rank, Remark, Topic
from tests.samples import simple, stock


def projection(**changes):
    fields = {
        "method": "built_in",
        "years": tuple(range(2030, 2036)),
        "rungs": (Rung(0), Rung(50)),
        "plan": Plan(),
        "policy": Policy.TAC,
        "reference": MSY,
        "probability": 0.7,
        "target_status": dict.fromkeys(GOALS),
        "sd_method": "covariance",
        "distribution": "normal",
        "remarks": (),
        **dict.fromkeys(("members", "recent_catch", "fleets", "rebuilding", "version", "msst")),
        **dict.fromkeys(("subject", "draws", "sd_scaled", "solved")),
    }
    return SimpleNamespace(**fields | changes)


def noted(kind, rank=Rank.DETAIL):
    return {"remarks": [Remark("It is so.", kind, rank)]}


WHAT_IF, LADDER = {"method": "what_if"}, {"method": "ladder"}
TONNES, NUMBERS = ({"fleets": [FleetCatch("a", units, 1)]} for units in ("t", "thousands"))
RECENT = {"recent_catch": 1234.5}
LADDERS = {"members": [projection(**LADDER)] * 2}
MIXED = {"members": [projection(**LADDER, sd_method="stock_synthesis"), projection()]}
MET = {"target_status": dict.fromkeys(GOALS) | {"above_msy": "interpolated"}}

# Each phrase, a projection whose methods have it, and one whose methods do not.
PHRASES = [
    ("for six years, from 2030 to 2035.", {}, WHAT_IF),
    (
        "at three levels, from 0% to 9% of",
        {"rungs": [*map(Rung, (0, 5, 9))]},
        {"rungs": [Rung(50)]},
    ),
    ("A constant fishing mortality (F)", {"policy": Policy.F}, {}),
    ("Each TAC was shared", {}, {"policy": Policy.F}),
    ("mean dead catch from 2025 to 2029.", {}, WHAT_IF),
    ("The recent catch is", {}, MIXED),
    ("2029, 1,234.5 t a year in all.", RECENT, {}),
    ("catches in numbers at their mean weight", RECENT | NUMBERS, RECENT | TONNES),
    ("catches in numbers at their mean weight", RECENT | NUMBERS, NUMBERS),
    ("from 2033, with the recent catch taken", {}, {"plan": Plan(interim_years=0)}),
    ("it is 70% likely to be above the MSY level", {"rebuilding": Rebuilding(1, 2, 3, 4, 5)}, {}),
    ("Stock Synthesis 3.30 (", {"version": "3.30"}, {}),
    ("forecast module", LADDERS, MIXED),
    ("starts from the numbers at age", {}, WHAT_IF),
    ("It is so.", WHAT_IF | noted(Topic.METHOD), noted(Topic.METHOD)),
    ("It is so.", noted(Topic.OTHER), noted(Topic.OTHER, Rank.CAVEAT)),
    ("It is so.", WHAT_IF | noted(Topic.DRAWS), WHAT_IF | noted(Topic.DRAWS) | {"draws": 9}),
    ("It is so.", WHAT_IF | noted(Topic.DRAWS), WHAT_IF | noted(Topic.FILE)),
    ("at 40% SPR, which stands for", {"reference": "40% SPR"}, {}),
    ("at maximum sustainable yield", {}, {"reference": None}),
    ("measured as pup production", WHAT_IF, {}),
    ("size threshold, 0.850.", {"msst": 0.85}, {}),
    ("drawn 2,000 times", WHAT_IF | {"draws": 2000}, WHAT_IF),
    ("has no probabilities", {"sd_method": None}, {}),
    ("Stock Synthesis reports or the delta method", MIXED, {}),
    ("scaled to those of the assessment", {"sd_scaled": True}, {}),
    ("taken as lognormal", {"distribution": "lognormal"}, {}),
    ("green quadrant", {"target_status": {"kobe_green": "interpolated"}}, MET),
    ("those of two runs", MIXED, {}),
    (
        "only an upper limit",
        {"rungs": [Rung(0, held={"above_msy": (2035,)})]},
        {"rungs": [Rung(0, held={"above_msy": ()})]},
    ),
    ("with a 70% probability in the last year was found by linear interpolation", MET, {}),
    ("found by a search", MET | {"solved": True}, MET),
]


@pytest.mark.parametrize(("phrase", "having", "lacking"), PHRASES, ids=[p[0] for p in PHRASES])
def test_a_phrase_is_there_only_where_it_is_true(phrase, having, lacking):
    found = (projection_text.passages(projection(**each)) for each in (having, lacking))
    assert [phrase in " ".join(map(str, each)) for each in found] == [True, False]


def test_a_stock_files_projection_describes_its_biology_but_no_point_values():
    found = projection_text.passages(projection(**WHAT_IF, subject=stock(simple())))
    assert found[0].topic == "Life history"
    assert "Where a mean M is reported" not in " ".join(map(str, found))


def test_counts_below_ten_are_words():
    assert [*map(wording.counted, (1, 9, 10))] == ["one", "nine", "10"]


def test_a_symbol_keeps_its_case():
    texts = ("age", "a plus group", "rmax is", "k is", "Age at", "A ray", "M used", "F at", "SD")
    assert [*map(wording.capital, texts[:4])] == ["Age", "A plus group", "rmax is", "k is"]
    assert [*map(wording.small, texts[4:])] == ["age at", "a ray", "M used", "F at", "SD"]


def test_a_key_with_no_meaning_goes_by_its_block_or_its_last_part():
    keys = ("values", "weight.values.3", "mortality.given.rate.2", "a.b.max_age")
    assert [*map(wording.key_words, keys)] == [
        *("values", "the values of the length-weight relation", "the given M", "max age")
    ]


def test_the_gist_of_a_warning_is_its_first_clause_and_what_follows_from_it():
    assert wording.gist("The fit is poor: it has 3 rows.") == "The fit is poor."
    assert wording.gist("It is poor. It is wide. It is old.") == "It is poor. It is wide."


def test_a_reference_needs_both_the_author_and_the_year_of_its_source():
    sources = {"maturity": "One 2001; One 2002", "lifespan": "Two et al. (2001)"}
    block = {"references": ["One, A. 2001. A title."]}
    spec = stock(simple(), sources=sources, report=block).spec
    assert sorted(unreferenced(spec)) == ["One 2002", "Two et al. 2001"]
    assert unreferenced(stock(simple(), sources=sources).spec) == []


def test_an_equation_stays_in_one_piece_with_its_words():
    assert wording.Passage.of("", ["One.", "", "Two."]).sentences == ("One.", "Two.")
    assert len(wording.Passage.of("", ["So", wording.shown("x = 1")]).sentences) == 1


def test_a_finding_does_not_start_with_a_digit_and_leaves_out_a_later_key():
    assert wording.finding("3 rows are odd. So is cycle_years.") == "In all, 3 rows are odd."
    assert wording.key_words("reproduction.litter_relation.values") == (
        "the values of the litter size relation"
    )


@pytest.mark.parametrize(("draws", "said"), [(None, ["Last."]), (9, ["First.", "Second."])])
def test_the_last_note_on_draws_stands_alone_if_there_are_none_and_is_not_repeated(draws, said):
    texts = ["First.", "Second.", "Last."]
    remarks = [Remark(each, Topic.DRAWS) for each in texts]
    found = projection_text.passages(projection(**WHAT_IF, draws=draws, remarks=remarks))
    assert [each for each in found[-1].sentences if each in texts] == said
