import numpy as np
import pytest
from scipy.special import logsumexp, softmax

from phy.waveform.constellation import CONSTELLATIONS
from tests.reference import signals
from tests.reference.coding import every_word

pytestmark = pytest.mark.parametrize("constellation", CONSTELLATIONS.values(), ids=CONSTELLATIONS)


def alphabet(constellation):
    words = every_word(constellation.bits)
    return words, signals.symbols(1.0 - 2 * words, constellation.bits)[:, 0]


def test_points_have_unit_energy_and_zero_is_positive(constellation):
    words, points = alphabet(constellation)
    np.testing.assert_allclose(constellation.modulate(words.astype(np.uint8))[:, 0], points, rtol=1e-6)
    assert constellation.zeros == pytest.approx(points[0])


@pytest.mark.parametrize("symbols", [1, 3, 8, 37])
@pytest.mark.parametrize("scale", [0, 1e-2, 3, 10])
def test_soft_symbols_are_the_mean_and_variance_over_the_points(constellation, symbols, scale, rng):
    words, points = alphabet(constellation)
    llr = (scale * rng.standard_normal((5, symbols, constellation.bits))).astype(np.float32)
    chances = softmax(-llr.astype(float) @ words.T, axis=-1)
    mean = chances @ points
    variance = np.sum(chances * np.abs(points - mean[..., None]) ** 2, axis=-1).mean(axis=-1)
    llr = llr.reshape(5, -1)
    for soft in (constellation.soft(signals.odds(llr)), constellation.soft(signals.odds(-llr), 2 * llr)):
        np.testing.assert_allclose(soft.mean, mean, atol=1e-5)
        np.testing.assert_allclose(soft.variance, variance, rtol=2e-5, atol=1e-15)


def test_infinite_llrs_give_the_points_themselves(constellation):
    words, points = alphabet(constellation)
    soft = constellation.soft(np.ones(words.shape, np.float32), np.float32(np.inf * (1 - 2 * words)))
    np.testing.assert_allclose(soft.mean[:, 0], points, rtol=1e-6)
    np.testing.assert_allclose(soft.variance, 0, atol=1e-15)


def test_llrs_are_those_of_a_gaussian_channel(constellation, rng):
    (words, points), gain, variance = alphabet(constellation), 0.7, 0.3
    z = signals.gaussian(rng, (20, 1))
    metrics = -(np.abs(z - gain * points) ** 2) / variance
    exact = [
        logsumexp(metrics[:, bit == 0], axis=1) - logsumexp(metrics[:, bit == 1], axis=1) for bit in words.T
    ]
    np.testing.assert_allclose(constellation.llrs(gain * z / variance), np.transpose(exact), rtol=1e-5)
