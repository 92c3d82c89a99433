"""Circular complex Gaussian samples, for noise and for Rayleigh taps."""

import math

import numpy as np

from phy.arrays import Complex64
from phy.kernels import native


def complex_gaussian(rng: np.random.Generator, shape: tuple[int, ...], variance: float = 1.0) -> Complex64:
    return native.complex_gaussian(rng.bit_generator.random_raw(math.prod(shape)), variance).reshape(shape)
