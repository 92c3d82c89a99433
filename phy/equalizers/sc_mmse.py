"""FD/SC-MMSE: soft cancellation and an MMSE filter on each bin (Okada, Ibi and Sampei, Eqs. 9-19)."""

import numpy as np

from phy.arrays import Float32, rows
from phy.equalizers.block import Block, Evidence
from phy.equalizers.pseudo_variance import after_mmse
from phy.kernels import native


def sc_mmse(block: Block) -> Evidence:
    """With no feedback this is the linear FDE. The per-bin steps are fused in kernels/mmse.pyx."""
    return after_mmse(block.in_time(*native.filter_bins("sc_mmse", *block.spectra)), block)


def output_snr(gains_power: np.ndarray, noise: np.ndarray | float, variance: float) -> np.ndarray:
    """Υ = μ / (1 - μ) of Eq. 20 from |Θ|², at the feedback variance Δ: 1 at the start point, 0 at the end."""
    inverse = 1 / (gains_power * variance + noise)
    return np.vecdot(gains_power, inverse) / (np.squeeze(noise) * inverse.sum(axis=-1))


def output_snrs(gains_power: Float32, noise: float, variances: np.ndarray) -> Float32:
    """(variances, rows): `output_snr` at each of several variances, in one pass over the rows."""
    return native.output_snrs(rows(gains_power, np.float32), noise, variances.astype(np.float32))
