/* The generated C of each race in build/races.rs, and its peers. */
#include <flint/fmpz.h>
#include <gmp.h>
#include <stdlib.h>

#include "work.h"
#include "words.h"

#define LIBRARY flint
#define Z(name) fmpz_##name
#define EXPORT(limbs, count, value) fmpz_get_ui_array(limbs, (slong)(count), value)
#include "careful.h"
#undef EXPORT

#define LIBRARY gmp
#define Z(name) mpz_##name
#define EXPORT(limbs, count, value) mpz_export(limbs, NULL, -1, 8, 0, 0, value)
#include "careful.h"

#define RACE_scalar(name, function, type, variables)                                     \
    CONTENDER(name) {                                                                    \
        const work w = *shared;                                                          \
        pell_solution_##type *out = (pell_solution_##type *)w.out, unread;               \
        for (size_t i = 0; i < w.count; i++) {                                           \
            pell_solution_##type *const to = w.exports ? &out[i] : &unread;              \
            if (name##_##function(w.t0[i], w.rows + i * variables, to)) abort();         \
            __asm__ volatile("" : : "m"(*to));                                           \
        }                                                                                \
    }

#define RACE_sweep(name, function, type, variables)                                      \
    CONTENDER(name) {                                                                    \
        const work w = *shared;                                                          \
        static pell_solution_##type members[LONGEST_RUN];                                \
        for (size_t i = 0; i < w.count; i++) {                                           \
            if (name##_##function(w.t0[i], w.rows + i * variables, members, w.run) != w.run) abort(); \
            __asm__ volatile("" : : "m"(members));                                       \
            if (w.exports) ((pell_solution_##type *)w.out)[i] = members[w.run - 1];      \
        }                                                                                \
    }

#define RACE_batch(name, function, type, variables)                                      \
    CONTENDER(name) {                                                                    \
        const size_t n = shared->count;                                                  \
        const uint64_t *t[variables];                                                    \
        for (size_t i = 0; i < variables; i++) t[i] = shared->columns + i * n;           \
        pell_##type *out = (pell_##type *)shared->out;                                   \
        const pell_columns_##type columns = {out, out + n, out + 2 * n, out + 3 * n, shared->status}; \
        name##_##function(n, (const void *)shared->t0, t, columns);                      \
    }

/* Each point's index and then its variables, as GMP's integers. */
static mpz_srcptr *converted(const work *w) {
    const size_t length = w->variables + 1;
    mpz_srcptr *const pointers = malloc(w->count * length * sizeof *pointers);
    const mpz_ptr values = malloc(w->count * length * sizeof *values);
    for (size_t at = 0; at < w->count * length; at++) {
        const size_t i = at / length, j = at % length;
        mpz_init_set_si(values + at, j ? (long)w->rows[i * w->variables + j - 1] : w->t0[i]);
        pointers[at] = values + at;
    }
    return pointers;
}

#define RACE_big(name, function, type, variables)                                        \
    CONTENDER(name) {                                                                    \
        static mpz_srcptr *arguments;                                                    \
        static pell_solution_big s;                                                      \
        if (!arguments) arguments = converted(shared), pell_solution_big_init(&s);       \
        for (size_t i = 0; i < shared->count; i++) {                                     \
            const mpz_srcptr *const point = arguments + i * (variables + 1);             \
            if (name##_##function(point[0], point + 1, &s)) abort();                     \
            const mpz_srcptr values[4] = {s.a0, s.d, s.x, s.y};                          \
            for (size_t j = 0; shared->exports && j < 4; j++)                            \
                EXPORT(shared->out + (4 * i + j) * shared->limbs, shared->limbs, values[j]); \
        }                                                                                \
    }

#include "races.h"
