/* Signed integers in the caller's storage, whose work grows with the limbs in use. */
typedef struct {
    int negative;
    size_t length;
    uint64_t *limbs; /* zero from length on */
} pell_int;

/* Writes a solution to out, if it fits. */
typedef pell_status pell_store(void *out, const pell_int *a0, const pell_int *d,
                               const pell_int *x, const pell_int *y);

PELL_API void pell_exact_init(pell_int *r, size_t count, uint64_t *limbs, size_t capacity) {
    memset(limbs, 0, count * capacity * sizeof *limbs);
    for (size_t i = 0; i < count; i++) {
        r[i].negative = 0;
        r[i].length = 0;
        r[i].limbs = limbs + i * capacity;
    }
}

/* Adds a * b, or subtracts it if negative. */
PELL_SLOW void pell_exact_accumulate(pell_int *out, int negative, const uint64_t *a, size_t m,
                                     const uint64_t *b, size_t n) {
    const int add = negative == out->negative;
    const size_t end = m + n > out->length ? m + n : out->length;
    uint64_t *limbs = out->limbs;
    for (size_t i = 0; i < m; i++) {
        uint64_t carry = pell_row(limbs + i, b, n, a[i], add);
        for (size_t at = i + n; carry && at <= end; at++)
            carry = pell_row(limbs + at, &carry, 1, 1, add);
    }
    if (!add && limbs[end]) { /* It wrapped below zero, so negate it. */
        uint64_t carry = 1;
        for (size_t at = 0; at <= end; at++) {
            limbs[at] = ~limbs[at] + carry;
            carry = carry && limbs[at] == 0;
        }
        out->negative = negative;
    }
    out->length = pell_trimmed(limbs, end + 1);
}

PELL_SLOW void pell_exact_set_limbs(pell_int *out, const uint64_t *limbs, size_t length) {
    while (out->length > length) out->limbs[--out->length] = 0;
    for (size_t i = 0; i < length; i++) out->limbs[i] = limbs[i];
    out->negative = 0;
    out->length = length;
}

PELL_SLOW void pell_exact_set(pell_int *out, pell_i128 value) {
    const pell_u128 size = value < 0 ? -(pell_u128)value : (pell_u128)value;
    const uint64_t limbs[2] = {(uint64_t)size, (uint64_t)(size >> 64)};
    pell_exact_set_limbs(out, limbs, pell_trimmed(limbs, 2));
    out->negative = value < 0;
}

PELL_API void pell_exact_copy(pell_int *out, const pell_int *a) {
    pell_exact_set_limbs(out, a->limbs, a->length);
    out->negative = a->negative;
}

PELL_API void pell_exact_add_multiple(pell_int *out, int64_t m, const pell_int *a) {
    const uint64_t size = (uint64_t)(m < 0 ? -m : m);
    pell_exact_accumulate(out, a->negative != (m < 0), &size, 1, a->limbs, a->length);
}

PELL_API void pell_exact_linear(pell_int *out, int64_t m, const pell_int *a, int64_t c) {
    pell_exact_set(out, c);
    pell_exact_add_multiple(out, m, a);
}

PELL_API void pell_exact_add(pell_int *out, const pell_int *a) { pell_exact_add_multiple(out, 1, a); }
PELL_API void pell_exact_sub(pell_int *out, const pell_int *a) { pell_exact_add_multiple(out, -1, a); }

PELL_API void pell_exact_add_product(pell_int *out, const pell_int *a, const pell_int *b) {
    pell_exact_accumulate(out, a->negative != b->negative, a->limbs, a->length, b->limbs, b->length);
}

PELL_API void pell_exact_mul(pell_int *out, const pell_int *a, const pell_int *b) {
    pell_exact_set(out, 0);
    pell_exact_add_product(out, a, b);
}

PELL_API void pell_exact_halve(pell_int *out) {
    for (size_t i = 0; i < out->length; i++) out->limbs[i] = out->limbs[i] >> 1 | out->limbs[i + 1] << 63;
    out->length = pell_trimmed(out->limbs, out->length);
}

PELL_API void pell_exact_div(pell_int *out, const pell_int *a, const pell_int *b, pell_int *spare) {
    pell_exact_copy(spare, a);
    pell_exact_set(out, 0);
    pell_divide(out->limbs, spare->limbs, a->length, b->limbs, b->length);
    out->length = pell_trimmed(out->limbs, a->length);
}

PELL_API void pell_exact_flag_odd(pell_int *out, const pell_int *a) { pell_exact_set(out, a->limbs[0] & 1); }
PELL_API void pell_exact_flag_zero(pell_int *out, const pell_int *a) { pell_exact_set(out, a->length == 0); }
PELL_API int pell_exact_is_below_one(const pell_int *a) { return a->negative || a->length == 0; }
PELL_API size_t pell_exact_bit_length(const pell_int *a) { return pell_limbs_bit_length(a->limbs, a->length); }

PELL_API pell_status pell_store_u128(void *out, const pell_int *a0, const pell_int *d,
                                     const pell_int *x, const pell_int *y) {
    pell_solution_u128 *s = (pell_solution_u128 *)out;
    if (d->length > 2 || x->length > 2) return PELL_OVERFLOW;
    s->a0 = PELL_U128(a0->limbs[1], a0->limbs[0]);
    s->d = PELL_U128(d->limbs[1], d->limbs[0]);
    s->x = PELL_U128(x->limbs[1], x->limbs[0]);
    s->y = PELL_U128(y->limbs[1], y->limbs[0]);
    return PELL_OK;
}

PELL_API pell_status pell_store_u64(void *out, const pell_int *a0, const pell_int *d,
                                    const pell_int *x, const pell_int *y) {
    pell_solution_u128 wide;
    const pell_status status = pell_store_u128(&wide, a0, d, x, y);
    return status == PELL_OK ? pell_narrow(&wide, (pell_solution_u64 *)out) : status;
}
