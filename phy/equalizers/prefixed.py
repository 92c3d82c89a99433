"""Receivers for blocks with a prefix, which are cyclic and do not touch each other."""

from collections.abc import Callable

import numpy as np

from phy.arrays import Complex64, Float32, Selection, power, rows, updated
from phy.equalizers.block import Block
from phy.equalizers.estimator import least_squares
from phy.equalizers.tddf import tddf_soft
from phy.waveform.constellation import Constellation
from phy.waveform.fourier import dft, frequency_response, idft
from phy.waveform.packet import Packet

BlockEqualizer = Callable[[Block], np.ndarray]


class Feedback:
    """The symbols that the decoder last fed back for every block of a batch (frames, users, blocks, K)."""

    def __init__(self, constellation: Constellation, shape: tuple[int, ...], hard: bool = False) -> None:
        self._constellation, self._hard = constellation, hard
        self.symbols = np.zeros(shape, np.float32 if constellation.bits == 1 else np.complex64)
        self.doubt = np.ones(shape[:-1], np.float32)
        self.is_blank = True

    def update(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        by_block = (len(llr), *self.doubt.shape[1:], -1)
        soft = self._constellation.soft(odds.reshape(by_block), llr.reshape(by_block) if self._hard else None)
        symbols, doubt = self._constellation.decided(soft) if self._hard else soft
        self.symbols = updated(self.symbols, frames, symbols)
        self.doubt = updated(self.doubt, frames, doubt)
        self.is_blank = False

    def squared_error(self, doubt: Float32) -> Float32:
        """E|x - x̂|²: a soft symbol's variance, or 4 Pe for a hard decision."""
        return 2 * doubt if self._hard else doubt

    def spectrum(self, frames: Selection) -> Complex64:
        symbols = self.symbols[frames]
        return np.zeros(symbols.shape, np.complex64) if self.is_blank else dft(symbols)


class PrefixedReceiver:
    """Runs a block equalizer on spectra (frames, users, blocks, K) whose channel is known."""

    def __init__(
        self,
        equalizer: BlockEqualizer,
        constellation: Constellation,
        feedback: Feedback,
        received: Complex64,
        gains: Complex64,
        noise: float,
    ) -> None:
        self._equalizer, self._constellation, self._feedback = equalizer, constellation, feedback
        self._received, self._gains, self._noise = received, gains, noise

    def equalize(self, frames: Selection) -> Float32:
        doubt = self._feedback.doubt[frames]
        return self._constellation.llrs(self._evidence(frames, doubt.ravel())).reshape(*doubt.shape[:2], -1)

    def feed_back(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        self._feedback.update(frames, odds, llr)

    def _evidence(self, frames: Selection, doubt: Float32) -> np.ndarray:
        received, gains = rows(self._received[frames]), rows(self._gains[frames])
        noise = np.full_like(doubt, self._noise)
        return self._equalizer(Block(received, gains, noise, rows(self._feedback.spectrum(frames)), doubt))


class PacketReceiver(PrefixedReceiver):
    """The same for packets with pilots, which may serve to estimate the channel (Fig. 5 of Ng et al.).

    The known symbols are cancelled first, so ρ is the mean over the data symbols alone.
    """

    def __init__(
        self,
        equalizer: BlockEqualizer,
        constellation: Constellation,
        feedback: Feedback,
        received: Complex64,
        gains: Complex64,
        noise: float,
        packet: Packet,
        estimation_error: str | None,
    ) -> None:
        """`estimation_error` is the scenario's key of that name, or None to use the true `gains`."""
        super().__init__(equalizer, constellation, feedback, received, gains, noise)
        self._packet, self._estimation_error = packet, estimation_error

    def _evidence(self, frames: Selection, doubt: Float32) -> np.ndarray:
        packet, received = self._packet, rows(self._received[frames])
        feedback = dft(packet.embed(rows(self._feedback.symbols[frames])))
        if self._estimation_error is None:
            gains, error = rows(self._gains[frames]), np.zeros_like(doubt)
        else:
            gains, error = self._estimate(received, feedback, doubt)
        block = Block(received - gains * packet.known_spectrum, gains, self._noise + error, feedback, doubt)
        output = tddf_soft(block, error) if self._estimation_error == "as_printed" else self._equalizer(block)
        return output[:, packet.data]

    def _estimate(
        self, received: Complex64, feedback: Complex64, doubt: Float32
    ) -> tuple[Complex64, Float32]:
        """The gains ĥ and their error variance Δ: from the pilots at first, then from the whole block."""
        packet, noise = self._packet, self._noise
        if self._feedback.is_blank:
            training = dft(idft(received)[:, : len(packet.pilots)])  # Eq. 34
            taps, trace = least_squares(
                training, np.broadcast_to(dft(packet.pilots), training.shape), packet.prefix
            )
        else:
            taps, trace = least_squares(received, packet.known_spectrum + feedback, packet.prefix)  # Eq. 39
            if self._estimation_error == "noise_and_symbols":
                data_share = self._feedback.symbols.shape[-1] / packet.length
                trace *= (
                    1 + self._feedback.squared_error(doubt) * data_share * power(taps).sum(axis=-1) / noise
                )
        return frequency_response(taps.astype(np.complex64), packet.length), (noise * trace).astype(
            np.float32
        )
