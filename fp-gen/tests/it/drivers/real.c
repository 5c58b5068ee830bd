/* Evaluates the family f at real quotients, one point at a time and in batches, in every rounding mode.
 * Prints how many points have a solution in words, how many of those left the straight-line code, and how
 * many points the vector kernels left to scalar code. The test defines VARIABLES and TYPE, and makes the
 * header count in slow_calls and scalar_points. */
#define _GNU_SOURCE
#include <assert.h>
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int vector_bits, slow_calls, scalar_points;
#define PELL_MOST_VECTOR_BITS vector_bits
#include "f.h"

#define PASTE(a, b) a##b
#define OF_TYPE(name, type) PASTE(name, type)
#define TYPED(name) OF_TYPE(name, TYPE)
enum { POINTS = 4003 };

static uint64_t columns[VARIABLES][POINTS], k[POINTS];
static int64_t t0[POINTS];
static const uint64_t *t[VARIABLES];
static TYPED(pell_) a0[POINTS], d[POINTS], x[POINTS], y[POINTS];
static uint8_t statuses[POINTS], expected_statuses[2][POINTS];
static TYPED(pell_solution_) expected[2][POINTS];

/* Half a quotient by the Gauss-Kuzmin law. One in a thousand has any length. */
static uint64_t variable(void) {
    if (rand() % 1000 == 0) return ((uint64_t)rand() << 33 | (uint64_t)rand()) >> rand() % 64;
    return (uint64_t)(0.5 / (exp2((rand() + 1.0) / (RAND_MAX + 2.0)) - 1));
}

/* The least t0 at which a0 is positive, by bisection. */
static int64_t least_t0(const uint64_t *at) {
    int64_t low = -((int64_t)1 << 61), high = (int64_t)1 << 61;
    TYPED(pell_solution_) s;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        if (TYPED(f_eval_)(middle, at, &s) == PELL_OUTSIDE_DOMAIN) low = middle;
        else high = middle;
    }
    return high;
}

int main(void) {
    int in_words = 0, slow = 0;
    for (int i = 0; i < POINTS; i++) {
        uint64_t at[VARIABLES];
        for (int j = 0; j < VARIABLES; j++) t[j] = columns[j], columns[j][i] = at[j] = variable();
        k[i] = rand() % 100 ? (uint64_t)(rand() % 100) : (uint64_t)rand() << rand() % 33;
        t0[i] = (int64_t)((uint64_t)least_t0(at) + k[i] - 1);
        for (int is_nth = 0; is_nth < 2; is_nth++) {
            TYPED(pell_solution_) *const s = &expected[is_nth][i];
            slow_calls = 0;
            const pell_status status = is_nth ? TYPED(f_nth_)(k[i], at, s) : TYPED(f_eval_)(t0[i], at, s);
            expected_statuses[is_nth][i] = (uint8_t)status;
            if (status == PELL_OK && (s->y | s->a0) >> 60 == 0) in_words++, slow += slow_calls;
        }
    }
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    const TYPED(pell_columns_) out = {a0, d, x, y, statuses};
#ifdef __GLIBC__
    feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
#endif
    for (int turn = 0; turn < 8; turn++) {
        fesetround(modes[turn / 2]);
        vector_bits = turn % 2 ? 512 : 256, scalar_points = 0;
        for (int is_nth = 0; is_nth < 2; is_nth++) {
            memset(statuses, 0xff, sizeof statuses);
            if (is_nth) TYPED(f_nth_batch_)(POINTS, k, t, out);
            else TYPED(f_eval_batch_)(POINTS, t0, t, out);
            for (int i = 0; i < POINTS; i++) {
                const TYPED(pell_solution_) s = expected[is_nth][i];
                assert(statuses[i] == expected_statuses[is_nth][i]);
                assert(a0[i] == s.a0 && d[i] == s.d && x[i] == s.x && y[i] == s.y);
            }
        }
    }
    printf("%d %d %d\n", in_words, slow, scalar_points);
    return 0;
}
