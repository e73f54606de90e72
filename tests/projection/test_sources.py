"""The Python function behind `project`."""

import doctest
from pathlib import Path

import pytest

from shark_demog.errors import InputError
from shark_demog.projection import sources
from shark_demog.projection.sources import project
from tests.projection import toy_ss3
from tests.samples import simple, write


def test_the_example_in_its_docstring():
    assert tuple(doctest.testmod(sources)) == (0, 2)


def test_it_tells_a_run_from_a_ladder(tmp_path):
    runs = [toy_ss3.make(tmp_path / f"tac_{percent}", percent) for percent in (50, 100)]
    theirs = project(tmp_path)
    ours = project(runs[1], tac=[50, 100], years=10, interim_years=0)
    assert (theirs.method, ours.method) == ("ladder", "built_in")
    assert ours.rungs[0].biomass_ratio == pytest.approx(theirs.rungs[0].biomass_ratio)


@pytest.mark.parametrize(
    ("place", "arguments"),
    [("tac_100", {"f_ratio": 1}), ("tac_100", {"draws": 10}), (".", {"tac": [0, 50]})],
)
def test_an_argument_that_cannot_apply_is_refused(tmp_path, place, arguments):
    toy_ss3.make(tmp_path / "tac_100")
    with pytest.raises(InputError, match=f"`{next(iter(arguments))}`: cannot apply"):
        project(tmp_path / place, **arguments)


def test_a_ban_on_retention_is_refused():
    with pytest.raises(InputError, match="`release_all`: cannot be projected") as refusal:
        project("sandbar", depletion=0.3, f=[1], release_all=True)
    assert "with a survival of 0.75, F at MSY becomes `f=0.25`" in str(refusal.value)


def test_a_ladder_takes_the_default_interim_years_and_no_others(tmp_path):
    toy_ss3.make(tmp_path / "tac_100")
    assert project(tmp_path, interim_years=3) == project(tmp_path)
    with pytest.raises(InputError, match="`interim_years`: cannot apply"):
        project(tmp_path, interim_years=4)


def test_a_run_may_be_named_by_one_of_its_files_and_a_stock_may_lie_beside_them(tmp_path):
    run = toy_ss3.make(tmp_path / "run")
    names = (run, run / "Report.sso", run / "absent.sso", write(simple(), run / "shark.yaml"))
    assert [sources.kind_of(each) for each in names] == ["run", "run", "stock", "stock"]


def test_percent_is_interpolated_unless_it_is_for_a_rebuilding_plan(tmp_path):
    run = toy_ss3.make(tmp_path / "run")
    plans = ({"tac": [0, 150]}, {"catch": [0, 135]}, {"tac": [0, 150], "target_year": 2026})
    assert [project(run, years=6, **each).solved for each in plans] == [False, True, True]


@pytest.mark.usefixtures("cli")
def test_a_folder_is_a_stock_only_if_it_has_a_stock_file_or_the_name_of_a_shipped_stock():
    for name in ("sandbar", "mine"):
        Path(name).mkdir()
    assert sources.kind_of("sandbar") == "stock"
    with pytest.raises(InputError, match=r"mine: has no Report\.sso, no ladder"):
        sources.kind_of("mine")
    write(simple(), "mine/shark.yaml")
    assert sources.kind_of("mine") == "stock"


def test_a_stock_cannot_be_pooled():
    with pytest.raises(InputError, match=r"^sandbar: is not the folder .* leave out `pool=True`"):
        project("sandbar", pool=True)


def test_a_projection_may_be_of_one_year(tmp_path):
    run = toy_ss3.make(tmp_path / "run")
    assert project(run, tac=[0], years=1, interim_years=0).years == (2021,)
    with pytest.raises(InputError, match="Give a whole number from 1 to 500"):
        project(run, years=0, interim_years=0)
