"""The whole link (bits, channel, every iteration, counting) against the transforms that it cannot avoid."""

import timeit
from functools import partial

import numpy as np
import pytest
import scipy.fft

import phy
from tests.benchmarks.links import LINKS, in_whole_batches
from tests.reference.link import bit_errors

# The yardstick is the fastest of these batch sizes, transformed in place and warm in the cache.
FFT_BATCHES = (8, 16, 32, 64, 128)
FFT_BLOCKS = 512


def transform_pairs(block, batch):
    values = np.random.default_rng(1).standard_normal((batch, 2 * block), np.float32).view(np.complex64)

    def run():
        for _ in range(FFT_BLOCKS // batch):
            scipy.fft.ifft(scipy.fft.fft(values, overwrite_x=True), overwrite_x=True)

    return run


def blocks_of(scenario):
    """All users of a block share it."""
    return scenario.stop.frames // scenario.waveform.users * scenario.span


@pytest.mark.benchmark(group="link")
@pytest.mark.parametrize("paper", LINKS)
def test_iteration_against_a_transform_pair(fastest, report, paper):
    scenario = in_whole_batches(LINKS[paper], 1)
    yardsticks = [transform_pairs(scenario.waveform.block, batch) for batch in FFT_BATCHES]
    link, *transforms = fastest(partial(phy.simulate, scenario), *yardsticks, rounds=100)
    iteration, pair = link / blocks_of(scenario) / scenario.receiver.iterations, min(transforms) / FFT_BLOCKS
    report(
        f"{paper} link: transform pairs per iteration",
        iteration / pair,
        at_most=3 if paper == "shaping" else None,
        note=f"{iteration * 1e6:.1f} and {pair * 1e6:.1f} us a block",
    )


@pytest.mark.benchmark(group="link beside the reference")
@pytest.mark.parametrize("paper", LINKS)
def test_against_the_numpy_reference(fastest, report, paper):
    """Both get one batch of the same size, over which the reference is vectorized."""
    scenario = in_whole_batches(LINKS[paper], 1)
    trials = blocks_of(scenario) // scenario.trial_frames
    reference = partial(bit_errors, scenario, *scenario.sweep.points, trials, np.random.default_rng(1))
    slow = timeit.timeit(reference, number=1)
    (ours,) = fastest(partial(phy.simulate, scenario), rounds=5)
    report(f"{paper} link: times the NumPy reference", slow / ours, note=f"{ours:.3f} and {slow:.1f} s")
