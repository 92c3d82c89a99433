# Complex Gaussian samples by the Box-Muller transform. NumPy's sampler would cost more than decoding does.
from libc.math cimport sqrt


cdef inline vec gaussian_pairs(ivec words, vec deviation) noexcept nogil:
    """Turns each 64-bit word into one sample: 38 bits for the radius, 24 for the angle."""
    cdef vec halves = from_bits(words)
    cdef ivec coarse = bits_of(reals(halves)), fine = bits_of(imaginaries(halves))
    cdef vec uniform = to_float(coarse & 0x7fffffff) + (to_float(fine & 0x7f) + splat(0.5)) * splat(1.0 / 128)
    cdef vec radius = root(larger(-logarithm(uniform * splat(1.0 / 2147483648.0)), splat(0))) * deviation
    # An angle in the first quadrant and its complement give cosine and sine; two random bits give the signs.
    cdef vec turn = (to_float((fine >> 8) & 0x3fffff) + splat(0.5)) * splat(1.57079633 / 4194304)
    cdef vec x = pairs(1.57079633, 0) + pairs(-1, 1) * turn
    cdef vec square = x * x
    cdef vec series = splat(-1.0 / 5040) + square * (splat(1.0 / 362880) - square * splat(1.0 / 39916800))
    series = splat(1) + square * (splat(-1.0 / 6) + square * (splat(1.0 / 120) + square * series))
    return flip_by(radius * x * series, halves)


def complex_gaussian(const uint64_t[::1] random, double variance):
    """One CN(0, variance) sample per random word. The tail is exact to a probability of 2^-38."""
    result = np.empty(random.shape[0], np.complex64)
    cdef float[::1] samples = result.view(np.float32)
    cdef Py_ssize_t tile, at, count = samples.shape[0]
    cdef vec words, deviation = splat(sqrt(variance))
    with nogil:
        for tile in range((count + LANES - 1) // LANES):
            at = tile * LANES
            words = load(<const float*> &random[at // 2], count - at, 0)
            store(&samples[at], count - at, gaussian_pairs(bits_of(words), deviation))
    return result
