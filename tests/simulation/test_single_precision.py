"""Draws in single precision, against the same draws in full."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import shark_demog as sd
from shark_demog.core import life_table
from shark_demog.core.arrays import WIDE
from shark_demog.core.powers import power
from shark_demog.simulation.sampler import Sampler
from tests.conftest import ROOT
from tests.samples import FULL, plausible, simple, stock, write


@given(plausible(), st.sampled_from(["none", "published"]), st.booleans(), st.booleans())
def test_each_rmax_is_within_a_millionth(life, error, plus_group, at_random):
    life["growth"]["k"] = {"value": life["growth"]["k"], "cv": 0.05}
    age = "p50" if "p50" in life["maturity"] else "age"
    life["maturity"][age] = {"value": life["maturity"][age], "cv": 0.01}
    life["lifespan"] = {"observed": {"value": life["lifespan"]["observed"], "cv": 0.02}}
    life["lifespan"]["plus_group"] = plus_group
    life["mortality"]["error"] = error
    if at_random:
        life["simulation"] = {"mortality": life["mortality"] | {"combine": "random"}}
    try:
        drawn = stock(life)
        rough, full = Sampler(drawn, rough=True), Sampler(drawn)
        sample = rough.sample(np.random.default_rng(1), 2000)
    except sd.InputError:  # too many impossible draws
        assume(False)
    found = rough.refined(sample, life_table.basic_outputs)
    for name, expected in life_table.basic_outputs(full.life_history(sample.values)).items():
        within = {"atol": 1e-6, "rtol": 0} if name == "rmax" else {"atol": 1e-7, "rtol": 1e-4}
        np.testing.assert_allclose(*np.broadcast_arrays(found[name], expected), **within)


def test_survivors_too_few_for_single_precision_still_count():
    doomed = stock(simple({"dist": "uniform", "min": 1, "max": 1.8}, age=70, lifespan=90))
    rough, full = (sd.simulate(doomed, 2000, in_full=each) for each in (False, True))
    assert full.summary["net_reproductive_rate"].median < 1e-40
    assert rough.redrawn == full.redrawn == 0
    np.testing.assert_allclose(rough.table.output("rmax"), full.table.output("rmax"), atol=1e-6)


@pytest.mark.parametrize("name", ["blacktip", "great-hammerhead"])
def test_every_summary_agrees_to_five_figures(name):
    rough, full = (sd.simulate(name, 70_000, in_full=each) for each in (False, True))
    assert rough.summary != full.summary
    for output in full.table.names:
        assert rough.summary[output] == pytest.approx(full.summary[output], rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("exponent", [-3, -1.65, -0.8, np.full(1, -1.5), np.full(WIDE, -1.3)])
def test_a_power_is_good_to_single_precision(exponent):
    ratio = np.linspace(0.3, 1, 50 * WIDE, dtype=np.float32).reshape(50, WIDE)
    np.testing.assert_allclose(power(ratio.copy(), exponent), ratio.astype(float) ** exponent, 1e-6)


def test_a_baseline_does_not_take_rounding_for_a_spread(cli):
    write(FULL.replace("t0: -2.59", "l0: 55").replace("jensen_k, then_hoenig, ", ""))
    assert cli("verify", "shark.yaml", "--record", "baseline.json").status == 0
    (entry,) = json.loads(Path("baseline.json").read_text())["stocks"]
    assert entry["simulated"]["simulate.summary.age0_survival.sd"]["high"] < 1e-12


def test_the_threads_of_the_matrix_library_change_no_digit():
    code = "import shark_demog as sd; print(sd.simulate('great-hammerhead', 9000).summary)"
    one, two = (
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=ROOT, env=os.environ | {"OPENBLAS_NUM_THREADS": n}
        )
        for n in "12"
    )
    assert one == two
