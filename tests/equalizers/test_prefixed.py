"""The equalizers for cyclic blocks against dense matrices, with and without pilots."""

from functools import partial

import numpy as np
import pytest
from scipy.special import expit

from phy.arrays import ALL
from phy.equalizers.block import Block
from phy.equalizers.catalogue import EQUALIZERS as CATALOGUE
from phy.equalizers.estimator import Estimator
from phy.equalizers.fddf import fddf_hard, fddf_soft
from phy.equalizers.feedback import Feedback
from phy.equalizers.mmse_le import mmse_le
from phy.equalizers.prefixed import PacketReceiver, PrefixedReceiver
from phy.equalizers.sc_mmse import output_snr, output_snrs, sc_mmse
from phy.equalizers.tddf import tddf_soft
from phy.reference import estimator, fddf
from phy.reference.matrices import circulant
from phy.reference.model import CyclicBlock
from phy.waveform.constellation import CONSTELLATIONS
from phy.waveform.packet import Packet
from tests.reference import definitions, signals
from tests.reference.compare import assert_close

FRAMES, TAPS = 3, 4


def twins(name, **settings):
    """The kernel, and its reference as a function of a block's parts."""
    ours, slow = (CATALOGUE[name].bound(settings, package) for package in ("phy.equalizers", "phy.reference"))
    return ours, lambda *parts: slow(CyclicBlock(*parts[:5]), *parts[5:]).matched


EQUALIZERS = {
    name: twins(name, prefix=0, symbols=7, taps_ahead=4, taps_back=2)
    for name in ("sc_mmse", "tddf_soft", "fddf_soft", "fddf_hard", "mmse_le")
}
MODULATIONS = pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])


class Blocks:
    """Cyclic blocks (frames, Q) in time, and the library's receiver for them."""

    def __init__(self, rng, size, modulation, noise, packet=None):
        self.constellation, self.noise, self.packet = CONSTELLATIONS[modulation], noise, packet
        self.width = self.constellation.bits
        self.bits = rng.integers(2, size=(FRAMES, size * self.width))
        self.taps = signals.gaussian(rng, (FRAMES, TAPS), 1 / TAPS)
        self.known = np.zeros(size)
        if packet:
            self.known = np.concatenate([packet.pilots, self.known, packet.pilots[-packet.prefix :]])
        self.data = slice(len(packet.pilots), -packet.prefix) if packet else ALL
        sent = self.known + self.embedded(signals.symbols(1.0 - 2 * self.bits, self.width))
        self.received = np.array([circulant(h, len(x)) @ x for h, x in zip(self.taps, sent, strict=True)])
        self.received += signals.gaussian(rng, sent.shape, noise)

    def embedded(self, symbols):
        block = np.zeros((FRAMES, len(self.known)), complex)
        block[:, self.data] = symbols
        return block

    def receiver(self, equalizer, estimation_error=None, is_weighted=False):
        spectra = np.fft.fft(self.received, norm="ortho"), np.fft.fft(self.taps, len(self.known))
        shape = (FRAMES, 1, 1, self.bits.shape[1] // self.width)
        feedback = Feedback(self.constellation, shape, hard=getattr(equalizer, "func", None) is fddf_hard)
        received, gains = (spectrum.astype(np.complex64)[:, None, None] for spectrum in spectra)
        parts = equalizer, self.constellation, feedback, received, gains, self.noise
        if not self.packet:
            return PrefixedReceiver(*parts)
        chosen = estimation_error and Estimator(self.packet, self.noise, is_weighted, estimation_error)
        return PacketReceiver(*parts, packet=self.packet, estimator=chosen)

    def passes(self, receiver, rng, hard):
        """Before and after feedback: the receiver's LLRs, the symbols fed back, and their ρ."""
        yield receiver.equalize(ALL)[:, 0], self.embedded(0), np.zeros(FRAMES)
        extrinsic, llr = (signals.consistent_llrs(rng, self.bits, 1.5).astype(np.float32) for _ in range(2))
        if hard:
            fed_back = signals.symbols(np.sign(extrinsic + llr).astype(float), self.width)
            rho = 1 - 2 * expit(-np.abs(extrinsic + llr).astype(float)).mean(axis=1)  # Eq. 33
        else:
            fed_back = signals.soft_symbols(extrinsic, self.width)
            rho = np.mean(np.abs(fed_back) ** 2, axis=1)  # Eq. 21
        receiver.feed_back(ALL, signals.odds(extrinsic[:, None]), llr[:, None])
        yield receiver.equalize(ALL)[:, 0], self.embedded(fed_back), rho

    def dense_llrs(self, equalizer, frame, taps, noise, *arguments):
        without_pilots = self.received[frame] - circulant(taps, len(self.known)) @ self.known
        return signals.llrs(equalizer(without_pilots, taps, noise, *arguments)[self.data], self.width)


@MODULATIONS
@pytest.mark.parametrize(
    ("size", "noise", "pilots"),
    [(7, 0.3, 0), (16, 10, 0), (33, 1e-3, 0), (13, 0.1, 6), (256, 0.1, 0)],
    ids=str,
)
@pytest.mark.parametrize("name", EQUALIZERS)
def test_matches_dense_matrices_before_and_after_feedback(name, size, noise, pilots, modulation, rng):
    ours, dense = EQUALIZERS[name]
    blocks = Blocks(rng, size, modulation, noise, Packet(size, pilots, TAPS) if pilots else None)
    for llr, fed_back, rho in blocks.passes(blocks.receiver(ours), rng, name == "fddf_hard"):
        for f, taps in enumerate(blocks.taps):
            assert_close(llr[f], blocks.dense_llrs(dense, f, taps, noise, fed_back[f], rho[f]))


@MODULATIONS
@pytest.mark.parametrize("pilots", [0, 5])
@pytest.mark.parametrize("feedback_taps", [1, 3, 14])
def test_the_dfe_matches_a_wiener_filter_with_known_predecessors(feedback_taps, pilots, modulation, rng):
    blocks = Blocks(rng, 15, modulation, 0.4, Packet(15, pilots, TAPS) if pilots else None)
    points = blocks.constellation.points
    ours, dense = twins(
        "dfe", prefix=0, symbols=15, points=points, data=blocks.data, feedback_taps=feedback_taps
    )
    llr = blocks.receiver(ours).equalize(ALL)[:, 0]
    for f, taps in enumerate(blocks.taps):
        assert_close(llr[f], blocks.dense_llrs(dense, f, taps, 0.4, 0 * blocks.known, 0))


@MODULATIONS
@pytest.mark.parametrize(
    ("name", "estimation_error"),
    [(name, error) for name in EQUALIZERS for error in ("noise", "noise_and_symbols")]
    + [("tddf_soft", "as_printed")],
)
def test_an_estimated_channel_matches_dense_matrices(name, estimation_error, modulation, rng):
    (ours, dense), noise, pilots, hard = EQUALIZERS[name], 0.1, 7, name == "fddf_hard"
    blocks = Blocks(rng, 21, modulation, noise, Packet(21, pilots, TAPS + 1))
    size = len(blocks.known)
    for llr, fed_back, rho in blocks.passes(blocks.receiver(ours, estimation_error), rng, hard):
        for f in range(FRAMES):
            seen = slice(None) if rho[f] else slice(pilots)  # Eqs. 39 and 34
            sent = blocks.known + fed_back[f]
            taps, inverse = estimator.least_squares(blocks.received[f, seen], sent[seen], TAPS + 1)
            disturbance = noise
            if estimation_error == "noise_and_symbols" and rho[f]:
                symbol_error = (2 if hard else 1) * (1 - rho[f])  # E|x - x̂|²
                disturbance += symbol_error * 21 / size * np.sum(np.abs(taps) ** 2)
            delta = disturbance * np.trace(inverse).real  # Eqs. 38 and 41
            arguments = [fed_back[f], rho[f]]
            if estimation_error == "as_printed":
                arguments.append(delta)
            assert_close(llr[f], blocks.dense_llrs(dense, f, taps, noise + delta, *arguments))


@MODULATIONS
@pytest.mark.parametrize("noise", [100, 0.1, 1e-4])
@pytest.mark.parametrize("rho", [0, 1e-8, 1e-3, 0.3, 0.7, 0.999, 1 - 1e-7, 1])
def test_the_soft_equalizers_agree(rho, noise, modulation, rng):
    """With a window as long as the block, the time-domain MMSE-LE is the same filter too."""
    blocks = Blocks(rng, 63, modulation, noise)
    size = 2 * np.arctanh(np.sqrt(rho)) if rho < 1 else 80
    extrinsic = (size * (1 - 2.0 * blocks.bits[:, None])).astype(np.float32)
    outputs = []
    for equalizer in (sc_mmse, tddf_soft, fddf_soft, partial(mmse_le, prefix=52, symbols=63)):
        receiver = blocks.receiver(equalizer)
        receiver.feed_back(ALL, signals.odds(extrinsic), np.zeros_like(extrinsic))
        outputs.append(receiver.equalize(ALL))
    for output in outputs[1:]:
        assert_close(output, outputs[0], 2e-5)


@pytest.mark.parametrize("noise", [1e3, 1e-2, 4e-3, 1e-3, 1e-6])
@pytest.mark.parametrize("variance", [1, 1e-2, 1e-7, 0])
@pytest.mark.parametrize("taps", [[1, 1], [1, 2, 1], [1, 4, 6, 4, 1], [1e-3, 1e-3]], ids=str)
@pytest.mark.parametrize("name", EQUALIZERS)
def test_spectral_nulls_of_any_order_cost_no_precision(name, taps, variance, noise, rng):
    """The filters' systems are at their worst on a null, at high SNR, and as ρ nears 1."""
    (ours, dense), size = EQUALIZERS[name], 16
    taps, sent = np.array(taps) / np.sum(taps) if taps[0] == 1 else np.array(taps), rng.choice([-1, 1], size)
    received = circulant(taps, size) @ sent + signals.gaussian(rng, size, noise)
    soft = sent * (1 - variance) + 0j
    spectra = np.fft.fft(received, norm="ortho"), np.fft.fft(taps, size), np.fft.fft(soft, norm="ortho")
    in_frequency, gains, feedback = (spectrum.astype(np.complex64)[None] for spectrum in spectra)
    evidence = ours(Block(in_frequency, gains, np.float32([noise]), feedback, np.float32([variance])))
    assert_close(evidence.matched[0], dense(received, taps, noise, soft, 1 - variance), 1e-3)


@pytest.mark.parametrize("name", ["sc_mmse", "tddf_soft", "fddf_soft", "fddf_hard"])
def test_perfect_feedback_leaves_the_matched_filter(name, rng):
    blocks = Blocks(rng, 31, "qpsk", 0.5)
    receiver, certain = blocks.receiver(EQUALIZERS[name][0]), 80 - 160 * np.float32(blocks.bits[:, None])
    receiver.feed_back(ALL, signals.odds(certain), np.zeros_like(certain))
    sent = signals.symbols(1.0 - 2 * blocks.bits, 2)
    for llr, x, taps, received in zip(
        receiver.equalize(ALL), sent, blocks.taps, blocks.received, strict=True
    ):
        channel = circulant(taps, 31)
        matched = np.sum(np.abs(taps) ** 2) * x + channel.conj().T @ (received - channel @ x)
        assert_close(llr[0], signals.llrs(matched / 0.5, 2))


@pytest.mark.parametrize("rho", [0, 0.6, 1])
def test_the_output_snr_is_that_of_the_dense_filter(rho, rng):
    taps = signals.gaussian(rng, TAPS)
    h = np.fft.fft(taps, 16)
    gain, variance = definitions.true_moments(fddf.soft_filters(h, 0.3, rho), taps, 0.3, rho, rho)
    assert output_snr(np.abs(h) ** 2, 0.3, 1 - rho) == pytest.approx(gain**2 / variance)


@pytest.mark.parametrize("bins", [1, 21, 256])
def test_the_output_snrs_in_one_pass_are_those_of_numpy(bins, rng):
    powers, variances = rng.exponential(size=(5, bins)), np.array([0, 0.3, 1])
    expected = [output_snr(powers, 0.2, variance) for variance in variances]
    np.testing.assert_allclose(output_snrs(powers, 0.2, variances), expected, rtol=1e-5)


@MODULATIONS
@pytest.mark.parametrize("name", ["sc_mmse", "fddf_hard"])
@pytest.mark.parametrize("noise", [0.5, 0.01])
def test_the_weighted_estimator_matches_dense_matrices(name, noise, modulation, rng):
    (ours, dense), hard = EQUALIZERS[name], name == "fddf_hard"
    blocks = Blocks(rng, 21, modulation, noise, Packet(21, 7, TAPS + 1))
    _, (llr, fed_back, rho) = blocks.passes(blocks.receiver(ours, "noise", is_weighted=True), rng, hard)
    for f in range(FRAMES):
        sent, squared_error = blocks.known + fed_back[f], (2 if hard else 1) * (1 - rho[f])
        taps, delta = estimator.weighted(blocks.received[f], sent, TAPS + 1, 7, noise, squared_error)
        assert_close(llr[f], blocks.dense_llrs(dense, f, taps, noise + delta, fed_back[f], rho[f]), 3e-4)
