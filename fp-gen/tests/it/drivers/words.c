/* Checks the routines on limbs against GMP. Most limbs are extreme, since carries and corrections are
 * otherwise rare. */
#include <assert.h>
#include <gmp.h>
#include <stdlib.h>

#include "f.h"

static void draw(uint64_t *a, size_t m) {
    const uint64_t limbs[6] = {0, 1, UINT64_C(1) << 63, UINT64_MAX - 1, UINT64_MAX, UINT64_C(0x9e3779b97f4a7c15)};
    for (size_t i = 0; i < m; i++) a[i] = limbs[rand() % 6];
}

/* Whether m limbs hold the low limbs of value, in two's complement if it is negative. */
static int holds(const uint64_t *a, size_t m, mpz_srcptr value) {
    mpz_t view;
    return mpz_congruent_2exp_p(mpz_roinit_n(view, a, (mp_size_t)m), value, 64 * m);
}

static int equals(const pell_int *a, mpz_srcptr value) {
    mpz_t view;
    const mp_size_t size = a->negative ? -(mp_size_t)a->length : (mp_size_t)a->length;
    return a->length == mpz_size(value) && !mpz_cmp(mpz_roinit_n(view, a->limbs, size), value);
}

static void check_arrays(const uint64_t *a, const uint64_t *b, size_t n, mpz_ptr z) {
    mpz_t x, y;
    uint64_t out[8], sum[8];
    char ours[200], theirs[200];
    mpz_roinit_n(x, a, (mp_size_t)(2 * n)), mpz_roinit_n(y, b, (mp_size_t)n);

    mpz_add(z, x, y), pell_limbs_add(out, 8, a, 2 * n, b, n), assert(holds(out, 8, z));
    mpz_sub(z, y, x), pell_limbs_sub(out, 8, b, n, a, 2 * n), assert(holds(out, 8, z));
    mpz_tdiv_q_2exp(z, x, 1), pell_limbs_half(out, 8, a, 2 * n), assert(holds(out, 8, z));
    mpz_mul(z, x, y), pell_limbs_mul(out, 8, a, 2 * n, b, n), assert(holds(out, 8, z));
    mpz_mul(z, y, y), pell_limbs_square(out, 8, b, n), assert(holds(out, 8, z));
    pell_limbs_mul(sum, 8, a, 1, b, n), pell_limbs_correct_sign(out, 8, sum, 8, a, 1, b, n);
    mpz_mul_si(z, y, (long)a[0]), assert(holds(out, 8, z));
    mpz_set_si(z, (long)a[0]), pell_limbs_extend(out, 8, a, 1), assert(holds(out, 8, z));
    assert(pell_limbs_is_below_one(out, 8) == (mpz_sgn(z) < 1));
    if (mpz_sgn(y)) mpz_tdiv_q(z, x, y), pell_limbs_div(out, 8, a, 2 * n, b, n), assert(holds(out, 8, z));

    mpz_get_str(theirs, 10, x);
    assert(!strcmp(pell_words_to_decimal(ours, a, 2 * n), theirs));
    assert(!strcmp(pell_limbs_to_decimal(ours, a, 2 * n), theirs));
}

static void check_registers(const uint64_t *a, const uint64_t *b, size_t n, mpz_ptr z) {
    mpz_t x, y;
    uint64_t limbs[5 * 20];
    pell_int r[5];
    mpz_roinit_n(x, a, (mp_size_t)(2 * n)), mpz_roinit_n(y, b, (mp_size_t)n);
    pell_exact_init(r, 5, limbs, 20);
    pell_exact_set_limbs(&r[0], a, mpz_size(x)), pell_exact_set_limbs(&r[1], b, mpz_size(y));

    pell_exact_linear(&r[2], -3, &r[0], 5), pell_exact_add_product(&r[2], &r[0], &r[1]), pell_exact_sub(&r[2], &r[1]);
    mpz_mul_si(z, x, -3), mpz_add_ui(z, z, 5), mpz_addmul(z, x, y), mpz_sub(z, z, y);
    assert(equals(&r[2], z) && pell_exact_is_below_one(&r[2]) == (mpz_sgn(z) < 1));
    if (!mpz_sgn(y)) return;
    pell_exact_mul(&r[2], &r[0], &r[0]), pell_exact_div(&r[3], &r[2], &r[1], &r[4]), pell_exact_halve(&r[3]);
    mpz_mul(z, x, x), mpz_tdiv_q(z, z, y), mpz_tdiv_q_2exp(z, z, 1);
    assert(equals(&r[3], z) && pell_exact_bit_length(&r[3]) == (mpz_sgn(z) ? mpz_sizeinbase(z, 2) : 0));
}

int main(void) {
    mpz_t z;
    mpz_init(z);
    for (int round = 0; round < 20000; round++) {
        const size_t n = 1 + (size_t)round % 4, bytes = n * sizeof(uint64_t);
        const int bits = 1 + round % 63;
        uint64_t a[8], b[4], ours[8], theirs[8], room[8];
        draw(a, 2 * n), draw(b, n);
        check_arrays(a, b, n, z), check_registers(a, b, n, z);

        pell_set(ours, 2 * n, a, 2 * n), pell_add_product(ours, 2 * n, a, n, b, n);
        mpn_mul_n(theirs, a, b, n), mpn_add_n(theirs, theirs, a, 2 * n);
        assert(!memcmp(ours, theirs, 2 * bytes));

        pell_set(ours, 2 * n, a, 2 * n), pell_add_square(ours, b, n, room);
        mpn_sqr(theirs, b, n), mpn_add_n(theirs, theirs, a, 2 * n);
        assert(!memcmp(ours, theirs, 2 * bytes));

        pell_shift_left(ours, a, n, bits), pell_negate_if(ours, n, 1), pell_shift_right(ours, n, bits);
        mpn_lshift(theirs, a, n, bits), mpn_neg(theirs, theirs, n), mpn_rshift(theirs, theirs, n, bits);
        assert(!memcmp(ours, theirs, bytes));

        b[n - 1] |= UINT64_C(1) << 63;
        if (mpn_cmp(a + n, b, n) >= 0) continue;
        mpn_tdiv_qr(theirs, room, 0, a, 2 * n, b, n);
        pell_long_divide(ours, a, b, n);
        assert(!memcmp(ours, theirs, bytes) && !memcmp(a, room, bytes));
    }
    mpz_clear(z);
    return 0;
}
