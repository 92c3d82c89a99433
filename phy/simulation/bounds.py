"""Error rates that follow from theory."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc

from phy.arrays import Float64


def _linear(snr_db: ArrayLike) -> Float64:
    return 10 ** (np.asarray(snr_db, float) / 10)


def awgn_ber(ebn0_db: ArrayLike) -> Float64:
    """Uncoded BPSK or QPSK over AWGN: Q(sqrt(2 Eb/N0))."""
    return 0.5 * erfc(np.sqrt(_linear(ebn0_db)))


def rayleigh_ber(ebn0_db: ArrayLike) -> Float64:
    """Uncoded BPSK or QPSK in flat Rayleigh fading: (1 - sqrt(γ / (1 + γ))) / 2, with no subtraction."""
    snr = _linear(ebn0_db)
    return 0.5 / (1 + snr + np.sqrt(snr * (1 + snr)))


def matched_filter_ber(ebn0_db: ArrayLike, powers: ArrayLike) -> Float64:
    """The matched-filter bound: uncoded BPSK or QPSK with no ISI, over Rayleigh modes of these mean powers.

    Craig's form of Q gives (1/π) ∫ Π_i 1 / (1 + γ p_i / sin²θ) dθ over 0 < θ < π/2.
    """
    nodes, weights = np.polynomial.legendre.leggauss(128)
    sines = np.sin(np.pi / 4 * (nodes + 1)) ** 2
    snr = _linear(ebn0_db)[..., None, None] * np.asarray(powers, float)
    return np.exp(-np.log1p(snr / sines[:, None]).sum(axis=-1)) @ weights / 4
