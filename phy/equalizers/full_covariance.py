"""CHATUE with the full covariance: Zhou, Anwar and Matsumoto's Eqs. 15-22 without the shortcut of Eq. 23.

X = Φ F Λ F^H Φ^H + σ² I + (what the first L-1 samples hold besides). That is a diagonal plus a term whose
rank is L-1 plus the number of uncertain symbols, so Woodbury's identity inverts it in well under O(K³).
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from phy.arrays import Complex64, Float32, Selection, power
from phy.equalizers.chatue import Chatue
from phy.equalizers.interference import variances
from phy.waveform.constellation import SoftSymbols
from phy.waveform.fourier import dft, idft, phasors

# Variances below this share of σ² move to the diagonal as their mean. That moves LLRs by 0.3 % at most.
_NEGLIGIBLE = 1e-3
# Woodbury's identity subtracts, and the difference shrinks with σ²: single precision serves to 20 dB, double
# to 60 dB. Beyond that the receiver assumes 60 dB.
_LEAST_NOISE_IN_SINGLE = 1e-2
_LEAST_NOISE = 1e-6


@lru_cache(maxsize=1)
def _carriers(size: int) -> Complex64:
    return phasors(-np.arange(size)[:, None] * np.arange(size), size)


def _inverse_factor(v: np.ndarray) -> np.ndarray:
    """W such that (I + V V^H)⁻¹ = I - W W^H: it is V R⁻¹, with R^H R = I + V^H V."""
    if not v.size:  # one tap and equal variances; BLAS refuses an empty matrix
        return v
    herk, trsm = get_blas_funcs(("herk", "trsm"), (v,))
    inner = herk(1.0, v, trans=2)
    inner.flat[:: len(inner) + 1] += 1
    return trsm(1.0, get_lapack_funcs("potrf", (v,))(inner, overwrite_a=True, clean=False)[0], v, side=1)


def full_mmse(
    received: Complex64, gains: Complex64, soft: np.ndarray, noise: float, coloured: np.ndarray
) -> np.ndarray:
    """The evidence z / (1 - μ) of one block whose noise has the covariance σ² I + coloured coloured^H."""
    size, variance = len(gains), variances(soft)
    uncertain = np.flatnonzero(variance - variance.min() > _NEGLIGIBLE * noise)
    common = np.delete(variance, uncertain).mean()
    whiten = (common * power(gains) + noise).astype(coloured.real.dtype) ** -0.5
    white_gains = whiten * gains
    isi = _carriers(size)[uncertain] * white_gains
    isi *= np.sqrt(np.maximum(variance[uncertain] - common, 0) / size)[:, None]
    v = np.concatenate([coloured.T * whiten, isi]).T  # whitened, X = I + V V^H
    w = _inverse_factor(v).T

    residual = whiten * (received - gains * dft(soft))  # Eq. 10
    residual -= (w @ residual.conj()).conj() @ w
    matched = idft(white_gains.conj() * residual)
    lost = power(idft(w * white_gains.conj())).sum(axis=0)
    gamma = np.maximum(power(white_gains).mean() - lost, 0)  # Eq. 16
    # Eqs. 15 and 20-22, with each symbol's own μ.
    return (gamma * soft + matched) / np.maximum(1 - gamma * variance, _LEAST_NOISE * noise)


class _End:
    """How the symbols of a neighbouring block reach the first L-1 samples: H' or H'' times F_M^H D F_K."""

    def __init__(self, spreading: Complex64, offset: int) -> None:
        reach = spreading.shape[-1]
        self._symbols = np.flatnonzero(power(spreading).sum(axis=(0, 2)) > 1e-10)  # those that take part
        self._spreading = spreading[:, self._symbols].swapaxes(1, 2)
        lags = offset + np.arange(reach)[:, None] - np.arange(reach)
        self._lags, self._inside = lags.clip(0, reach), (lags >= 0) & (lags <= reach)

    def columns(self, taps: Complex64, variance: Float32) -> Complex64:
        """A square root of the IBI's covariance, from every user's taps and symbol variances."""
        scaled = self._spreading * np.sqrt(variance[:, None, self._symbols])
        return np.concatenate(list((taps[:, self._lags] * self._inside) @ scaled), axis=1)


class FullChatue(Chatue):
    """Every symbol's own variance counts, in this block and in its neighbours."""

    def _prepare(self) -> None:
        super()._prepare()
        stream, waveform = self._stream, self._stream.waveform
        self._noise = max(stream.noise, _LEAST_NOISE)
        self._precision: type = np.complex64 if self._noise > _LEAST_NOISE_IN_SINGLE else np.complex128
        self._posterior_variances = np.ones(stream.gains.shape, np.float32).swapaxes(1, 2)
        times = np.arange(stream.reach)
        self._onto_bins = phasors(-waveform.bins[:, :, None] * times, waveform.block) * waveform.block**-0.5
        self._ends = [
            _End(waveform.spreading(waveform.block - stream.reach, stream.reach), stream.reach),  # Eq. 31
            _End(waveform.spreading(0, stream.reach), 0),  # Eq. 32
        ]

    def _learn(self, frames: Selection, posterior: SoftSymbols) -> None:
        super()._learn(frames, posterior)
        self._posterior_variances[frames] = variances(posterior.mean).swapaxes(1, 2)

    def _filter(self, frames: Selection, received: Complex64, noise: Float32) -> np.ndarray:
        rings, taps, uncertain = (
            self._stream.rings,
            self._stream.taps.swapaxes(1, 2),
            self._posterior_variances,
        )
        past = rings.before(taps, frames), rings.before(uncertain, frames)
        future = rings.after(taps, frames), rings.after(uncertain, frames)
        gains, soft = self._stream.gains[frames], self._feedback.symbols[frames]
        evidence = np.empty(received.shape, np.complex64)
        for frame, block in np.ndindex(len(received), received.shape[2]):
            at = frame, block
            # The last three terms of Eq. 17, less σ² I: J adds a second noise sample to the first L-1.
            covariance = self._noise * np.eye(self._stream.reach, dtype=self._precision)
            for end, (end_taps, variance) in zip(self._ends, (past, future), strict=True):
                columns: np.ndarray = np.asarray(end.columns(end_taps[at], variance[at]), self._precision)
                covariance += columns @ columns.conj().T
            edge = np.linalg.cholesky(covariance)
            for user, onto_bins in enumerate(self._onto_bins):
                own = frame, user, block
                evidence[own] = full_mmse(received[own], gains[own], soft[own], self._noise, onto_bins @ edge)
        return evidence
