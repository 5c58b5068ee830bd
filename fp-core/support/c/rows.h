/* Schoolbook arithmetic on limbs, least significant first. */

PELL_API uint64_t pell_limb(const uint64_t *a, size_t length, size_t index) {
    return index < length ? a[index] : 0;
}

/* The length without leading zeros. */
PELL_API size_t pell_trimmed(const uint64_t *a, size_t length) {
    while (length > 0 && a[length - 1] == 0) length--;
    return length;
}

PELL_API size_t pell_limbs_bit_length(const uint64_t *a, size_t length) {
    length = pell_trimmed(a, length);
    return length ? 64 * length - (size_t)__builtin_clzll(a[length - 1]) : 0;
}

/* Adds or subtracts a * factor. Returns the carry or borrow. */
PELL_API uint64_t pell_row(uint64_t *out, const uint64_t *a, size_t n, uint64_t factor, int add) {
    uint64_t carry = 0;
    for (size_t i = 0; i < n; i++) {
        const pell_u128 product = (pell_u128)a[i] * factor + carry;
        const uint64_t low = (uint64_t)product;
        carry = (uint64_t)(product >> 64) + (add ? out[i] + low < low : out[i] < low);
        out[i] = add ? out[i] + low : out[i] - low;
    }
    return carry;
}

/* The word below the top shift bits of high, which low continues. */
PELL_API uint64_t pell_window(uint64_t high, uint64_t low, int shift) {
    return (uint64_t)(PELL_U128(high, low) << shift >> 64);
}

/* Long division (Knuth's algorithm D) by b, which is not zero. rest goes in as the dividend and
 * comes out as the remainder. quotient goes in as zero. */
PELL_SLOW void pell_divide(uint64_t *quotient, uint64_t *rest, size_t m, const uint64_t *b, size_t n) {
    m = pell_trimmed(rest, m);
    n = pell_trimmed(b, n);
    const int shift = __builtin_clzll(b[n - 1]);
    const uint64_t leading = pell_window(b[n - 1], pell_limb(b, n, n - 2), shift);
    for (size_t top = m; top-- >= n;) {
        const size_t place = top + 1 - n;
        const uint64_t above = pell_limb(rest, m, top + 1);
        const uint64_t high = pell_window(above, rest[top], shift);
        const uint64_t low = pell_window(rest[top], pell_limb(rest, m, top - 1), shift);
        /* At most 2 too large. */
        uint64_t digit = high < leading ? (uint64_t)(PELL_U128(high, low) / leading) : UINT64_MAX;
        uint64_t deficit = pell_row(rest + place, b, n, digit, 0) - above;
        for (; deficit > 0; digit--) deficit -= pell_row(rest + place, b, n, 1, 1);
        if (above) rest[top + 1] = 0;
        if (digit) quotient[place] = digit;
    }
}
