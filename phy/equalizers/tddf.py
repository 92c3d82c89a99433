"""FDE-TDDF-soft: a forward filter on the bins and Q-1 feedback taps (Ng, Lam and Falconer, Eqs. 9-21)."""

import numpy as np

from phy.arrays import Complex64, Float32
from phy.equalizers.block import Block, evidence, mean
from phy.kernels import native
from phy.waveform.fourier import idft


def tddf_soft(block: Block, printed_error: Float32 | None = None) -> Complex64:
    """The taps g and the circulant G of Eq. 10 are held as their DFT, in which Appendix I solves for them.

    With an estimated channel, `block.noise` is σ² + Δ (Eqs. 43-45). Giving Δ as `printed_error` takes ξ
    from Eq. 46 as it is printed, which does not follow from those equations.
    """
    h, h2, noise, doubt = block.in_double()
    rho = 1 - doubt  # Eq. 21
    xi = noise / (h2 + noise)
    if printed_error is not None:
        xi = xi - printed_error[:, None] * h2 / (h2 + noise) ** 2  # Eq. 46
    # Eqs. 14-16 with ψ = ξ + 1/ρ - 1, multiplied by ρ so that they hold at ρ = 0 too.
    g = native.solve_circulant_minor(rho * xi + doubt, -xi)
    alpha = 1 + rho * g
    w = h.conj() * (alpha / (h2 + noise))  # Eq. 13
    output = idft((w * block.received - g * block.feedback).astype(np.complex64))  # Eq. 9
    gamma = mean(alpha * h2 / (h2 + noise))  # Eq. 18
    variance = mean(alpha**2 * xi + rho * doubt * g**2) - (1 - gamma) ** 2  # Eq. 19
    return evidence(output, gamma, variance)  # Eq. 20
