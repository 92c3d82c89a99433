"""SC-FDMA (Zhou, Anwar and Matsumoto, Eqs. 1-4). Plain single carrier is its one-user case.

Arrays that belong to users are (frames, users, blocks, ...); those of the shared signal lack the user axis.
"""

from functools import cache

import numpy as np

from phy.arrays import Complex64, Indices
from phy.waveform.fourier import dft, frequency_response, impulse_response, phasors

_FEW_USERS = 2  # beyond this, a whole M-point FFT for each user costs more than a matrix product


class ScFdma:
    """Each user sends x = F_M^H D F_K s: its K = M / users symbols, spread over K of the M bins."""

    def __init__(self, block: int, users: int = 1, mapping: str = "distributed") -> None:
        self.block, self.users, self.symbols = block, users, block // users
        self.sample_power = 1 / users  # of each user
        self.is_distributed = mapping == "distributed" or users == 1
        every = np.arange(block)
        # D as indices: bins[user, κ] is where the user's bin κ goes.
        self.bins: Indices = every.reshape(-1, users).T if self.is_distributed else every.reshape(users, -1)
        self.probes, self.spreading = cache(self._probes), cache(self._spreading)
        self.to_ends, self.turns = cache(self._to_ends), cache(self._turns)

    def gains(self, taps: Complex64, noise: float = 0) -> Complex64:
        """Φ of Eq. 13: each user's channel on its own bins. The transmitter does not adapt to the noise."""
        if self.users == 1:
            return frequency_response(taps, self.block)
        if self.is_distributed and taps.shape[-1] <= self.symbols:
            return frequency_response(taps * self.turns(taps.shape[-1])[:, None].conj(), self.symbols)
        if self.users > _FEW_USERS:
            return by_user(taps, self.probes(taps.shape[-1], self.symbols))
        response = frequency_response(taps, self.block)
        return np.stack([self.extract(response[:, user])[:, user] for user in range(self.users)], axis=1)

    def taps(self, taps: Complex64, gains: Complex64) -> Complex64:
        """What each user's symbols are cyclically convolved with. A comb of bins keeps it short."""
        if self.users == 1:
            return taps
        return impulse_response(gains, min(taps.shape[-1], self.symbols) if self.is_distributed else 0)

    def last_samples(self, symbols: np.ndarray, taps: Complex64, noise: float) -> np.ndarray:
        """The last L - 1 that each user sends."""
        reach = taps.shape[-1] - 1
        if self.users == 1:
            return symbols[..., -reach:]
        return by_user(symbols, self.spreading(self.block - reach, reach))

    def _probes(self, length: int, count: int) -> Complex64:
        """(users, length, count): turns `length` taps into the gains on `count` of a user's bins."""
        bins = self.bins[:, np.arange(count) * self.symbols // count]
        return phasors(-np.arange(length)[:, None] * bins[:, None], self.block)

    def multiplex(self, spectra: Complex64) -> Complex64:
        """The sum over users of D S."""
        order = (0, 2, 3, 1) if self.is_distributed else (0, 2, 1, 3)
        return spectra.transpose(order).reshape(len(spectra), -1, self.block)

    def extract(self, spectrum: Complex64) -> Complex64:
        """D^T R for every user, as a view."""
        if self.is_distributed:
            return spectrum.reshape(*spectrum.shape[:2], self.symbols, self.users).transpose(0, 3, 1, 2)
        return spectrum.reshape(*spectrum.shape[:2], self.users, self.symbols).transpose(0, 2, 1, 3)

    def despread(self, samples: Complex64) -> Complex64:
        """D^T F_M r for every user, from the first samples of blocks r that are zero after those."""
        count = samples.shape[-1]
        if self.users == 1:
            return dft(samples[:, None], self.block)
        if not self.is_distributed or count > self.symbols:
            return np.ascontiguousarray(self.extract(dft(samples, self.block)))
        return dft(samples[:, None] * (self.turns(count)[:, None].conj() * self.users**-0.5), self.symbols)

    def _spreading(self, first: int, count: int) -> Complex64:
        """(users, K, count): the transpose of `count` rows of F_M^H D F_K."""
        carriers = phasors(self.bins[:, :, None] * np.arange(first, first + count), self.block)
        return (np.fft.fft(carriers, axis=1) / np.sqrt(self.block * self.symbols)).astype(np.complex64)

    def _to_ends(self, count: int, ends: int) -> Complex64:
        """`spreading` onto the last `count` samples of a block, after that onto the first if `ends` is 2."""
        return np.concatenate([self.spreading(first, count) for first in (0, self.block - count)[-ends:]], -1)

    def _turns(self, count: int) -> Complex64:
        """(users, count): a comb of bins repeats a user's symbols, over √users, under this phase ramp."""
        return phasors(np.arange(self.users)[:, None] * np.arange(count), self.block)


def by_user(values: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    """(frames, users, blocks, a) times one (a, b) matrix for each user."""
    frames, users, blocks, _ = values.shape
    values = values.swapaxes(0, 1).reshape(users, frames * blocks, -1)
    if values.dtype == np.float32 and matrices.dtype == np.complex64:  # half the products of complex values
        product = (values @ np.ascontiguousarray(matrices).view(np.float32)).view(np.complex64)
    else:
        product = values @ matrices
    return np.ascontiguousarray(product.reshape(users, frames, blocks, -1).swapaxes(0, 1))
