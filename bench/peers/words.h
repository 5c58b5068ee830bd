/* What a careful programmer writes where the values fit machine words: half the palindrome, unrolled for
 * one family, with every overflow caught. Q must be odd, and no period may collapse.
 * src/evaluators/words.rs has the same in Rust. */
#include <stdbool.h>
#include <string.h>

__extension__ typedef unsigned __int128 u128;
__extension__ typedef __int128 i128;

/* Writes a0, d, x and y, and returns false if a word is too small for them or for the run that they start. */
__attribute__((always_inline)) static inline bool in_words(int64_t index, const uint64_t *t, const uint64_t *offsets, size_t variables,
                                                           bool has_middle, bool is_nth, bool omega, size_t run, u128 out[4]) {
    uint64_t p = 0, p1 = 1, q = 1, q1 = 0, next, P = 0, Q = 0, R = 0, root, t0 = (uint64_t)index;
#ifdef __clang__
#pragma clang loop unroll(full)
#else
#pragma GCC unroll 16
#endif
    for (size_t i = 0; i < variables; i++) {
        if (t[i] >> 62) return false;
        const uint64_t a = 2 * t[i] + offsets[i];
        if (__builtin_mul_overflow(a, q, &next) || __builtin_add_overflow(next, q1, &next)) return false;
        if (has_middle && i + 1 == variables) {
            P = p * next + p1 * q, R = p * (a * p + 2 * p1);
            if (__builtin_add_overflow(next, q1, &Q) || __builtin_mul_overflow(Q, q, &Q) || Q >> 63) return false;
        } else {
            q1 = q, q = next, next = a * p + p1, p1 = p, p = next;
        }
    }
    if (!has_middle) {
        if (q >> 31) return false;
        R = p * p + p1 * p1, P = p * q + p1 * q1, Q = q * q + q1 * q1;
    }
    /* The root, which is a0 or for omega 2*a0 - 1, grows by step from one t0 to the next. */
    const uint64_t step = Q << omega;
    const u128 offset = omega ? (u128)R * P + Q : (u128)R * P / 2;
    if (is_nth) {
        const uint64_t back = (uint64_t)(offset / step) + has_middle, rest = (uint64_t)offset - back * step;
        if (__builtin_mul_overflow(t0, step, &root) || __builtin_add_overflow(root, has_middle ? -rest : rest, &root)) return false;
        t0 += has_middle ? back - omega : -back;
    } else {
        const i128 wide = ((i128)index + (has_middle && omega)) * step + (has_middle ? -(i128)offset : (i128)offset);
        if (wide < 1 || wide >> 64) return false;
        root = (uint64_t)wide;
    }
    if ((root + (u128)(run - 1) * step) >> (63 - omega)) return false;
    const uint64_t excess = (2 * t0 + omega) * P + (has_middle ? -(R * R) : R * R);
    out[0] = (root + omega) >> omega, out[1] = (u128)root * root + (excess << 2 * omega);
    out[2] = (u128)root * Q + (P << omega), out[3] = Q;
    return true;
}

/* Writes value in this many limbs. */
__attribute__((always_inline)) static inline void widen(uint64_t *out, size_t limbs, u128 value) {
    out[0] = (uint64_t)value;
    if (limbs > 1) out[1] = (uint64_t)(value >> 64);
    if (limbs > 2) memset(out + 2, 0, (limbs - 2) * sizeof *out);
}

/* The arguments after run are the offsets of the quotients. A run steps by finite differences. */
#define WORDS(name, limbs, has_middle, is_nth, omega, run, ...)                                                  \
    CONTENDER(name) {                                                                                            \
        static const uint64_t offsets[] = {__VA_ARGS__};                                                         \
        const size_t variables = sizeof offsets / sizeof *offsets;                                               \
        const work w = *shared;                                                                                  \
        uint64_t members[run][4 * limbs];                                                                        \
        for (size_t i = 0; i < w.count; i++) {                                                                   \
            u128 s[4];                                                                                           \
            if (!in_words(w.t0[i], w.rows + i * variables, offsets, variables, has_middle, is_nth, omega, run, s)) abort(); \
            if (limbs == 1 && (s[1] | s[2]) >> 64) abort();                                                      \
            const u128 x_step = s[3] * s[3] << omega, d_curve = x_step << (1 + omega);                           \
            u128 d_step = (2 * s[2] + x_step) << omega;                                                          \
            for (size_t k = 0; k < run; k++, s[0] += s[3], s[1] += d_step, d_step += d_curve, s[2] += x_step) {  \
                widen(members[k], limbs, s[0]), widen(members[k] + limbs, limbs, s[1]);                          \
                widen(members[k] + 2 * limbs, limbs, s[2]), widen(members[k] + 3 * limbs, limbs, s[3]);          \
            }                                                                                                    \
            __asm__ volatile("" : : "m"(members));                                                               \
            if (w.exports) memcpy(w.out + 4 * limbs * i, members[run - 1], sizeof members[0]);                   \
        }                                                                                                        \
    }
