# The inverse covariance of a block's edge samples. equalizers/woodbury.py states it in NumPy.

def edge_precision(const float complex[:, :, :, :] columns, const float[:, :, ::1] weights, float noise):
    """For each block, the inverse of noise I + the sum of weight c c^H over columns (sources, count, L-1).

    Only the lower triangle is of use.
    """
    cdef Py_ssize_t blocks = columns.shape[0], sources = columns.shape[1], count = columns.shape[2]
    cdef Py_ssize_t block, source, j, panel, reach = columns.shape[3], size = (reach + 3) // 4 * 4
    require(weights.shape[0] == blocks and weights.shape[1] == sources, "unequal shapes")
    require(weights.shape[2] == count, "unequal shapes")
    result = np.zeros((blocks, reach, reach), np.complex64)
    if reach == 0:
        return result
    cdef float[:, :, ::1] output = result.view(np.float32)
    cdef Scratch space = Scratch(2 * size * vectors(size)), solution = Scratch(2 * size + LANES)
    cdef Scratch stacked = Scratch(2 * sources * count * vectors(size))
    cdef float[::1] pivots = np.empty(size, np.float32)
    cdef Factor f = Factor(<Cvec*> space.start, size, &pivots[0], NULL)
    cdef Factor c = Factor(<Cvec*> stacked.start, sources * count, NULL, NULL)
    cdef Cvec* x = <Cvec*> solution.start
    cdef Py_ssize_t[:, ::1] spans = np.empty((sources * count + 1, 2), np.intp)
    cdef Py_ssize_t[::1] chosen = np.empty(sources * count + 1, np.intp)
    cdef const float complex* column
    cdef Py_ssize_t used, step, reaching
    cdef unsigned flags
    memset(c.panels, 0, c.stride * vectors(size) * sizeof(Cvec))
    with nogil:
        flags = flush_denormals()
        for block in range(blocks):
            used = 0
            for source in range(sources):
                for j in range(count):
                    if weights[block, source, j] > <float> 1e-5 * noise:  # most symbols are soon certain
                        column, step = &columns[block, source, j, 0], columns.strides[3] // 8
                        stack(c, used, column, step, reach, sqrtf(weights[block, source, j]), &spans[used, 0])
                        used += 1
            for panel in range(vectors(size)):
                set_identity(f.panels + panel * size, panel, size, noise)
                reaching = 0
                for j in range(used):
                    chosen[reaching] = j
                    reaching += spans[j, 0] < panel_end(panel, size) and spans[j, 1] > panel * LANES
                add_outer_products(c, &chosen[0], reaching, panel, size, f.panels + panel * size)
            factorize(f, size)
            for panel in range(vectors(reach)):
                set_identity(x, panel, size, 1)
                solve_forwards(f, x, panel * LANES, size, False)
                solve_backwards(f, x, panel * LANES, size)
                store_panel(x, output, block, panel)
        restore_flags(flags)
    return result


cdef inline void stack(
    Factor c, Py_ssize_t at, const float complex* column, Py_ssize_t step, Py_ssize_t reach, float scale,
    Py_ssize_t* span,
) noexcept nogil:
    """Makes it C's column `at`, and finds the rows outside which it is zero: a symbol reaches only some."""
    cdef float complex part[LANES]
    cdef Py_ssize_t panel, t, count
    cdef Cvec x
    span[0], span[1] = reach, 0
    for panel in range(vectors(reach)):
        count = min(reach - panel * LANES, <Py_ssize_t> LANES)
        for t in range(count if step != 1 else 0):
            part[t] = column[(panel * LANES + t) * step]
        x = load_samples(<const float*> (column + panel * LANES if step == 1 else &part[0]), count, True)
        c.panels[panel * c.stride + at] = Cvec(x.re * splat(scale), x.im * splat(scale))
        if lane_sum(magnitude(x.re) + magnitude(x.im)) != 0:
            span[0], span[1] = min(span[0], panel * LANES), panel * LANES + count


cdef void add_outer_products(
    Factor c, const Py_ssize_t* chosen, Py_ssize_t count, Py_ssize_t panel, Py_ssize_t size, Cvec* x
) noexcept nogil:
    """Adds one panel of C C^H to x, from the chosen columns."""
    cdef const Cvec* own = c.panels + panel * c.stride
    cdef const float* rows
    cdef Cvec sums[4]
    cdef Py_ssize_t group, k, p
    cdef int i
    for group in range(panel_end(panel, size) // 4):
        rows = entry(c, 4 * group, 0)
        for i in range(4):
            sums[i] = Cvec(splat(0), splat(0))
        for k in range(count):
            p = chosen[k]
            for i in range(4):
                sums[i] = less_product(sums[i], own[p], rows + 2 * LANES * p + i, True)
        for i in range(4):
            x[4 * group + i] = minus(x[4 * group + i], sums[i])


cdef void store_panel(
    const Cvec* x, float[:, :, ::1] output, Py_ssize_t block, Py_ssize_t panel
) noexcept nogil:
    """The panel's rows of a Hermitian matrix go to its columns, from the diagonal down."""
    cdef Py_ssize_t row, first = panel * LANES, reach = output.shape[1]
    for row in range(first, reach):
        store_samples(&output[block, row, 2 * first], reach - first, conjugate_of(x[row]), True)
