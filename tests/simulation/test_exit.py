import numpy as np
import pytest
from scipy import integrate, stats

from phy.analysis.estimates import mean_information
from phy.analysis.exit_chart import _controlled, with_receiver
from phy.simulation import batches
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


@pytest.mark.parametrize("size", [1, 37, 5000])
def test_the_information_is_that_of_its_formula(size, rng):
    bits, llr = (
        rng.integers(2, size=size, dtype=np.uint8),
        rng.standard_normal(size) * rng.choice([1, 40], size),
    )
    expected = 1 - np.logaddexp(0, llr * (2.0 * bits - 1)).mean() / np.log(2)
    assert charts.mutual_information(llr, bits) == pytest.approx(expected, abs=1e-5, rel=1e-6)


@pytest.mark.parametrize(
    "link",
    [
        keys(modulation="16qam"),
        keys(receiver={"equalizer": "fddf_hard"}),
        keys(receiver={"equalizer": "mmse_le"}),
        keys(receiver={"equalizer": "map"}),
        keys(code={"doping": 4}),
        keys(UNPREFIXED, receiver={"window": 3, "covariance": "full"}),
    ],
    ids=["16qam", "hard", "mmse_le", "map", "doped", "window"],
)
def test_a_point_of_a_curve_does_not_depend_on_those_before_it(link):
    link = scenario(link)
    together = charts.equalizer_transfer(link, 4, PRIORS[::-1], batches=1, trials=8)
    apart = [charts.equalizer_transfer(link, 4, [prior], batches=1, trials=8) for prior in PRIORS[::-1]]
    np.testing.assert_array_equal(together, np.hstack(apart))


def test_the_control_variate_is_unbiased_and_covers_and_pays(monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_SYMBOLS", 2**12)
    channel, receiver = {"paths": 16}, {"covariance": "full", "neighbours": "unknown"}
    link = scenario(UNPREFIXED, waveform={"block": 32}, channel=channel, receiver=receiver)

    def transfer(count, seed):
        return lambda link, trials: charts.equalizer_transfer(
            link.model_copy(update={"seed": seed}), 2, [0.5], count, trials=trials
        )

    truth, diagonal = (
        transfer(40, 1)(each, 64) for each in (link, with_receiver(link, covariance="diagonal"))
    )
    controlled, plain = _controlled(transfer(800, 2), link, 1), transfer(200, 3)(link, 1)
    allowed = 3.5 * np.hypot(stats.sem(truth), stats.sem(controlled))
    assert abs(controlled.mean() - truth.mean()) < allowed < abs(diagonal.mean() - truth.mean()) / 3
    intervals = [mean_information(0, four) for four in controlled.reshape(200, 4, 1)]
    assert np.mean([each.low <= truth.mean() <= each.high for each in intervals]) >= 0.9
    assert controlled.var() < plain.var() / 2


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
