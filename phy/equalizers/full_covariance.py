"""CHATUE with the full covariance: Zhou, Anwar and Matsumoto's Eqs. 15-22 without the shortcut of Eq. 23.

X = Φ F Λ F^H Φ^H + σ² I + (what the first L-1 samples hold besides). That is a diagonal plus a term whose
rank is L-1 plus the number of uncertain symbols, so Woodbury's identity inverts it in well under O(K³).
"""

import numpy as np
import scipy.fft
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from phy.arrays import Complex64, Float32, Selection, power
from phy.equalizers.chatue import Chatue
from phy.equalizers.interference import variances
from phy.waveform.constellation import SoftSymbols
from phy.waveform.fourier import phasors

# Variances below this share of σ² move to the diagonal as their mean. That changes an LLR by under 0.1 %.
_NEGLIGIBLE = 1e-3
# Woodbury's identity subtracts, and the difference shrinks with σ²: single precision serves to 20 dB, double
# to 60 dB. Beyond that the receiver assumes 60 dB.
_LEAST_NOISE_IN_SINGLE = 1e-2
_LEAST_NOISE = 1e-6


def full_mmse(
    received: Complex64, gains: Complex64, soft: np.ndarray, noise: float, coloured: np.ndarray
) -> np.ndarray:
    """The evidence z / (1 - μ) of one block whose noise has the covariance σ² I + coloured coloured^H."""
    size, variance = len(gains), variances(soft)
    uncertain = np.flatnonzero(variance - variance.min() > _NEGLIGIBLE * noise)
    common = np.delete(variance, uncertain).mean()
    whiten = (common * power(gains) + noise).astype(coloured.real.dtype) ** -0.5
    white_gains = whiten * gains
    isi = phasors(-uncertain[:, None] * np.arange(size), size) * white_gains
    isi *= np.sqrt(np.maximum(variance[uncertain] - common, 0) / size)[:, None]
    v = np.concatenate([coloured.T * whiten, isi]).T  # whitened, X = I + V V^H

    # X⁻¹ = I - W W^H, with W = V R⁻¹ and R^H R = I + V^H V.
    herk, trsm = get_blas_funcs(("herk", "trsm"), (v,))
    inner = herk(1.0, v, trans=2)
    inner.flat[:: len(inner) + 1] += 1
    w = trsm(1.0, get_lapack_funcs("potrf", (v,))(inner, overwrite_a=True, clean=False)[0], v, side=1).T

    residual = whiten * (received - gains * scipy.fft.fft(soft, norm="ortho"))  # Eq. 10
    residual -= (w @ residual.conj()).conj() @ w
    matched = scipy.fft.ifft(white_gains.conj() * residual, norm="ortho")
    lost = power(scipy.fft.ifft(w * white_gains.conj(), norm="ortho", overwrite_x=True)).sum(axis=0)
    gamma = np.maximum(power(white_gains).mean() - lost, 0)  # Eq. 16
    # Eqs. 15 and 20-22, with each symbol's own μ.
    return (gamma * soft + matched) / np.maximum(1 - gamma * variance, _LEAST_NOISE * noise)


class FullChatue(Chatue):
    """Every symbol's own variance counts, in this block and in its neighbours."""

    def _prepare(self) -> None:
        super()._prepare()
        stream, waveform = self._stream, self._stream.waveform
        self._noise = max(stream.noise, _LEAST_NOISE)
        self._precision = np.complex64 if self._noise > _LEAST_NOISE_IN_SINGLE else np.complex128
        self._posterior_variances = np.ones(stream.gains.shape, np.float32).swapaxes(1, 2)
        times = np.arange(stream.reach)
        self._onto_bins = phasors(-waveform.bins[:, :, None] * times, waveform.block) * waveform.block**-0.5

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
            edge = self._edge_factor(past[0][at], past[1][at], future[0][at], future[1][at])
            for user, onto_bins in enumerate(self._onto_bins):
                own = frame, user, block
                evidence[own] = full_mmse(received[own], gains[own], soft[own], self._noise, onto_bins @ edge)
        return evidence

    def _edge_factor(
        self, past_taps: Complex64, past_variances: Float32, future_taps: Complex64, future_variances: Float32
    ) -> np.ndarray:
        """A square root of the last three terms of Eq. 17, less σ² I, on the first L-1 samples."""
        waveform, reach = self._stream.waveform, self._stream.reach
        covariance = self._noise * np.eye(reach)  # J adds a second noise sample to each
        sample, source = np.ogrid[:reach, :reach]
        ends = (
            (past_taps, past_variances, waveform.block - reach, reach + sample - source),  # H' of Eq. 31
            (future_taps, future_variances, 0, sample - source),  # H'' of Eq. 32
        )
        for taps, variance, first, lag in ends:
            channels = np.where((lag >= 0) & (lag <= reach), taps[:, lag.clip(0, reach)], 0)
            for channel, spreading, left in zip(
                channels, waveform.spreading(first, reach), variance, strict=True
            ):
                used = left * self._reaches(spreading) > 0
                columns = (channel @ (spreading[used].T * np.sqrt(left[used]))).astype(self._precision)
                covariance = covariance + columns @ columns.conj().T
        return np.linalg.cholesky(covariance).astype(self._precision)

    @staticmethod
    def _reaches(spreading: Complex64) -> np.ndarray:
        """Which symbols have any part in these samples."""
        return power(spreading).sum(axis=1) > 1e-10
