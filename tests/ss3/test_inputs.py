"""The range of each setting in a model's inputs, and the places of their numbers."""

import pytest

from shark_demog.errors import InputError
from shark_demog.formats.ss3 import inputs, stream, text
from tests.projection import toy_ss3

FORECAST = toy_ss3.FORECAST.format(rows="2021 1 2 7.5\n2021 1 1 2\n2022 1 1 9")
TEXTS = {"starter": toy_ss3.STARTER, "forecast": FORECAST, "data": toy_ss3.DATA}


def read(kind, old="", new=""):
    assert old in TEXTS[kind]
    return getattr(inputs, kind)(TEXTS[kind].replace(old, new, 1), "file")


@pytest.mark.parametrize(
    ("kind", "old", "good", "bad", "meaning"),
    [
        ("starter", "0 # from par", ["0", "1"], ["-1", "2"], "start from the par file"),
        ("starter", "1 # detail", ["0", "3 -999"], ["-1", "4"], "detailed report"),
        ("starter", "0 # extra", ["500" + " 9" * 500 + " #"], ["-1 #", "501 #"], "number of extra"),
        ("starter", "2 # depletion basis", ["0", "102.1"], ["-1"], "depletion basis"),
        ("starter", "3 # F units", ["0", "4 1 9", "5 1 9"], ["-1", "6"], "F units"),
        ("starter", "2 # F basis", ["0"], ["-1"], "F basis"),
        ("forecast", "1 # benchmarks", ["0"], ["-1", "4"], "benchmarks"),
        ("forecast", "2 # MSY method", ["0", "5 1 -9999 1 1 1"], ["-1", "6"], "MSY method"),
        ("forecast", "2 # forecast type", ["-1", "5"], ["-2", "6"], "forecast type"),
        ("forecast", "3 # loops", ["1", "3"], ["0", "4"], "forecast loops"),
        ("forecast", "10 # years", ["0", "500"], ["-1", "501"], "forecast years"),
        ("forecast", "-1 -1 1 2", ["-1 -1 1 2"], ["-1 -1 0 2", "-1 -1 3 2"], "fleet relative F"),
        ("forecast", "\n999\n", ["\n999"], ["\n998", "\n1000"], "closing 999"),
        ("data", "2011 ", ["0 ", "9999 "], ["-1 ", "10000 "], "start year"),
        ("data", " 2020 ", [" 0 ", " 9999 "], [" -1 ", " 10000 "], "end year"),
        ("data", "2020 1 12", ["2020 24" + " 0.5" * 24], ["2020 0", "2020 25"], "seasons"),
        ("data", " 1 3\n", [], [" 1 0\n", " 1 201\n"], "number of fleets"),
        ("data", "3 1 1 2 0 S", ["4 1 1 2 0 S"], ["0 1 1 2 0 S", "5 1 1 2 0 S"], "fleet type"),
    ],
)
def test_the_range_of_a_setting(kind, old, good, bad, meaning):
    for new in good:
        assert read(kind, old, new)
    for new in bad:
        with pytest.raises(InputError, match=f"{meaning}.*cannot be right"):
            read(kind, old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1 # detail", "3 -101 15 -6 -999"),
        ("0 # extra years", "2 2015 2016"),
        ("3 # F units", "4 5 9"),
        ("3 # F units", "5 5 9"),
    ],
)
def test_the_starters_optional_numbers_leave_the_later_settings_in_place(old, new):
    found = read("starter", old, new)
    assert [each.value for each in (found.last_phase, found.depletion_basis)] == [10, 2]
    assert found.stream.text[found.f_basis.start :].startswith("2 # F basis")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2 # MSY method", "5\n1 # MEY units\n1 0.5 3 1\n-9999 1 1 1"),
        ("1 # benchmarks\n2 # MSY method\n0.4 0.4", "3 2 0.4 0.4 0.2"),
        ("2 # forecast type", "1"),
    ],
)
def test_the_forecasts_optional_numbers_leave_the_later_settings_in_place(old, new):
    found = read("forecast", old, new)
    assert (found.years.value, found.buffers, found.catch_in(2022)) == (10, [0.9], 9)


def test_a_wrong_number_is_named_by_its_line_with_blank_lines_counted():
    words = stream.Stream("\n# comment\n\n1,5", "data.ss")
    with pytest.raises(InputError, match=r"data\.ss, line 4, start year: '1,5' is not a number"):
        words.number("start year")


def test_a_model_of_one_fleet_in_two_seasons():
    rows = "2000 0 1 10 0.1  2000 2 1 3 0.1  2000 1 1 1 0.1  -999 1 1 2 0.1  -9999 0 0 0 0"
    found = inputs.data(f"2000 2000 2 6 6 2 1 2 30 1 1 1 -1 1 1 0 A {rows}", "")
    assert found.catches == {(2000, 1, 1): 6, (2000, 2, 1): 8, (-999, 1, 1): 2}
    assert (found.multiplied, found.with_own_f) == ([], [])


def test_a_years_catch_is_that_of_all_its_rows():
    assert [read("forecast").catch_in(year) for year in (2020, 2021, 2022)] == [0, 9.5, 9]


def test_the_rest_of_a_file_with_no_forecast_is_not_read():
    found = read("forecast", "2 # forecast type\n10", "-1 nonsense")
    assert (found.years.value, found.catches, found.has_caps) == (1, {}, False)


def test_one_allocation_group_is_a_cap():
    new = "1 1 -9999 -1 2021 1 -9999 0\n2 # catch"
    assert read("forecast", "-9999 -1\n2 # catch", new).has_caps


def test_a_list_ends_at_minus_9999_or_at_any_negative_year():
    assert len(stream.Stream("-9998 -9998.5", "").rows(1, "")) == 1
    assert read("forecast", "2021 0.9\n-9999 0", "0 0.9\n-1 0").buffers == [0.9]


def test_a_par_file_may_lose_all_its_forecast_deviations():
    par = "# Fcast_recruitments:\n 1 2\n# Fcast_impl_error:\n 3 4\n"
    assert inputs.par_with_more_years(par, "", -2) == par.replace("1 2", "").replace("3 4", "")
    with pytest.raises(InputError, match="fewer forecast deviations"):
        inputs.par_with_more_years(par, "", -3)


def test_only_recruitment_gains_a_block_of_forecast_deviations():
    par = "# recdev1:\n 0.1\n# Fcast_recruitments:\n# Fcast_impl_error:\n"
    assert inputs.par_with_more_years(par, "", 1) == par.replace("ts:\n", "ts:\n 0\n")


def test_the_par_file_of_a_model_with_no_deviations_stays_as_it_is():
    par = "# SR_parm[1]:\n7\n# Fcast_recruitments:\n\n# Fcast_impl_error:\n\n# F_rate:\n0.1\n"
    assert inputs.par_with_more_years(par, "", 5) == par


def test_a_file_in_a_windows_code_page(tmp_path):
    (path := tmp_path / "data.ss").write_bytes("# Tiburón\n1".encode("cp1252"))
    assert text.read(path) == "# Tiburón\n1"


@pytest.mark.parametrize(("basis", "with_own_f"), [(1, []), (2, [2]), (3, [2])])
def test_a_bycatch_fleet_has_its_own_f_unless_it_moves_with_the_others(basis, with_own_f):
    fleets = "1 -1 1 1 0 A  2 -1 1 2 0 B  1 -1 1 1 1 C"
    rows = f"2 1 {basis} 0.1 0 0  2000 1 3 10 0.1  -9999 0 0 0 0"
    found = inputs.data(f"2000 2000 1 12 2 1 2 30 1 3 {fleets} {rows}", "")
    assert [(each.is_bycatch, each.in_numbers) for each in found.fleets] == [
        *((False, False), (True, True), (False, False))
    ]
    assert (found.with_own_f, [each.name for each in found.multiplied]) == (with_own_f, ["C"])
    assert found.catches == {(2000, 1, 3): 10}


def test_comments_in_any_code_page_do_no_harm(tmp_path):
    (path := tmp_path / "data.ss").write_bytes("# Акула\n7".encode("cp1251"))
    assert stream.Stream(text.read(path), "").number("first").value == 7
