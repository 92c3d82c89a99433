"""FDE-FDDF: both filters on the bins (Ng, Lam and Falconer, Sections III-B and III-C)."""

import numpy as np

from phy.arrays import Complex64
from phy.equalizers.block import Block, evidence, mean
from phy.waveform.fourier import idft


def fddf_soft(block: Block) -> Complex64:
    """Soft feedback from the decoder's extrinsic LLRs, Eqs. 22-28."""
    h, h2, noise, doubt = block.in_double()
    rho = 1 - doubt
    denominator = noise + doubt * h2
    multiplier = noise * mean(1 / denominator) / mean((noise + h2) / denominator)  # Eq. 26
    b = (multiplier * (noise + h2) - noise) / denominator  # Eq. 25
    alpha = 1 + rho * b
    w = h.conj() * (alpha / (noise + h2))  # Eq. 24
    output = idft((w * block.received - b * block.feedback).astype(np.complex64))  # Eq. 22
    gamma = mean(alpha * h2 / (noise + h2))
    variance = mean(noise * alpha**2 / (noise + h2) + rho * doubt * b**2) - (1 - gamma) ** 2  # Eq. 28
    return evidence(output, gamma, variance)


def fddf_hard(block: Block) -> Complex64:
    """Hard feedback from the decoder's a-posteriori LLRs with ρ = 1 - 2 Pe, Eqs. 29-33."""
    h, h2, noise, doubt = block.in_double()
    rho, unexplained = 1 - doubt, doubt * (2 - doubt)  # 1 - ρ²
    inverse = 1 / (noise + unexplained * h2)
    w = h.conj() * inverse  # Eq. 30
    gamma = mean(h2 * inverse)
    ripple = h2 * inverse - gamma  # wh - γ
    b = rho * ripple  # Eq. 31
    output = idft((w * block.received - b * block.feedback).astype(np.complex64))
    variance = mean(h2 * inverse**2 * noise + unexplained * ripple**2)  # Eq. 29: SINR = γ² / variance
    return evidence(output, gamma, variance)  # Eq. 32
