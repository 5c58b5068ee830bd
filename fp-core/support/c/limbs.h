/* Arithmetic on arrays of limbs whose lengths are constants. Operands count as unsigned, and each
 * result wraps to its own length r. */

#ifdef __OPTIMIZE__
#define PELL_INLINE static inline __attribute__((always_inline, unused))
#else
#define PELL_INLINE PELL_API
#endif
/* Clang unrolls these short loops unasked. */
#if defined(__clang__) || __GNUC__ < 8
#define PELL_UNROLL
#else
#define PELL_UNROLL _Pragma("GCC unroll 24")
#endif

/* The sum of one column of a product. */
typedef struct { uint64_t low, middle, high; } pell_column;

/* Only the low `words` words of the sum have to come out right. */
PELL_INLINE void pell_column_add(pell_column *sum, int words, uint64_t low, uint64_t middle, uint64_t high) {
    if (words == 1) {
        sum->low += low;
        return;
    }
#ifdef __x86_64__
    /* GCC does not find these chains of carries in portable code. */
    if (words == 2)
        __asm__("add{q %2, %0| %0, %2}\n\tadc{q %3, %1| %1, %3}"
                : "+&r"(sum->low), "+r"(sum->middle) : "re"(low), "re"(middle) : "cc");
    else
        __asm__("add{q %3, %0| %0, %3}\n\tadc{q %4, %1| %1, %4}\n\tadc{q %5, %2| %2, %5}"
                : "+&r"(sum->low), "+&r"(sum->middle), "+r"(sum->high)
                : "re"(low), "re"(middle), "re"(high) : "cc");
#else
    const pell_u128 value = PELL_U128(middle, low), total = PELL_U128(sum->middle, sum->low) + value;
    sum->low = (uint64_t)total;
    sum->middle = (uint64_t)(total >> 64);
    if (words == 3) sum->high += high + (total < value);
#endif
}

PELL_INLINE void pell_column_add_word(pell_column *sum, int words, uint64_t a) {
    pell_column_add(sum, words, a, 0, 0);
}

PELL_INLINE void pell_column_add_product(pell_column *sum, int words, uint64_t a, uint64_t b) {
    const pell_u128 product = (pell_u128)a * b;
    if (__builtin_constant_p(sum->low | sum->middle) && !(sum->low | sum->middle)) {
        sum->low = (uint64_t)product;
        sum->middle = (uint64_t)(product >> 64);
    } else {
        pell_column_add(sum, words, (uint64_t)product, (uint64_t)(product >> 64), 0);
    }
}

PELL_INLINE void pell_column_add_twice(pell_column *sum, int words, pell_column other) {
    pell_column_add(sum, words, other.low, other.middle, other.high);
    pell_column_add(sum, words, other.low, other.middle, other.high);
}

PELL_INLINE void pell_column_clear(pell_column *sum) { sum->low = sum->middle = sum->high = 0; }

/* Returns the low word, and keeps the rest as the carry into the next column. */
PELL_INLINE uint64_t pell_column_finish(pell_column *sum) {
    const uint64_t low = sum->low;
    sum->low = sum->middle;
    sum->middle = sum->high;
    sum->high = 0;
    return low;
}

/* These are for products that are too long to unroll. */
PELL_SLOW void pell_limbs_mul_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                  const uint64_t *b, size_t n, const uint64_t *c, size_t l) {
    pell_column sum = {0, 0, 0};
    for (size_t k = 0; k < r; k++) {
        for (size_t i = k < n ? 0 : k + 1 - n; i <= k && i < m; i++) pell_column_add_product(&sum, 3, a[i], b[k - i]);
        pell_column_add_word(&sum, 3, pell_limb(c, l, k));
        out[k] = pell_column_finish(&sum);
    }
}

PELL_SLOW void pell_limbs_square_add(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                     const uint64_t *c, size_t l) {
    pell_column sum = {0, 0, 0};
    for (size_t k = 0; k < r; k++) {
        pell_column cross = {0, 0, 0};
        for (size_t i = k < m ? 0 : k + 1 - m; 2 * i < k; i++) pell_column_add_product(&cross, 3, a[i], a[k - i]);
        pell_column_add_twice(&sum, 3, cross);
        if (k % 2 == 0 && k / 2 < m) pell_column_add_product(&sum, 3, a[k / 2], a[k / 2]);
        pell_column_add_word(&sum, 3, pell_limb(c, l, k));
        out[k] = pell_column_finish(&sum);
    }
}

PELL_API void pell_limbs_mul(uint64_t *out, size_t r, const uint64_t *a, size_t m, const uint64_t *b, size_t n) {
    pell_limbs_mul_add(out, r, a, m, b, n, a, 0);
}

PELL_API void pell_limbs_square(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    pell_limbs_square_add(out, r, a, m, a, 0);
}

/* a + (b ^ mask) + (mask & 1), for a mask of all zeros or all ones. */
PELL_INLINE void pell_limbs_combine(uint64_t *out, size_t r, const uint64_t *a, size_t m,
                                    const uint64_t *b, size_t n, uint64_t mask) {
    pell_column sum = {mask & 1, 0, 0};
    PELL_UNROLL
    for (size_t i = 0; i < r; i++) {
        pell_column_add_word(&sum, 2, pell_limb(a, m, i));
        pell_column_add_word(&sum, 2, pell_limb(b, n, i) ^ mask);
        out[i] = pell_column_finish(&sum);
    }
}

PELL_INLINE void pell_limbs_add(uint64_t *out, size_t r, const uint64_t *a, size_t m, const uint64_t *b, size_t n) {
    pell_limbs_combine(out, r, a, m, b, n, 0);
}

PELL_INLINE void pell_limbs_sub(uint64_t *out, size_t r, const uint64_t *a, size_t m, const uint64_t *b, size_t n) {
    pell_limbs_combine(out, r, a, m, b, n, UINT64_MAX);
}

PELL_INLINE void pell_limbs_resize(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    PELL_UNROLL
    for (size_t i = 0; i < r; i++) out[i] = pell_limb(a, m, i);
}

/* Turns a sum with the term a * b into one in which the single limb a is signed. */
PELL_INLINE void pell_limbs_correct_sign(uint64_t *out, size_t r, const uint64_t *sum, size_t l,
                                         const uint64_t *a, size_t m, const uint64_t *b, size_t n) {
    pell_limbs_resize(out, r, sum, l);
    if (a[m - 1] >> 63) pell_limbs_sub(out + 1, r - 1, sum + 1, l - 1, b, n);
}

PELL_INLINE void pell_limbs_half(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    PELL_UNROLL
    for (size_t i = 0; i < r; i++) out[i] = pell_limb(a, m, i) >> 1 | pell_limb(a, m, i + 1) << 63;
}

/* Widens a signed value. */
PELL_API void pell_limbs_extend(uint64_t *out, size_t r, const uint64_t *a, size_t m) {
    for (size_t i = 0; i < r; i++) out[i] = i < m ? a[i] : 0 - (a[m - 1] >> 63);
}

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
