"""X⁻¹ for the full covariance, by Woodbury's identity: in float32 by the kernels, and here in float64.

On a user's K bins, X = W⁻¹ + A C A^H, where W is diagonal. A has a column for each of the L-1 edge samples
and each uncertain symbol, and C is their covariance. With S = C⁻¹ + A^H W A = L L^H,

    X⁻¹ = W - W A S⁻¹ A^H W,    so    V^H X⁻¹ V = V^H W V - Z Z^H    with    Z = V^H W A L^-H,

where V = Φ F holds the column of every symbol. Edge sample t has the column exp(-2πj κ t / ring) / √K.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from phy.arrays import Mask, power
from phy.kernels import native
from phy.waveform.fourier import idft

_plan = lru_cache(maxsize=4)(native.Fft)


class Rows(NamedTuple):
    """All but the last are (rows, K)."""

    gains: np.ndarray  # Φ
    whitening: np.ndarray  # W
    residual: np.ndarray  # W r̃
    deviation: np.ndarray  # each symbol's variance, less the one that W counts
    uncertain: Mask  # the symbols whose deviation is in C
    banded: Mask  # the rows whose W is the same on every bin, and whose gains are the DFT of L taps


class Solved(NamedTuple):
    lost: np.ndarray  # diag(Z Z^H)
    matched: np.ndarray  # m = V^H X⁻¹ r̃
    echo: np.ndarray  # Z Z^H tm, with t = δ / (1 + δγ) for the others' deviations δ and γ = diag(V^H X⁻¹ V)


def edge_precision(columns: np.ndarray, weights: np.ndarray, noise: float, in_double: bool) -> np.ndarray:
    """(noise I + Σ weight c c^H)⁻¹ for each block, over its columns c: (blocks, sources, count, L-1).

    Only the lower triangle is sure to be filled.
    """
    if not in_double:
        return native.edge_precision(columns, np.ascontiguousarray(weights), noise)
    blocks, sources, count, reach = columns.shape
    roots = (columns * np.sqrt(weights, dtype=float)[..., None]).reshape(blocks, sources * count, reach)
    return np.linalg.inv(noise * np.eye(reach) + roots.mT @ roots.conj())


def solve(rows: Rows, precision: np.ndarray, ring: int) -> Solved:
    """`precision` (rows, L-1, L-1) is the edge's part of C⁻¹. Its type decides that of the arithmetic."""
    gains, whitening, size = rows.gains, rows.whitening, rows.gains.shape[-1]
    plain = idft(gains.conj() * rows.residual)
    if precision.dtype == complex:
        return _in_double(rows, precision, ring, plain)
    matching, response = gains.conj() * whitening, power(gains) * whitening
    # The first columns of V^H W V, and of the circulants that hold V^H W A and A^H W A at the edge.
    spectra = (response, size), (matching, ring), (whitening, ring)
    circulants = tuple(idft(x * (period**0.5 / size), period) for x, period in spectra)
    parts = matching, response, rows.deviation, rows.uncertain, rows.banded
    on_edge = idft(rows.residual * (ring / size) ** 0.5, ring)
    return Solved(
        *native.Woodbury(_plan(size), _plan(ring), parts, circulants, precision).apply(plain, on_edge)
    )


def _in_double(rows: Rows, precision: np.ndarray, ring: int, plain: np.ndarray) -> Solved:
    (count, size), reach = plain.shape, precision.shape[-1]
    bins, most = np.arange(size), rows.uncertain.sum(axis=-1).max()
    symbols = np.argsort(~rows.uncertain, axis=-1)[:, :most]
    # A symbol's column carries its deviation, so that those which only fill up a row carry nothing.
    roots = np.sqrt(np.take_along_axis(np.maximum(rows.deviation, 0) * rows.uncertain, symbols, axis=-1))
    of_symbols = np.exp(-2j * np.pi * bins / size)[symbols[..., None] * bins % size] * rows.gains[:, None]
    of_edge = np.exp(-2j * np.pi * np.arange(reach)[:, None] * bins / ring)
    a = np.hstack([np.broadcast_to(of_edge, (count, reach, size)), of_symbols * roots[..., None]]) / size**0.5

    s = (a.conj() * rows.whitening[:, None]) @ a.mT
    s[:, :reach, :reach] += precision
    s[:, reach:, reach:] += np.eye(most)
    columns = np.linalg.inv(np.linalg.cholesky(s)).conj() @ a  # (A L^-H)^T
    z = idft(columns * (rows.whitening * rows.gains.conj())[:, None]).mT
    matched = plain - (z @ (columns.conj() @ rows.residual[..., None]))[..., 0]
    lost, small = power(z).sum(axis=-1), rows.deviation * ~rows.uncertain
    gamma = np.maximum(np.mean(power(rows.gains) * rows.whitening, axis=-1, keepdims=True) - lost, 0)
    rest = (small / (1 + small * gamma) * matched)[..., None]
    return Solved(lost, matched, (z @ (z.mT.conj() @ rest))[..., 0])
