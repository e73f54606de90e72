"""Tables of specimens as people keep them: units, several species, and classes of animals."""

import csv
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.errors import InputError
from tests.analysis.test_batch_tables import CASES, offered
from tests.analysis.test_fit import specimens, table
from tests.samples import write

TWO_SPECIES = ("fit", "growth", CASES / "specimens-two-species.csv")
PROPORTIONS = ("fit", "maturity", CASES / "maturity-proportions.csv")
MATERNITY = (
    *("fit", "maturity", CASES / "maternity-by-class.csv"),
    *("--by", "FL", "--mature", "pregnant", "--total", "examined", "--asymptote"),
)


def columns_of(name):
    with (CASES / name).open() as file:
        header, *rows = csv.reader(file)
    return dict(zip(header, np.array(rows, dtype=float).T, strict=True))


def test_two_species_are_fitted_one_at_a_time(cli):
    command = offered(cli.refusal(*TWO_SPECIES, "--format", "json"))
    assert command[-2:] == ["--group", "common_name"]
    first, second = cli(*command).results
    for result, expected in (
        (first, (176.176, 0.156176, 46.752)),
        (second, (97.857, 0.181453, 24.846)),
    ):
        curve = result["models"]["von_bertalanffy"]
        assert [curve[p]["value"] for p in ("linf", "k", "l0")] == pytest.approx(expected, rel=2e-5)
    assert first["group"] == {"common_name": "Alpha shark"}
    assert first["columns"] == {"age": "Age (months)", "length": "TL (cm)"}
    assert first["columns_read"][0] == {"header": "Age (months)", "key": "age", "unit": "months"}
    assert first["block"]["length"] == {"type": "TL", "unit": "cm"}
    alone = cli.json(*TWO_SPECIES, "--where", "common_name=alpha shark")
    assert alone["models"] == first["models"]
    pooled = cli.json(*TWO_SPECIES, "--pool", "--model", "gompertz")
    assert pooled["rows_used"] == first["rows_used"] + second["rows_used"]


@pytest.mark.parametrize("header", ["Species", "SPECIES_CODE", "Stock", "sp.", "Name", "Genus"])
def test_any_column_of_species_stops_a_fit(header):
    data = specimens(count=30) | {header: ["a", "b"] * 15}
    with pytest.raises(InputError, match="several species or stocks"):
        fit_growth(data)
    with pytest.raises(InputError, match="several species or stocks"):
        fit_maturity(data, by="Age", group="Sex")
    assert fit_growth(data, column={header: "ignore"}).rows_used == 30


def test_a_group_that_cannot_be_fitted_does_not_stop_the_others(cli):
    data = specimens(count=90) | {"Stock": ["rare"] * 2 + ["NA"] + ["North"] * 87}
    command = ("fit", "growth", table(**data), "--group", "Stock", "--group", "Sex")
    outcome = cli(*command, "--format", "json")
    rare, females, males = outcome.results
    assert (outcome.status, "failed: fish (rare, F): has 2 usable" in outcome.err) == (1, True)
    assert (rare["group"], "2 usable rows" in rare["error"]) == (
        {"Stock": "rare", "Sex": "F"},
        True,
    )
    assert (females["rows_used"], males["rows_left_out"]) == (58, {"with no Stock": 1})
    assert cli(*command, "--plot", "groups.svg").out.startswith("fish: 2 of 3 groups")
    assert "North, M" in Path("groups.svg").read_text()
    blocks = list(yaml.safe_load_all(cli(*command, "--yaml").out))
    assert blocks == [females["block"], males["block"]]


def test_ages_become_years_and_lengths_keep_their_unit():
    data = specimens(count=60)
    expected = fit_growth(data).models["gompertz"]
    other = {"edad": data["Age"] * 365.25, "LT_mm": data["Length"] * 10}
    result = fit_growth(other, length="LT_mm", column={"edad": "age in days"})
    assert result.models["gompertz"].k == pytest.approx(expected.k, rel=1e-5)
    assert result.models["gompertz"].linf.value == pytest.approx(10 * expected.linf.value)
    assert result.block["length"] == {"unit": "mm"}
    ogive = fit_maturity({"FL (mm)": other["LT_mm"], "Mature (1=yes)": data["Mature"]})
    assert ogive.block["maturity"]["length"] == {"type": "FL", "unit": "mm"}
    with pytest.raises(InputError, match="'weeks' is not a unit that is read for age"):
        fit_growth({"Age (weeks)": data["Age"], "Length": data["Length"]})


def test_a_vague_header_gives_way_to_a_plain_one():
    data = specimens(count=60)
    assert fit_growth({"Size": data["Length"] / 2} | data).columns["length"] == "Length"
    both = {"Size": data["Length"], "Age": data["Age"], "Mature": data["Mature"]}
    assert fit_maturity(both).block["maturity"]["of"] == "age"


def test_yaml_keeps_every_caution_on_standard_error(cli):
    data = specimens("gompertz", 90)
    data["Length"] = ["NA", *(data["Length"][1:] * 10)]
    outcome = cli("fit", "growth", table(**data), "--yaml")
    assert list(yaml.safe_load(outcome.out)) == ["growth"]
    for caution in ("pooled", "length mm", "1 with no Length", "von Bertalanffy k", "Age as age"):
        assert caution in outcome.err


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"fix_l0": 0}, "`fix_l0`: is not between 0 and 20"),
        ({}, {"fix_l0": 300}, "`fix_l0`: is not between"),
        ({}, {"model": "richards"}, "`model`: "),
        ({}, {"sheet": "a"}, "Leave out `sheet`"),
        ({}, {"where": "Sex=X"}, r"has no 'X'. It has 'f' \(20\) and 'm' \(10\)"),
        ({"Site": ["a", "a", "b"] * 10}, {"where": {"Sex": "M", "Site": "a"}}, "every `where`"),
        ({"Site": ["NA"] * 30}, {"group": "Site"}, "has 0 groups"),
        ({"A b": [1] * 30, "a_b": [1] * 30}, {"age": "a.b"}, "`age='A b'` or `age='a_b'`"),
        ({"Length": [0, -1] + [90] * 28}, {}, "row 1, column Length: 0 is imp.*\n.*row 2.*-1 is"),
        ({"Length": ["x"] * 30}, {}, r"row 20, column Length: [^\n]*$"),
        ({"Length": ["NA"] * 29 + [90]}, {}, "has 1 usable row. .* Left out: 29 with no Length"),
        ({"Age": 5}, {}, "has one value in 'Age'"),
        ({" Age": [1] * 30}, {}, "two columns named 'Age'"),
        ({"Age": ["NA"] * 30}, {"column": "Age=ignore"}, "as with `age='HEADER'`"),
    ],
)
def test_bad_options_and_cells_name_their_place(changes, options, message):
    with pytest.raises(InputError, match=message):
        fit_growth(specimens(count=30) | changes, **options)


def test_a_column_is_suggested_only_if_its_values_fit():
    data = specimens(count=30)
    rest = {"Ageing year": [2020] * 30, "Bands": data["Age"], "Length": data["Length"]}
    with pytest.raises(InputError, match="as with `age='Bands'`"):
        fit_growth(rest)
    assert fit_growth(rest, age="#2").columns["age"] == "Bands"


def test_what_a_column_of_an_ogive_measures():
    data = specimens(count=60)
    assert (
        fit_maturity({"x_mm": data["Length"], "Mature": data["Mature"]}, by="x_mm").of == "length"
    )
    assert fit_maturity({"x": data["Age"], "Mature": data["Mature"]}, by="x", of=" Age").of == "age"
    assert (
        fit_maturity(
            {"AgeAgree": data["Age"], "TL": data["Length"], "Mature": data["Mature"]}, by="age"
        ).of
        == "age"
    )
    with pytest.raises(InputError, match="`of`: 'weight' is not known"):
        fit_maturity(data, of="weight")


def test_an_option_that_does_nothing_is_named():
    data = specimens(count=30) | {"Sex": ["F"] * 30}
    assert fit_growth(data, pool=True, column="Mature=mature", model="gompertz").warnings == (
        "--pool has no effect, since the rows are of one species and stock.",
        "--column has no effect on 'Mature', which this fit does not use.",
    )


class Frame:
    """As pandas holds a table whose index has a name."""

    def __init__(self, data, index=None):
        self.data, self.index = data, SimpleNamespace(names=[index])
        self.columns = [name for name in data if name != index]

    def __getitem__(self, name):
        return dict(enumerate(self.data[name]))

    def reset_index(self):
        return Frame(self.data)


def test_a_data_frame_is_read_with_its_index():
    data = specimens(count=30)
    assert fit_growth(Frame(data, "Age")).models == fit_growth(data).models
    with pytest.raises(InputError, match="is not a path, a mapping of columns or a data frame"):
        fit_growth([1, 2])


def test_classes_with_proportions(cli):
    command = offered(cli.refusal(*PROPORTIONS))
    assert command[-2:] == ["--total", "n"]
    result = cli.json(*command)
    assert result["intercept"]["value"] == pytest.approx(-10.320, abs=5e-4)
    assert result["slope"]["value"] == pytest.approx(1.3244, abs=5e-5)


def test_classes_give_what_their_animals_would_one_by_one():
    age, n, share = columns_of("maturity-proportions.csv").values()
    mature = (n * share).round()
    stacked = {"Age": [*age, *age], "Mature": [1] * 10 + [0] * 10, "n": [*mature, *(n - mature)]}
    each = {key: np.repeat(stacked[key], np.int_(stacked["n"])) for key in ("Age", "Mature")}
    expected = fit_maturity(each)
    for classes in (
        {"Age": age, "n": n, "Mature": mature},
        {"Age": age, "n": n, "Mature (%)": 100 * share},
        {"Age": age, "n": n, "Mature": [f"{each:.0%}" for each in share]},
        {"Age": [f"{each - 0.5}-{each + 0.5}" for each in age], "n": n, "Mature": share},
        stacked,
        stacked | {"Mature": ["yes"] * 10 + ["no"] * 10},
    ):
        result = fit_maturity(classes, total="n")
        assert (*result.slope, *result.p50) == pytest.approx((*expected.slope, *expected.p50))
    assert "--total n" in fit_maturity(stacked | {"Mature": [0] * 9 + [1, 0] * 5 + [1]}).warnings[0]
    with pytest.raises(InputError, match=r"row 5, column Mature: '23\.0' is not a count"):
        fit_maturity({"Age": age, "n": n, "Mature": (100 * share).round()}, total="n")


def test_a_maternity_ogive_has_a_plateau(cli):
    result = cli.json(*MATERNITY, "--plot", "ogive.png")
    assert [result[name]["value"] for name in ("p50", "p95")] == (
        pytest.approx([158.28, 173.10], abs=0.005)
    )
    assert result["max_proportion"]["value"] == pytest.approx(0.4777, abs=5e-5)
    assert "The plateau is 0.4777" in cli(*MATERNITY).words
    assert "add --asymptote" in cli(*MATERNITY[:-1]).err


def test_the_ses_with_a_plateau_are_those_of_a_numerical_hessian():
    data = columns_of("maternity-by-class.csv")
    z, n, pregnant = data.values()
    fit = fit_maturity(data, total="examined", asymptote=True)

    def cost(p):
        share = p[2] / (1 + np.exp(-p[1] * (z - p[0])))
        return -(pregnant @ np.log(share) + (n - pregnant) @ np.log1p(-share))

    estimates, errors = np.array([fit.p50, fit.slope, fit.max_proportion]).T
    steps = np.diag(errors / 1000)
    hessian = [
        [
            sum(i * j * cost(estimates + i * a + j * b) for i in (1, -1) for j in (1, -1))
            / (4 * a.sum() * b.sum())
            for b in steps
        ]
        for a in steps
    ]
    assert np.sqrt(np.diag(np.linalg.inv(hessian))) == pytest.approx(errors, rel=1e-4)


def test_a_plateau_beyond_the_data_draws_a_warning():
    age = np.arange(1.0, 21)
    mature = (4000 / (1 + np.exp(5 - 0.5 * age))).round()
    for last, is_short in ((20, False), (14, True)):
        data = {"Age": age[:last], "n": [10_000] * last, "Mature": mature[:last]}
        warnings = fit_maturity(data, total="n", asymptote=True).warnings
        assert any("before the ogive levels off" in each for each in warnings) == is_short


def test_a_correlation_that_rounds_to_minus_one_still_loads():
    data = specimens()
    far = fit_maturity({"Length": 20_000 + data["Age"], "Mature": data["Mature"]})
    assert far.block["maturity"]["correlation"] == -0.999999


def test_a_plateau_of_one_is_the_usual_ogive(cli):
    usual = cli.json(*PROPORTIONS, "--total", "n")
    result = cli.json(*PROPORTIONS, "--total", "n", "--asymptote")
    assert (result["max_proportion"], result["block"]) == ({"value": 1, "se": None}, usual["block"])


def test_all_questions_are_asked_at_once(cli):
    data = specimens(count=90)
    rest = {"TL": ["NA", *data["Length"][1:]], "Species": ["a", "b"] * 45}
    command = offered(cli.refusal("fit", "growth", table("my fish.csv", **data, **rest)))
    assert command[2:] == ["my fish.csv", "--length", "Length", "--group", "Species"]
    assert cli(*command).status == 0
    assert "--of" in cli.refusal("fit", "maturity", write("x,Mature\n1,0", "t.csv"), "--by", "x")


def test_the_block_of_a_maternity_ogive_loads_in_a_stock_file(cli):
    rest = {
        "length": {"type": "FL"},
        "growth": {"linf": 190, "k": 0.12, "l0": 55},
        "reproduction": {"litter_size": 8, "cycle_years": 1},
        "lifespan": {"observed": 30},
        "mortality": {"estimators": ["dureuil_tmax"]},
    }
    stock = write(yaml.safe_dump(rest) + cli(*MATERNITY, "--yaml").out, "stock.yaml")
    with_plateau = cli.json("rmax", stock)["life_table"]["net_reproductive_rate"]
    without = cli.json("rmax", stock, "--set", "maturity.max_proportion=1")["life_table"]
    assert with_plateau / without["net_reproductive_rate"] == pytest.approx(0.4777, abs=5e-5)
    assert cli.json("simulate", stock, "-n", 1000)["summary"]["rmax"]["sd"] > 0


@pytest.mark.parametrize(
    ("title", "header", "options"),
    [
        ("Species,Stock,Blacktip", "Age,Length,Notes", {}),
        ("Table 1,Blacktip,2020", "Age,Length,Notes", {}),
        ("Table 1,Blacktip,2020", "x,y,Notes", {"age": "x", "length": "y"}),
        ("Table 1,Blacktip,2020", "x,y,Notes", {"column": {"x": "age", "y": "length"}}),
    ],
)
def test_the_header_is_the_line_that_names_the_measures(cli, title, header, options):
    data = specimens(count=30)
    lines = (f"{age},{length}," for age, length in zip(data["Age"], data["Length"], strict=True))
    fit = fit_growth(write("\n".join([title, header, *lines]), "t.csv"), **options)
    assert fit.models == fit_growth(data).models


def test_a_name_for_each_animal_is_not_that_of_a_species():
    data = specimens(count=30) | {"Name": [f"Shark {number}" for number in range(30)]}
    assert fit_growth(data).rows_used == 30


def test_the_unit_that_each_column_is_said_to_have():
    data = specimens(count=30)
    assert [each.unit for each in fit_growth(data).columns_read] == ["years", None]
    stated = {"Age (months)": 12 * data["Age"], "TL (mm)": 10 * data["Length"]}
    assert [each.unit for each in fit_growth(stated).columns_read] == ["months", "mm"]
