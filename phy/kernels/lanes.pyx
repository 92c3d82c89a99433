# Vector arithmetic for the kernels. To Cython a `vec` is a float; to the C compiler it is LANES of them.
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t, uintptr_t  # no-cython-lint

import numpy as np

cdef extern from "lanes.h" nogil:
    enum: LANES
    ctypedef float vec
    ctypedef int ivec
    vec splat(float x)
    vec pairs(float a, float b)
    ivec bits_of(vec x)
    vec from_bits(ivec x)
    vec to_float(ivec x)
    vec magnitude(vec x)
    vec flip_by(vec x, vec sign)
    vec smaller(vec a, vec b)
    vec larger(vec a, vec b)
    vec if_negative(vec x, vec yes, vec no)
    vec root(vec x)
    vec swap_pairs(vec x)
    vec reals(vec x)
    vec imaginaries(vec x)
    float lane(vec x, int i)
    vec load(const float* source, long left, float fill)
    void store(float* target, long left, vec x)
    void load_columns(float** rows, long at, vec* columns)
    void store_columns(float** rows, long at, vec* columns)
    void prefetch "__builtin_prefetch"(const void* address)
    unsigned flush_denormals()
    void restore_flags(unsigned flags)
    int cpu_has_avx2()


cdef int require(bint condition, str what) except -1:
    """The kernels work through pointers, so each checks its shapes first."""
    if not condition:
        raise ValueError(f"kernel called with {what}")
    return 0


cdef class Scratch:
    """Work space of `count` vectors that starts on a cache line."""
    cdef float[::1] memory
    cdef vec* start

    def __cinit__(self, Py_ssize_t count):
        self.memory = np.empty(count * LANES + 16, np.float32)
        self.start = <vec*> ((<uintptr_t> &self.memory[0] + 63) & ~<uintptr_t> 63)


cdef inline float lane_sum(vec x) noexcept nogil:
    cdef float total = 0
    cdef int i
    for i in range(LANES):
        total += lane(x, i)
    return total


cdef inline vec exponential(vec x) noexcept nogil:
    """e^x for |x| <= 87, within 5e-6 of its value: 2^n times a series in the remainder."""
    cdef vec rounder = splat(12582912.0)  # 1.5 * 2^23: adding it leaves the nearest integer in the low bits
    cdef vec n = x * splat(1.44269504) + rounder
    cdef vec r = x - (n - rounder) * splat(0.69314718)
    cdef vec series = splat(1.0 / 24) + r * splat(1.0 / 120)
    series = splat(0.5) + r * (splat(1.0 / 6) + r * series)
    series = splat(1) + r * (splat(1) + r * series)
    return from_bits(bits_of(series) + (bits_of(n) << 23))


cdef inline vec logarithm(vec x) noexcept nogil:
    """ln x for normal positive x, within 1e-5: n ln 2 plus 2 atanh((m - 1) / (m + 1)), m near one."""
    cdef ivec n = (bits_of(x) - 0x3f3504f3) >> 23  # the constant is sqrt(1/2)
    cdef vec m = from_bits(bits_of(x) - (n << 23))
    cdef vec s = (m - splat(1)) / (m + splat(1))
    cdef vec square = s * s
    return to_float(n) * splat(0.69314718) + s * (splat(2) + square * (splat(2.0 / 3) + square * splat(0.4)))


cdef inline vec times_conjugate(vec a, vec b) noexcept nogil:
    """a b* on interleaved complex numbers."""
    return a * reals(b) + swap_pairs(a) * imaginaries(b) * pairs(1, -1)


cdef inline void point_at_rows(
    const float[:, ::1] array, Py_ssize_t first, float** rows
) noexcept nogil:
    """One row per lane. Lanes past the last row repeat it, and so compute and store the same values."""
    cdef int i
    for i in range(LANES):
        rows[i] = <float*> &array[min(first + i, array.shape[0] - 1), 0]


cdef inline void read_columns(float** rows, Py_ssize_t at, Py_ssize_t width, vec* columns) noexcept nogil:
    """Columns at .. at+3 as four vectors; zeros past the rows' width."""
    cdef int i, j
    cdef float edge[4][LANES]
    if at + 4 <= width:
        load_columns(rows, at, columns)
        return
    if at >= width:
        for j in range(4):
            columns[j] = splat(0)
        return
    for j in range(4):
        for i in range(LANES):
            edge[j][i] = rows[i][at + j] if at + j < width else 0
        columns[j] = load(edge[j], LANES, 0)


cdef inline void write_columns(float** rows, Py_ssize_t at, Py_ssize_t width, vec* columns) noexcept nogil:
    cdef int i, j
    cdef float edge[4][LANES]
    if at + 4 <= width:
        store_columns(rows, at, columns)
        return
    for j in range(4):
        store(edge[j], LANES, columns[j])
    for j in range(width - at):
        for i in range(LANES):
            rows[i][at + j] = edge[j][i]


cdef inline void write_ratios(
    const vec* ratios, float[:, ::1] output, Py_ssize_t first, bint as_odds
) noexcept nogil:
    """Turns likelihood ratios, one frame per lane, into rows of LLRs or of odds that saturate at |L| = 80."""
    cdef float* rows[LANES]
    cdef vec columns[4]
    cdef Py_ssize_t tile, width = output.shape[1]
    cdef int j
    point_at_rows(output, first, rows)
    for tile in range((width + 3) // 4):
        for j in range(4):
            columns[j] = smaller(larger(ratios[4 * tile + j], splat(1.8e-35)), splat(5.5e34))
        if not as_odds:
            for j in range(4):
                columns[j] = logarithm(columns[j])
        write_columns(rows, 4 * tile, width, columns)
