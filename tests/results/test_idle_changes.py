"""A change with no effect is named, with the likely reason."""

import pytest

from tests.samples import FULL, simple, write

DRAWN = FULL + "simulation: {mortality: {estimators: [hoenig]}}"
TWO_LIFESPANS = simple() | {"lifespan": {"observed": 20, "theoretical": 30}}


@pytest.mark.parametrize(
    ("content", "command", "change", "reason"),
    [
        (FULL, "rmax", "mortality.error=0.3", " The error of M applies only to draws."),
        (FULL, "rmax", "simulation.keep=growing", " It applies only to draws that decline."),
        (
            DRAWN,
            "simulate",
            "mortality.estimators=pardo",
            " In a simulation, simulation.mortality overrides mortality.",
        ),
        (
            DRAWN,
            "rmax",
            "simulation.mortality.estimators=pardo",
            " The simulation block applies only to draws.",
        ),
        (
            TWO_LIFESPANS,
            "simulate",
            "lifespan.use=theoretical",
            " A simulation draws the lifespan between observed and theoretical.",
        ),
        (DRAWN, "rmax", "projection.f_ratio=1", ""),
        (FULL, "rmax", "mortality.temperature=20", ""),
    ],
    ids=lambda each: str(each)[:20],
)
def test_the_reason(cli, content, command, change, reason):
    few = ["-n", 1000] if command == "simulate" else []
    warnings = cli.json(command, write(content), "--set", change, *few)["warnings"]
    assert warnings[-1] == f"--set {change} has no effect on this command.{reason}"


def test_only_the_idle_one_of_several_changes_is_named(cli):
    changes = ("--set", "name=Mine", "--set", "growth.t0=-2", "--set", "projection.f_ratio=1")
    (warning,) = cli.json("rmax", write(), *changes)["warnings"]
    assert warning.startswith("--set projection.f_ratio=1 has no effect")


def test_a_scenario_can_be_idle_and_is_not_blamed_for_a_spread(cli):
    write(FULL + "scenarios: {same: {projection: {f_ratio: 1}}, exact: {growth: {k: 0.2}}}")
    same = cli.json("rmax", "shark.yaml", "--scenario", "same")["warnings"]
    assert same == ["scenario same has no effect on this command."]
    exact = cli.json("rmax", "shark.yaml", "--scenario", "exact")["warnings"]
    assert not any("spread" in each or "no effect" in each for each in exact)


@pytest.mark.parametrize(
    ("change", "is_lost"),
    [("litter_size=9", True), ("litter_size=8-12", False), ("cycle_years=3", False)],
)
def test_a_plain_number_takes_a_spread_away(cli, change, is_lost):
    warnings = cli.json("rmax", write(), "--set", f"reproduction.{change}")["warnings"]
    assert sum("removes the spread" in each for each in warnings) == is_lost


@pytest.mark.parametrize("pool", [[], ["--pool"]])
@pytest.mark.parametrize(("draws", "is_idle"), [([], False), (["-n", 1000], True)])
def test_the_stocks_number_of_draws_counts_unless_it_is_overruled(cli, pool, draws, is_idle):
    both = write(), write(DRAWN, "other.yaml")
    outcome = cli("simulate", *both, *pool, *draws, "--set", "simulation.draws=1100")
    assert (outcome.status, "no effect" in outcome.err) == (0, is_idle)


@pytest.mark.parametrize(
    ("limit", "is_idle"),
    [("reproduction.litter_size.max=20", False), ("mortality.temperature.max=30", True)],
)
def test_a_limit_that_no_draw_reaches_is_idle_only_if_its_input_is_not_drawn(cli, limit, is_idle):
    content = simple(litter="4 (0.1)")
    content["reproduction"]["litter_relation"] = {"values": ["4 (0.1)"]}
    content["mortality"]["temperature"] = "20 (1)"
    outcome = cli("simulate", write(content), "--set", limit, "-n", 100)
    assert (outcome.status, "no effect" in outcome.err) == (0, is_idle)


@pytest.mark.parametrize("rate", [0.1, {"value": 0.1, "sd": 0.01}])
def test_a_report_names_an_idle_change_whether_or_not_it_draws(cli, rate):
    command = ("report", write(simple(rate)), "-n", 50, "--set")
    assert "simulation.draws=60 has no effect" in cli(*command, "simulation.draws=60").err
    assert "observed=25 has no effect" not in cli(*command, "lifespan.observed=25").err
