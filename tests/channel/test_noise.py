import numpy as np
import pytest
from scipy import stats

from phy.channel.noise import complex_gaussian

COUNT = 2**21
LEVEL = 1e-3


@pytest.fixture(scope="module")
def samples():
    return complex_gaussian(np.random.Generator(np.random.SFC64(1)), (COUNT,)).astype(complex)


def test_both_parts_are_normal(samples):
    for part in (samples.real, samples.imag):
        assert stats.kstest(part[: 2**18] * np.sqrt(2), "norm").pvalue > LEVEL
        assert np.var(part) == pytest.approx(0.5, rel=4 * np.sqrt(2 / COUNT))


def test_power_is_exponential_and_phase_uniform_and_they_are_independent(samples):
    uniforms = np.exp(-(np.abs(samples) ** 2)), np.angle(samples) / (2 * np.pi) % 1
    counts, *_ = np.histogram2d(*uniforms, bins=64, range=[(0, 1), (0, 1)])
    assert stats.chisquare(counts.ravel()).pvalue > LEVEL


@pytest.mark.parametrize("deviations", [2, 3, 4, 4.5])
def test_tails_are_as_heavy_as_they_should_be(samples, deviations):
    beyond = np.count_nonzero(np.abs(samples.view(float)) * np.sqrt(2) > deviations)
    assert stats.binomtest(beyond, 2 * COUNT, 2 * stats.norm.sf(deviations)).pvalue > LEVEL


def test_samples_are_independent_across_lanes(samples):
    for values in (samples[: 2**18].view(float), np.abs(samples[: 2**19]) ** 2):
        centred = stats.zscore(values)
        correlations = [centred[lag:] @ centred[:-lag] / np.sqrt(len(centred)) for lag in range(1, 34)]
        assert np.abs(correlations).max() < 4.5


@pytest.mark.parametrize("shape", [(0,), (1,), (3,), (5, 7), (2, 0, 3)])
def test_any_shape_is_the_start_of_the_same_stream_scaled(shape):
    few = complex_gaussian(np.random.default_rng(1), shape, variance=9)
    many = complex_gaussian(np.random.default_rng(1), (64,))
    assert few.shape == shape and few.dtype == np.complex64
    np.testing.assert_allclose(few.ravel(), 3 * many[: few.size], rtol=1e-6)
