# An FFT with one row per lane, for lengths 2^k times a small odd number. SciPy's, which uses at most four
# lanes, would otherwise be the largest cost of an iteration.

cdef struct Point:
    vec re
    vec im


cdef inline Point rotated(Point x, const float* w) noexcept nogil:
    return Point(x.re * splat(w[0]) - x.im * splat(w[1]), x.re * splat(w[1]) + x.im * splat(w[0]))


cdef inline Point plus(Point a, Point b) noexcept nogil:
    return Point(a.re + b.re, a.im + b.im)


cdef inline Point minus(Point a, Point b) noexcept nogil:
    return Point(a.re - b.re, a.im - b.im)


cdef inline void four_point(Point* x, Py_ssize_t gap, Point even, Point one, Point three) noexcept nogil:
    """The DFT of x[0], `one`, `even`, `three`, written to x[0], x[gap], x[2 gap], x[3 gap]."""
    cdef Point a = plus(x[0], even), b = minus(x[0], even), c = plus(one, three), d = minus(one, three)
    x[0], x[2 * gap] = plus(a, c), minus(a, c)
    x[gap], x[3 * gap] = Point(b.re + d.im, b.im - d.re), Point(b.re - d.im, b.im + d.re)


cdef inline void join_quarters(Point* x, Py_ssize_t gap, const float* w, Py_ssize_t stride) noexcept nogil:
    cdef Py_ssize_t k
    four_point(x, gap, x[gap], x[2 * gap], x[3 * gap])
    for k in range(1, gap):
        four_point(
            x + k, gap, rotated(x[gap + k], w + 2 * k * stride), rotated(x[2 * gap + k], w + k * stride),
            rotated(x[3 * gap + k], w + 3 * k * stride),
        )


cdef inline void eight_point(Point* x) noexcept nogil:
    """In registers, with constant twiddles."""
    cdef Point y[8]
    cdef vec half_root = splat(0.70710678)
    cdef int k
    for k in range(4):
        y[2 * k], y[2 * k + 1] = plus(x[2 * k], x[2 * k + 1]), minus(x[2 * k], x[2 * k + 1])
    x[0], x[1] = y[0], y[1]
    four_point(x, 2, y[2], y[4], y[6])
    four_point(
        x + 1, 2, Point(y[3].im, -y[3].re),
        Point((y[5].re + y[5].im) * half_root, (y[5].im - y[5].re) * half_root),
        Point((y[7].im - y[7].re) * half_root, -(y[7].re + y[7].im) * half_root),
    )


cdef void power_of_two(Point* x, Py_ssize_t size, const float* w, Py_ssize_t stride) noexcept nogil:
    """Decimation in time on bit-reversed input, depth first to stay in cache. w[stride] is W_size."""
    cdef Py_ssize_t k, gap = size >> 2
    if size == 8:
        eight_point(x)
        return
    for k in range(4):
        if gap == 4:
            four_point(x + 4 * k, 1, x[4 * k + 1], x[4 * k + 2], x[4 * k + 3])
        elif gap == 8:
            eight_point(x + 8 * k)
        else:
            power_of_two(x + k * gap, gap, w, 4 * stride)
    join_quarters(x, gap, w, stride)


cdef void join_odd(Point* x, Py_ssize_t size, int parts, const float* w) noexcept nogil:
    """Combines the DFTs of the `parts` interleaved subsequences. Terms r and parts - r share their sines."""
    cdef Py_ssize_t k, gap = size // parts
    cdef Point sums[8]
    cdef Point differences[8]
    cdef Point first, cosines, sines
    cdef int r, q, turn
    cdef const float* unity
    for k in range(gap):
        first = cosines = x[k]
        for r in range(1, parts // 2 + 1):
            sums[r] = rotated(x[r * gap + k], w + 2 * r * k)
            sines = rotated(x[(parts - r) * gap + k], w + 2 * (parts - r) * k)
            sums[r], differences[r] = plus(sums[r], sines), minus(sums[r], sines)
            cosines = plus(cosines, sums[r])
        x[k] = cosines
        for q in range(1, parts // 2 + 1):
            cosines, sines, turn = first, Point(splat(0), splat(0)), 0
            for r in range(1, parts // 2 + 1):
                turn += q - (parts if turn + q >= parts else 0)
                unity = w + 2 * turn * gap
                cosines = plus(cosines, Point(sums[r].re * splat(unity[0]), sums[r].im * splat(unity[0])))
                sines.re = sines.re - differences[r].im * splat(unity[1])
                sines.im = sines.im + differences[r].re * splat(unity[1])
            x[q * gap + k], x[(parts - q) * gap + k] = plus(cosines, sines), minus(cosines, sines)


cdef class Fft:
    """DFTs of one length: 8, 16, 32, ... times an odd number up to 15."""
    cdef Py_ssize_t size, power
    cdef float[::1] twiddles
    cdef Py_ssize_t[::1] places

    def __cinit__(self, Py_ssize_t size):
        require(Fft.supports(size), "an unsupported length")
        self.size, self.power = size, size & -size
        self.twiddles = np.exp(-2j * np.pi * np.arange(size) / size).astype(np.complex64).view(np.float32)
        reversal = np.arange(self.power).reshape((2,) * (int(self.power).bit_length() - 1)).T.ravel()
        self.places = (reversal[:, None] + np.arange(0, size, self.power)).ravel()

    @staticmethod
    def supports(Py_ssize_t size):
        return size > 0 and size % 8 == 0 and size // (size & -size) <= 15

    def transform(self, const float[:, ::1] values, bint is_complex, bint inverse, float scale):
        """`scale` times the sums of a DFT, for real rows or interleaved complex ones, padded with zeros."""
        require(0 < values.shape[1] <= (1 + is_complex) * self.size, "a wrong length")
        result = np.empty((values.shape[0], self.size), np.complex64)
        cdef float[:, ::1] output = result.view(np.float32)
        cdef Scratch space = Scratch(2 * self.size)
        cdef Point* x = <Point*> space.start
        cdef Py_ssize_t group, part, parts = self.size // self.power
        with nogil:
            for group in range((values.shape[0] + LANES - 1) // LANES):
                self.read(values, group * LANES, is_complex, x)
                for part in range(parts):
                    power_of_two(x + part * self.power, self.power, &self.twiddles[0], 2 * parts)
                if parts > 1:
                    join_odd(x, self.size, parts, &self.twiddles[0])
                self.write(x, inverse, splat(scale), output, group * LANES)
        return result

    cdef void read(
        self, const float[:, ::1] values, Py_ssize_t first, bint is_complex, Point* x
    ) noexcept nogil:
        cdef float* rows[LANES]
        cdef vec v[4]
        cdef const Py_ssize_t* places = &self.places[0]
        cdef Py_ssize_t tile, size = self.size, width = values.shape[1]
        cdef int j
        point_at_rows(values, first, rows)
        if is_complex:
            for tile in range(size // 2):
                read_columns(rows, 4 * tile, width, v)
                x[places[2 * tile]], x[places[2 * tile + 1]] = Point(v[0], v[1]), Point(v[2], v[3])
        else:
            for tile in range(size // 4):
                read_columns(rows, 4 * tile, width, v)
                for j in range(4):
                    x[places[4 * tile + j]] = Point(v[j], splat(0))

    cdef void write(
        self, const Point* x, bint inverse, vec scale, float[:, ::1] output, Py_ssize_t first
    ) noexcept nogil:
        """The inverse DFT is the forward one read backwards."""
        cdef float* rows[LANES]
        cdef vec v[4]
        cdef Py_ssize_t tile, size = self.size
        cdef const Point* even
        cdef const Point* odd
        point_at_rows(output, first, rows)
        for tile in range(size // 2):
            even = x + (size - 2 * tile if inverse and tile else 2 * tile)
            odd = x + (size - 2 * tile - 1 if inverse else 2 * tile + 1)
            v[0], v[1], v[2], v[3] = even.re * scale, even.im * scale, odd.re * scale, odd.im * scale
            store_columns(rows, 4 * tile, v)
