"""Unitary DFTs along the last axis, and a channel's frequency response."""

import numpy as np
import scipy.fft


def dft(samples: np.ndarray) -> np.ndarray:
    return scipy.fft.fft(samples, norm="ortho")


def idft(spectrum: np.ndarray, overwrite: bool = False) -> np.ndarray:
    return scipy.fft.ifft(spectrum, norm="ortho", overwrite_x=overwrite)


def frequency_response(taps: np.ndarray, bins: int) -> np.ndarray:
    """The eigenvalues of the circulant with this first column. They carry no factor 1/sqrt(bins)."""
    return scipy.fft.fft(taps, bins)


def impulse_response(gains: np.ndarray) -> np.ndarray:
    """The first column of the circulant with these eigenvalues."""
    return scipy.fft.ifft(gains)


def phasors(cycles: np.ndarray, period: int) -> np.ndarray:
    """exp(2πj cycles / period) for whole numbers of cycles, in complex64."""
    return np.exp(2j * np.pi * np.arange(period) / period).astype(np.complex64)[cycles % period]
