"""Unitary DFTs along the last axis, and a channel's frequency response."""

from functools import lru_cache

import numpy as np
import scipy.fft

from phy.arrays import rows
from phy.kernels import native

_plan = lru_cache(maxsize=16)(native.Fft)


def _transform(values: np.ndarray, size: int, inverse: bool, exponent: float) -> np.ndarray:
    """The DFT's sums times size ** -exponent: by our kernel where it applies, and by SciPy elsewhere."""
    if values.dtype.char in "fF" and values.shape[-1] <= size and native.Fft.supports(size):
        floats = rows(values).view(np.float32)
        result = _plan(size).transform(floats, values.dtype.kind == "c", inverse, size**-exponent)
        return result.reshape(*values.shape[:-1], size)
    return (scipy.fft.ifft if inverse else scipy.fft.fft)(
        values, size, norm="ortho" if exponent == 0.5 else None
    )


def dft(samples: np.ndarray) -> np.ndarray:
    return _transform(samples, samples.shape[-1], inverse=False, exponent=0.5)


def idft(spectrum: np.ndarray) -> np.ndarray:
    return _transform(spectrum, spectrum.shape[-1], inverse=True, exponent=0.5)


def frequency_response(taps: np.ndarray, bins: int) -> np.ndarray:
    """The eigenvalues of the circulant with this first column. They carry no factor 1/sqrt(bins)."""
    return _transform(taps, bins, inverse=False, exponent=0)


def impulse_response(gains: np.ndarray) -> np.ndarray:
    """The first column of the circulant with these eigenvalues."""
    return _transform(gains, gains.shape[-1], inverse=True, exponent=1)


def phasors(cycles: np.ndarray, period: int) -> np.ndarray:
    """exp(2πj cycles / period) for whole numbers of cycles, in complex64."""
    return np.exp(2j * np.pi * np.arange(period) / period).astype(np.complex64)[cycles % period]
