/* Arithmetic on arrays of limbs whose lengths are constants. Operands count as unsigned, and each
 * result wraps to its own length r. */

#ifdef __OPTIMIZE__
#define PELL_INLINE static inline __attribute__((always_inline, unused))
#else
#define PELL_INLINE PELL_API
#endif
#if defined(__clang__)
#define PELL_UNROLL _Pragma("clang loop unroll(full)")
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wpass-failed"
#else
#define PELL_UNROLL _Pragma("GCC unroll 24")
#endif

/* Runs a statement for each i from first to below end, written out in full if that is short. */
#define PELL_EACH(i, first, end, statement)                        \
    do {                                                           \
        const size_t i##_first = (first), i##_end = (end);         \
        if (i##_end <= i##_first + 24) {                           \
            PELL_UNROLL                                            \
            for (size_t i = i##_first; i < i##_end; i++) statement; \
        } else {                                                   \
            for (size_t i = i##_first; i < i##_end; i++) statement; \
        }                                                          \
    } while (0)

/* The sum of one column of a product. */
typedef struct { uint64_t low, middle, high; } pell_column;

PELL_INLINE void pell_column_add(pell_column *sum, uint64_t low, uint64_t middle, uint64_t high) {
#ifdef __x86_64__
    /* GCC does not find this chain of carries in portable code. */
    __asm__("add{q %3, %0| %0, %3}\n\tadc{q %4, %1| %1, %4}\n\tadc{q %5, %2| %2, %5}"
            : "+&r"(sum->low), "+&r"(sum->middle), "+r"(sum->high)
            : "re"(low), "re"(middle), "re"(high)
            : "cc");
#else
    const pell_u128 value = PELL_U128(middle, low), total = PELL_U128(sum->middle, sum->low) + value;
    sum->low = (uint64_t)total;
    sum->middle = (uint64_t)(total >> 64);
    sum->high += high + (total < value);
#endif
}

PELL_INLINE void pell_column_add_product(pell_column *sum, uint64_t a, uint64_t b) {
    const pell_u128 product = (pell_u128)a * b;
    pell_column_add(sum, (uint64_t)product, (uint64_t)(product >> 64), 0);
}

/* Returns the low word, and keeps the rest as the carry into the next column. */
PELL_INLINE uint64_t pell_column_finish(pell_column *sum) {
    const uint64_t low = sum->low;
    sum->low = sum->middle;
    sum->middle = sum->high;
    sum->high = 0;
    return low;
}

PELL_INLINE uint64_t pell_column_product(pell_column *sum, size_t k, const uint64_t *a, size_t m,
                                         const uint64_t *b, size_t n, const uint64_t *c, size_t l) {
    if (k < l) pell_column_add(sum, c[k], 0, 0);
    PELL_EACH(i, k < n ? 0 : k + 1 - n, k < m ? k + 1 : m, pell_column_add_product(sum, a[i], b[k - i]));
    return pell_column_finish(sum);
}

/* Each product off the diagonal is computed once and doubled. */
PELL_INLINE uint64_t pell_column_square(pell_column *sum, size_t k, const uint64_t *a, size_t m,
                                        const uint64_t *c, size_t l) {
    const size_t first = k < m ? 0 : k + 1 - m, end = (k + 1) / 2;
    if (k < l) pell_column_add(sum, c[k], 0, 0);
    if (first < end) {
        const pell_u128 start = (pell_u128)a[first] * a[k - first];
        pell_column cross = {(uint64_t)start, (uint64_t)(start >> 64), 0};
        PELL_EACH(i, first + 1, end, pell_column_add_product(&cross, a[i], a[k - i]));
        pell_column_add(sum, cross.low, cross.middle, cross.high);
        pell_column_add(sum, cross.low, cross.middle, cross.high);
    }
    if (k % 2 == 0 && k / 2 < m) pell_column_add_product(sum, a[k / 2], a[k / 2]);
    return pell_column_finish(sum);
}

PELL_INLINE void pell_limbs_mul_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                    const uint64_t *b, size_t n, const uint64_t *c, size_t l) {
    pell_column sum = {0, 0, 0};
    PELL_EACH(k, 0, r, out[k] = pell_column_product(&sum, k, a, m, b, n, c, l));
}

PELL_INLINE void pell_limbs_square_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                       const uint64_t *c, size_t l) {
    pell_column sum = {0, 0, 0};
    PELL_EACH(k, 0, r, out[k] = pell_column_square(&sum, k, a, m, c, l));
}

PELL_INLINE void pell_limbs_mul(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                const uint64_t *b, size_t n) {
    pell_limbs_mul_add(out, r, a, m, b, n, a, 0);
}

PELL_INLINE void pell_limbs_square(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    pell_limbs_square_add(out, r, a, m, a, 0);
}

PELL_INLINE uint64_t pell_column_sum(pell_column *sum, uint64_t a, uint64_t b) {
    pell_column_add(sum, a, 0, 0);
    pell_column_add(sum, b, 0, 0);
    return pell_column_finish(sum);
}

PELL_INLINE void pell_limbs_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                const uint64_t *b, size_t n) {
    pell_column sum = {0, 0, 0};
    PELL_EACH(i, 0, r, out[i] = pell_column_sum(&sum, pell_limb(a, m, i), pell_limb(b, n, i)));
}

PELL_INLINE void pell_limbs_sub(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                const uint64_t *b, size_t n) {
    pell_column sum = {1, 0, 0};
    PELL_EACH(i, 0, r, out[i] = pell_column_sum(&sum, pell_limb(a, m, i), ~pell_limb(b, n, i)));
}

/* As pell_limbs_mul_add, for a single limb a that is signed. */
PELL_INLINE void pell_limbs_signed_mul_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                           const uint64_t *b, size_t n, const uint64_t *c, size_t l) {
    pell_limbs_mul_add(out, r, a, m, b, n, c, l);
    if (a[0] >> 63) pell_limbs_sub(out + 1, r - 1, out + 1, r - 1, b, n);
}

PELL_INLINE void pell_limbs_signed_mul(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                       const uint64_t *b, size_t n) {
    pell_limbs_signed_mul_add(out, r, a, m, b, n, a, 0);
}

PELL_INLINE void pell_limbs_half(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    PELL_EACH(i, 0, r, out[i] = pell_limb(a, m, i) >> 1 | pell_limb(a, m, i + 1) << 63);
}

PELL_INLINE void pell_limbs_resize(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    PELL_EACH(i, 0, r, out[i] = pell_limb(a, m, i));
}

/* Widens a signed value. */
PELL_INLINE void pell_limbs_extend(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    PELL_EACH(i, 0, r, out[i] = i < m ? a[i] : 0 - (a[m - 1] >> 63));
}

#if defined(__clang__)
#pragma clang diagnostic pop
#endif

/* No operand is longer than the widest type, of 64 limbs. */
PELL_API void pell_limbs_div(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                             const uint64_t *b, size_t n) {
    uint64_t rest[64];
    memcpy(rest, a, m * sizeof *a);
    memset(out, 0, r * sizeof *out);
    pell_divide(out, rest, m, b, n);
}

/* Tests a signed value. */
PELL_API int pell_limbs_is_below_one(const uint64_t *a, size_t m) {
    return a[m - 1] >> 63 || pell_trimmed(a, m) == 0;
}

PELL_API char *pell_limbs_to_decimal(char *text, const uint64_t *a, size_t m) {
    const uint64_t base = UINT64_C(10000000000000000000);
    uint64_t rest[64], quotient[64];
    size_t length = 0;
    memcpy(rest, a, m * sizeof *a);
    do {
        memset(quotient, 0, m * sizeof *a);
        pell_divide(quotient, rest, m, &base, 1);
        m = pell_trimmed(quotient, m);
        for (int i = 0; i < 19 && (m || rest[0] || !length); i++, rest[0] /= 10)
            text[length++] = (char)('0' + rest[0] % 10);
        memcpy(rest, quotient, m * sizeof *a);
    } while (m);
    text[length] = 0;
    for (size_t i = 0; i < length / 2; i++) {
        const char digit = text[i];
        text[i] = text[length - 1 - i];
        text[length - 1 - i] = digit;
    }
    return text;
}
