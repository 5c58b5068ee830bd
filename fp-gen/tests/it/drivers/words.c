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

int main(void) {
    for (int round = 0; round < 20000; round++) {
        const size_t n = 1 + (size_t)round % 4, bytes = n * sizeof(uint64_t);
        const int bits = 1 + round % 63;
        uint64_t a[8], b[4], ours[8], theirs[8], room[8];
        draw(a, 2 * n), draw(b, n);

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
    return 0;
}
