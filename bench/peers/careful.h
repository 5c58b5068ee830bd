/* What a careful programmer writes with a big-integer library: half the palindrome, in words while
 * they last, and integers that are allocated once. Q must be odd, and no period may collapse.
 * Z(name) is one of the library's names, and EXPORT(limbs, count, value) copies a result out. */
CONTENDER(LIBRARY) {
    static Z(t) p, p1, q, q1, u, u1, v, v1, P, Q, R, a0, d, x, members[LONGEST_RUN][4];
    static int is_ready;
    if (!is_ready) {
        Z(init)(p), Z(init)(p1), Z(init)(q), Z(init)(q1), Z(init)(u), Z(init)(u1), Z(init)(v), Z(init)(v1);
        Z(init)(P), Z(init)(Q), Z(init)(R), Z(init)(a0), Z(init)(d), Z(init)(x), is_ready = 1;
        for (size_t i = 0; i < 4 * LONGEST_RUN; i++) Z(init)(members[i / 4][i % 4]);
    }
    const work w = *shared;
    const size_t half = w.variables - w.has_middle;
    for (size_t point = 0; point < w.count; point++) {
        const uint64_t *const t = w.rows + point * w.variables;
#define QUOTIENT(i) (2 * (w.is_squared ? t[i] * t[i] : t[i]) + w.offsets[i])
        uint64_t wp = 0, wp1 = 1, wq = 1, wq1 = 0, next;
        size_t i = 0;
        for (; i < half; i++) {
            const uint64_t a = QUOTIENT(i);
            if (__builtin_mul_overflow(a, wq, &next) || __builtin_add_overflow(next, wq1, &next)) break;
            wq1 = wq, wq = next, next = a * wp + wp1, wp1 = wp, wp = next;
        }
        Z(set_ui)(p, wp), Z(set_ui)(p1, wp1), Z(set_ui)(q, wq), Z(set_ui)(q1, wq1);
        for (; i < half; i++) {
            const uint64_t a = QUOTIENT(i);
            Z(addmul_ui)(p1, p, a), Z(swap)(p, p1), Z(addmul_ui)(q1, q, a), Z(swap)(q, q1);
        }
        if (w.has_middle) {
            Z(set)(u, p1), Z(addmul_ui)(u, p, QUOTIENT(half)), Z(set)(v, q1), Z(addmul_ui)(v, q, QUOTIENT(half));
            Z(mul)(P, p, v), Z(addmul)(P, p1, q);
            Z(add)(u1, u, p1), Z(mul)(R, p, u1), Z(add)(v1, v, q1), Z(mul)(Q, q, v1);
        } else {
            Z(mul)(R, p, p), Z(addmul)(R, p1, p1), Z(mul)(P, p, q), Z(addmul)(P, p1, q1);
            Z(mul)(Q, q, q), Z(addmul)(Q, q1, q1);
        }
        Z(mul)(d, P, R);
        if (w.is_omega) { /* a0 is the closing quotient for a while, and x is t0. */
            if (w.has_middle) Z(sub)(d, Q, d);
            else Z(add)(d, Q, d);
            Z(mul_2exp)(u, Q, 1);
            if (w.is_nth) {
                Z(fdiv_qr)(x, a0, d, u), Z(neg)(x, x);
                Z(addmul_ui)(a0, u, (uint64_t)w.t0[point]), Z(add_ui)(x, x, (uint64_t)w.t0[point]);
            } else {
                Z(set_si)(x, w.t0[point]), Z(mul)(a0, x, u), Z(add)(a0, a0, d);
            }
            Z(mul_2exp)(x, x, 1), Z(add_ui)(x, x, 1), Z(mul)(d, x, P);
            if (w.has_middle) Z(submul)(d, R, R);
            else Z(addmul)(d, R, R);
            Z(mul_2exp)(d, d, 2), Z(addmul)(d, a0, a0);
            Z(mul)(x, a0, Q), Z(addmul_ui)(x, P, 2), Z(cdiv_q_2exp)(a0, a0, 1);
        } else {
            Z(tdiv_q_2exp)(d, d, 1);
            if (w.is_nth) { /* x is t0 for a while. */
                const uint64_t steps = (uint64_t)w.t0[point] + w.has_middle;
                Z(tdiv_qr)(x, a0, d, Q);
                if (w.has_middle) Z(neg)(a0, a0);
                else Z(neg)(x, x);
                Z(addmul_ui)(a0, Q, steps), Z(add_ui)(x, x, steps);
            } else {
                Z(set_si)(x, w.t0[point]), Z(mul)(a0, x, Q);
                if (w.has_middle) Z(sub)(a0, a0, d);
                else Z(add)(a0, a0, d);
            }
            Z(mul_2exp)(x, x, 1), Z(mul)(d, a0, a0), Z(addmul)(d, x, P);
            if (w.has_middle) Z(submul)(d, R, R);
            else Z(addmul)(d, R, R);
            Z(mul)(x, a0, Q), Z(add)(x, x, P);
        }
        if (w.run > 1) { /* Finite differences: u is that of x, v that of d, and v1 that of v. */
            Z(mul)(u, Q, Q);
            if (w.is_omega) Z(mul_2exp)(u, u, 1);
            Z(mul_2exp)(v, x, 1), Z(add)(v, v, u), Z(mul_2exp)(v1, u, 1 + w.is_omega);
            if (w.is_omega) Z(mul_2exp)(v, v, 1);
            Z(swap)(members[0][0], a0), Z(swap)(members[0][1], d), Z(swap)(members[0][2], x), Z(set)(members[0][3], Q);
            for (size_t k = 1; k < w.run; k++) {
                Z(add)(members[k][0], members[k - 1][0], Q), Z(add)(members[k][1], members[k - 1][1], v), Z(add)(v, v, v1);
                Z(add)(members[k][2], members[k - 1][2], u), Z(set)(members[k][3], Q);
            }
            for (size_t j = 0; w.exports && j < 4; j++) EXPORT(w.out + (4 * point + j) * w.limbs, w.limbs, members[w.run - 1][j]);
        } else if (w.exports) {
            uint64_t *const out = w.out + 4 * point * w.limbs;
            EXPORT(out, w.limbs, a0), EXPORT(out + w.limbs, w.limbs, d);
            EXPORT(out + 2 * w.limbs, w.limbs, x), EXPORT(out + 3 * w.limbs, w.limbs, Q);
        }
    }
}
#undef LIBRARY
#undef Z
