"""Calibrated LLRs for BPSK, which the papers' formula gives only where the channel has many random phases.

Only the real part of an output's error ν matters, and its variance is (E|ν|² + Re E[ν²]) / 2. The papers drop
the pseudo-variance E[ν²]. Noise has none, but the ISI of real symbols has: on real taps, all of it is real.
The filters stay as printed.
"""

import numpy as np

from phy.arrays import Float32
from phy.equalizers.block import Block, Evidence, mean
from phy.kernels import native

# Where the error is all imaginary, rounding decides what is left of 1 + share.
LEAST_REAL_SHARE = 1e-3


def after_mmse(evidence: Evidence, block: Block, variance: Float32 | None = None) -> Evidence:
    """For a filter proportional to h* / (variance |h|² + σ²). By default, `variance` is the block's."""
    if not block.is_improper:
        return evidence
    share = native.pseudo_share(block.gains, block.noise, block.variance if variance is None else variance)
    return discounted(evidence, share)


def pseudo_power(response: np.ndarray) -> np.ndarray:
    """Re Σ c[k]² over the taps c that have this frequency response."""
    return mean(response * np.roll(response[:, ::-1], 1, axis=-1)).real


def discounted(evidence: Evidence, share: np.ndarray) -> Evidence:
    """`share` is Re E[ν²] / E|ν|² for each row. Works in place."""
    trust = 1 / np.clip(1 + share, LEAST_REAL_SHARE, 2).astype(np.float32)
    return Evidence(np.multiply(evidence.matched, trust, out=evidence.matched), evidence.precision * trust)
