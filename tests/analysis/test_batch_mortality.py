"""Each row of a table gets the M, and the draws of it, that a stock file with its keys would."""

import csv
import math

import pytest
import yaml

from shark_demog import load_stock, rmax, simulate
from shark_demog.analysis.batch.species import batch
from tests.analysis.test_batch_tables import ALPHA, offered, one
from tests.samples import write

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder

ROW = ALPHA | {"Linf": 180, "K": 0.15, "t0": -2}
STOCK = {
    "growth": {"linf": 180, "k": 0.15, "t0": -2},
    "maturity": {"model": "knife_edge", "age": 7},
    "reproduction": {"litter_size": 6, "cycle_years": 2},
    "lifespan": {"observed": 20},
}
WEIGHTED = {"estimators": ["hamel_cope", "jensen_k"], "weights": {"hamel_cope": 3}}
SCALED = {"estimators": ["charnov"], "scale_to": {"estimator": "hamel_cope", "ages": "all"}}


def stock_with(mortality, **more):
    return write(yaml.safe_dump(STOCK | {"mortality": mortality} | more), "base.yaml")


@pytest.mark.parametrize("keep", ["all", "growing"])
@pytest.mark.parametrize(
    ("mortality", "combine"), [(WEIGHTED, "mean"), (WEIGHTED, "random"), (SCALED, "mean")]
)
def test_the_keys_of_m_reach_point_values_and_draws(mortality, combine, keep):
    mortality = mortality | {"error": "published"}
    simulation = {"keep": keep, "mortality": {"combine": combine}}
    path = stock_with(mortality, simulation=simulation)
    expected = simulate(load_stock(path), 8192)
    assert expected.share_declining > 0.05
    overrides = {f"mortality.{key}": value for key, value in mortality.items()}
    for source in ({"base": path}, {"overrides": overrides | {"simulation": simulation}}):
        row = one(ROW, draws=8192, **source)
        assert row.methods == pytest.approx(rmax(path).methods)
        assert row.summary["euler_lotka"] == pytest.approx(expected.summary["rmax"])
        assert row.summary["mean_mortality"] == pytest.approx(expected.summary["mean_mortality"])
        assert row.share_declining == expected.share_declining
        assert ("Only draws that grow" in row.notes[0]) == (keep == "growing")


def test_rows_that_are_solved_together_keep_their_own_plus_groups():
    table = {key: [value, value] for key, value in ROW.items()} | {"tmax": [20, 12]}
    for row, years in zip(
        batch(table, overrides={"lifespan.plus_group": True}).rows, (20, 12), strict=True
    ):
        lifespan = {"observed": years, "plus_group": True}
        expected = rmax(stock_with({"estimators": ["pardo"]}, lifespan=lifespan))
        assert row.methods == pytest.approx(expected.methods)


@pytest.mark.parametrize("mortality", [WEIGHTED, SCALED])
def test_the_base_does_not_change_the_m_of_a_row_that_has_one(mortality):
    row = one(ROW | {"M": 0.1}, base=stock_with(mortality))
    assert (row.estimators, row.life_table["mean_mortality"]) == (("given",), pytest.approx(0.1))


def test_the_m_of_a_row_may_be_scaled_or_be_the_scale():
    scaled = one(ROW | {"M": 0.1}, overrides={"mortality.scale_to.estimator": "hamel_cope"})
    assert scaled.life_table["mean_mortality"] == pytest.approx(5.4 / 20)
    assert "replaces the level" in scaled.warnings[0]
    to_own = SCALED | {"scale_to": {"estimator": "given"}}
    row = one(ROW | {"M": 0.1}, base=stock_with(to_own | {"given": {"rate": 0.3}}))
    assert row.methods == pytest.approx(rmax(stock_with(to_own | {"given": {"rate": 0.1}})).methods)


@pytest.mark.parametrize(
    ("row", "estimator", "expected"),
    [
        ({"K": 0.2}, "jensen_k", 0.3),
        ({"K": 0.2, "L0": 40}, "jensen_k", 0.3),
        ({"amat": 5}, "jensen_maturity", 0.33),
        ({"amat": 5, "litter": 4}, "jensen_maturity", 0.33),
        ({"GSI (%)": 10}, "gunderson_gsi", 0.179),
    ],
)
def test_a_row_needs_only_what_its_estimator_takes(row, estimator, expected):
    result = one(row, overrides={"mortality.estimators": estimator})
    assert result.life_table["mean_mortality"] == pytest.approx(expected)
    assert set(result.methods.values()) == {None}
    assert any("no maximum age, so no rmax" in each for each in result.warnings) == ("amat" in row)


def test_an_empty_cell_that_the_base_fills_draws_a_warning():
    base = stock_with({"estimators": ["pardo"]})
    table = {"tmax": [20, 20], "amat": [6, None], "litter": [6, 6], "cycle": [2, 2]}
    full, gappy = batch(table, base=base).rows
    assert (full.warnings, gappy.warnings) == ((), ("'amat' is empty, so --base supplies it.",))


def test_an_empty_cell_that_the_estimator_takes_is_named():
    rows = batch({"K": [0.2, None], "tmax": [9, 9]}, overrides="mortality.estimators=jensen_k").rows
    assert rows[1].error.startswith("row 2, column K: is missing: jensen_k needs")


def test_a_table_of_growth_alone_gets_m_with_its_error(cli):
    command = offered(cli.refusal("batch", write("name,K\nA,0.2", "t.csv")))
    assert command[-1] == "mortality.estimators=jensen_k"
    drawn = (*command, "-n", 20000, "--set", "mortality.error=published")
    (row,) = csv.DictReader(cli(*drawn, "--format", "csv").out.splitlines())
    assert float(row["mean_mortality_upper"]) == pytest.approx(0.3 * math.exp(1.96 * 0.85), 0.05)
    assert "Mean M over the draws" in cli(*drawn).out
    assert "has no effect without -n" in cli(*command, *drawn[-2:]).err


def test_draws_that_leave_out_the_error_of_m_say_so_first(cli):
    table = write("tmax,tmax_se,amat,litter,cycle\n20,2,7,6,2", "t.csv")
    notes = cli("batch", table, "-n", 1000).out.split("\n- ")[1:]
    assert notes[0].startswith("The draws leave out the error of the M estimator")


def test_estimators_that_are_set_come_before_the_m_of_a_row():
    row = one(ROW | {"M": 0.1}, overrides="mortality.estimators=hamel_cope")
    assert row.life_table["mean_mortality"] == pytest.approx(5.4 / 20)


def test_the_m_of_a_row_is_combined_as_the_base_combines_its_own():
    base = stock_with({"estimators": ["given", "hamel_cope"], "given": {"rate": 0.3}})
    row = one(ROW | {"M": 0.1}, base=base)
    assert row.life_table["mean_mortality"] == pytest.approx((0.1 + 5.4 / 20) / 2)


def test_a_scale_replaces_nothing_where_the_m_of_the_row_is_not_used():
    overrides = {f"mortality.{key}": value for key, value in SCALED.items()}
    assert "replaces the level" not in " ".join(one(ROW | {"M": 0.1}, overrides=overrides).warnings)
