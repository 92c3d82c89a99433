"""What the receivers for a stream with no prefix have in common."""

from abc import ABC, abstractmethod

import numpy as np

from phy.arrays import ALL, Complex64, Float32, Selection, rows
from phy.equalizers.block import Block
from phy.equalizers.prefixed import Feedback
from phy.equalizers.sc_mmse import sc_mmse
from phy.waveform.constellation import Constellation, SoftSymbols
from phy.waveform.fourier import dft
from phy.waveform.stream import Stream


class UnprefixedReceiver(ABC):
    """Cancels a block's own ISI with extrinsic LLRs, and its neighbours' IBI with a-posteriori LLRs.

    `pinned` (frames, the first few users, bits) takes the place of those users' a-posteriori LLRs. It sets
    the neighbours' mutual information to 0 or 1 for the bounds of an EXIT chart.
    """

    def __init__(self, stream: Stream, constellation: Constellation, pinned: Float32 | None) -> None:
        self._stream, self._constellation, self._pinned = stream, constellation, pinned
        self._feedback = Feedback(constellation, stream.gains.shape)
        self._prepare()
        if pinned is not None:
            nothing = np.zeros((*stream.gains.shape[:2], pinned.shape[-1]), np.float32)
            self._tell_neighbours(ALL, nothing + 1, nothing)

    def equalize(self, frames: Selection) -> Float32:
        samples, noise = self._cyclic(frames)
        received = self._stream.waveform.extract(dft(samples))
        evidence = self._filter(frames, received, noise.swapaxes(1, 2))
        return self._constellation.llrs(evidence).reshape(*received.shape[:2], -1)

    def feed_back(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        self._feedback.update(frames, odds, llr)
        self._tell_neighbours(frames, odds, llr)

    def _tell_neighbours(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        if self._pinned is not None:
            odds, llr, users = odds.copy(), llr.copy(), self._pinned.shape[1]
            odds[:, :users], llr[:, :users] = 1, self._pinned[frames]
        by_block = (len(llr), *self._stream.gains.shape[1:3], -1)
        self._learn(frames, self._constellation.soft(odds.reshape(by_block), llr.reshape(by_block)))

    def _filter(self, frames: Selection, received: Complex64, noise: Float32) -> np.ndarray:
        """FD/SC-MMSE on each user's bins, with what is left of the IBI counted as white noise."""
        gains, feedback = self._stream.gains[frames], self._feedback.spectrum(frames)
        doubt = self._feedback.doubt[frames].ravel()
        return sc_mmse(Block(rows(received), rows(gains), noise.ravel(), rows(feedback), doubt))

    @abstractmethod
    def _prepare(self) -> None:
        """Sets up the state before any decoding."""

    @abstractmethod
    def _learn(self, frames: Selection, posterior: SoftSymbols) -> None:
        """Updates what these frames do to their neighbours."""

    @abstractmethod
    def _cyclic(self, frames: Selection) -> tuple[Complex64, Float32]:
        """Blocks (frames, blocks, M) made cyclic and cleared of IBI; their noise (frames, blocks, users)."""
