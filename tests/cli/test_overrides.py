"""What --set changes holds wherever the stock is read, and every output says so."""

import csv
from pathlib import Path

import pytest

from tests.projection import toy_ss3
from tests.samples import FULL, simple, write

STATUS = ("--biomass-ratio", 0.6, "--f-ratio", 1, "--tac", "0,100")
SPECIES = "name,Linf,K,t0,tmax,amat,litter,cycle,M,M_se,estimator\n"


def test_the_horizon_follows_set_and_scenario(cli):
    later = ("--set", "maturity.age=15", "--set", "lifespan.observed=50")
    changes = {"maturity": {"age": 15}, "lifespan": {"observed": 50}}
    write(simple(age=6, lifespan=20) | {"scenarios": {"late": changes}}, "h.yaml")
    write(simple(age=15, lifespan=50), "edited.yaml")
    edited = cli.json("project", "edited.yaml", "--stock", "edited.yaml", *STATUS)
    both = ("project", "h.yaml", "--stock", "./h.yaml", *STATUS)
    assert cli.json(*both)["years"] < edited["years"]
    for changed in (later, ("--scenario", "late")):
        assert cli.json(*both, *changed)["rungs"] == edited["rungs"]
        run = cli.json("project", toy_ss3.make(changed[0][2:]), "--stock", "h.yaml", *changed)
        assert len(run["years"]) == len(edited["years"])
    assert (
        "as it is saved" in cli("project", "edited.yaml", "--stock", "h.yaml", *STATUS, *later).err
    )


@pytest.mark.parametrize(
    "command",
    [
        "mortality blacktip",
        "rmax blacktip",
        "rmax blacktip great-hammerhead",
        "simulate blacktip -n 1000",
        "sensitivity blacktip -n 1000",
        "fishing blacktip -n 1000",
        "export blacktip --to ss3 -n 1000",
        "project blacktip --biomass-ratio 0.8 --f-ratio 1 -n 20 --tac 0 --years 5",
        "report blacktip -n 1000",
        "show blacktip",
        "validate blacktip",
        "batch t.csv --base blacktip",
        "verify blacktip --scenario base --against b.json",
    ],
)
def test_every_format_lists_the_overrides(cli, command):
    write("tmax,amat\n30,8\n", "t.csv")
    if "b.json" in command:
        cli("verify", "blacktip", "--scenario", "base", "--record", "b.json", "-n", 1000)
    words = [*command.split(), "--set", "growth.k=0.17", "--format"]
    assert cli(*words, "json").results[0]["overrides"] == {"growth.k": 0.17}
    rows = csv.DictReader(cli(*words, "csv").out.splitlines())
    assert {row["overrides"] for row in rows} == {"growth.k=0.17"}
    for form in ("table", "markdown"):
        text = cli(*words, form).words
        assert "ith growth.k=0.17" in text
        assert "Table 5 comes out" not in text
        assert "Paper" not in text


def test_the_file_of_draws_lists_them_too(cli):
    cli("simulate", write(), "-n", 3, "--set", "growth.t0=-2", "--draws-out", "d.csv")
    rows = csv.DictReader(Path("d.csv").read_text().splitlines())
    assert [row["overrides"] for row in rows] == ["growth.t0=-2"] * 3


def test_a_files_notes_stay_until_an_input_changes(cli):
    write(FULL + "notes: Mine.")
    assert "Mine." in cli.json("rmax", "shark.yaml", "--set", "name=Other")["notes"]
    notes = cli.json("rmax", "shark.yaml", "--set", "growth.k=0.2")["notes"]
    assert "Mine." not in notes
    assert any("left out" in note for note in notes)


@pytest.mark.parametrize("own", ["0.05,0.001,", ",,jensen_k"])
def test_a_rows_own_mortality_holds_in_its_draws(cli, own):
    write(f"{SPECIES}a,170,0.04,-3,30,7,4,2,{own}\n", "t.csv")
    exact = ("--set", "lifespan.theoretical=null", "--set", "lifespan.use=observed")
    row = cli.json("batch", "t.csv", "--base", "blacktip", "-n", 2000, *exact)
    assert row["life_table"]["mean_mortality"] == pytest.approx(0.05 if own[0] == "0" else 0.06)
    assert row["summary"]["pardo"]["median"] == pytest.approx(row["methods"]["pardo"], abs=1e-3)
    assert not any("simulation.mortality" in each for each in row["warnings"])


def test_a_default_estimator_gives_way_to_that_of_the_draws(cli):
    write("tmax,amat\n30,8\n", "t.csv")
    row = cli.json("batch", "t.csv", "-n", 1000, "--set", "simulation.mortality.estimators=hoenig")
    assert "(simulation.mortality) use hoenig" in " ".join(row["warnings"])


def test_a_batch_says_where_its_draws_rest_on_other_inputs(cli):
    write("tmax,amat\n30,8\n", "t.csv")
    warnings = " ".join(cli.json("batch", "t.csv", "--base", "blacktip", "-n", 1000)["warnings"])
    assert "(simulation.mortality) use hoenig" in warnings
    assert "drawn between" in warnings


@pytest.mark.parametrize(("draws", "is_idle"), [((), False), (("-n", 20), True)])
def test_the_stocks_number_of_draws_counts_unless_another_is_given(cli, draws, is_idle):
    said = cli("simulate", write(simple()), "--set", "simulation.draws=50", *draws).err
    assert ("--set simulation.draws=50 has no effect" in said) == is_idle
