"""The prior on r, from lives whose draws take a few known values."""

import math

import pytest

import shark_demog as sd
from tests.samples import RAY, simple, stock


def rarely(litter, share):
    weights = [2 * share, 1 - share, 1 - share]
    return simple(litter={"one_of": [litter, 2, 3], "weights": weights})


@pytest.mark.parametrize(("share", "warns"), [(0.04, False), (0.06, True)])
def test_draws_too_slow_for_a_shape(share, warns):
    def told(litter, shape):
        result = sd.export(rarely(litter, share), 8000, to="spict", shape=shape, fit="logs")
        return f"{result.share_left_out:.1%} of the draws grow too slowly" in str(result.warnings)

    assert told(0.35, "pella") == warns
    assert not told(0.35, "schaefer")
    assert not told(0.1, "pella")  # which decline


def test_the_fit_by_moments_keeps_those_draws_with_rmax_as_their_f_at_msy():
    life = rarely(0.35, 0.2)
    result = sd.export(life, 8000, to="spict", shape="pella")
    slowest = sd.rmax(simple(litter=0.35)).life_table["rmax"]
    assert (result.share_left_out, result.f_msy_draws["lower"]) == (0, pytest.approx(slowest))
    assert result.n_fixed == sd.export(life, 8000, to="spict", shape="pella", fit="logs").n_fixed


@pytest.mark.parametrize(
    ("life", "fit", "is_noted"),
    [
        (rarely(900, 0.01), "moments", True),
        (rarely(900, 0.01), "logs", False),
        (simple(litter="2-3"), "moments", False),
    ],
)
def test_extreme_draws_that_widen_the_prior(life, fit, is_noted):
    notes = sd.export(life, 2000, to="jabba", fit=fit).notes
    assert any("extreme draws" in each for each in notes) == is_noted


def test_a_schaefer_curve_peaks_at_half_and_has_half_of_r_as_its_f():
    found, r = (
        sd.export(stock(RAY), 1000, to="spict"),
        sd.simulate(stock(RAY), 1000).summary["rmax"],
    )
    assert (found.n_median, found.n_fixed, found.n_log_sd) == (2, 2, None)
    assert (found.inflection_point, found.share_left_out, found.is_drawn) == (0.5, 0, True)
    assert list(found.f_msy_draws.values()) == pytest.approx([each / 2 for each in r[:3]])
    limits = [found.r_median * math.exp(z * found.r_log_sd) / 2 for z in (0, -1.96, 1.96)]
    assert list(found.f_msy_priors.values()) == pytest.approx(limits, rel=1e-4)


def test_one_draw_is_too_few_and_two_equal_ones_have_no_spread():
    with pytest.raises(sd.InputError, match="too few draws"):
        sd.export(stock(RAY), 1, to="jabba")
    with pytest.raises(sd.InputError, match="nothing uncertain"):
        sd.export(simple(), 2, to="jabba")
    assert sd.export(stock(RAY), 2, to="jabba").r_log_sd > 0


def test_a_poor_fit_by_moments_points_to_the_draws():
    life = simple(litter={"one_of": [2, 0.35], "weights": [2, 1]})
    assert "Look at the draws" in " ".join(sd.export(life, 1000, to="jabba").warnings)


@pytest.mark.parametrize("fit", ["moments", "logs"])
@pytest.mark.parametrize("litter", [2, 3, 5])
def test_growing_draws_that_are_all_the_same_give_no_prior(litter, fit):
    with pytest.raises(sd.InputError, match="too few draws have rmax above 0"):
        sd.export(simple(litter={"one_of": [0.1, litter]}), 1000, to="jabba", fit=fit)
