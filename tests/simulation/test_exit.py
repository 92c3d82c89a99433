import numpy as np
import pytest
from scipy import integrate, stats

from phy.simulation import exit as charts
from tests.simulation.scenarios import AWGN, UNPREFIXED, keys, scenario

PRIORS = [0, 0.3, 0.7, 1]
LONG = {"waveform": {"block": 1024}, "sweep": {"esn0_db": 0}}
PROAKIS_B = np.array([0.407, 0.815, 0.407])
DISPERSIVE = keys(LONG, channel={"profile": "fixed", "taps": PROAKIS_B.tolist()}, modulation="qpsk")


def j(variance):
    """The information in a consistent Gaussian LLR of this variance, by quadrature."""
    llr = stats.norm(variance / 2, np.sqrt(variance))
    loss = integrate.quad(lambda x: np.logaddexp(0, -x) * llr.pdf(x), *llr.interval(1 - 1e-12))[0]
    return 1 - loss / np.log(2)


@pytest.mark.parametrize("sigma", [0.1, 1, 2.044, 4, 8])
def test_the_j_function(sigma):
    assert charts.gaussian_information(sigma) == pytest.approx(j(sigma**2), abs=1e-5)


@pytest.mark.parametrize("information", [0, 0.05, 0.5, 0.95, 0.9999, 1])
def test_gaussian_llrs_hold_the_information_asked_for(information):
    rng = np.random.default_rng(1)
    bits = rng.integers(2, size=(4, 50_000), dtype=np.uint8)
    llr = charts.gaussian_llrs(rng, bits, information)
    assert charts.mutual_information(llr, bits) == pytest.approx(information, abs=0.007)


def test_a_repetition_code_returns_its_prior():
    curve = charts.decoder_transfer(scenario(LONG, code={"generators": ["1", "1"]}), PRIORS, batches=1)
    np.testing.assert_allclose(curve[0], PRIORS, atol=0.01)


@pytest.mark.parametrize(("generators", "rate"), [(["7", "5"], 1 / 2), (["7", "7", "5"], 1 / 3)])
def test_the_area_under_a_decoder_is_one_less_its_rate(generators, rate):
    """Exact for erasures (Ashikhmin, Kramer and ten Brink), and close for Gaussian priors."""
    priors = np.linspace(0, 1, 21)
    curve = charts.decoder_transfer(scenario(LONG, code={"generators": generators}), priors, batches=1)
    assert np.trapezoid(curve[0], priors) == pytest.approx(1 - rate, abs=0.02)


@pytest.mark.parametrize("link", [{}, UNPREFIXED], ids=["prefix", "chatue"])
def test_priors_add_nothing_without_interference(link):
    curve = charts.equalizer_transfer(scenario(LONG, AWGN, link), -2, PRIORS, batches=1)
    np.testing.assert_allclose(curve[0], j(8 * 10**-0.2), atol=0.01)


def test_the_equalizer_runs_from_the_linear_filter_to_the_matched_one():
    noise, power = 10**-0.4, abs(np.fft.fft(PROAKIS_B / np.linalg.norm(PROAKIS_B), 1024)) ** 2
    linear_sinr = 1 / np.mean(noise / (power + noise)) - 1
    (curve,) = charts.equalizer_transfer(scenario(DISPERSIVE), 4, PRIORS, batches=1)
    assert (np.diff(curve) > 0).all()
    np.testing.assert_allclose(curve[[0, -1]], [j(4 * linear_sinr), j(4 / noise)], atol=0.01)


def test_a_trajectory_ends_where_the_curves_meet():
    link, grid = scenario(DISPERSIVE, receiver={"iterations": 10}), np.linspace(0, 1, 11)
    (equalizer,) = charts.equalizer_transfer(scenario(DISPERSIVE), 6, grid, batches=1)
    (decoder,) = charts.decoder_transfer(link, grid, batches=1)
    (steps,) = charts.trajectory(link, 6, batches=1)
    assert steps[0, 0] == pytest.approx(equalizer[0], abs=0.01)
    assert tuple(steps[-1, ::-1]) == pytest.approx(
        charts.meeting_point(grid, equalizer, grid, decoder), abs=0.03
    )


def test_two_lines_meet_where_algebra_says():
    ends = np.array([0.0, 1.0])
    point = charts.meeting_point(ends, np.array([0.4, 0.9]), ends, np.array([0, 0.8]))
    assert point == pytest.approx((8 / 15, 2 / 3))
