/* The one signature of all contenders. */
#include <stddef.h>
#include <stdint.h>

/* As `Work` in src/evaluators/work.rs. */
typedef struct {
    size_t count, variables, limbs;
    const uint64_t *offsets; /* quotient i is 2*t[i], or 2*t[i]^2 if is_squared, plus offsets[i] */
    const int64_t *t0;       /* or k, if is_nth */
    const uint64_t *rows, *columns;
    uint64_t *out;
    uint8_t *status;
    size_t vector_bits;
    int exports; /* whether big results are copied out, to be compared */
    uint8_t has_middle, is_nth, is_squared, is_omega;
    uint8_t run; /* the consecutive members at each point, of which the last is compared */
} work;

enum { LONGEST_RUN = 64 };

#define PASTE(compiler, name) compiler##_##name
#define NAMED(compiler, name) PASTE(compiler, name)
#define CONTENDER(name) void NAMED(COMPILER, name)(const work *shared)
