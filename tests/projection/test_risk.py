"""What is said of a risk matrix, whichever method made it."""

import numpy as np
import pytest

from shark_demog.projection import risk
from shark_demog.projection.plan import Plan
from shark_demog.results.result import provenance_of_data
from tests.conftest import outside


@pytest.mark.parametrize(("last_sd", "is_warned"), [(1.1, False), (8, True)])
def test_a_probability_that_rises_with_the_catch_draws_a_warning(last_sd, is_warned):
    plan = Plan()
    rungs = [
        risk.with_probabilities(
            risk.Rung(percent, biomass_ratio=(0.5,), f_ratio=(f,)), np.ones(1), np.array([sd]), plan
        )
        for percent, f, sd in [(50, 1.5, 0.4), (60, 2, 0.6), (70, 3, last_sd)]
    ]
    result = risk.conclude(provenance_of_data("run", "", [], []), "ladder", plan, [2030], rungs)
    assert any("from a TAC of 70%, some" in each for each in result.warnings) == is_warned


def test_a_real_run_near_collapse_draws_that_warning(cli):
    assert "from a TAC of 60%, some" in cli("project", outside("ss3/real/mako_natl_2017")).err
