"""Rate-1/n convolutional codes with an exact-MAP decoder."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from phy.arrays import Bits, Float32
from phy.coding.trellis import Trellis
from phy.errors import InputError
from phy.kernels import native

_LARGEST_FLOAT32_LLR = 1e30


class Decoded(NamedTuple):
    """A-posteriori LLRs of the information bits, and an extrinsic LLR for every coded bit."""

    info: np.ndarray
    extrinsic: np.ndarray


class ConvolutionalCode:
    """A zero-terminated convolutional code of up to 256 states.

    Generators are octal strings, newest bit highest. With `feedback` the code is recursive, and a generator
    equal to it gives the systematic bit. `puncture` has a row per generator, and 0 drops a bit.

    >>> code = ConvolutionalCode(("13", "15"))
    >>> code.encode([1]).tolist()
    [1, 1, 0, 1, 1, 0, 1, 1]
    >>> code.decode([-1.0, -1.0, 1.0, -1.0, -1.0, 1.0, -1.0, -1.0]).info
    array([-6.])
    """

    def __init__(
        self,
        generators: Iterable[str],
        feedback: str | None = None,
        puncture: Sequence[Sequence[int]] | None = None,
    ) -> None:
        self.trellis = Trellis(generators, feedback, puncture)

    def encode(self, bits: ArrayLike) -> Bits:
        """Codewords, tail included, for bits of shape (..., k)."""
        bits = np.asarray(bits)
        if bits.ndim == 0 or bits.shape[-1] == 0:
            raise InputError(f"bits must have shape (..., k) with k at least 1, not {bits.shape}")
        if bits.dtype.kind not in "biuf" or not ((bits == 0) | (bits == 1)).all():
            raise InputError("bits must be 0 or 1")
        trellis, count = self.trellis, bits.shape[-1]
        rows = np.ascontiguousarray(bits.reshape(-1, count), np.uint8)
        coded = native.encode(rows, trellis.labels, trellis.outputs, trellis.memory)
        if trellis.is_punctured:
            coded = coded.compress(trellis.kept(count), axis=1)
        return coded.reshape(*bits.shape[:-1], coded.shape[1])

    def decode(self, llr: ArrayLike) -> Decoded:
        """BCJR decoding (Bahl, Cocke, Jelinek and Raviv) of LLRs ln P(0)/P(1) of shape (..., n).

        float32 takes the SIMD kernel: within 1e-3 up to |L| = 20, and saturating at 80. float64 takes the
        log-domain kernel, which is exact on any input and far slower. The output is always finite.
        """
        llr = np.asarray(llr)
        count = self._info_bits(llr)
        trellis, precision = self.trellis, np.float32 if llr.itemsize <= 4 else np.float64
        rows = np.ascontiguousarray(llr.reshape(-1, llr.shape[-1]), precision)
        if trellis.is_punctured:
            kept = trellis.kept(count)
            sent, rows = rows, np.zeros((len(rows), len(kept)), precision)
            rows[:, kept] = sent
        info, extrinsic = (self._decode_fast if precision is np.float32 else self._decode_exact)(rows, count)
        if trellis.is_punctured:
            extrinsic = extrinsic.compress(kept, axis=1)
        return Decoded(info.reshape(*llr.shape[:-1], count), extrinsic.reshape(llr.shape))

    def _info_bits(self, llr: np.ndarray) -> int:
        if llr.dtype.kind != "f":
            raise InputError(
                f"LLRs must be real floating-point numbers (float32 or float64), not {llr.dtype}"
            )
        length = llr.shape[-1] if llr.ndim else 0
        count = max(self.trellis.info_length(length), 1)
        if self.trellis.coded_length(count) != length:
            raise InputError(
                f"no codeword has length {length}: the nearest lengths are "
                f"{self.trellis.coded_length(count)} and {self.trellis.coded_length(count + 1)}"
            )
        return count

    def _decode_fast(self, rows: Float32, count: int) -> tuple[np.ndarray, np.ndarray]:
        info, extrinsic, out_of_range = native.bcjr(rows, self.trellis.labels, self.trellis.outputs, count)
        if out_of_range.any():
            exact = self._decode_exact(rows[out_of_range].astype(np.float64), count)
            for output, values in zip((info, extrinsic), exact, strict=True):
                output[out_of_range] = values.clip(-_LARGEST_FLOAT32_LLR, _LARGEST_FLOAT32_LLR)
        return info, extrinsic

    def _decode_exact(self, rows: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        if np.isnan(rows).any():
            raise InputError("the LLRs hold NaN")
        return native.bcjr_exact(rows, self.trellis.labels, self.trellis.outputs, count)
