"""The non-iterative FDE-TDDF with hard decisions (Ng, Lam and Falconer, Eqs. 7-8 and Fig. 2)."""

import numpy as np

from phy.arrays import Complex128, rows
from phy.equalizers.block import Block, evidence, mean
from phy.kernels import native
from phy.waveform.fourier import frequency_response, idft, impulse_response


def dfe(block: Block, taps: int, point: complex, data: slice) -> Complex128:
    """Cancels the `taps` symbols before each one. Decisions are `point` with the signs of the output.

    The filters assume correct decisions, so the LLRs are overconfident once errors propagate. The block is
    cyclic: the linear FDE decides the symbols ahead of the first, unless they lie outside `data`.
    """
    h, h2, noise, _ = block.in_double()
    size = h.shape[-1]
    linear = h.conj() / (h2 + noise) * block.received  # Eq. 8
    xi = noise / (h2 + noise)
    v = impulse_response(xi)
    g = native.levinson(rows(v[:, :taps]), rows(-v[:, 1 : taps + 1]))  # Eq. 14 at ρ = 1
    alpha = frequency_response(np.pad(g, [(0, 0), (1, 0)], constant_values=1), size)

    rough = idft(linear)[:, data]
    guesses = np.zeros_like(h)
    guesses[:, data] = np.copysign(point.real, rough.real) + 1j * np.copysign(point.imag, rough.imag)
    output = native.feed_back_decisions(idft(alpha * linear), g, guesses, *data.indices(size)[:2], point)
    mse = mean(np.abs(alpha) ** 2 * xi)  # γ = 1 - mse and σ² = γ mse
    return evidence(output, np.ones_like(mse), mse)
