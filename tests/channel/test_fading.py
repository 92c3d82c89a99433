import numpy as np
import pytest
from scipy import stats

from phy.channel.fading import FixedChannel, RayleighChannel
from phy.channel.importance import WeakChannelSampler
from phy.channel.paths import SUI5, URBAN_MACRO
from phy.waveform.sc_fdma import ScFdma
from tests.reference import signals

DRAWS = 20_000


def assert_has_covariance(taps, expected):
    """Every entry within five standard errors; the taps are circular, too."""
    taps, deviations = taps.astype(complex), np.sqrt(np.diag(expected))
    allowed = 5 * np.outer(deviations, deviations) / np.sqrt(len(taps)) + 1e-7
    assert (np.abs(taps.T @ taps.conj() / len(taps) - expected) < allowed).all()
    assert (np.abs(taps.T @ taps / len(taps)) < np.sqrt(2) * allowed).all()


def test_taps_are_independent_rayleigh_with_unit_power_in_all(rng):
    powers = 10 ** (-0.2 * np.arange(6))
    taps = RayleighChannel(powers).draw(rng, (DRAWS, 2))
    assert_has_covariance(taps.reshape(DRAWS, -1), np.diag(np.tile(powers / powers.sum(), 2)))
    assert stats.kstest(np.abs(taps[:, 0, 3]) ** 2 * powers.sum() / powers[3], "expon").pvalue > 1e-3


@pytest.mark.parametrize(("table", "name", "taps"), [(SUI5, "sui5", 60), (URBAN_MACRO, "urban_macro", 80)])
def test_modes_have_the_covariance_of_the_paths(table, name, taps, rng):
    responses = signals.path_responses(name, taps)
    drawn = RayleighChannel.from_paths(table.sampled(taps)).draw(rng, (DRAWS,))
    assert_has_covariance(drawn, responses.T @ responses)


def test_normalized_draws_each_have_unit_energy(rng):
    for channel in (
        RayleighChannel(np.ones(3), None, True),
        RayleighChannel.from_paths(URBAN_MACRO.sampled(80), True),
    ):
        np.testing.assert_allclose(np.linalg.norm(channel.draw(rng, (50, 2)), axis=-1), 1, rtol=1e-5)


@pytest.mark.parametrize("scale", [1e-90, 1, 1e90])
def test_a_fixed_channel_is_scaled_to_unit_energy(scale, rng):
    taps = FixedChannel([3 * scale, 4j * scale]).draw(rng, (2, 3))
    np.testing.assert_allclose(taps, np.tile([0.6, 0.8j], (2, 3, 1)), rtol=1e-6)


@pytest.mark.parametrize(("users", "blocks"), [(1, 1), (2, 1), (1, 2)])
def test_weighted_draws_give_the_true_chance_of_a_deep_fade(users, blocks, rng):
    """The energy of n equal Rayleigh paths is gamma-distributed, and at a low SNR the SINR follows it."""
    probes = ScFdma(16, users).probes(4, 7)
    sampler = WeakChannelSampler(RayleighChannel(np.ones(4)), probes, blocks, noise=1, hopeless=1e-3, rng=rng)
    taps, weights, _ = sampler.draw(rng, 8000)
    energy = 4 * np.sum(np.abs(taps[:, -1]) ** 2, axis=(1, 2))
    for chance in (1, 1e-2, 1e-4, 1e-6):
        terms = weights * (energy < stats.gamma.ppf(chance, 4 * blocks))
        assert abs(terms.mean() - chance) < 4 * stats.sem(terms) < 0.5 * chance
