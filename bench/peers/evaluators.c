/* The generated C and its hand-written baselines, behind one signature. */
#include <stdlib.h>

static int vector_bits = 512;
#define PELL_MOST_VECTOR_BITS vector_bits
#include "f5.h"
#include "f9.h"
#include "omega_f5.h"
#include "omega_f9.h"
#include "omega_ones.h"
#include "ones.h"
#include "work.h"

#define SCALAR(family, type, variables)                                                  \
    CONTENDER(family##_##type) {                                                         \
        const work w = *shared;                                                          \
        pell_solution_##type *out = (pell_solution_##type *)w.out;                       \
        for (size_t i = 0; w.is_omega && i < w.count; i++)                               \
            if (omega_##family##_eval_##type(w.t0[i], w.rows + i * variables, &out[i])) abort(); \
        for (size_t i = 0; !w.is_omega && i < w.count; i++)                              \
            if (family##_eval_##type(w.t0[i], w.rows + i * variables, &out[i])) abort(); \
    }
SCALAR(f5, u64, 2)
SCALAR(f9, u128, 4)

#define BATCH(family, type)                                                                      \
    CONTENDER(family##_batch) {                                                                  \
        const size_t n = shared->count;                                                          \
        const uint64_t *const c = shared->columns, *const t[4] = {c, c + n, c + 2 * n, c + 3 * n}; \
        pell_##type *out = (pell_##type *)shared->out;                                           \
        const pell_columns_##type columns = {out, out + n, out + 2 * n, out + 3 * n, shared->status}; \
        vector_bits = (int)shared->vector_bits;                                                  \
        if (shared->is_omega) omega_##family##_eval_batch_##type(n, shared->t0, t, columns);     \
        else family##_eval_batch_##type(n, shared->t0, t, columns);                              \
    }
BATCH(f5, u64)
BATCH(f9, u128)

#define FILL(type)                                                                               \
    CONTENDER(fill_##type) {                                                                     \
        pell_solution_##type *out = (pell_solution_##type *)shared->out;                         \
        if (shared->is_omega) omega_ones_fill_##type(0, out, shared->count);                     \
        else ones_fill_##type(0, out, shared->count);                                            \
    }
FILL(u64)
FILL(u128)

/* The recurrence over half a palindrome of even length, in words, with every overflow caught. */
__attribute__((always_inline)) static inline int checked_loop(const uint64_t *a, size_t half, int64_t t0, int omega,
                                                              pell_solution_u128 *out) {
    uint64_t wp = 0, wp1 = 1, wq = 1, wq1 = 0, next;
    pell_u128 q, offset, square;
    pell_i128 root, excess;
    for (size_t i = 0; i < half; i++) {
        if (__builtin_mul_overflow(wq, a[i], &next) || __builtin_add_overflow(next, wq1, &next)) return 1;
        wq1 = wq, wq = next, next = a[i] * wp + wp1, wp1 = wp, wp = next;
    }
    if (__builtin_add_overflow((pell_u128)wq * wq, (pell_u128)wq1 * wq1, &q)) return 1;
    const pell_u128 p = (pell_u128)wp * wq + (pell_u128)wp1 * wq1, p_before = (pell_u128)wp * wp + (pell_u128)wp1 * wp1;
    if (q >> 127 || __builtin_mul_overflow(p_before, p, &offset) || __builtin_mul_overflow(p_before, p_before, &square)) return 1;
    const pell_i128 t = 2 * (pell_i128)t0 + omega;
    if (__builtin_mul_overflow((pell_i128)q, omega ? t : (pell_i128)t0, &root)) return 1;
    if (__builtin_add_overflow(root, omega ? offset : offset / 2, &root) || root < 1) return 1;
    if (__builtin_mul_overflow((pell_i128)p, t, &excess) || __builtin_add_overflow(excess, square, &excess)) return 1;
    if (omega && excess >> 126) return 1;
    out->a0 = ((pell_u128)root + omega) >> omega;
    out->y = q;
    return __builtin_mul_overflow((pell_u128)root, (pell_u128)root, &out->d) ||
           __builtin_add_overflow(out->d, (pell_u128)excess << 2 * omega, &out->d) ||
           __builtin_mul_overflow((pell_u128)root, q, &out->x) || __builtin_add_overflow(out->x, p << omega, &out->x);
}

CONTENDER(checked_loop) {
    const work w = *shared;
    for (size_t i = 0; i < w.count; i++) {
        const uint64_t *t = w.rows + 4 * i;
        const uint64_t a[4] = {2 * t[0] + 1, 2 * t[1] + 2, 2 * t[2] + 1, 2 * t[3] + 1};
        pell_solution_u128 *const out = (pell_solution_u128 *)w.out + i;
        if (w.is_omega ? checked_loop(a, 4, w.t0[i], 1, out) : checked_loop(a, 4, w.t0[i], 0, out)) abort();
    }
}
