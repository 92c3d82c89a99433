"""Blocks sent back to back with no prefix, each through its own channel.

A block's last L-1 output samples, its tail, fall on the first L-1 of the next block, that block's head.
The stream is closed into rings, so that every block has a past and a future and none is wasted on an edge.
"""

from dataclasses import dataclass

import numpy as np

from phy.arrays import ALL, Complex64, Float32, Indices, Selection
from phy.channel.noise import complex_gaussian
from phy.kernels import native
from phy.waveform.fourier import dft, idft
from phy.waveform.sc_fdma import ScFdma, by_user


@dataclass(frozen=True)
class Rings:
    """The frame before and the frame after each frame of a batch."""

    past: Indices
    future: Indices

    @classmethod
    def of(cls, rings: int, frames_each: int) -> "Rings":
        firsts, places = frames_each * np.arange(rings)[:, None], np.arange(frames_each)
        return cls(*((firsts + (places + step) % frames_each).ravel() for step in (-1, 1)))

    def before(self, values: np.ndarray, frames: Selection) -> np.ndarray:
        """For every block of these frames, what the block before it has in `values` (frames, blocks, ...)."""
        if values.shape[1] == 1:
            return values.take(self.past[frames], axis=0)
        return np.concatenate([values[self.past[frames], -1:], values[frames, :-1]], axis=1)

    def after(self, values: np.ndarray, frames: Selection) -> np.ndarray:
        if values.shape[1] == 1:
            return values.take(self.future[frames], axis=0)
        return np.concatenate([values[frames, 1:], values[self.future[frames], :1]], axis=1)


def hankel(a: np.ndarray, b: np.ndarray) -> Complex64:
    """output[i] = sum over p of a[i + p] b[p], along the last axis: the tail of b, reversed, through a."""
    if a.size == 0:  # a channel of one tap
        return np.zeros(a.shape, np.complex64)
    taps = np.zeros((a.size // a.shape[-1], 1, 1, a.shape[-1] + 1), np.complex64)
    taps[..., 1:] = a.reshape(len(taps), 1, 1, -1)
    tails, _ = _ends(taps, ALL, b[..., ::-1].reshape(len(taps), 1, 1, -1), None, 1)
    return tails.reshape(a.shape)


def ibi(
    waveform: ScFdma,
    taps: Complex64,
    frames: Selection,
    symbols: np.ndarray,
    ends: int,
    variances: Float32 | None = None,
) -> tuple[Complex64, Float32]:
    """The tails H' x of these frames' symbols, and with two `ends` the heads H'' x, summed over users.

    They are (ends, frames, blocks, L-1). With distributed mapping, only the L-1 symbols at each end are read:
    the others may be left out. If those are distinct, `variances` give the energy of their errors too.
    """
    reach, shape = taps.shape[-1] - 1, (ends, len(symbols), symbols.shape[2])
    if reach == 0:
        return np.zeros((*shape, 0), np.complex64), np.zeros(shape, np.float32)
    if waveform.is_distributed:
        return _ends(taps, frames, symbols, waveform.turns(reach + 1), ends, variances)
    return _ends(taps, frames, by_user(symbols, waveform.to_ends(reach, ends)), None, ends)


def _ends(
    taps: Complex64,
    frames: Selection,
    symbols: np.ndarray,
    turns: Complex64 | None,
    ends: int,
    variances: Float32 | None = None,
) -> tuple[Complex64, Float32]:
    """With no `turns`, the symbols are the samples themselves."""
    (count, users, blocks, length), is_complex = taps.shape, symbols.dtype.kind == "c"
    parts = np.ascontiguousarray(symbols, np.complex64 if is_complex else np.float32).view(np.float32)
    turns, scale = (np.ones((users, length), np.complex64), 1) if turns is None else (turns, users**-0.5)
    replica, energy = native.ibi(
        np.ascontiguousarray(taps), turns, np.arange(count)[frames], parts, variances, is_complex, scale, ends
    )
    return replica.reshape(ends, len(symbols), blocks, -1), energy.reshape(ends, len(symbols), blocks)


@dataclass(frozen=True)
class Stream:
    """What arrives, in the two forms that receivers work on, with the channel that they are told of."""

    spectra: Complex64  # (frames, users, blocks, K): each block's DFT, on each user's bins
    starts: Complex64  # (frames, blocks, L-1): each block's first samples
    taps: Complex64
    gains: Complex64
    noise: float
    waveform: ScFdma
    rings: Rings

    @property
    def reach(self) -> int:
        return self.taps.shape[-1] - 1

    @property
    def samples(self) -> Complex64:
        """(frames, blocks, M)"""
        return idft(self.waveform.multiplex(self.spectra))


def send(
    waveform: ScFdma,
    symbols: np.ndarray,
    taps: Complex64,
    rings: Rings,
    noise: float,
    rng: np.random.Generator,
) -> Stream:
    """Linear convolution, as the cyclic one with its wrapped tail moved to the next block; and noise."""
    gains, reach = waveform.gains(taps), taps.shape[-1] - 1
    (tails, heads), _ = ibi(waveform, taps, ALL, symbols, ends=2)
    added = complex_gaussian(rng, (len(symbols), symbols.shape[2], waveform.block), noise)
    first = added[..., :reach] + rings.before(tails, ALL)
    added[..., :reach] = first - tails
    spectra = np.ascontiguousarray(dft(symbols), np.complex64)
    native.multiply_add(spectra, np.ascontiguousarray(gains, np.complex64), waveform.extract(dft(added)))
    return Stream(spectra, first + heads, taps, gains, noise, waveform, rings)
