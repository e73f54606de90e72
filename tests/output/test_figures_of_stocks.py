"""The plate that a paper's figures share, and figures of draws, schedules and fishing."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from shark_demog.output.figures import draws, life_history, results, style
from shark_demog.output.figures.plate import finished, panel, plate
from shark_demog.reporting.curves import Banded
from shark_demog.simulation.summary import UNDEFINED, Summary, summarise
from tests.output.artists import (
    assert_fits,
    extent,
    house_style,  # noqa: F401 - a fixture
    inches,
    legend,
    legend_rows,
    lines,
    points,
    round_step,
)

AGES = np.arange(4.0)


def with_entries(count, **layout):
    figure, axes = plate("x", "y")
    for index in range(count):
        axes.plot([0, 1], [1000.1, 1000.4], label=f"Line {index}")
    return finished(figure, **layout)


@pytest.mark.parametrize(("entries", "columns", "rows"), [(2, 2, 1), (3, 2, 2), (5, 1, 5)])
def test_a_plate_grows_by_its_legend_and_keeps_the_height_of_its_plot(entries, columns, rows):
    bare, figure = with_entries(1), with_entries(entries, columns=columns)
    assert_fits(figure)
    assert (bare.legends, legend_rows(figure)) == ([], rows)
    assert figure.get_figheight() - bare.get_figheight() == pytest.approx(0.19 * rows + 0.06)
    assert inches(figure, figure.axes[0]).height == pytest.approx(2)


def test_a_plates_labels_are_centred_and_clear_of_ticks_that_are_written_in_full():
    figure = with_entries(1, height=1.5)
    assert_fits(figure)
    (axes,) = figure.axes
    plot, x, y = (inches(figure, each) for each in (axes, axes.xaxis.label, axes.yaxis.label))
    below, beside = axes.get_xticklabels()[1], axes.get_yticklabels()[1]
    assert float(beside.get_text()) == pytest.approx(axes.get_yticks()[1])
    assert 0 < inches(figure, below).y0 - x.y1 < 0.1 and 0.1 < x.y0 < 0.15
    assert 0 < inches(figure, beside).x0 - y.x1 < 0.1 and 0 < y.x0 < 0.12
    assert (x.intervalx.mean(), y.intervaly.mean()) == pytest.approx(
        (plot.intervalx.mean(), plot.intervaly.mean()), abs=0.01
    )
    assert (style.WIDTH - plot.x1, figure.get_figheight() - plot.y1) == pytest.approx((0.26, 0.1))


def test_panels_share_the_width_equally():
    figure, _ = plate("first")
    panel(figure, "second")
    left, right = (inches(figure, axes) for axes in finished(figure, width=6).axes)
    assert (right.width, right.x0 - left.x1, right.x1) == pytest.approx((left.width, 0.3, 5.74))
    assert left.x0 < 0.6  # no room is kept for a label that is not there


def test_a_canvas_grows_by_the_rows_of_its_legend():
    figure, axes = style.canvas("word " * 50, "x", "y", 3)
    for label in "abc":
        axes.plot(0, 0, label=label)
    assert style.with_legend(figure).get_figheight() == pytest.approx(3.36)
    assert figure.get_suptitle().count("\n") == 2


X = np.linspace(0.21, 0.99, 9)


@pytest.mark.parametrize(
    ("family", "fit", "expected"),
    [
        ("beta", {"a": 2.5, "b": 4}, stats.beta(2.5, 4, 0.2, 0.8)),
        ("lognormal", {"median": 0.4, "log_sd": 0.3}, stats.lognorm(0.3, scale=0.4)),
        ("normal", {"mean": 0.4, "sd": 0.3}, stats.norm(0.4, 0.3)),
        ("normal", {"mean": 0, "sd": 0.3}, stats.norm(0, 0.3)),
    ],
)
def test_a_priors_density_is_scipys_and_needs_its_parameters(family, fit, expected):
    assert draws.density(family, fit, X) == pytest.approx(expected.pdf(X))
    assert draws.density(family, fit | {[*fit][-1]: None}, X) is None


def simulation(values, name="rmax", prior=None):
    table = SimpleNamespace(output=lambda _: values)
    return SimpleNamespace(table=table, summary={name: summarise(values)}, priors={name: prior})


@pytest.mark.parametrize(
    ("name", "low", "high", "entries"),
    [
        ("rmax", 0, 1, ["Draws"]),
        ("rmax", -2, -1, ["Draws that decline"]),
        ("rmax", -0.3, 0.7, ["Draws that grow", "Draws that decline"]),
        ("mean_mortality", -0.3, 0.7, ["Draws"]),
    ],
)
def test_only_draws_of_rmax_below_0_decline(name, low, high, entries):
    figure = draws.overview(simulation(np.linspace(low, high, 5001), name), name)
    (axes,) = figure.axes
    assert legend(figure)[:-1] == entries and all(each.get_fill() for each in axes.patches)
    heights = sum(each.get_data().values for each in axes.patches)
    assert heights[1:-1] == pytest.approx(1, abs=0.02)
    assert axes.get_ylim()[0] == 0 and figure.get_figheight() < 2.6  # to share the first page


def test_a_histogram_leaves_out_a_thin_lower_tail_and_holds_equal_draws():
    _, edges = draws._histogram(np.r_[np.full(10, -100), np.linspace(1, 2, 990)])
    assert (edges[0], edges[-1]) == pytest.approx((0.54, 2), abs=0.01)
    heights, edges = draws._histogram(np.full(10, 0.5))
    assert heights @ np.diff(edges) == pytest.approx(1)


def test_a_spike_in_a_prior_does_not_flatten_the_draws():
    result = simulation(np.linspace(0, 0.5, 5001), prior={"normal": {"mean": 0.2, "sd": 0.01}})
    (axes,) = draws.with_priors(result, "rmax").axes
    (bars,), x = axes.patches, lines(axes)["Fitted normal"].get_xdata()
    assert axes.get_ylim() == pytest.approx((0, 4), abs=0.06) and bars.get_fill()
    assert (x[0], x[-1]) == pytest.approx((0, 0.5), abs=0.002)


def test_a_comparison_of_exact_stocks_has_only_crosses_and_room_for_long_names():
    exact = SimpleNamespace(point={"rmax": 0.1}, interval=lambda name: UNDEFINED)
    figure = draws.comparison([exact] * 4, ["long " * 15] * 4, ["rmax"])
    (axes,) = figure.axes
    crosses, zero = axes.lines
    assert (list(crosses.get_xdata()), list(zero.get_xdata())) == ([0.1] * 4, [0, 0])
    assert_fits(figure)
    first, second = (inches(figure, each) for each in axes.get_yticklabels()[:2])
    assert figure.get_figwidth() < 6.7 and axes.get_axisbelow() is True
    assert first.height > 0.35 and 0 < first.y0 - second.y1 < 0.2


def test_a_band_lies_about_its_curve_on_axes_from_0():
    curve = Banded(AGES, AGES + 5, np.array([AGES + 4, AGES + 7]))
    (axes,) = life_history.banded(curve, "Length").axes
    assert extent(axes.collections[0]) == [0, 3, 4, 10]
    assert (axes.get_xlim(), axes.get_ylim()[0]) == ((0, 3), 0)


def test_the_m_used_lies_under_its_estimators():
    rates = {"given": (0.1,) * 4, "jensen_k": (0.3,) * 4}
    result = SimpleNamespace(ages=AGES, estimators=rates, combined=(0.2,) * 4, scaled_shapes=())
    figure = life_history.mortality(result, list(rates))
    used, *own = figure.axes[0].lines
    assert all(used.zorder < each.zorder and used.get_lw() > each.get_lw() for each in own)
    assert (legend_rows(figure), len(figure.axes[0].collections)) == (2, 0)


def test_fecundity_has_its_own_axis_on_the_right():
    curves = {"survivorship": Banded(AGES, 0.5**AGES), "fecundity": Banded(AGES, 1e6 * AGES)}
    figure = life_history.schedules(curves)
    left, right = figure.axes
    assert 1 <= left.get_ylim()[1] < 1.1 and right.spines["right"].get_visible()
    figure.draw_without_rendering()
    assert right.yaxis.get_offset_text().get_text() == ""
    assert inches(figure, left).bounds == inches(figure, right).bounds
    assert inches(figure, right.yaxis.label).x1 < style.WIDTH


def test_bars_do_not_touch_and_have_room_for_names_of_two_lines():
    figure = results.bars({f"{n} " + "name " * 8: 0.1 for n in range(5)}, "x")
    (axes,) = figure.axes
    assert_fits(figure)
    first, second = (inches(figure, each) for each in axes.get_yticklabels()[:2])
    assert 0 < first.y0 - second.y1 < 0.1 and axes.patches[0].get_height() < 1
    assert axes.get_ylim() == pytest.approx((4.6, -0.6))


def test_shares_of_variance_are_sorted_in_pairs_and_an_unknown_one_is_0():
    shares = {"rmax": {"a": 0.5, "b": None}, "steepness": {"a": 0.25, "b": None}}
    figure = results.variance_shares(SimpleNamespace(variance_shares=shares), {"a": "A", "b": "B"})
    (axes,) = figure.axes
    assert [bar.get_width() for bar in axes.patches] == [0, 50, 0, 25]
    assert [text.get_text() for text in axes.get_yticklabels()] == ["B", "A"]
    upper, lower = (inches(figure, bars[0]) for bars in axes.containers)
    assert upper.y0 == pytest.approx(lower.y1) and 0.1 < upper.height < 0.25


def test_elasticities_stand_on_0():
    by_age = {"survival": (0.4, 0.3), "fertility": (0.1, 0.2)}
    (axes,) = results.elasticities(SimpleNamespace(ages=(0, 1), elasticities_by_age=by_age)).axes
    assert (points(axes)["To survival"], axes.get_ylim()[0]) == ([[0, 0.4], [1, 0.3]], 0)


def test_fishing_names_its_axis_and_marks_a_point_at_the_end_of_its_curve():
    curves = {"f": (0, 0.1, 0.2), "r": (0.2, 0.1, 0), "spr": (1, 0.6, 0.3), "intervals": {}}
    result = SimpleNamespace(**curves, f_critical=0.2, f_mer=None, spr_mer=0.5)
    (r,), (spr,) = (results.fishing(result, key).axes for key in ("r", "spr"))
    assert (r.get_ylabel()[:11], spr.get_ylabel()[:8]) == ("Growth rate", "Spawning")
    assert (points(r)["Critical F"], len(spr.lines)) == ([[0.2, 0]], 2)


@pytest.mark.parametrize(
    ("drawn", "critical", "more"),
    [
        (None, 0.2, ["Critical F"]),
        (Summary(0.1, 0.05, 0.15, 0.1, 0.02), 0.21, ["95% interval of F at MSY"]),
        (Summary(0.1, 0.05, None, None, None), None, []),
        (Summary(0.1, 0.1, 0.1, 0.1, 0), None, []),
    ],
)
def test_the_yield_curve_marks_only_what_is_known_and_on_it(drawn, critical, more):
    result = SimpleNamespace(f_msy=0.1, f_critical=critical, summary={"f_msy": drawn})
    figure = results.equilibrium_yield(result, np.array([[0, 0.1, 0.2], [0, 1, 0]]))
    (axes,) = figure.axes
    assert legend(figure) == ["Deterministic", "F at MSY", *more]
    assert (axes.get_xlim()[0], axes.get_ylim()[0]) == (0, 0) and 1 < axes.get_ylim()[1] < 1.1
    assert not lines(axes)["F at MSY"].get_clip_on()


def test_the_last_bin_below_0_declines_and_the_first_above_it_grows():
    figure = draws.overview(simulation(np.linspace(-0.31, 0.7, 5001)), "rmax")
    grow, decline = (each.get_data() for each in figure.axes[0].patches)
    assert (grow.edges[:-1][grow.values > 0][0], decline.edges[1:][decline.values > 0][-1]) == (
        pytest.approx((0, 0))
    )


def test_a_name_goes_by_its_row_past_three_lines_of_26_letters():
    shown = draws._row_names(["a" * 78, "a" * 79])
    assert shown == ["\n".join(["a" * 26] * 3), "Row 2 of the table"]


def test_long_names_of_estimators_take_a_row_each_and_fit():
    rates = {"then_pauly": (0.1,) * 4, "then_k": (0.3,) * 4}
    result = SimpleNamespace(ages=AGES, estimators=rates, combined=(0.2,) * 4, scaled_shapes=())
    figure = life_history.mortality(result, list(rates))
    assert legend_rows(figure) == 3
    assert_fits(figure)


def test_a_figure_is_open_at_the_top_and_right_and_shows_a_name_as_it_was_typed():
    figure, axes = style.canvas(r"$\frac$ shark", "x", "y")  # which would fail as mathematics
    axes.plot(0, 0, label="Line")
    assert_fits(style.with_legend(figure))
    assert [side for side, spine in axes.spines.items() if spine.get_visible()] == [
        "left",
        "bottom",
    ]
    (key,) = figure.legends
    assert not key.get_frame_on()
    assert key.get_texts()[0].get_size() <= axes.xaxis.label.get_size() < figure.texts[0].get_size()


def test_ticks_step_by_1_2_or_5_on_both_axes_and_are_written_in_full():
    steps = set()
    for top in np.geomspace(1, 10, 9):
        curves = {
            "survivorship": Banded(top * AGES, 0.5**AGES),
            "fecundity": Banded(AGES, top * AGES),
        }
        left, right = life_history.schedules(curves).axes
        steps |= {("age", round_step(left.get_xticks())), ("pups", round_step(right.get_yticks()))}
    assert steps == {(name, step) for name in ("age", "pups") for step in (1, 2, 5)}


def test_the_last_bin_ends_at_the_highest_draw_shown_and_is_no_narrower_than_the_others():
    _, edges = draws._histogram(np.linspace(-0.31, 0.7, 5001))
    assert edges[-1] >= 0.699
    assert np.diff(edges) == pytest.approx(edges[1] - edges[0])


def test_a_beta_that_is_infinite_at_its_end_is_drawn_at_0_there():
    assert draws.density("beta", {"a": 0.5, "b": 2}, np.array([0.1, 0.2])).tolist() == [0, 0]


def test_a_letter_that_two_fonts_have_takes_only_the_first():
    families, lacking = style.fonts_for("\u2995\U0010fffd")
    assert (len(families), lacking) == (2, "\U0010fffd")
    assert style.fonts_for("é λ") == (["sans-serif"], "")


def test_an_estimator_that_only_gives_m_its_shape_is_drawn_only_where_it_is_alone():
    rates = {"given": (0.1,) * 4, "jensen_k": (0.3,) * 4}
    result = SimpleNamespace(
        ages=AGES, estimators=rates, combined=(0.2,) * 4, scaled_shapes=("jensen_k",)
    )
    assert legend(life_history.mortality(result, list(rates))) == ["M used", "Given"]
    assert legend(life_history.mortality(result, ["jensen_k"]))[:2] == ["M used", "Jensen (1996)"]


def test_a_band_has_no_outline_to_be_taken_for_a_curve():
    curve = Banded(AGES, AGES + 5, np.array([AGES + 4, AGES + 7]))
    (band,) = life_history.banded(curve, "Length").axes[0].collections
    assert band.get_linewidth().tolist() == [0] and band.get_alpha() < 1
