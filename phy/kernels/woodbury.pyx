# The costly steps of equalizers/full_covariance.py. equalizers/woodbury.py states them in NumPy.

# An FFT's way to a panel of Z takes as long as so many products for each symbol.
cdef Py_ssize_t PRODUCTS_AN_FFT = 36


cdef class Woodbury:
    """X⁻¹ = W - W A S⁻¹ A^H W, where A has a column for each edge sample and each uncertain symbol.

    With S = L L^H, the filter's gains need Z = V^H W A L^-H, where V holds every symbol's column. A^H W A and
    V^H W A are pieces of circulants: their entries are looked up, and Z takes FFTs.

    In a banded row a column of A reaches only L-1 symbols each way. Taken outwards from the edge, as 0, K-1,
    1, K-2, ..., the symbols then make S a band, and if they are few, Z is quicker without FFTs.
    """
    cdef Fft fft, ring
    cdef const float complex[:, ::1] matching, among_symbols, across, among_edge
    cdef const float complex[:, :, ::1] precision
    cdef const float[:, ::1] response, deviation
    cdef const uint8_t[:, ::1] uncertain
    cdef const uint8_t[::1] banded
    cdef Py_ssize_t reach, count
    # Of the row in hand: the uncertain symbols; the band of S; V^H W A, whose columns start at these places
    # of two periods of their circulants, with the real and the imaginary parts apart; and L⁻¹.
    cdef Py_ssize_t[::1] symbols, firsts, starts
    cdef Py_ssize_t[:, ::1] spans  # the first symbol that each column reaches, and how many
    cdef float[:, ::1] periods
    cdef Factor inverse

    def __cinit__(self, Fft fft not None, Fft ring not None, rows, circulants, precision):
        self.fft, self.ring, self.precision = fft, ring, precision
        self.matching, self.response, self.deviation, self.uncertain, self.banded = rows
        self.among_symbols, self.across, self.among_edge = circulants
        self.reach, count = precision.shape[1], len(precision)
        require(precision.shape[2] == self.reach and ring.size % fft.size == 0, "unequal shapes")
        require(self.banded.shape[0] == count, "unequal rows")
        require(not np.any(self.banded) or self.reach <= fft.size == ring.size, "a band too wide")
        for array in rows[:4] + circulants[:1]:
            require(array.shape == (count, fft.size), "unequal shapes")
        require(circulants[1].shape == circulants[2].shape == (count, ring.size), "unequal shapes")
        self.symbols, self.firsts, self.starts = np.empty((3, self.reach + fft.size + 4), np.intp)
        self.spans = np.empty((self.reach + fft.size, 2), np.intp)
        self.periods = np.zeros((2, 2 * (fft.size + ring.size) + LANES), np.float32)

    def apply(self, const float complex[:, ::1] plain, const float complex[:, ::1] on_edge):
        """woodbury.Solved, from V^H W r and from the edge's part of A^H W r over one period."""
        cdef Py_ssize_t row, i, size, rows = self.matching.shape[0], bins = self.fft.size
        require(plain.shape[0] == on_edge.shape[0] == rows, "unequal rows")
        require(plain.shape[1] == bins and on_edge.shape[1] == self.ring.size, "unequal shapes")
        result = matrix(rows, bins, "f"), matrix(rows, bins, "F"), matrix(rows, bins, "F")
        cdef float[:, ::1] lost = result[0]
        cdef float complex[:, ::1] matched = result[1], echo = result[2]
        cdef Py_ssize_t most = self.reach + np.count_nonzero(self.uncertain, axis=1).max(initial=0) + 4
        cdef Scratch factor = Scratch(2 * most * vectors(most) + LANES)
        cdef Scratch inverse = Scratch(2 * most * vectors(most))
        cdef Scratch work = Scratch(2 * (most + LANES + self.ring.room + 3 * self.fft.room))
        cdef float[::1] pivots = np.empty(most, np.float32)
        cdef float complex[::1] b = np.empty(most, np.complex64)
        cdef int32_t[:, ::1] meeting = np.empty((bins // 4 + 1, most + 1), np.int32)
        cdef Factor f = Factor(<Cvec*> factor.start, 0, &pivots[0], &self.firsts[0])
        cdef Cvec* space = <Cvec*> work.start
        cdef unsigned flags
        with nogil:
            flags = flush_denormals()
            for row in range(rows):
                f.stride = size = self.select(row)
                self.inverse = Factor(<Cvec*> inverse.start, size, NULL, NULL)
                self.fill(row, f, size, space)
                factorize(f, size)
                invert(f, size, self.inverse.panels)
                self.lay_out_columns(row)
                if self.banded[row] and self.reach * size < PRODUCTS_AN_FFT * bins:
                    self.sum_powers_directly(meeting, &lost[row, 0])
                else:
                    self.sum_powers(row, space, &lost[row, 0])

                for i in range(self.reach):
                    b[i] = on_edge[row, i % self.ring.size]
                for i in range(self.count):
                    b[self.reach + i] = plain[row, self.symbols[i]]
                self.through_inverse(&b[0], space, &echo[row, 0])
                if self.weigh_rest(row, &plain[row, 0], &lost[row, 0], &matched[row, 0], &echo[row, 0]):
                    self.correlate(&echo[row, 0], space, &b[0])
                    self.through_inverse(&b[0], space, &echo[row, 0])
            restore_flags(flags)
        return result

    cdef bint weigh_rest(
        self, Py_ssize_t row, const float complex* plain, const float* lost, float complex* matched,
        float complex* echo,
    ) noexcept nogil:
        """Takes `echo` from `plain` to give m, and puts tm in its place. Returns whether any t is not 0."""
        cdef const float* deviation = &self.deviation[row, 0]
        cdef const uint8_t* uncertain = &self.uncertain[row, 0]
        cdef float small, share, whole = self.among_symbols[row, 0].real
        cdef Py_ssize_t i
        cdef int differ = 0
        for i in range(self.fft.size):
            small = deviation[i] * <float> (uncertain[i] == 0)
            share = small / (<float> 1 + small * max(whole - lost[i], <float> 0))
            matched[i].real, matched[i].imag = plain[i].real - echo[i].real, plain[i].imag - echo[i].imag
            echo[i].real, echo[i].imag = matched[i].real * share, matched[i].imag * share
            differ |= small != 0
        return differ

    cdef Py_ssize_t select(self, Py_ssize_t row) noexcept nogil:
        """Lists the uncertain symbols and finds the band of S. Returns its size, padded."""
        cdef Py_ssize_t i, k, size, first = 0, count = 0, bins = self.fft.size
        for i in range(bins):
            self.symbols[count] = k = bins - 1 - i // 2 if i & 1 else i // 2
            count += self.uncertain[row, k] != 0
        self.count, size = count, (self.reach + count + 3) // 4 * 4
        for i in range(size):
            while (
                self.banded[row] and i < self.reach + count
                and self.from_edge(i) - self.from_edge(first) > self.reach
            ):
                first += 1
            self.firsts[i] = first
        return size

    cdef inline Py_ssize_t from_edge(self, Py_ssize_t column) noexcept nogil:
        """In symbols, the shorter way round."""
        if column < self.reach:
            return 0
        cdef Py_ssize_t symbol = self.symbols[column - self.reach]
        return min(1 + symbol, self.fft.size - symbol)

    cdef void fill(self, Py_ssize_t row, Factor f, Py_ssize_t size, Cvec* space) noexcept nogil:
        """S = A^H W A + the inverse covariance of what A carries."""
        cdef Py_ssize_t i, j, k, reach = self.reach, bins = self.fft.size, ring = self.ring.size
        cdef Py_ssize_t panel, start, first, last, step = ring // bins
        cdef const Py_ssize_t* symbols = &self.symbols[0]
        cdef const float complex* among_edge = &self.among_edge[row, 0]
        cdef const float complex* across = &self.across[row, 0]
        cdef const float complex* among_symbols = &self.among_symbols[row, 0]
        cdef float* rows[LANES]
        cdef float complex* target
        # A panel's rows are laid out one by one, and then turned into its columns.
        for panel in range(vectors(size)):
            start, first, last = panel_start(f, panel), panel * LANES, panel_end(panel, size)
            for i in range(first, first + LANES):
                target = <float complex*> space + (i - first) * (size + LANES)
                rows[i - first] = <float*> (target + start)
                memset(target + start, 0, (first + LANES - start) * sizeof(float complex))
                if i < reach:
                    memcpy(target, &self.precision[row, i, 0], (i + 1) * sizeof(float complex))
                    add_backwards(target, i + 1, among_edge, i % ring, ring)
                elif i < reach + self.count:
                    k = symbols[i - reach]
                    if start < reach:
                        add_backwards(target, reach, across, k * step, ring)
                    for j in range(max(start - reach, 0), i - reach + 1):
                        target[reach + j] = among_symbols[k - symbols[j] + (bins if k < symbols[j] else 0)]
                    target[i].real += 1 / max(self.deviation[row, k], <float> 1e-20)
                else:
                    target[i].real = 1
            read_lanes(rows, 2 * (last - start), <vec*> (f.panels + panel * size + start))

    cdef void sum_powers_directly(self, int32_t[:, ::1] meeting, float* lost) noexcept nogil:
        """diag(Z Z^H), four symbols at a time. `meeting` gets each four's count and list of columns."""
        cdef Py_ssize_t four, i, n, _, panel, bins = self.fft.size, size = self.inverse.stride
        cdef Py_ssize_t fours = (bins + 3) // 4, apart = self.periods.shape[1], stop
        cdef const Py_ssize_t* starts = &self.starts[0]
        cdef const int32_t* columns
        cdef const float* entries
        cdef const Cvec* y
        cdef Cvec z[4]
        cdef vec power[4]
        cdef int j
        for four in range(fours):
            meeting[four, 0] = 0
        for i in range(self.reach + self.count):
            four = self.spans[i, 0] // 4
            for _ in range(self.pieces(i, 4)):
                meeting[four, 0] += 1
                meeting[four, meeting[four, 0]] = i
                four = four + 1 if four + 1 < fours else 0
        for four in range(fours):
            columns, stop = &meeting[four, 1], 0
            for j in range(4):
                power[j] = splat(0)
            for panel in range(vectors(size)):
                y = self.inverse.panels + panel * size
                while stop < meeting[four, 0] and columns[stop] < panel_end(panel, size):
                    stop += 1
                for j in range(4):
                    z[j] = Cvec(splat(0), splat(0))
                for n in range(stop):
                    entries = &self.periods[0, starts[columns[n]] + 4 * four]
                    for j in range(4):
                        z[j] = plus_times(
                            z[j], y[columns[n]], Cvec(splat(entries[j]), -splat(entries[apart + j]))
                        )
                for j in range(4):
                    power[j] = power[j] + z[j].re * z[j].re + z[j].im * z[j].im
            for j in range(4):
                if 4 * four + j < bins:
                    lost[4 * four + j] = lane_sum(power[j])

    cdef inline Py_ssize_t pieces(self, Py_ssize_t column, Py_ssize_t each) noexcept nogil:
        """How many runs of `each` symbols a column meets, round the block from that of its first symbol."""
        cdef Py_ssize_t bins = self.fft.size, first = self.spans[column, 0], runs = (bins + each - 1) // each
        cdef Py_ssize_t last = first + self.spans[column, 1] - 1
        return min((last // each if last < bins else runs + (last - bins) // each) - first // each + 1, runs)

    cdef void sum_powers(self, Py_ssize_t row, Cvec* space, float* lost) noexcept nogil:
        """diag(Z Z^H), from a panel of Z's columns at a time."""
        cdef Py_ssize_t panel, k, bins = self.fft.size, size = self.inverse.stride
        cdef vec* power = <vec*> space
        cdef Cvec* z = space + self.fft.room
        memset(power, 0, bins * sizeof(vec))
        for panel in range(vectors(size)):
            self.spread(row, self.inverse.panels + panel * size, panel_end(panel, size), z + self.fft.room, z)
            for k in range(bins):
                power[k] = power[k] + z[k].re * z[k].re + z[k].im * z[k].im
        for k in range(bins):
            lost[k] = lane_sum(power[bins - k if k else 0]) / bins / bins

    cdef void spread(
        self, Py_ssize_t row, const Cvec* y, Py_ssize_t size, Cvec* space, Cvec* z
    ) noexcept nogil:
        """From a panel y of L⁻¹: K times those columns of Z, with symbol k at z[-k mod K]."""
        cdef Py_ssize_t i, k, bins = self.fft.size, ring = self.ring.size, edge = min(self.reach, size)
        cdef Py_ssize_t symbols = min(self.count, size - self.reach)
        cdef const Py_ssize_t* places = &self.fft.places[0]
        cdef const float complex* matching = &self.matching[row, 0]
        cdef const float* response = &self.response[row, 0]
        cdef Cvec* of_edge = space
        cdef Cvec* of_symbols = of_edge + self.ring.room
        cdef Cvec* folded = of_symbols + self.fft.room
        cdef Cvec column
        if symbols > 0:
            memset(of_symbols, 0, bins * sizeof(Cvec))
            for i in range(symbols):
                of_symbols[places[self.symbols[i]]] = conjugate_of(y[self.reach + i])
            self.fft.run(of_symbols, 1)
        for i in range(edge):
            folded[i % ring] = conjugate_of(y[i]) if i < ring else plus(folded[i % ring], conjugate_of(y[i]))
        self.ring.run_padded(folded, min(edge, ring), of_edge)
        for k in range(bins):
            column = rotated(of_edge[k], <const float*> (matching + k))
            if symbols > 0:
                column.re = column.re + of_symbols[k].re * splat(response[k])
                column.im = column.im + of_symbols[k].im * splat(response[k])
            z[places[k]] = column
        self.fft.run(z, 1)

    cdef void lay_out_columns(self, Py_ssize_t row) noexcept nogil:
        """An edge sample's column takes every `step`-th entry of `across`: one of `step` circulants."""
        cdef Py_ssize_t i, k, at, bins = self.fft.size, step = self.ring.size // bins
        cdef float complex value
        for i in range(step + 1):
            for k in range(bins):
                value = self.across[row, k * step + i] if i < step else self.among_symbols[row, k]
                at = 2 * bins * i + k
                self.periods[0, at] = self.periods[0, at + bins] = value.real
                self.periods[1, at] = self.periods[1, at + bins] = value.imag
        for i in range(self.reach):
            at = (self.ring.size - i % self.ring.size) % self.ring.size
            self.starts[i] = 2 * bins * (at % step) + at // step
        for i in range(self.count):
            self.starts[self.reach + i] = 2 * bins * step + bins - self.symbols[i]
        for i in range(self.reach + self.count):
            if self.banded[row]:
                at = (i if i < self.reach else self.symbols[i - self.reach]) - self.reach
                self.spans[i, 0] = at + bins if at < 0 else at
                self.spans[i, 1] = 1 + (self.reach if i < self.reach else 2 * self.reach)
            else:
                self.spans[i, 0], self.spans[i, 1] = 0, bins

    cdef void through_inverse(
        self, const float complex* b, Cvec* space, float complex* output
    ) noexcept nogil:
        """V^H W A S⁻¹ b."""
        cdef Py_ssize_t panel, i, _, end, tile, size = self.inverse.stride, columns = self.reach + self.count
        cdef Py_ssize_t bins = self.fft.size
        cdef const Cvec* y
        cdef const vec* re
        cdef const vec* im
        cdef Cvec* total = space + size
        cdef Cvec part, x
        memset(space, 0, (size + vectors(bins)) * sizeof(Cvec))
        for panel in range(vectors(size)):
            y, end = self.inverse.panels + panel * size, min(panel_end(panel, size), columns)
            part = Cvec(splat(0), splat(0))
            for i in range(end):
                part = plus(part, rotated(y[i], <const float*> (b + i)))
            for i in range(end):
                space[i] = plus_times(space[i], conjugate_of(y[i]), part)
        for i in range(columns):
            x = Cvec(splat(lane_sum(space[i].re)), splat(lane_sum(space[i].im)))
            re, im = <vec*> &self.periods[0, self.starts[i]], <vec*> &self.periods[1, self.starts[i]]
            tile = self.spans[i, 0] // LANES
            for _ in range(self.pieces(i, LANES)):
                total[tile] = plus_times(total[tile], Cvec(re[tile], im[tile]), x)
                tile = tile + 1 if tile + 1 < vectors(bins) else 0
        for tile in range(vectors(bins)):
            store_samples(<float*> (output + tile * LANES), bins - tile * LANES, total[tile], True)

    cdef void correlate(self, const float complex* values, Cvec* v, float complex* b) noexcept nogil:
        """b = A^H W V values."""
        cdef Py_ssize_t i, _, tile, bins = self.fft.size
        cdef const vec* re
        cdef const vec* im
        cdef Cvec of_re, of_im
        for tile in range(vectors(bins)):
            v[tile] = load_samples(<const float*> (values + tile * LANES), bins - tile * LANES, True)
        for i in range(self.reach + self.count):
            re, im = <vec*> &self.periods[0, self.starts[i]], <vec*> &self.periods[1, self.starts[i]]
            of_re = of_im = Cvec(splat(0), splat(0))
            tile = self.spans[i, 0] // LANES
            for _ in range(self.pieces(i, LANES)):
                of_re = Cvec(of_re.re + re[tile] * v[tile].re, of_re.im + re[tile] * v[tile].im)
                of_im = Cvec(of_im.re + im[tile] * v[tile].re, of_im.im + im[tile] * v[tile].im)
                tile = tile + 1 if tile + 1 < vectors(bins) else 0
            b[i].real, b[i].imag = lane_sum(of_re.re + of_im.im), lane_sum(of_re.im - of_im.re)


cdef inline void add_backwards(
    float complex* target, Py_ssize_t count, const float complex* period, Py_ssize_t start, Py_ssize_t size
) noexcept nogil:
    """target[j] += period[(start - j) mod size]"""
    cdef Py_ssize_t j, run
    while count > 0:
        run = min(count, start + 1)
        for j in range(run):
            target[j].real += period[start - j].real
            target[j].imag += period[start - j].imag
        target, count, start = target + run, count - run, size - 1
