"""What equalizers are given, and what the turbo loop asks of them."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from phy.arrays import Complex64, Complex128, Float32, Float64, Selection, power


@dataclass(frozen=True)
class Block:
    """Cyclic blocks, one to a row: received = gains * DFT(symbols) + white noise."""

    received: Complex64  # (rows, Q)
    gains: Complex64  # (rows, Q)
    noise: Float32  # (rows,) variance, with whatever else is treated as noise
    feedback: Complex64  # (rows, Q) DFT of the symbols fed back
    doubt: Float32  # (rows,) 1 - ρ, their unreliability; for soft symbols, their mean variance

    def in_double(self) -> tuple[Complex128, Float64, Float64, Float64]:
        """h, |h|², σ² and 1 - ρ in float64, broadcastable: filter design subtracts nearly equal terms."""
        gains = self.gains.astype(complex)
        return gains, power(gains), self.noise.astype(float)[:, None], self.doubt.astype(float)[:, None]


class Receiver(Protocol):
    """The equalizer's side of the turbo loop. LLRs are (frames, users, bits of a codeword)."""

    def equalize(self, frames: Selection) -> Float32:
        """Extrinsic LLRs of these frames' sent bits."""

    def feed_back(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        """Takes the decoder's extrinsic answer to `llr`. The a-posteriori LLR is ln(odds) + llr."""


def mean(values: np.ndarray) -> np.ndarray:
    """The papers' (1/Q) Σ over bins."""
    return values.mean(axis=-1, keepdims=True)


def evidence(output: np.ndarray, gain: Float64, variance: Float64) -> np.ndarray:
    """γx̃/σ². Rounding can leave no variance at all where the channel is next to nothing."""
    return output * (gain / np.maximum(variance, 1e-15)).astype(np.float32)
