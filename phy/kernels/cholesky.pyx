# Hermitian positive definite systems A = L L^H in float32. A matrix is held in panels of LANES rows: a Cvec
# for each column, with a row in each lane. Sizes are multiples of 4, as four columns are solved at once.

cdef struct Factor:
    Cvec* panels
    Py_ssize_t stride  # from one panel to the next
    float* pivots  # 1 / L[j, j]
    const Py_ssize_t* firsts  # of a band: the column before which each row is zero. They never fall. Or NULL.


cdef inline Py_ssize_t panel_start(Factor f, Py_ssize_t panel) noexcept nogil:
    """The first column that is stored."""
    return f.firsts[panel * LANES] // 4 * 4 if f.firsts else 0


cdef inline const float* entry(Factor f, Py_ssize_t row, Py_ssize_t column) noexcept nogil:
    """Its real part. The imaginary one is LANES floats on."""
    return <const float*> (f.panels + row // LANES * f.stride + column) + row % LANES


cdef inline Cvec less_product(Cvec total, Cvec x, const float* factor, bint conjugate) noexcept nogil:
    cdef vec re = splat(factor[0]), im = splat(factor[LANES])
    if conjugate:
        return Cvec(total.re - x.re * re - x.im * im, total.im - x.im * re + x.re * im)
    return Cvec(total.re - x.re * re + x.im * im, total.im - x.im * re - x.re * im)


cdef void solve_forwards(Factor f, Cvec* x, Py_ssize_t first, Py_ssize_t size, bint is_own) noexcept nogil:
    """x ← x L^-H, for a panel that is zero before column `first`.

    On A's own next panel, that gives L's: a pivot appears just where it is first needed.
    """
    cdef Cvec sums[4]
    cdef const float* rows
    cdef Py_ssize_t group, p, at
    cdef int i
    for group in range(first // 4, size // 4):
        at, rows = 4 * group, entry(f, 4 * group, 0)
        for i in range(4):
            sums[i] = x[at + i]
        for p in range(first, at):
            for i in range(4):
                sums[i] = less_product(sums[i], x[p], rows + 2 * LANES * p + i, True)
        for i in range(4):
            for p in range(i):
                sums[i] = less_product(sums[i], x[at + p], rows + 2 * LANES * (at + p) + i, True)
            if is_own and at // LANES == (size - 1) // LANES:
                x[at + i] = sums[i]
                f.pivots[at + i] = 1 / sqrtf(max(entry(f, at + i, at + i)[0], <float> 1e-20))
            x[at + i] = Cvec(sums[i].re * splat(f.pivots[at + i]), sums[i].im * splat(f.pivots[at + i]))


cdef void solve_backwards(Factor f, Cvec* x, Py_ssize_t first, Py_ssize_t size) noexcept nogil:
    """x ← x L⁻¹ from column `first` on, for a panel that is zero from column `size` on."""
    cdef Cvec sums[4]
    cdef const float* row
    cdef Py_ssize_t group, p, at, stop = size
    cdef int i
    for group in range(size // 4 - 1, first // 4 - 1, -1):
        at = 4 * group
        while f.firsts and f.firsts[stop - 1] >= at + 4:
            stop -= 1
        for i in range(4):
            sums[i] = x[at + i]
        for p in range(stop - 1, at + 3, -1):  # the latest result last, since it is not yet ready
            row = entry(f, <size_t> p, at)
            for i in range(4):
                sums[i] = less_product(sums[i], x[p], row + 2 * LANES * i, False)
        for i in range(3, -1, -1):
            for p in range(i + 1, 4):
                sums[i] = less_product(sums[i], x[at + p], entry(f, at + p, at + i), False)
            x[at + i] = Cvec(sums[i].re * splat(f.pivots[at + i]), sums[i].im * splat(f.pivots[at + i]))


cdef inline Py_ssize_t panel_end(Py_ssize_t panel, Py_ssize_t size) noexcept nogil:
    """The columns of a lower triangle that this panel's rows reach."""
    return min((panel + 1) * LANES, size)


cdef void factorize(Factor f, Py_ssize_t size) noexcept nogil:
    """Overwrites the lower triangle of A with L."""
    cdef Py_ssize_t panel
    for panel in range(vectors(size)):
        solve_forwards(f, f.panels + panel * f.stride, panel_start(f, panel), panel_end(panel, size), True)


cdef void invert(Factor f, Py_ssize_t size, Cvec* panels) noexcept nogil:
    """L⁻¹, in panels of the same stride."""
    cdef Py_ssize_t panel
    for panel in range(vectors(size)):
        set_identity(panels + panel * f.stride, panel, panel_end(panel, size), 1)
        solve_backwards(f, panels + panel * f.stride, 0, panel_end(panel, size))


cdef void set_identity(Cvec* x, Py_ssize_t panel, Py_ssize_t size, float value) noexcept nogil:
    """One panel of `value` times I."""
    cdef Py_ssize_t row
    memset(x, 0, size * sizeof(Cvec))
    for row in range(panel * LANES, panel_end(panel, size)):
        (<float*> (x + row))[row % LANES] = value
