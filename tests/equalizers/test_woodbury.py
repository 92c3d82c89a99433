"""The full covariance at the paper's size, where its kernels work on many panels, against dense algebra."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phy.arrays import ALL
from phy.equalizers import woodbury
from phy.equalizers.full_covariance import FullChatue
from phy.reference import constellation as tables
from phy.reference import matrices
from phy.waveform import stream
from phy.waveform.constellation import CONSTELLATIONS
from phy.waveform.sc_fdma import ScFdma
from tests.reference import qam, signals
from tests.reference.compare import assert_close


def dense_evidence(samples, taps, means, variances, noise):
    """Eqs. 22-36 of Anwar, Zhou and Matsumoto. Each argument lists the past, the present and the future."""
    size, length = len(means[0]), len(taps[0])
    fold, kinds = matrices.fold(size, length), (matrices.past, matrices.current, matrices.future)
    channels = [fold @ kind(h, size) for kind, h in zip(kinds, taps, strict=True)]
    sigma = noise * fold @ fold.T + sum(h * v @ h.conj().T for h, v in zip(channels, variances, strict=True))
    residual = fold @ samples - sum(h @ s for h, s in zip(channels, means, strict=True))
    filters = np.linalg.solve(sigma, channels[1]).conj().T
    gamma = np.einsum("ij,ji->i", filters, channels[1]).real
    scale = 1 / (1 - gamma * variances[1])
    return (gamma * means[1] + filters @ residual) * scale, gamma * scale


def compare(rng, modulation, size, length, noise, sigma, share):
    constellation = CONSTELLATIONS[modulation]
    bits = rng.integers(2, size=(3, 1, size * constellation.bits), dtype=np.uint8)
    taps = signals.gaussian(rng, (3, 1, 1, length), 1 / length).astype(np.complex64)
    symbols = constellation.modulate(bits)[:, :, None]
    sent = stream.send(ScFdma(size), symbols, taps, stream.Rings.of(1, 3), noise, rng)
    receiver = FullChatue(sent, constellation, None)
    extrinsic, llr = (signals.consistent_llrs(rng, bits, sigma).astype(np.float32) for _ in range(2))
    receiver.feed_back(ALL, signals.odds(extrinsic), llr)

    beliefs = (extrinsic + llr)[0, 0], extrinsic[1, 0], (extrinsic + llr)[2, 0]
    means, variances = zip(*(tables.moments(x, constellation.bits) for x in beliefs), strict=True)
    samples = np.concatenate([sent.samples[1, 0], sent.samples[2, 0, : length - 1]]).astype(complex)
    matched, precision = dense_evidence(samples, taps[:, 0, 0].astype(complex), means, variances, noise)
    exact = qam.demap(matched / precision, 1 / precision, beliefs[1], constellation.bits)
    assert_close(receiver.equalize(ALL)[1, 0], exact, share)


@pytest.mark.parametrize("sigma", [0, 2, 4, 6])
@pytest.mark.parametrize("noise", [0.63, 0.026])
def test_the_papers_block_matches_dense_matrices(noise, sigma, rng):
    compare(rng, "bpsk", 512, 64, noise, sigma, share=2e-3)


@pytest.mark.parametrize("length", [2, 8, 24, 64, 200])
@pytest.mark.parametrize("sigma", [2, 4, 6])
@pytest.mark.parametrize(("modulation", "noise"), [("bpsk", 1), ("qpsk", 0.2), ("16qam", 0.03)])
def test_the_shortest_long_block_matches_dense_matrices(modulation, noise, sigma, length, rng):
    """From this size on, larger variances count to first order."""
    compare(rng, modulation, 256, length, noise, sigma, share=5e-3)


@settings(max_examples=40)
@given(
    st.sampled_from(list(CONSTELLATIONS)),
    st.integers(20, 140),
    st.integers(1, 20),
    st.sampled_from([3, 0.3, 0.03, 1e-3]),
    st.sampled_from([0, 1, 3, 6]),
)
def test_any_link_matches_dense_matrices(modulation, size, length, noise, sigma):
    compare(np.random.default_rng(size), modulation, size, length, noise, sigma, share=5e-3)


@pytest.mark.parametrize("reach", [0, 1, 4, 17, 63])
def test_the_edge_kernel_inverts_as_lapack_does(reach, rng):
    columns = signals.gaussian(rng, (3, 2, 20, reach), 0.05).astype(np.complex64)
    weights = (rng.random((3, 2, 20)) * rng.integers(2, size=(3, 2, 20))).astype(np.float32)
    single, double = (woodbury.edge_precision(columns, weights, 0.1, flag) for flag in (False, True))
    assert_close(np.tril(single), np.tril(double))


@settings(max_examples=60)
@given(st.integers(1, 150), st.floats(0, 1), st.sampled_from([0, 0.05, 0.3, 1]), st.integers(0, 99))
def test_a_banded_row_is_solved_as_any_other(size, reach, share, seed):
    """From one tap to as many as the block has symbols, and from no uncertain symbol to all."""
    rng, length = np.random.default_rng(seed), 1 + int(reach**2 * size)
    taps = signals.gaussian(rng, (2, length), 1 / length)
    gains = taps @ np.exp(-2j * np.pi * np.outer(np.arange(length), np.arange(size)) / size)
    uncertain = rng.random((2, size)) < share
    deviation = rng.random((2, size)) * np.where(uncertain, 1, 0.01)
    parts = gains, np.full((2, size), 2.0), signals.gaussian(rng, (2, size), 1), deviation
    edge = np.tile(np.eye(length - 1, dtype=complex), (2, 1, 1))
    exact = woodbury.solve(woodbury.Rows(*parts, uncertain, np.zeros(2, bool)), edge, size)
    single = (part.astype(np.complex64 if part.dtype == complex else np.float32) for part in parts)
    found = woodbury.solve(
        woodbury.Rows(*single, uncertain, np.ones(2, bool)), edge.astype(np.complex64), size
    )
    for ours, theirs in zip(found, exact, strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-4 * (1 + abs(theirs).max()))
