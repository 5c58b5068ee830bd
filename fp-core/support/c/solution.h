#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if !(defined(__GNUC__) || defined(__clang__)) || !defined(__SIZEOF_INT128__)
#error "this header needs GCC or Clang, and a target with 128-bit integers"
#endif

#define PELL_API static inline __attribute__((unused))
#define PELL_SLOW static __attribute__((noinline, unused))
#define PELL_RARELY(condition) __builtin_expect(condition, 0)
#define PELL_U128(high, low) ((pell_u128)(high) << 64 | (low))

typedef uint64_t pell_u64;
__extension__ typedef unsigned __int128 pell_u128;
__extension__ typedef __int128 pell_i128;

/* Where several errors apply, the first is reported. An error leaves *out as it was. */
typedef enum {
    PELL_OK = 0,
    PELL_OUTSIDE_DOMAIN,   /* a quotient or a0 is below 1, or t0 is a half where it cannot be */
    PELL_COLLAPSED_PERIOD, /* sqrt(d) has a shorter period than the family */
    PELL_OVERFLOW          /* a0, d, x or y does not fit the type */
} pell_status;

/* a0 is the integer part of sqrt(d), and (x, y) the least solution of x^2 - d*y^2 = +-1. */
typedef struct { uint64_t a0, d, x, y; } pell_solution_u64;
typedef struct { pell_u128 a0, d, x, y; } pell_solution_u128;

/* Writes value in decimal to text, which has room for PELL_U128_DECIMAL_SIZE bytes. */
#define PELL_U128_DECIMAL_SIZE 40
PELL_API char *pell_u128_to_decimal(char *text, pell_u128 value) {
    size_t length = 1;
    for (pell_u128 rest = value; rest >= 10; rest /= 10) length++;
    for (text[length] = 0; length > 0; value /= 10) text[--length] = (char)('0' + value % 10);
    return text;
}

/* d and x bound a0 and y, so only they are tested. */
PELL_API pell_status pell_narrow(const pell_solution_u128 *s, pell_solution_u64 *out) {
    if ((s->d | s->x) >> 64) return PELL_OVERFLOW;
    out->a0 = (uint64_t)s->a0;
    out->d = (uint64_t)s->d;
    out->x = (uint64_t)s->x;
    out->y = (uint64_t)s->y;
    return PELL_OK;
}
