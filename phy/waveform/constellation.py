"""BPSK and Gray-mapped QPSK with unit energy. Bit 0 is sent as +1, and an LLR is ln P(0)/P(1)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from phy.arrays import Bits, Float32, rows
from phy.kernels import native


class SoftSymbols(NamedTuple):
    """The mean ŝ of every symbol, (..., K), and the variance 1 - |ŝ|² averaged over each block, (...)."""

    mean: np.ndarray
    variance: Float32


@dataclass(frozen=True)
class Constellation:
    """BPSK symbols stay real, which halves their DFT. A QPSK symbol is two consecutive bits: I, then Q."""

    bits: int

    @property
    def amplitude(self) -> float:
        return self.bits**-0.5

    @property
    def zeros(self) -> complex:
        """The point that carries only zeros."""
        return self.amplitude * (1 + 1j * (self.bits - 1))

    def modulate(self, bits: Bits) -> np.ndarray:
        return self._paired(np.float32(self.amplitude) - np.float32(2 * self.amplitude) * bits)

    def soft(self, odds: Float32, llr: Float32 | None = None) -> SoftSymbols:
        """E[s], from tanh(L/2) for each bit, where L is ln(odds), plus `llr` if that is given."""
        mean, variance = native.soft_bits(rows(odds), None if llr is None else rows(llr), self.amplitude)
        return SoftSymbols(self._paired(mean.reshape(odds.shape)), variance.reshape(odds.shape[:-1]))

    def decided(self, soft: SoftSymbols) -> SoftSymbols:
        """The nearest points, and in place of a variance 2 Pe, with the Pe that the soft symbols predict."""
        parts = soft.mean.view(np.float32)
        doubt = np.maximum(1 - np.abs(parts) / np.float32(self.amplitude), 0).mean(axis=-1)
        return SoftSymbols(self._paired(np.copysign(np.float32(self.amplitude), parts)), doubt)

    def llrs(self, evidence: np.ndarray) -> Float32:
        """LLRs from μz/σ², where z = μs + noise of variance σ² is an equalizer's output. Works in place."""
        if self.bits == 1:
            return np.multiply(evidence.real, 4, dtype=np.float32)
        parts = np.ascontiguousarray(evidence, np.complex64).view(np.float32)
        parts *= np.float32(4 * self.amplitude)
        return parts

    def _paired(self, values: Float32) -> np.ndarray:
        return values if self.bits == 1 else np.ascontiguousarray(values).view(np.complex64)


CONSTELLATIONS = {"bpsk": Constellation(1), "qpsk": Constellation(2)}
