import math
from pathlib import Path

import numpy as np
import pytest
import yaml

from tests.conftest import outside
from tests.samples import write

CURVES = {
    "von_bertalanffy": lambda age: 200 - 140 * np.exp(-0.2 * age),
    "gompertz": lambda age: 60 * (200 / 60) ** (1 - np.exp(-0.2 * age)),
    "logistic": lambda age: 200 * 60 * np.exp(0.2 * age) / (200 + 60 * np.expm1(0.2 * age)),
}


def table(name="fish.csv", **columns):
    rows = zip(*columns.values(), strict=True)
    return write("\n".join(",".join(map(str, row)) for row in [columns, *rows]), name)


def specimens(model="von_bertalanffy", count=600):
    rng = np.random.default_rng(3)
    age = rng.uniform(0, 30, count).round(2)
    mature = rng.random(count) < 1 / (1 + np.exp(7 - age))
    length = (CURVES[model](age) + rng.normal(0, 3, count)).round(1)
    return {
        "Age": age,
        "Length": length,
        "Mature": mature.astype(int),
        "Sex": ["F", "F", "M"] * (count // 3),
    }


@pytest.mark.parametrize("model", CURVES)
def test_known_curves_are_recovered(cli, model):
    result = cli.json("fit", "growth", table(**specimens(model)))
    assert result["best"] == model
    for name, truth in (("linf", 200), ("k", 0.2), ("l0", 60)):
        estimate = result["models"][model][name]
        assert abs(estimate["value"] - truth) < 3 * estimate["se"] < 0.05 * truth


def test_ses_correlations_and_aicc_are_the_textbook_ones(cli):
    from scipy.optimize import curve_fit

    data = specimens(count=30)

    def curve(age, linf, k, l0=60):
        return linf - (linf - l0) * np.exp(-k * age)

    for options, start in (([], [200, 0.2, 60]), (["--fix-l0", 60], [200, 0.2])):
        ours = cli.json("fit", "growth", table(**data), *options)["models"]["von_bertalanffy"]
        values, covariance = curve_fit(curve, data["Age"], data["Length"], start)
        se, count = np.sqrt(np.diag(covariance)), len(start) + 1
        assert (ours["k"]["value"], ours["k"]["se"]) == pytest.approx((values[1], se[1]), rel=1e-4)
        assert ours["correlation"]["linf_k"] == pytest.approx(
            covariance[0, 1] / se[0] / se[1], rel=1e-4
        )
        variance = np.mean((curve(data["Age"], *values) - data["Length"]) ** 2)
        aic = 30 * math.log(2 * math.pi * math.e * variance) + 2 * count
        assert ours["aicc"] == pytest.approx(aic + 2 * count * (count + 1) / (29 - count))


def test_an_ogive_through_two_ages_has_a_closed_form(cli):
    data = table(Age=[4] * 10 + [6] * 10, Mature=[1] * 2 + [0] * 8 + [1] * 8 + [0] * 2)
    result = cli.json("fit", "maturity", data)
    assert result["slope"] == pytest.approx({"value": math.log(4), "se": math.sqrt(2 / 1.6) / 2})
    assert result["p50"] == pytest.approx({"value": 5, "se": math.sqrt(1 / 3.2) / math.log(4)})
    assert result["p95"]["value"] == pytest.approx(5 + math.log(19) / math.log(4))


def test_maturity_in_words_and_stages(cli):
    data = specimens()
    fit = ("fit", "maturity", "--by", "age")
    expected = cli.json(*fit, table(**data))["p50"]
    assert abs(expected["value"] - 7) < 3 * expected["se"]
    words = table(**data | {"Mature": np.array(["No", " YES"])[data["Mature"]]})
    assert cli.json(*fit, words)["p50"] == expected
    stages = table(
        **data | {"Mature": [2 * each + i % 2 + 1 for i, each in enumerate(data["Mature"])]}
    )
    assert "--mature-values" in cli.refusal(*fit, stages)
    assert cli.json(*fit, stages, "--mature-values", "3,4")["p50"] == expected
    assert "has no '5'" in cli.refusal(*fit, stages, "--mature-values", "5")


def test_rows_left_out_are_counted_and_pooled_sexes_pointed_out(cli):
    data = specimens(count=60)
    data["Length"] = ["NA", "", *data["Length"][2:]]
    assert "pooled" in cli("fit", "growth", table(**data)).err
    result = cli.json("fit", "growth", "fish.csv", "--where", " sex = f ")
    assert result["rows_left_out"] == {"with no Length": 2, "not chosen by --where": 20}
    assert (result["rows_used"], result["warnings"]) == (38, [])


def test_an_ambiguous_column_is_asked_for(cli):
    data = specimens()
    assert "'Length' or 'TL'" in cli.refusal("fit", "growth", table(**data, TL=data["Length"]))


@pytest.mark.parametrize(
    ("what", "columns", "cause"),
    [
        ("maturity", {"Age": [1, 2, 3, 3, 5, 6], "Mature": [0, 0, 0, 1, 1, 1]}, "separated"),
        ("maturity", {"Age": [1, 2, 3, 4], "Mature": [1, 1, 1, 1]}, "every animal"),
        ("maturity", {"Age": range(8), "Mature": [1, 0] * 4}, "converge"),
        (
            "growth",
            {"Age": range(12), "Length": [50 + 10 * x + x % 2 for x in range(12)]},
            "level off",
        ),
        ("growth", {"Age": range(12), "Length": [50] * 12}, "converge"),
        ("growth", {"Age": [1, 2] * 4, "Length": range(50, 58)}, "different ages"),
    ],
)
def test_a_fit_that_cannot_be_made_is_status_1_with_no_result(cli, what, columns, cause):
    status, out, err = cli("fit", what, table(**columns))
    assert (status, out, cause in err) == (1, "", True)


def test_from_specimens_to_a_simulation(cli):
    data = table(**specimens())
    text = cli("fit", "growth", data, "--yaml", "--plot", "growth.svg").out
    text += cli("fit", "maturity", data, "--by", "Length", "--yaml", "--plot", "ogive.png").out
    rest = {
        "reproduction": {"litter_size": 8, "cycle_years": 1},
        "lifespan": {"observed": 30},
        "mortality": {"estimators": ["jensen_k"]},
    }
    result = cli.json("simulate", write(text + yaml.safe_dump(rest)))
    truth = {"growth": {"linf": 200, "k": 0.2, "l0": 60}, "maturity": {"intercept": -7, "slope": 1}}
    rmax = cli.json("rmax", write(rest | truth))["life_table"]["rmax"]
    assert result["summary"]["rmax"]["lower"] < rmax < result["summary"]["rmax"]["upper"]
    assert result["warnings"] == []
    assert Path("growth.svg").exists()


def test_published_fits(cli):
    models = cli.json("fit", "growth", outside("field/blacktip-length-at-age.csv"))["models"]
    ours = [[m[p]["value"] for p in ("linf", "k", "l0")] + [m["aicc"]] for m in models.values()]
    published = [
        [2439.57, 0.12535, 659.30, 3535.1],
        [2250.14, 0.20752, 695.60, 3569.5],
        [2163.86, 0.28945, 727.09, 3605.4],
    ]
    np.testing.assert_allclose(ours, published, rtol=1e-3)
    first = models["von_bertalanffy"]
    spreads = [first[p]["se"] for p in ("linf", "k", "l0")] + list(first["correlation"].values())
    assert spreads == pytest.approx([50.42, 0.00694, 14.32, -0.9617, 0.4476, -0.5986], rel=1e-3)
    ogive = cli.json("fit", "maturity", outside("field/silky-maturity.csv"), "--by", "Age")
    names = ("p50", "p95", "intercept", "slope")
    assert [ogive[n]["value"] for n in names] == pytest.approx(
        [13.951, 16.534, -15.90, 1.140], rel=1e-3
    )
    assert [round(ogive[n]["se"], 3) for n in names] == [0.303, 0.532, 2.783, 0.197]
    assert (ogive["correlation"], ogive["rows_used"]) == (pytest.approx(-0.9923, rel=1e-3), 248)


def test_other_field_files(cli):
    females = ("--by", "FL", "--where", "Sex=F")
    assert (
        "separated"
        in cli("fit", "maturity", outside("field/australian-blacktip.csv"), *females).err
    )
    assert cli.json("fit", "growth", outside("field/lanternshark.xlsx"))["rows_used"] == 733
    assert "--set lifespan.theoretical" in cli.refusal(
        "batch", outside("field/growth-by-species.csv")
    )
