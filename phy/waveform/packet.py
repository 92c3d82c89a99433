"""The packet of Ng, Lam and Falconer, Fig. 1: prefix, pilots, data, and the prefix again."""

import numpy as np

from phy.arrays import Complex64
from phy.waveform.fourier import dft


def chu_sequence(length: int) -> Complex64:
    """Unit modulus and a flat spectrum, at any length."""
    k = np.arange(length)
    return np.exp(1j * np.pi * k * (k + length % 2) / length).astype(np.complex64)


class Packet:
    """The cyclic block x = [p, d, p_cp] of Eq. 3, which is Q = M + N + Ncp symbols long."""

    def __init__(self, data: int, pilots: int, prefix: int) -> None:
        self.pilots, self.prefix = chu_sequence(pilots), prefix
        self.length = pilots + data + prefix
        self.data = slice(pilots, pilots + data)
        self.known = np.concatenate(
            [self.pilots, np.zeros(data, np.complex64), self.pilots[pilots - prefix :]]
        )
        self.known_spectrum = dft(self.known)

    def embed(self, symbols: np.ndarray) -> np.ndarray:
        """Data symbols at their place in the block, with zeros where the known symbols go."""
        block = np.zeros((*symbols.shape[:-1], self.length), symbols.dtype)
        block[..., self.data] = symbols
        return block
