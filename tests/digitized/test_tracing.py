"""What misleads a tracer: curves that hide each other, cuts at the frame, grids and borders."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.patches import Rectangle

from phy.digitized.pdf import read_picture
from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.abscissae import shared_abscissae
from tests.digitized.pictures_of import SNR, STYLES, as_picture, ber_plot, miss, rates

pytestmark = pytest.mark.usefixtures("loaded_ocr")

TWO = {name: STYLES[name] for name in ("1 iteration", "2 iterations")}


@pytest.fixture
def traced(tmp_path):
    def curves(figure):
        as_picture(figure).save(tmp_path / "plot.jpg", quality=85)
        [plot] = read_picture(tmp_path / "plot.jpg").plots
        return {curve.name: np.array(curve.points) for curve in plot.curves}

    return curves


def assert_just_the_two(curves):
    assert list(curves) == list(TWO)
    assert max(miss(points, rank) for rank, points in enumerate(curves.values())) < 0.01


def test_a_curve_that_another_hides_is_found_by_its_markers(traced):
    figure = ber_plot({"Beneath": {"color": "C3", "marker": "s", "mfc": "none", "markersize": 5}})
    figure.axes[0].plot(SNR, rates(0), color="C0", linewidth=0.8, label="On top")
    figure.axes[0].legend(loc="lower left", fontsize=8)
    curves = traced(figure)
    assert list(curves) == ["Beneath", "On top"]
    assert max(miss(points, 0) for points in curves.values()) < 0.01


@pytest.mark.parametrize("limits", [{"xlim": (-2, 7.5)}, {"ylim": (2e-3, 1)}], ids=["side", "floor"])
def test_where_a_line_leaves_the_frame_is_no_point(traced, limits):
    figure = ber_plot(TWO, **limits)
    shown = (figure.axes[0].get_xlim()[1] >= SNR) & (rates(1) > figure.axes[0].get_ylim()[0])
    assert not shown[-1]
    np.testing.assert_allclose(traced(figure)["2 iterations"][:, 0], SNR[shown], atol=0.05)


def test_cells_of_the_grid_that_hold_words_hide_no_curve(traced):
    figure = ber_plot(TWO)
    axes = figure.axes[0]
    axes.grid(which="minor", visible=False)
    axes.grid(which="major", linestyle="-", linewidth=0.5, color="0.75")
    axes.set_xticks([-2, 3, 8])
    axes.text(5.5, 3e-2, "A new gain", fontsize=8)
    axes.text(3.2, 1.2e-3, "Low range", fontsize=8)
    assert_just_the_two(traced(figure))


def test_a_level_curve_and_the_frame_make_no_legend(traced):
    figure = ber_plot(TWO, ylim=(1e-4, 1))
    figure.axes[0].axhline(10**-2.2, color="C2", linewidth=1)
    curves = traced(figure)
    np.testing.assert_allclose(curves["2 iterations"][:, 0], SNR, atol=0.05)


def test_sparse_black_dots_of_a_grid_are_no_curves(traced):
    figure = ber_plot(TWO)
    figure.axes[0].grid(which="minor", visible=False)
    figure.axes[0].grid(which="major", linestyle=(0, (1, 7)), linewidth=0.5, color="k")
    assert_just_the_two(traced(figure))


def test_a_border_round_the_chart_is_not_its_frame(traced):
    figure = ber_plot(TWO)
    figure.axes[0].grid(which="both", linestyle="-", linewidth=0.4, color="0.7")
    figure.add_artist(Rectangle((0.005, 0.07), 0.985, 0.92, fill=False, linewidth=0.8))
    assert_just_the_two(traced(figure))


def test_markers_with_no_line_are_completed_where_others_cover_them(traced):
    figure = ber_plot({"Beneath": {"color": "C0", "marker": "s", "linestyle": "", "markersize": 5}})
    above = rates(0) * np.where(SNR % 3 == 0, 1, 0.2)
    figure.axes[0].plot(SNR, above, "o", color="C3", markersize=5, label="On top")
    figure.axes[0].legend(loc="lower left", fontsize=8)
    beneath = traced(figure)["Beneath"]
    np.testing.assert_allclose(beneath[:, 0], SNR, atol=0.05)
    assert miss(beneath, 0) < 0.01


@given(st.integers(6, 30), st.integers(0, 999))
def test_even_steps_are_found_among_missing_and_stray_markers(steps, seed):
    rng, columns = np.random.default_rng(seed), np.linspace(10, 1010, steps + 1)
    seen = [np.delete(columns, rng.integers(len(columns))) for _ in range(3)]
    seen[0] = np.r_[seen[0], rng.uniform(10, 1010)]
    markers = [np.c_[xs + rng.uniform(-1, 1, len(xs)), xs] for xs in seen]
    np.testing.assert_allclose(shared_abscissae(markers, Box(10, 10, 1010, 800)), columns, atol=1.5)
