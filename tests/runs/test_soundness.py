"""What a run says of its own convergence, and whether its F at MSY can be sustained."""

import pytest

import shark_demog as sd
from shark_demog.formats.ss3 import output, soundness
from tests.conftest import outside
from tests.runs.toy_run import Toy

GOOD = "70 is ln(determinant)."
FAILED = (
    "0 is ln(determinant). Hessian is not positive definite, so don't trust variance estimates."
)
WITH_SDS = ("annF_MSY 0.05 0", "annF_MSY 0.05 0.01")
SUMMARY = """#V3.30.24.02
SR_LN(R0) 6.3 0.09 Act 0.47
Low 1 0 Act 0.009
Inside 1 0 Act 0.011
High 1 0 Act 0.991
Fixed 1 0 Fix 1
F_fleet_1_YR_1990_s_1 0.001 0 Act 0.0002
#_Derived_Quantities
SSB_Virgin 100 0
SPR_MSY 0.1 0
#_Extra_stdev
"""


def read(tmp_path, *edits, gradient=2e-5, hessian=GOOD, **toy):
    top = f"Convergence_Level: {gradient} is_final_gradient\nHessian: {hessian}"
    return output.read(Toy(top=top, **toy).write(tmp_path, *edits) / "Report.sso")


@pytest.mark.parametrize(
    ("gradient", "hessian", "edits", "words", "failed"),
    [
        (0.0099, GOOD, [], None, False),
        (0.0099, "", [], None, False),
        (0.0099, "Not requested.", [], None, False),
        (0.0101, GOOD, [], "may have failed to converge: its final gradient is 0.0101 (", False),
        ("4.55e+002", "Not requested.", [], "gradient is 455 (the usual limit is 0.0001).", False),
        ("-nan", GOOD, [], "gradient is not a number", False),
        (1e-5, FAILED, [], "did not converge: its Hessian failed.", True),
        (455, FAILED, [], "0.0001) and its Hessian failed.", True),
        (455, "", [], "did not converge: its final gradient is 455", True),
        (455, "", [], "and it has no Hessian.", True),
        (455, "", [WITH_SDS], "may have failed to converge", False),
    ],
)
def test_convergence(tmp_path, gradient, hessian, edits, words, failed):
    run = read(tmp_path, *edits, gradient=gradient, hessian=hessian)
    assert [words in each for each in soundness.check(run).warnings] == ([True] if words else [])
    assert soundness.hessian_failed(run) == failed
    assert ("-nohess" in soundness.no_hessian_advice(run)) == (not words)


def test_a_report_that_says_nothing_draws_no_warning(tmp_path):
    assert soundness.check(output.read(Toy(top="").write(tmp_path) / "Report.sso")) == ([], [])


def test_parameters_on_their_bounds_get_a_note(tmp_path):
    def note(*marks):
        edits = [(f"P{i} 1 OK", f"P{i} 1 {mark}") for i, mark in enumerate(marks)]
        run = read(tmp_path, *edits, parameters={f"P{i}": 1 for i in range(7)})
        return " ".join(soundness.check(run).notes)

    assert not note("NO_MOVE", "act")
    assert "bound, or within 1% of it: P0, P2 and P3." in note("LO", "OK", "HI", "BOUND")
    assert "P3 and P4." in note(*["HI"] * 5)
    assert "P3, P4 and 2 more." in note(*["HI"] * 7)


def test_a_summary_is_read_with_the_warnings_beside_it(tmp_path):
    path = tmp_path / "ss_summary.sso"
    path.write_text(SUMMARY)
    warnings, (note,) = soundness.check(output.read(path))
    assert not warnings
    assert ": Low and High." in note
    (tmp_path / "warning.sso").write_text("Warning 3 : Final gradient: 455 is larger than final_")
    assert "converge: its final gradient is 455" in soundness.check(output.read(path)).warnings[0]


def test_an_f_at_msy_that_collapses_the_stock(tmp_path):
    def warning(spr, *edits, steepness=0.35, **derived):
        shape = {"SR_BH_steep": steepness}
        run = read(tmp_path, *edits, shape=shape, derived={"SPR_MSY": spr} | derived)
        return " ".join(soundness.check(run).warnings)

    assert not warning(0.465)  # 1/α̂ is 0.65/1.4
    assert "F at MSY would collapse the stock: its SPR at MSY is 0.464" in warning(0.464)
    assert "dies out below 0.464" in warning(0.3)
    assert not warning(0.01, steepness=1)
    assert not warning(None)
    assert not warning(0.3, ("3 # SR_Function", ""))
    assert "(its proxy, 40% SPR)" in warning(0.4, annF_SPR=0.05)
    halved = {"SSB_unfished": Toy().per_recruit, "Recr_unfished": 2}
    assert "below 0.929" in warning(0.9, **halved)
    for label, value in halved.items():  # one of the two alone gives no ratio
        assert "below 0.464" in warning(0.3, **{label: value})


@pytest.mark.parametrize(
    "command", ["rmax", "mortality", "sensitivity", "fishing", "show", "validate", "project"]
)
def test_commands_warn_of_a_run_that_did_not_converge(cli, tmp_path, command):
    read(tmp_path / "run", ("0.3 OK", "0.3 HI"), gradient=455, hessian=FAILED)
    outcome = cli(
        command, "run", "--format", "json", *["--average-years", 1] * (command == "project")
    )
    assert "did not converge" in outcome.err
    assert "-nohess" not in outcome.err
    assert any("SR_sigmaR" in each for each in outcome.results[0]["notes"])


def test_real_runs():
    mako, sandbar = (
        sd.rmax(outside(f"ss3/{n}")) for n in ("real/mako_natl_2017", "ladder/tac_100")
    )
    (warning,) = mako.warnings
    assert "0.731" in warning
    assert "0.757" in warning
    assert not sandbar.warnings
    assert any("Size_DblN_descend_se_S1_LPS(5)." in each for each in sandbar.notes)
