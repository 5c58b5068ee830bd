/* Reads lines "a b c", and prints what mul_div makes of each in the widest vectors that this processor
 * has. Every rounding mode, and every narrower vector, must give the same. */
#include <assert.h>
#include <fenv.h>
#include <inttypes.h>
#include <stdio.h>

#include "f.h"

#define IN_LANES(lanes)                                                                                     \
    __attribute__((noinline, target(lanes##_TARGET))) static uint64_t in_##lanes(const uint64_t *operands) { \
        return pell_##lanes##_mul_div(pell_##lanes##_splat(operands[0]), pell_##lanes##_splat(operands[1]), \
                                      pell_##lanes##_splat(operands[2]))[3];                                \
    }
#define v8_TARGET "avx512f,avx512dq"
#define v4_TARGET "avx2,fma"
IN_LANES(v8)
IN_LANES(v4)

int main(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    uint64_t operands[3];
    while (scanf("%" SCNu64 " %" SCNu64 " %" SCNu64, operands, operands + 1, operands + 2) == 3) {
        const uint64_t quotient = in_v4(operands);
        for (int mode = 0; mode < 4; mode++) {
            fesetround(modes[mode]);
            assert(in_v4(operands) == quotient && (pell_kernel_bits() < 512 || in_v8(operands) == quotient));
        }
        printf("%" PRIu64 "\n", quotient);
    }
    return 0;
}
