"""What the errors of a run's estimates say of its recruits, F, selectivity and M."""

import math
from collections import namedtuple
from types import SimpleNamespace

import numpy as np
import pytest

from shark_demog.errors import InputError
from shark_demog.formats.ss3.estimates import JointErrors
from shark_demog.formats.ss3.report import Fleet
from shark_demog.formats.ss3.schedules import Group
from tests.ss3.small import output

GROUPS = [Group("1", "1", "1", "1"), Group("2", "2", "1", "1")]
Recruitment = namedtuple("Recruitment", "labels varies")


@pytest.fixture
def joint(tmp_path):
    """The errors of these estimates, of which every pair has the same correlation."""

    def make(estimates, r=1, f_basis="_abs_F", with_selectivity=(), **biology):
        labels, lines = list(estimates), []
        for index, label in enumerate(labels):
            lines.append(f"1 0 1 1 Der Std {label} _ {estimates[label][1]}\n")
            lines += (f"1 1 1 1 Der Der {label} {other} {r}\n" for other in labels[:index])
        (tmp_path / "covar.sso").write_text("".join(lines))
        fleets = [Fleet(number, "", False) for number in (1, 3, 4)]
        model = SimpleNamespace(
            output=output(estimates, f_basis=f_basis),
            report=SimpleNamespace(years=range(2000, 2021), fleets=fleets),
            first_year=2021,
            groups=GROUPS,
            recruitment=Recruitment((), None),
            last_biology=SimpleNamespace(**{k: np.array(v) for k, v in biology.items()}),
        )
        return JointErrors(tmp_path / "covar.sso", model, *with_selectivity)

    return make


def sd(errors):
    return np.sqrt((errors**2).sum(axis=0))


def test_correlations_may_be_impossible_only_by_their_rounding(joint):
    three = dict.fromkeys(("SSB_2019", "SSB_2020", "SSB_MSY"), (10, 2))
    found = joint(three, -0.509)  # whose least eigenvalue is 1 + 2r
    assert (found.cases, found.spawning(2018)) == (2, None)
    assert sd(found.spawning(2020)) == pytest.approx(0.2, rel=0.01)
    assert joint(three, 0.9).cases == 3
    for estimates in (three, {"SSB_MSY": (10, 0)}):
        with pytest.raises(InputError, match="cannot all be true"):
            joint(estimates, -0.511)


@pytest.mark.parametrize(
    ("year", "expected"), [(2010, 0.05), (2011, 0.4), (2012, 0.1), (1997, 0.3), (1998, 0.6)]
)
def test_a_deviation_stands_in_for_recruits_with_no_sd(joint, year, expected):
    estimates = {"Recr_Virgin": (100, 10), "Recr_2010": (100, 5), "Main_RecrDev_2010": (0, 9)}
    estimates |= {"Main_RecrDev_2011": (0, 0.3), "Early_InitAge_3": (0, 0.2)}
    found = joint(estimates | {"Main_InitAge_2": (0, 0.5)})
    assert sd(found.recruits(year)) == pytest.approx(expected)
    assert "Main_RecrDev_2010" not in found


@pytest.mark.parametrize(("r", "varies"), [(0.009, False), (0.011, True), (-0.011, True)])
def test_recruits_vary_if_they_move_with_their_deviation(joint, r, varies):
    both = {"Recr_2021": (100, 30), "ForeRecr_2021": (0, 0.3)}
    assert joint(both, r).recruitment().varies is varies
    for label in both:
        assert joint(both | {label: (1, 0)}).recruitment().varies is None


@pytest.mark.parametrize(
    ("f_basis", "f", "year", "expected"),
    [
        ("_abs_F", 2, 2020, 0.2),
        ("_abs_F", 2, 2019, None),
        ("_abs_F", 0, 2020, None),
        ("_abs_F;_no_F_report", 2, 2020, None),
        ("(F)/(Fmsy);", 2, 2020, 0.3),
        ("(F)/(Fmsy);log", -2, 2020, 0.5),
        ("(F)/(Fmsy);multi:3", 2, 2020, None),
        ("(F)/(Fmsy);multi:3", 2, 2021, 0.3),
    ],
)
def test_the_error_of_f_itself_on_any_basis(joint, f_basis, f, year, expected):
    estimates = {"F_2020": (f, 0.4), "F_2021": (f, 0.4), "annF_MSY": (0.1, 0.01)}
    found = joint(estimates, f_basis=f_basis).f(year)
    assert found is None if expected is None else sd(found) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("label", "group"),
    [("SzSel_Fem_Scale_A(3)", 0), ("SzSel_Male_Scale_A(3)", 1), ("AgeSel_3Fem_Scale_A", 0)],
)
@pytest.mark.parametrize(("mirror", "follows"), [(0.25002, 1), (0.25004, 0)])
def test_a_sexs_scale_moves_the_fleets_that_mirror_it(joint, label, group, mirror, follows):
    estimates = {"SSB_MSY": (9, 1), label: (0.5, 0.1), "SzSel_Fem_Scale_Survey(2)": (1, 9)}
    selectivity = [[[0, 1], [0, 0.5]], [[0, 0.5], [0, 1]], [[mirror, 0], [0.5, 0]]]
    expected = np.zeros((2, 3))
    expected[group] = 0, 0.2, 0.2 * follows
    found = joint(estimates, with_selectivity=[True], selectivity=selectivity)
    assert sd(found.selectivity()) == pytest.approx(expected)
    assert label not in joint(estimates)


def test_a_mirror_is_told_by_the_two_sexes_and_not_by_two_morphs_of_one(joint):
    selectivity = [[[1], [1], [male]] for male in (0.5, 0.5, 0.8)]
    estimates = {"SzSel_Male_Scale_A(1)": (0.5, 0.1)}
    found = joint(estimates, with_selectivity=[True], selectivity=selectivity)
    found.model.groups = [GROUPS[0], *GROUPS]
    assert sd(found.selectivity()) == pytest.approx(np.outer([0, 0, 1], [0.2, 0.2, 0]))


@pytest.mark.parametrize(
    ("male", "rates", "expected"),
    [
        ({}, [0.5, 0.3], [0, 0]),
        ({"uniform": (0.3, 0.09)}, [0.3, 0.3], [0.3, 0.3]),
        ({"uniform": (0, 0)}, [0.4, 0.2], [0.1, 0.05]),
        ({"uniform": (math.log(1.5), 0.02)}, [0.6, 0.3], [0.12, 0.07]),
        ({"p_1": (-0.7, 0.02), "p_2": (0, 0.3)}, [0.2, 0.2], [0.12, 0.35]),
        ({"uniform": (-0.01, 0.02)}, [0.01, 0.01], [0.12, 0.07]),
    ],
)
def test_a_males_m_is_a_rate_or_an_offset(joint, male, rates, expected):
    estimates = {"NatM_p_1_Fem_GP_1": (0.4, 0.04), "NatM_p_2_Fem_GP_1": (0.2, 0.01)}
    estimates |= {f"NatM_{name}_Mal_GP_1": each for name, each in male.items()}
    found = sd(joint(estimates, mortality=[[0.4, 0.2], rates]).mortality())
    assert found == pytest.approx(np.array([[0.1, 0.05], expected]))


def test_the_first_groups_m_is_a_rate_however_small(joint):
    found = joint({"NatM_Lorenzen_Fem_GP_1": (0.1, 0.02)}, mortality=[[0.5, 0.3]] * 2)
    assert sd(found.mortality())[0] == pytest.approx([0.2, 0.2])
