import doctest
import json
import re
import shlex
import subprocess
import sys
from dataclasses import FrozenInstanceError
from pathlib import Path

import numpy as np
import pytest

import shark_demog.working_paper as api
from shark_demog import InputError, load_stock, simulate
from shark_demog.reporting.curves import curves
from shark_demog.reporting.report import gather
from shark_demog.results.result import flat
from shark_demog.stock import recommended
from tests.conftest import ROOT
from tests.samples import FULL, simple, write

FEW = ("-n", 2000)
CASES = sorted((ROOT / "tests/cases/stocks").glob("*.yaml"))
K_ALONE = {"growth": {"k": {"value": 0.2, "se": 0.02}}, "mortality": {"estimators": ["jensen_k"]}}


def choices(result):
    return {(each["kind"], each["name"]): each for each in result["choices"]}


def test_each_choice_is_what_its_own_command_gives(cli):
    found = choices(cli.json("report", "blacktip", *FEW, "--seed", 7))
    others = {
        ("reported", "base"): [],
        ("error", "published"): ["--set", "mortality.error=published"],
        ("error", "recommended"): recommended.advice(load_stock("blacktip").spec).split(),
        ("steepness", "r0"): ["--set", "methods.alpha=r0"],
        ("steepness", "plus_group"): [
            "--set",
            "methods.alpha=r0",
            "--set",
            "lifespan.plus_group=yes",
        ],
        ("scenario", "lifespan-18"): ["--scenario", "lifespan-18"],
        ("scenario", "full-uncertainty"): ["--scenario", "full-uncertainty"],
    }
    for key, words in others.items():
        point = cli.json("rmax", "blacktip", *words)["life_table"]
        drawn = cli.json("simulate", "blacktip", *words, *FEW, "--seed", 7)["summary"]
        for name in ("rmax", "steepness"):
            assert found[key]["point"][name] == pytest.approx(point[name]), key
            assert found[key]["summary"][name] == pytest.approx(drawn[name]), key
    alone = cli.json("rmax", "blacktip", "--set", "mortality.estimators=[pardo]")["life_table"]
    assert found["estimator", "pardo"]["point"]["rmax"] == pytest.approx(alone["rmax"])


def test_a_scenario_with_its_own_report_is_no_choice_of_the_others(cli):
    stock = write(simple() | {"scenarios": {name: {"lifespan": {"observed": 25}} for name in "ab"}})
    first, _ = cli(
        "report", stock, "--scenario", "base", "--scenario", "a", "--format", "json"
    ).results
    assert [name for kind, name in choices(first) if kind == "scenario"] == ["b"]


def test_a_scenario_that_cannot_run_says_why(cli):
    stock = write(simple() | {"scenarios": {"short": {"lifespan": {"observed": 2}}}})
    outcome = cli("report", stock)
    assert outcome.status == 0
    assert "Short scenario. It could not be run (maturity" in outcome.words
    assert "(a) These inputs give no result." in outcome.words


def test_fewer_draws_in_a_part_are_stated_and_can_be_undone(cli):
    stock = write(f"{FULL}simulation: {{draws: 12000}}")
    cut, whole = (cli.json("report", stock, *words) for words in ([], ["-n", 12000]))
    assert [cut[part]["draws"] for part in ("simulate", "fishing")] == [12000, 8000]
    assert "the first 8,000 of 12,000 draws" in cli("report", stock).words
    assert whole["fishing"] == cli.json("fishing", stock)
    assert ["used the first 8,000" in r["methods_text"] for r in (cut, whole)] == [True, False]


@pytest.mark.parametrize(
    ("changes", "own", "asked", "taken"),
    [
        ({}, 10_000, None, 10_000),
        ({}, 10_001, None, 8000),
        ({}, 1000, 10_001, 10_001),
        ({"reproduction": None}, 10_001, None, 10_001),  # it has no slower part
        (simple(), 10_001, None, 10_001),  # nothing is uncertain
    ],
)
def test_the_slower_parts_are_cut_only_past_10000_draws_that_were_not_asked_for(
    changes, own, asked, taken
):
    tree = simple("0.1-0.2") | changes | {"simulation": {"draws": own}}
    (result,) = api.report(tree, draws=asked)
    is_cut = taken == 8000
    assert result.part_draws == taken
    assert ("used the first 8,000 draws." in result.methods_text) == is_cut
    assert any("first 8,000 draws; -n 10001 gives them all" in n for n in result.notes) == is_cut


@pytest.mark.parametrize(("draws", "is_shown"), [(10_000, False), (10_001, True)])
def test_only_in_a_long_run_do_the_slower_parts_show_their_progress(draws, is_shown):
    stock, alone, among = load_stock(simple("0.1-0.2")), [], []
    simulate(stock, draws, progress=lambda *step: alone.append(step))
    gather(stock, draws, progress=lambda *step: among.append(step))
    assert (len(among) > len(alone)) == is_shown


def test_a_report_has_the_warnings_of_its_point_values():
    """R0 is 1.27, and age-0 survival of 0.75 takes the product below 1."""
    (result,) = api.report(simple(0.29, litter=2.7), draws=1000)
    assert result.warnings[0].startswith("steepness is held at 0.2 although the stock grows")


def test_curves_run_from_birth_to_the_last_age_with_a_band_only_where_they_are_uncertain():
    growth = {"linf": "200 (10)", "k": 0.1, "t0": -2}
    found = curves(load_stock(simple() | {"growth": growth}), 2000, 1)
    ages, lengths, band = found["length"]
    assert (ages[0], ages[-1], found["maturity"].band) == (0, 30, None)
    assert lengths == pytest.approx(200 * (1 - np.exp(-0.1 * (ages + 2))))
    assert band[:, -1] / lengths[-1] == pytest.approx([1 - 0.098, 1 + 0.098], abs=0.01)


def test_an_edited_stock_is_not_set_beside_the_paper(cli):
    text = cli("report", "blacktip", "--set", "growth.k=0.17", *FEW, "--format", "markdown").words
    assert "Paper" not in text
    assert "| Growth coefficient | 0.17 | | per year | This analysis |" in text


def test_several_stocks_open_with_their_comparison(cli):
    stocks = ("great-hammerhead", "smooth-hammerhead", "2005/blacktip-gom")
    text = cli("report", *stocks, *FEW).words
    assert re.search(r"Table 1\. [^.]* of each stock .*? Great hammerhead 0\.131 ", text)
    assert "Euler-Lotka 0.131 0.131 0.154 0.154" in text


def test_the_command_in_a_report_makes_it_again(cli):
    first = cli(
        "report", write(name="my shark.yaml"), "--set", "lifespan.observed=20", "--seed", 5, *FEW
    ).out
    command = re.search(r"(?m)^shark-demog (.*)", first)[1]
    assert cli(*shlex.split(command)).out == first


def test_every_key_has_a_row_of_inputs(cli):
    outcome = cli(
        "report", ROOT / "tests/fixtures/format-1.yaml", "--all-scenarios", *FEW, "--format", "json"
    )
    units = {row["key"]: row["unit"] for row in outcome.results[0]["inputs"]}
    assert (units["weight.a"], units["maturity.slope"]) == ("g, from cm TL", "per m TL")


@pytest.mark.parametrize(
    "path", [ROOT / "tests/fixtures/format-1.yaml", *CASES], ids=lambda p: p.stem
)
def test_the_table_of_inputs_holds_every_number(cli, path):
    every_key = (path, "--all-scenarios", "--format", "json")
    reports = cli("report", *every_key, *FEW).results
    for report, shown in zip(reports, cli("show", *every_key).results, strict=True):
        numbers = {
            re.sub(r"\.(value|min|max|se|sd|cv|one_of\.\d)$", "", key)
            for key, value in flat(shown["inputs"]).items()
            if not isinstance(value, str | bool)
            and not re.match(r"schema|methods|mortality.error|simulation|.*\.from_age", key)
        }
        keys = {row["key"] for row in report["inputs"]}
        assert numbers <= keys | {f"{key}.0" for key in keys}


@pytest.mark.parametrize(
    ("case", "scenario", "phrases"),
    [
        ("plus-group", "base", ["last age is a plus group", "Litter size from age 15 8", "16+"]),
        (
            "estimator-error",
            "growing",
            ["of Hamel and Cope (2022; longevity)", "0.31", "positive rmax"],
        ),
        (
            "estimator-error",
            "composite",
            ["longevity) (weight 3)", "0.85 for Hamel and Cope (2022; g"],
        ),
        ("exponential-litter", "base", ["an exponential function", "levels off at 0.6"]),
    ],
)
def test_it_states_the_settings(cli, case, scenario, phrases):
    path = ROOT / f"tests/cases/stocks/{case}.yaml"
    text = cli("report", path, "--scenario", scenario, *FEW).words
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_long_list_by_age_goes_to_the_appendix(cli):
    stock = write(simple(mortality=[0.3, 0.2, 0.2, 0.1, 0, 0, 0, 0.1]))
    body, appendix = cli("report", stock).words.split("Appendix A")
    assert "M is 0 at ages 4 to 6." in body
    assert ("Given M at age 1 0.2" in body, "Given M at age 1 0.2" in appendix) == (False, True)


def test_a_stock_with_no_lifespan_gets_its_m(cli):
    assert cli("report", write(K_ALONE), *FEW, "-o", "r.html").status == 0
    page = re.sub("<.*?>", "", Path("r.html").read_text())
    assert "M was 0.300 per year at all ages" in page
    assert "With no estimate of lifespan" in page


def test_the_terminal_report_loads_nothing_for_figures():
    code = (
        "import sys; from shark_demog.cli.main import run;"
        "run(['report', 'sandbar', '-n', '1000']);"
        "sys.exit(len({'matplotlib', 'scipy', 'docx', 'jinja2'} & sys.modules.keys()))"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0
    )


def test_the_functions_example_runs():
    failed, tried = doctest.testmod(api)
    assert (failed, tried > 0) == (0, True)


def test_the_function_writes_what_the_command_does(cli):
    api.report("sandbar", "ours.json", draws=2000, seed=3)
    printed = cli("report", "sandbar", *FEW, "--seed", 3, "--format", "json").out
    assert json.loads(Path("ours.json").read_text()) == json.loads(printed)


@pytest.mark.parametrize("suffix", api.SUFFIXES)
def test_the_function_writes_every_format(tmp_path, suffix):
    (result,) = api.report(K_ALONE, tmp_path / f"r{suffix}", draws=1000)
    assert result.mortality.combined == pytest.approx([0.3])
    assert (tmp_path / f"r{suffix}").stat().st_size > 1000


def test_stocks_of_one_name_are_told_apart(tmp_path):
    stocks = [simple(), simple(0.2), load_stock(simple(), overrides={"lifespan.observed": 20})]
    api.report(stocks, tmp_path / "r.md")
    rows = re.findall(r"(?m)^\| (stock.*?) \| -?0", (tmp_path / "r.md").read_text())
    assert len(set(rows[:3])) == 3
    assert "With lifespan.observed=20." in (tmp_path / "r.md").read_text()


@pytest.mark.parametrize(
    ("stocks", "output", "words"),
    [([], None, "is empty"), ("s.txt", "r.pdf", "Use .html"), ("s.txt", "s.txt", "is an input")],
)
def test_the_function_refuses(cli, stocks, output, words):
    write(name="s.txt")
    with pytest.raises(InputError, match=words):
        api.report(stocks, output)
    assert Path("s.txt").read_text() == FULL


def test_the_python_in_a_report_names_each_stock_as_it_was_loaded(tmp_path):
    changed = load_stock("sandbar", overrides={"growth.k": 0.09})
    stocks = ["sandbar", load_stock("blacktip", "lifespan-18"), changed, K_ALONE]
    api.report(stocks, tmp_path / "r.txt", draws=1000)
    assert (
        "report(['sandbar', shark_demog.load_stock('blacktip', 'lifespan-18'), shark_demog."
        "load_stock('sandbar', 'base', {'growth.k': 0.09}), mapping], 'r.txt', draws=1000, seed=1)"
    ) in (tmp_path / "r.txt").read_text()


def test_the_function_replaces_an_earlier_report_and_saves_figures_with_any_format(cli):
    stock = write(K_ALONE)
    Path("r.txt").write_text("Earlier.")
    api.report(stock, "r.txt", draws=1000, figures="figures")
    assert "Earlier." not in Path("r.txt").read_text()
    assert {each.suffix for each in Path("figures").iterdir()} == {".png", ".svg"}


def test_a_missing_reference_is_a_warning_at_the_callers_line(tmp_path):
    cited = {"sources": {"growth": "Author 2020"}, "report": {"title": "A title"}}
    with pytest.warns(UserWarning, match="cites Author 2020 with no full") as caught:
        api.report(K_ALONE | cited, tmp_path / "r.md", draws=1000)
    assert [each.filename for each in caught] == [__file__]


def test_the_report_of_a_pool_is_frozen():
    (pool,) = api.report([K_ALONE, K_ALONE | {"name": "Other"}], draws=1000, pool=True)
    with pytest.raises(FrozenInstanceError):
        pool.members = []
