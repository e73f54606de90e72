"""The defaults and refusals of single commands."""

import json
import zipfile
from pathlib import Path

import pytest

from shark_demog import export, fishing, mortality, simulate
from shark_demog.results.result import plain
from tests.projection import toy_ss3
from tests.samples import FULL, RAY, simple, write


@pytest.mark.parametrize(
    ("words", "function"),
    [
        ("mortality", mortality),
        ("simulate -n 200", lambda stock: simulate(stock, 200)),
        ("fishing -n 200", lambda stock: fishing(stock, 200)),
        ("export --to SS3 -n 200", lambda stock: export(stock, 200, to="ss3")),
        (
            "export --to jabba --shape Pella --fit Logs -n 200",
            lambda stock: export(stock, 200, to="jabba", shape="pella", fit="logs"),
        ),
    ],
)
def test_a_command_has_the_defaults_of_its_function(cli, words, function):
    assert cli.json(*words.split(), write()) == plain(function("shark.yaml"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("init a.yaml --data-poor --like sandbar", "--data-poor and --like: are alternatives"),
        ("init a.yaml --like sandbar --from run", "--like and --from: are alternatives"),
        ("init a.yaml --set growth.k=1", "--set: needs --from"),
        ("init a.yaml --like=", "neither a file nor a shipped stock"),
        ("verify sandbar -n 1000", "need --record or --against"),
        ("verify sandbar --set growth.k=1", "need --record or --against"),
        ("verify sandbar --scenario other", "has no published values"),
        ("verify shark.yaml", "Guard it with --record"),
        ("verify --stocks shark.yaml", "is not a folder"),
        ("verify sandbar --record a --against b", "are alternatives"),
        ("verify sandbar --record a --stocks .", "are alternatives"),
        ("verify --record a", "STOCK: is missing"),
        ("verify sandbar absent --record a -n 1000", "absent"),
        ("ss3 ladder run -o a -j 0", "--jobs"),
        ("project shark.yaml --stock shark.yaml --years 9", "both set the horizon"),
    ],
)
def test_a_refusal_writes_nothing(cli, words, message):
    write()
    assert message in cli.refusal(*words.split())
    assert list(Path().iterdir()) == [Path("shark.yaml")]


def test_init_says_what_to_run_next(cli):
    assert cli("init", "my shark.yaml").err.endswith("shark-demog rmax 'my shark.yaml'\n")
    assert "growth:" in Path("my shark.yaml").read_text(encoding="utf-8")
    said = cli("init", "run.yaml", "--from", toy_ss3.make("run")).err
    assert "Edit it as you like, then run: shark-demog rmax run.yaml" in said


def test_recording_counts_its_values_and_names_what_was_set(cli):
    stock = write(simple(lifespan=8))
    said = cli("verify", stock, "--record", "b.json", "-n", 1000, "--set", "maturity.age=4").err
    (entry,) = json.loads(Path("b.json").read_text())["stocks"]
    count = len(entry["values"]) + len(entry["simulated"])
    assert f"Recorded {count} values in b.json, with maturity.age=4." in said
    assert entry["seed"] == 1


def test_a_baseline_is_checked_scenario_by_scenario(cli):
    write(RAY + "scenarios: {a: {lifespan: {observed: 15}}}")
    cli("verify", "shark.yaml", "--record", "b.json", "-n", 1000)
    against = ("verify", "shark.yaml", "--against", "b.json")
    assert cli(*against, "--scenario", "a").status == 0
    write(RAY + "scenarios: {b: {lifespan: {observed: 16}}}")
    status, _, said = cli(*against)
    assert status == 1
    assert "warning: shark (b): this scenario is not in the baseline" in said
    assert "failed: shark (a). Not checked" in said


def test_verify_lists_every_value_only_when_asked(cli):
    brief = cli("verify", "shortfin-mako-north", "--scenario", "scrs", "--seed", 2)
    assert ("Ours" in brief.out, "--seed has no effect" in brief.err) == (False, True)
    assert "Passed: 3 exact." in brief.out
    assert "Ours" in cli("verify", "shortfin-mako-north", "-v").out


def test_a_copy_is_checked_in_place_of_the_shipped_stock(cli):
    outcome = cli("verify", write(FULL, "shortfin-mako-north.yaml"), "--format", "json")
    assert outcome.status == 1
    assert outcome.results[1]["absent"] == "shortfin-mako-north.yaml has no such scenario"


def specimens(groups, rows=8):
    lines = (
        f"{group},{age},{100 - 60 * 0.7**age + age % 2:.1f}"
        for group in range(groups)
        for age in range(rows)
    )
    return write("\n".join(["Area,Age,TL", *lines]), "t.csv")


@pytest.mark.parametrize(("groups", "status"), [(20, 0), (21, 2)])
def test_a_plot_of_fits_has_up_to_20_panels(cli, monkeypatch, groups, status):
    monkeypatch.setattr("shark_demog.output.figures.style.image", lambda _, form: form.encode())
    fit = ("fit", "growth", specimens(groups), "--group", "Area", "--model", "von_bertalanffy")
    assert cli(*fit, "--plot", "p.SVG").status == status
    assert [path.read_text() for path in Path().glob("p.*")] == ([] if status else ["svg"])


def test_a_group_that_fails_leaves_the_others_their_blocks(cli):
    Path("t.csv").write_text(Path(specimens(1)).read_text() + "\nfew,1,50")
    status, out, err = cli("fit", "growth", "t.csv", "--group", "Area", "--yaml")
    assert (status, out.count("growth:"), err.count("failed: ")) == (1, 1, 1)
    assert "few" in err.partition("failed: ")[2]
    assert "note: " in err
    as_json = cli("fit", "growth", "t.csv", "--group", "Area", "--yaml", "--format", "json")
    assert (len(as_json.results), "--yaml has no effect" in as_json.err) == (2, True)


def test_there_is_no_plot_if_every_group_fails(cli):
    fit = ("fit", "growth", specimens(2, rows=2), "--group", "Area", "--plot", "p.svg")
    status, _, err = cli(*fit)
    assert (status, err.count("failed: "), Path("p.svg").exists()) == (1, 2, False)


def test_a_warning_that_all_groups_share_is_said_once(cli):
    Path("t.csv").write_text(Path(specimens(2)).read_text() + "\n0,7,9000")
    fit = ("fit", "growth", "t.csv", "--group", "Area", "--model", "von_bertalanffy", "--na", "x")
    lines = cli(*fit).err.splitlines()
    (shared,) = [line for line in lines if "--na x has no effect" in line]
    own = [line for line in lines if "row 18" in line]
    assert shared.startswith("warning: t: ")
    assert {line.split(": ")[1] for line in own} == {"t (0)"}


def test_the_stages_that_count_as_mature(cli):
    stages = enumerate([1, 2, 3, 2, 4, 3], 1)
    write("Age,Stage\n" + "".join(f"{age},{stage}\n" for age, stage in stages), "t.csv")
    fit = cli.json("fit", "maturity", "t.csv", "--mature-values", "3,4")
    assert fit["p50"]["value"] == pytest.approx(3.5)  # 0 0 1 0 1 1 is symmetric about it


@pytest.mark.parametrize(("draws", "is_idle"), [((), True), (("-n", 10), False)])
def test_the_seed_of_a_batch_is_idle_without_draws(cli, draws, is_idle):
    table = write("tmax,tmax_se,amat\n30,1,8\n", "t.csv")
    said = cli("batch", table, "--seed", 2, *draws).err
    assert ("--seed has no effect without -n" in said) == is_idle


@pytest.mark.parametrize(
    ("of_table", "errors", "lines"), [(0, 0, 14), (3, 9, 14), (1, 2, 14), (20, 9, 27)]
)
def test_a_batch_says_about_fourteen_things(cli, monkeypatch, of_table, errors, lines):
    """At most five are errors, and the rows' warnings always have two."""
    from shark_demog.analysis.batch import species

    found = species.batch(write("tmax,amat\n30,8\n", "t.csv"))
    found = found._replace(warnings=("of the table",) * of_table)
    monkeypatch.setattr(species, "batch", lambda *_, **__: found)
    messages = "shark_demog.output.views.batch_messages"
    monkeypatch.setattr(f"{messages}.errors", lambda _, most: ["e"] * min(errors, most))
    monkeypatch.setattr(f"{messages}.warnings", lambda _, most: ["w"] * most)
    outcome = cli("batch", "t.csv")
    assert (outcome.status, len(outcome.err.splitlines())) == (2 if errors else 0, lines)


def test_a_ladder_is_checked_and_run_one_level_at_a_time(cli, monkeypatch):
    from shark_demog.ladder import running

    calls = []
    monkeypatch.setattr(running.Executable, "find", lambda *_: "ss3")
    monkeypatch.setattr(running, "check_executable", lambda *_: calls.append("check"))
    monkeypatch.setattr(running, "run_ladder", lambda made, _, jobs, __: calls.append(jobs) or made)
    ladder = ("ss3", "ladder", toy_ss3.make("run"), "--tac", 0, "--years", 5, "--exe", "ss3")
    assert "no effect" not in cli(*ladder, "-o", "a").err
    assert "no effect" not in cli(*ladder, "-o", "b", "--no-check", "-j", 1).err
    assert calls == ["check", 1, 1]


def test_a_missing_source_stops_a_pool_but_not_the_other_projections(cli):
    toy_ss3.make("run"), Path("empty").mkdir()
    options = ("--tac", 0, "--years", 4, "--format", "json")
    alone, pooled = (cli("project", "run", "empty", *options, *pool) for pool in ([], ["--pool"]))
    assert (alone.status, [each["name"] for each in alone.results]) == (2, ["run"])
    assert (pooled.status, pooled.out) == (2, "")
    for sources in (["empty", "run", "--pool"], ["empty"]):
        (message,) = cli.refusal("project", *sources, *options).splitlines()
        assert message.startswith("error: empty: has no Report.sso")


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("run", None),
        ("ladder", "on a ladder."),
        ("shark.yaml --biomass-ratio 1 --f-ratio 1 --tac 0", "on a stock file."),
    ],
)
def test_scaling_is_idle_unless_a_run_is_projected(cli, source, warning):
    toy_ss3.make("run"), toy_ss3.make("ladder/tac_100"), write(simple())
    status, _, said = cli("project", *source.split(), "--years", 4, "--no-scaling")
    idle = [line for line in said.splitlines() if "no effect" in line]
    assert status == 0
    assert idle == ([f"warning: --no-scaling has no effect {warning}"] if warning else [])


def test_the_horizon_of_a_run_follows_one_scenario_only(cli):
    write(simple() | {"scenarios": {"a": {"lifespan": {"observed": 22}}}})
    command = ("project", toy_ss3.make("run"), "--stock", "shark.yaml")
    said = cli.refusal(*command, "--scenario", "base", "--scenario", "a")
    assert said == "error: --scenario: sets a run's horizon, with --stock. Give one.\n"


def test_a_run_with_no_covariance_file_is_scaled_unless_told(cli):
    command = ("project", toy_ss3.make("run"), "--tac", 100, "--years", 4)
    assert [cli.json(*command, *more)["sd_scaled"] for more in ([], ["--no-scaling"])] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("options", "is_idle"),
    [("", False), ("--interim-years 3", True), ("--interim-years 3 --f-ratio 1", False)],
)
def test_interim_years_are_idle_only_without_a_catch_for_them(cli, options, is_idle):
    command = ("project", write(simple()), "--biomass-ratio", 1.2, "--f", 0, "--years", 5)
    outcome = cli(*command, *options.split())
    assert (outcome.status, "--interim-years has no effect" in outcome.err) == (0, is_idle)


def test_a_what_if_does_not_take_the_stocks_number_of_draws(cli):
    command = ("project", write(simple()), "--biomass-ratio", 1.2, "--f", 0, "--years", 2)
    assert "no effect" in cli(*command, "--set", "simulation.draws=50").err


def test_force_is_idle_unless_a_baseline_is_recorded(cli):
    assert "--force has no effect" in cli("verify", "2005/blacktip-gom", "--force").err
    recorded = cli("verify", write(simple()), "--record", "b.json", "-n", 1000, "--force")
    assert (recorded.status, "--force" in recorded.err) == (0, False)


@pytest.mark.parametrize(
    "words", ["a.yaml --seed 1", "a.yaml b.yaml --pool --weights 3,1 -n 50 --seed 2"]
)
def test_a_report_gives_the_command_that_makes_it_again(cli, words):
    write(simple(), "a.yaml"), write(simple(0.12), "b.yaml")
    lines = cli("report", *words.split()).out.splitlines()
    assert f"shark-demog report {words}" in lines


def test_a_report_in_the_terminal_has_every_note(cli):
    _, out, err = cli("report", "blacktip", "-n", 50, "--explain")
    assert "--explain has no effect here, since every note is printed." in err
    assert "--explain prints more notes" not in out


def test_every_input_but_the_number_of_draws_bears_on_a_report(cli):
    changes = ("--set", "simulation.draws=60", "--set", "maturity.age=6")
    said = cli("report", write(simple()), "-n", 50, *changes).err
    assert "--set simulation.draws=60 has no effect" in said
    assert "maturity.age" not in said


def test_the_ending_of_a_file_says_whether_it_is_a_workbook_or_text(cli):
    toy_ss3.make("ladder/tac_100")
    for name in ("r.xlsx", "r.txt"):
        assert cli("ss3", "risk", "ladder", "-o", name).status == 0
    assert zipfile.is_zipfile("r.xlsx")
    assert "───" in Path("r.txt").read_text(encoding="utf-8")
