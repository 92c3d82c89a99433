"""The time-domain MMSE-LE turbo equalizer: TE-TD in Ng, Lam and Falconer, Section V."""

import numpy as np

from phy.arrays import Complex64, rows
from phy.equalizers.block import Block, evidence
from phy.kernels import native
from phy.waveform.fourier import frequency_response, idft, impulse_response


def mmse_le(block: Block, ahead: int, back: int) -> Complex64:
    """One filter f for the block, on the residual's samples m - back .. m + ahead for symbol m.

    Their covariance Σ = v H H^H + σ² I is Toeplitz. With s the column of H that symbol m takes, f = Σ⁻¹ s,
    and the evidence is (f^H (r - H x̂) + γ x̂) / (1 - γv) with γ = f^H s.
    """
    h, h2, noise, variance = block.in_double()
    size = h.shape[-1]
    lags = np.arange(-back, ahead + 1)[:size]
    column = impulse_response(variance * h2 + noise)[:, : len(lags)]
    s = impulse_response(h)[:, lags]
    f = native.levinson(rows(column), rows(s))
    gamma = np.vecdot(f, s).real[:, None]

    placed = np.zeros(h.shape, np.complex64)  # the convolution with f is cyclic, so DFTs apply it
    placed[:, lags] = f
    filtered = frequency_response(placed, size).conj() * (block.received - block.gains * block.feedback)
    output = idft(filtered + gamma.astype(np.float32) * block.feedback)
    return evidence(output, np.ones_like(gamma), 1 - gamma * variance)
