/* The generated C and its hand-written baselines, behind one signature. */
#include <gmp.h>
#include <stdlib.h>

static int vector_bits = 512;
#define PELL_MOST_VECTOR_BITS vector_bits
#include "f101.h"
#include "f17.h"
#include "f33.h"
#include "f5.h"
#include "f9.h"
#include "ones.h"

/* As `Work` in src/evaluators/work.rs. */
typedef struct {
    size_t count, variables, limbs;
    const uint64_t *offsets; /* quotient i is 2*t[i] + offsets[i] */
    const int64_t *t0;
    const uint64_t *rows, *columns;
    uint64_t *out;
    uint8_t *status;
    size_t vector_bits;
    int exports; /* whether GMP's results are copied out, to be compared */
} work;

#define PASTE(compiler, name) compiler##_##name
#define NAMED(compiler, name) PASTE(compiler, name)
#define CONTENDER(name) void NAMED(COMPILER, name)(const work *shared)

#define SCALAR(family, type, variables)                                                  \
    CONTENDER(family##_##type) {                                                         \
        const work w = *shared;                                                          \
        pell_solution_##type *out = (pell_solution_##type *)w.out;                       \
        for (size_t i = 0; i < w.count; i++)                                             \
            if (family##_eval_##type(w.t0[i], w.rows + i * variables, &out[i])) abort(); \
    }
SCALAR(f5, u64, 2)
SCALAR(f9, u128, 4)
SCALAR(f9, u320, 4)
SCALAR(f17, u640, 8)
SCALAR(f33, u1344, 16)

#define BATCH(family, type)                                                                      \
    CONTENDER(family##_batch) {                                                                  \
        const size_t n = shared->count;                                                          \
        const uint64_t *const c = shared->columns, *const t[4] = {c, c + n, c + 2 * n, c + 3 * n}; \
        pell_##type *out = (pell_##type *)shared->out;                                           \
        const pell_columns_##type columns = {out, out + n, out + 2 * n, out + 3 * n, shared->status}; \
        vector_bits = (int)shared->vector_bits;                                                  \
        family##_eval_batch_##type(n, shared->t0, t, columns);                                   \
    }
BATCH(f5, u64)
BATCH(f9, u128)

CONTENDER(fill_u64) { ones_fill_u64(0, (pell_solution_u64 *)shared->out, shared->count); }
CONTENDER(fill_u128) { ones_fill_u128(0, (pell_solution_u128 *)shared->out, shared->count); }

/* The recurrence over a palindrome of even length, with every operation checked. */
static inline int checked_loop(const uint64_t *a, size_t length, int64_t t0, pell_solution_u128 *out) {
    pell_u128 p = 0, p_before = 1, q = 1, q_before = 0, next, offset, square;
    pell_i128 a0, excess;
    for (size_t i = 0; i < length; i++) {
        if (__builtin_mul_overflow(p, (pell_u128)a[i], &next) || __builtin_add_overflow(next, p_before, &next)) return 1;
        p_before = p, p = next;
        if (__builtin_mul_overflow(q, (pell_u128)a[i], &next) || __builtin_add_overflow(next, q_before, &next)) return 1;
        q_before = q, q = next;
    }
    if (q >> 127 || __builtin_mul_overflow(p_before, p, &offset) || __builtin_mul_overflow(p_before, p_before, &square)) return 1;
    if (__builtin_mul_overflow((pell_i128)q, (pell_i128)t0, &a0) || __builtin_add_overflow(a0, offset / 2, &a0) || a0 < 1) return 1;
    if (__builtin_mul_overflow((pell_i128)p, 2 * (pell_i128)t0, &excess) || __builtin_add_overflow(excess, square, &excess)) return 1;
    out->a0 = (pell_u128)a0;
    out->y = q;
    return __builtin_mul_overflow(out->a0, out->a0, &out->d) || __builtin_add_overflow(out->d, (pell_u128)excess, &out->d) ||
           __builtin_mul_overflow(out->a0, q, &out->x) || __builtin_add_overflow(out->x, p, &out->x);
}

CONTENDER(checked_loop) {
    const work w = *shared;
    for (size_t i = 0; i < w.count; i++) {
        const uint64_t *t = w.rows + 4 * i;
        const uint64_t a1 = 2 * t[0] + 1, a2 = 2 * t[1] + 2, a3 = 2 * t[2] + 1, a4 = 2 * t[3] + 1;
        const uint64_t a[8] = {a1, a2, a3, a4, a4, a3, a2, a1};
        if (checked_loop(a, 8, w.t0[i], (pell_solution_u128 *)w.out + i)) abort();
    }
}

static mpz_t p, p_before, q, q_before, a0, d, x, t0, half[50], arguments[256][51];
static mpz_srcptr pointers[256][51];
static pell_solution_big big;

__attribute__((constructor)) static void allocate(void) {
    mpz_ptr all[] = {p, p_before, q, q_before, a0, d, x, t0};
    for (size_t i = 0; i < 8; i++) mpz_init2(all[i], 8192);
    for (size_t i = 0; i < 50; i++) mpz_init2(half[i], 128);
    pell_solution_big_init(&big);
}

static void export(const work *w, size_t i, mpz_srcptr a0, mpz_srcptr d, mpz_srcptr x, mpz_srcptr y) {
    const mpz_srcptr values[4] = {a0, d, x, y};
    for (size_t j = 0; w->exports && j < 4; j++) mpz_export(w->out + (4 * i + j) * w->limbs, NULL, -1, 8, 0, 0, values[j]);
}

static inline void start(void) {
    mpz_set_ui(p, 0), mpz_set_ui(p_before, 1), mpz_set_ui(q, 1), mpz_set_ui(q_before, 0);
}

static inline void finish(const work *w, size_t i, mpz_srcptr t0) {
    mpz_mul(a0, p_before, p);
    mpz_tdiv_q_2exp(a0, a0, 1);
    mpz_addmul(a0, q, t0);
    if (mpz_sgn(a0) < 1) abort();
    mpz_mul(d, a0, a0);
    mpz_mul(x, p_before, p_before);
    mpz_add(d, d, x);
    mpz_mul_2exp(x, t0, 1);
    mpz_addmul(d, p, x);
    mpz_mul(x, a0, q);
    mpz_add(x, x, p);
    export(w, i, a0, d, x, q);
}

/* The recurrence in preallocated integers, with quotients that are words. */
CONTENDER(gmp_loop) {
    const work w = *shared;
    for (size_t i = 0; i < w.count; i++) {
        start();
        for (size_t j = 0; j < 2 * w.variables; j++) {
            const size_t at = j < w.variables ? j : 2 * w.variables - 1 - j;
            const unsigned long a = 2 * w.rows[i * w.variables + at] + w.offsets[at];
            mpz_addmul_ui(p_before, p, a), mpz_swap(p, p_before);
            mpz_addmul_ui(q_before, q, a), mpz_swap(q, q_before);
        }
        mpz_set_si(t0, w.t0[i]);
        finish(&w, i, t0);
    }
}

/* The first call turns the points of period 101 into GMP's integers. */
static void convert_arguments(const work *w) {
    for (size_t i = 0; i < w->count && !pointers[i][0]; i++) {
        for (size_t j = 0; j <= 50; j++) {
            mpz_init_set_si(arguments[i][j], j ? (long)w->rows[50 * i + j - 1] : w->t0[i]);
            pointers[i][j] = arguments[i][j];
        }
    }
}

/* The same recurrence, with arguments of any size. */
CONTENDER(big_loop) {
    convert_arguments(shared);
    for (size_t i = 0; i < shared->count; i++) {
        for (size_t j = 0; j < 50; j++) {
            mpz_mul_2exp(half[j], arguments[i][j + 1], 1);
            mpz_add_ui(half[j], half[j], shared->offsets[j]);
        }
        start();
        for (size_t j = 0; j < 100; j++) {
            const mpz_srcptr a = half[j < 50 ? j : 99 - j];
            mpz_addmul(p_before, p, a), mpz_swap(p, p_before);
            mpz_addmul(q_before, q, a), mpz_swap(q, q_before);
        }
        finish(shared, i, arguments[i][0]);
    }
}

CONTENDER(f101_big) {
    convert_arguments(shared);
    for (size_t i = 0; i < shared->count; i++) {
        if (f101_eval_big(pointers[i][0], pointers[i] + 1, &big)) abort();
        export(shared, i, big.a0, big.d, big.x, big.y);
    }
}
