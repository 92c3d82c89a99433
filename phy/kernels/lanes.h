/* The few vector primitives that Cython cannot spell, in GCC/Clang vector extensions. */
#include <stdint.h>
#include <string.h>
#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define PRIMITIVE static inline __attribute__((always_inline))

#if defined(__AVX2__)
#define LANES 8
#else
#define LANES 4
#endif

/* Aligned as a float is, so that any float pointer may be read as a vector. */
typedef float vec __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t ivec __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (ivec){__VA_ARGS__})
#endif

PRIMITIVE vec splat(float x) { return x - (vec){0}; }
PRIMITIVE ivec bits_of(vec x) { return (ivec)x; }
PRIMITIVE vec from_bits(ivec x) { return (vec)x; }
PRIMITIVE vec to_float(ivec x) { return __builtin_convertvector(x, vec); }
PRIMITIVE vec magnitude(vec x) { return (vec)((ivec)x & INT32_MAX); }
PRIMITIVE vec flip_by(vec x, vec sign) { return (vec)((ivec)x ^ ((ivec)sign & INT32_MIN)); }
PRIMITIVE vec choose(ivec mask, vec yes, vec no) { return (vec)((mask & (ivec)yes) | (~mask & (ivec)no)); }
PRIMITIVE float lane(vec x, int i) { return x[i]; }

/* smaller() and larger() return b where either operand is NaN. */
#if defined(__AVX2__)
PRIMITIVE vec smaller(vec a, vec b) { return _mm256_min_ps(a, b); }
PRIMITIVE vec larger(vec a, vec b) { return _mm256_max_ps(a, b); }
PRIMITIVE vec if_negative(vec x, vec yes, vec no) { return _mm256_blendv_ps(no, yes, x); }
PRIMITIVE vec root(vec x) { return _mm256_sqrt_ps(x); }
PRIMITIVE vec swap_pairs(vec x) { return SHUFFLE(x, x, 1, 0, 3, 2, 5, 4, 7, 6); }
PRIMITIVE vec reals(vec x) { return SHUFFLE(x, x, 0, 0, 2, 2, 4, 4, 6, 6); }
PRIMITIVE vec imaginaries(vec x) { return SHUFFLE(x, x, 1, 1, 3, 3, 5, 5, 7, 7); }
PRIMITIVE vec pairs(float a, float b) { return (vec){a, b, a, b, a, b, a, b}; }
#define ZIP_LOW(a, b) SHUFFLE(a, b, 0, 8, 1, 9, 4, 12, 5, 13)
#define ZIP_HIGH(a, b) SHUFFLE(a, b, 2, 10, 3, 11, 6, 14, 7, 15)
#else
#if defined(__x86_64__)
PRIMITIVE vec smaller(vec a, vec b) { return _mm_min_ps(a, b); }
PRIMITIVE vec larger(vec a, vec b) { return _mm_max_ps(a, b); }
#else
PRIMITIVE vec smaller(vec a, vec b) { return choose(a < b, a, b); }
PRIMITIVE vec larger(vec a, vec b) { return choose(a > b, a, b); }
#endif
PRIMITIVE vec if_negative(vec x, vec yes, vec no) { return choose((ivec)x >> 31, yes, no); }
PRIMITIVE vec root(vec x) {
    for (int i = 0; i < LANES; i++) x[i] = __builtin_sqrtf(x[i]);
    return x;
}
PRIMITIVE vec swap_pairs(vec x) { return SHUFFLE(x, x, 1, 0, 3, 2); }
PRIMITIVE vec reals(vec x) { return SHUFFLE(x, x, 0, 0, 2, 2); }
PRIMITIVE vec imaginaries(vec x) { return SHUFFLE(x, x, 1, 1, 3, 3); }
PRIMITIVE vec pairs(float a, float b) { return (vec){a, b, a, b}; }
#define ZIP_LOW(a, b) SHUFFLE(a, b, 0, 4, 1, 5)
#define ZIP_HIGH(a, b) SHUFFLE(a, b, 2, 6, 3, 7)
#endif

/* Reads up to LANES floats, given how many are left in the row; missing lanes get `fill`. */
PRIMITIVE vec load(const float *from, long left, float fill) {
    if (__builtin_expect(left >= LANES, 1)) return *(const vec *)from;
    vec x = splat(fill);
    memcpy(&x, from, 4 * left);
    return x;
}

PRIMITIVE void store(float *to, long left, vec x) {
    if (__builtin_expect(left >= LANES, 1)) { *(vec *)to = x; return; }
    vec copy = x;
    memcpy(to, &copy, 4 * left);
}

/* Transposes every 4 x 4 square of four vectors. */
PRIMITIVE void transpose_squares(vec *v) {
    vec a = ZIP_LOW(v[0], v[2]), b = ZIP_HIGH(v[0], v[2]), c = ZIP_LOW(v[1], v[3]), d = ZIP_HIGH(v[1], v[3]);
    v[0] = ZIP_LOW(a, c), v[1] = ZIP_HIGH(a, c), v[2] = ZIP_LOW(b, d), v[3] = ZIP_HIGH(b, d);
}

/* Columns at .. at+3 of LANES rows, as four vectors, and back. */
PRIMITIVE void load_columns(float *const *rows, long at, vec *v) {
    for (int i = 0; i < 4; i++)
#if LANES == 8
        v[i] = _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(rows[i] + at)), _mm_loadu_ps(rows[i + 4] + at), 1);
#else
        v[i] = *(const vec *)(rows[i] + at);
#endif
    transpose_squares(v);
}

PRIMITIVE void store_columns(float *const *rows, long at, vec *v) {
    transpose_squares(v);
    for (int i = 0; i < 4; i++) {
#if LANES == 8
        _mm_storeu_ps(rows[i] + at, _mm256_castps256_ps128(v[i]));
        _mm_storeu_ps(rows[i + 4] + at, _mm256_extractf128_ps(v[i], 1));
#else
        *(vec *)(rows[i] + at) = v[i];
#endif
    }
}

/* Denormals cost x86 a hundred cycles each: flush them while a kernel runs, then restore the flags. */
#if defined(__x86_64__)
PRIMITIVE unsigned flush_denormals(void) {
    unsigned flags = _mm_getcsr();
    _mm_setcsr(flags | 0x8040);
    return flags;
}
PRIMITIVE void restore_flags(unsigned flags) { _mm_setcsr(flags); }
PRIMITIVE int cpu_has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#else
PRIMITIVE unsigned flush_denormals(void) { return 0; }
PRIMITIVE void restore_flags(unsigned flags) { (void)flags; }
PRIMITIVE int cpu_has_avx2(void) { return 0; }
#endif

/* Every `cdef inline` below this line really is inlined, so constant arguments specialize it. */
#undef CYTHON_INLINE
#define CYTHON_INLINE inline __attribute__((always_inline))
